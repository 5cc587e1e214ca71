"""Getting at a file's bytes and text, within stated limits."""

import codecs
import contextlib
import gzip
import io
import re
import zlib
from pathlib import Path
from typing import IO

import charset_normalizer

from ships.errors import InputError

MOST_FILE_BYTES = 300 * 2**20  # as stored, and again once unpacked

CODE_PAGES = {
    "cp1252": "Western European (cp1252)",
    "cp1250": "Central European (cp1250)",
    "cp1251": "Cyrillic (cp1251)",
    "cp1253": "Greek (cp1253)",
    "cp1254": "Turkish (cp1254)",
    "gb18030": "Simplified Chinese (gb18030)",
    "big5": "Traditional Chinese (big5)",
    "cp932": "Japanese (cp932)",
    "cp949": "Korean (cp949)",
}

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


def guess_text(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """Text in any encoding, and a note for the user if a code page had to be guessed."""
    if encoding:
        try:
            return content.decode(encoding).removeprefix("\ufeff"), ""
        except (LookupError, ValueError):
            raise InputError.at(name, f"cannot be read as {encoding!r:.30}") from None
    try:
        return content.decode(unicode_encoding(content)), ""
    except UnicodeDecodeError:
        unmarked = unicode_encoding(content) == "utf-8-sig" and not content.startswith(codecs.BOM_UTF8)
        page = _likeliest_code_page(content) if unmarked else None
    if page is None:
        return decode(content, name), ""
    if page == "cp949" and "\ufffd" not in content.decode("gb2312", errors="replace"):
        raise InputError.at(
            name, "could be Korean (cp949) or Chinese (gb18030); choose its code page, or save it as UTF-8"
        )
    return content.decode(page), f"It is not Unicode, so it was read as {CODE_PAGES[page]}. Check the names."


def _likeliest_code_page(content: bytes) -> str | None:
    # Western text has its accents singly, among plain letters; statistics on a few short names would not see that.
    sample = content[:200_000]
    if re.search(rb"[\x20-\x7e][\xc2-\xdf][\x80-\xbf][\x20-\x7e]|([\xe0-\xef][\x80-\xbf]{2}){3}", sample):
        return None  # UTF-8 with a stray byte
    runs = re.findall(rb"[\x80-\xff]+", sample)
    paired = re.search(rb"([\x81-\x9f][\x40-\x7e]){2}", sample)  # as in Shift JIS
    if max(map(len, runs), default=0) <= 2 and not paired and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", content):
        return "cp1252"
    foreign_words = b" ".join(re.findall(rb"[\x80-\xff][\x30-\x39\x40-\xff]*", sample))
    for match in charset_normalizer.from_bytes(b" ".join([foreign_words] * 4), cp_isolation=list(CODE_PAGES)):
        for page in match.could_be_from_charset:
            with contextlib.suppress(UnicodeDecodeError):
                content.decode(page)
                return page
    return None
