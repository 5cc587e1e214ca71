"""A run's changes of state and its numbered events, each written under the row's lock."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from analysis.registry import Result
from analysis.runs.models import UNFINISHED, Event, Run, Status

MOST_ATTEMPTS = 3

Payload = dict[str, Any]


def _locked(run_id: int) -> QuerySet[Run]:
    return Run.objects.select_for_update().filter(pk=run_id)


def _append(run: Run, payloads: Sequence[Payload]) -> None:
    Event.objects.bulk_create(Event(run=run, seq=run.last_seq + n, payload=p) for n, p in enumerate(payloads, start=1))
    run.last_seq += len(payloads)
    run.heard_at = timezone.now()
    run.save()


def _close(run: Run, status: Status, error: str = "") -> None:
    run.status, run.error, run.finished_at = status, error, timezone.now()
    _append(run, [{"type": status.value, **({"error": error} if error else {})}])


@transaction.atomic
def claim(run_id: int) -> Run | None:
    """Start a queued run. None if it has been cancelled, deleted or taken by another worker."""
    if run := _locked(run_id).filter(status=Status.QUEUED).first():
        run.status, run.attempt, run.started_at, run.progress = Status.RUNNING, run.attempt + 1, timezone.now(), 0.0
        run.version = settings.VERSION
        _append(run, [{"type": "progress", "fraction": 0.0, "seconds": 0.0, "attempt": run.attempt}])
    return run


@transaction.atomic
def record(claimed: Run, payloads: Sequence[Payload], *, result: Result | None = None, error: str = "") -> bool:
    """Store progress, and the end if there is a result or an error. False if the run is no longer this worker's."""
    run = _locked(claimed.pk).filter(status=Status.RUNNING, attempt=claimed.attempt).first()
    if run is None:
        return False
    run.progress = payloads[-1]["fraction"] if payloads else run.progress
    _append(run, payloads)
    if error:
        _close(run, Status.FAILED, error)
    elif result is not None:
        run.result, run.progress = result, 1.0
        _close(run, Status.DONE)
    return True


@transaction.atomic
def cancel(run_id: int) -> None:
    """Final at once; the worker learns of it at its next report."""
    if run := _locked(run_id).filter(status__in=UNFINISHED).first():
        _close(run, Status.CANCELLED)


@transaction.atomic
def release(run_id: int, silent_since: datetime | None = None) -> None:
    """Queue a run whose worker has gone, unless it keeps taking its workers with it."""
    run = _locked(run_id).filter(status=Status.RUNNING).first()
    if run is None or (silent_since and run.heard_at and run.heard_at > silent_since):
        return
    if run.attempt >= MOST_ATTEMPTS:
        _close(run, Status.FAILED, f"The run was interrupted {run.attempt} times, perhaps for want of memory.")
    else:
        run.status = Status.QUEUED
        run.save()
