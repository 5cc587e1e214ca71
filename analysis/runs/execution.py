"""Carrying out one run. Embedded and Celery workers both call `execute`."""

import logging
import time
from collections.abc import Callable
from typing import Any

from analysis.registry import Progress, Result, find_kind, plain
from analysis.runs import journal
from analysis.runs.models import Run
from ships.errors import InputError
from ships.files import BareHull
from ships.geometry.mesh import Mesh
from ships.storage import keep_with, ship_of

REPORT_EVERY = 0.08  # seconds

logger = logging.getLogger(__name__)


class NotWantedError(Exception):
    """The run has been cancelled or deleted."""


def execute(run_id: int, wake: Callable[[int], None]) -> None:
    """`wake` is called whenever the run has new events."""
    if (run := journal.claim(run_id)) is None:
        return
    wake(run_id)
    progress = _Recorder(run, wake)
    try:
        progress.store(result=_result(run, progress))
    except NotWantedError:
        pass
    except InputError as error:
        progress.store(error=str(error))
    except Exception as error:
        logger.exception("Run %s crashed", run_id)
        progress.store(error=f"Metacentre failed ({type(error).__name__}). The server's log has the details.")


def _result(run: Run, progress: Progress) -> Result:
    kind = find_kind(run.kind)
    if run.revision is not None:
        return kind.run(ship_of(run.revision), run.parameters, progress)
    assert run.upload is not None
    meshes: list[Mesh] = []
    result = kind.run(BareHull(run.upload.name, bytes(run.upload.content)), run.parameters, progress, meshes)
    keep_with(run.upload, meshes)
    return result


class _Recorder:
    """Keeps every report, and writes them in batches so that a fast search is not held up by the database."""

    def __init__(self, run: Run, wake: Callable[[int], None]) -> None:
        self._run, self._wake = run, wake
        self._started = self._stored = time.monotonic()
        self._pending: list[journal.Payload] = []
        self._latest: journal.Payload = {"fraction": 0.0}

    def __call__(self, fraction: float, /, **details: Any) -> None:
        now = time.monotonic()
        fraction = max(float(fraction), self._latest["fraction"])
        if details or fraction > self._latest["fraction"]:
            self._latest = {**plain(details), "type": "progress", "fraction": fraction, "seconds": now - self._started}
            self._pending.append(self._latest)
        if now - self._stored >= REPORT_EVERY and not self.store():
            raise NotWantedError

    def store(self, **end: Any) -> bool:
        wanted = journal.record(self._run, self._pending, **end)
        self._pending, self._stored = [], time.monotonic()
        self._wake(self._run.pk)
        return wanted
