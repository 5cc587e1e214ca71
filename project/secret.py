"""The installation's secret key."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path


def stored_secret(folder: Path) -> str:
    """Made at first use, readable by its owner alone. Linked into place, so two processes cannot make two."""
    path = folder / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, contextlib.suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
