"""Getting at a file's bytes and text, within stated limits."""

import codecs
import gzip
import io
import zlib
from pathlib import Path
from typing import IO

from ships.errors import InputError

MOST_FILE_BYTES = 300 * 2**20  # as stored, and again once unpacked

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_limited(stream: IO[bytes] | gzip.GzipFile, name: str) -> bytes:
    pieces, size = [], 0
    while piece := stream.read(2**22):
        size += len(piece)
        if size > MOST_FILE_BYTES:
            raise InputError.at(name, f"is larger than the limit of {MOST_FILE_BYTES // 2**20} MB")
        pieces.append(piece)
    return b"".join(pieces)


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return read_limited(stream, path.name)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be read ({(error.strerror or 'unknown cause').lower()})") from None


def gunzipped(content: bytes, name: str) -> bytes:
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        return read_limited(gzip.GzipFile(fileobj=io.BytesIO(content)), name)
    except (OSError, EOFError, zlib.error):
        raise InputError.at(name, "is a damaged or incomplete gzip file") from None


def unicode_encoding(content: bytes) -> str:
    """The Unicode form that a byte-order mark, or the zero bytes of ASCII characters, point to."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if content[1:4:2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if content[0:4:2] == b"\0\0" else "utf-8-sig"


def decode(content: bytes, name: str) -> str:
    """Text in any Unicode form. A legacy code page is refused, since a guess would garble names silently."""
    try:
        return content.decode(unicode_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError.at(f"{name}, line {line}", "is not UTF-8 text; save the file as UTF-8") from None
