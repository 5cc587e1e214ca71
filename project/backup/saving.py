"""Writing a backup from one moment of the database, while others go on writing to it."""

import json
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection
from django.utils import timezone

from project.backup.tables import applied_migrations, columns, kept_models, write_rows

FORMAT = 1
MANIFEST = "metacentre-backup.json"


def member(label: str) -> str:
    return f"tables/{label}.jsonl"


def save_backup(path: Path) -> dict[str, Any]:
    """Returns its manifest. The file appears whole or not at all, and only its owner may read it."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive, _one_moment():
                manifest = _write(archive)
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return manifest


def _write(archive: zipfile.ZipFile) -> dict[str, Any]:
    migrations, tables = applied_migrations(), {}
    for label, model in kept_models(migrations).items():
        with archive.open(member(label), "w", force_zip64=True) as stream:
            tables[label] = {"columns": list(columns(model)), "rows": write_rows(model, stream)}
    manifest = {
        "format": FORMAT,
        "version": settings.VERSION,
        "made": timezone.now().isoformat(timespec="seconds"),
        "migrations": migrations,
        "tables": tables,
    }
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


@contextmanager
def _one_moment() -> Iterator[None]:
    """A snapshot that holds up no writer. Django's own transactions would take SQLite's write lock."""
    if connection.in_atomic_block:
        yield
        return
    begin = "BEGIN DEFERRED" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
    with connection.cursor() as cursor:
        cursor.execute(begin)
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")
