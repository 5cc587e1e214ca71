"""Who gets the next free worker. The database is the queue; both modes choose by these rules."""

from collections import Counter
from datetime import UTC, datetime, timedelta

from django.db import connection, transaction
from django.db.models import Max, Min, Q, QuerySet
from django.utils import timezone

from analysis.registry import Parameters
from analysis.runs import journal
from analysis.runs.models import Lane, Part, Run, Status, Worker
from teams.models import User

QUICK_FOR = timedelta(seconds=5)  # after which a run counts as a search, whatever its kind
PATIENCE = timedelta(seconds=2)  # how long a run waits before another is made to give way
TURNS_REMEMBERED = timedelta(hours=1)

_QUEUE_LOCK = 0x4D43_0001
_NEVER = datetime.min.replace(tzinfo=UTC)


def lane_of(kind: str, parameters: Parameters) -> Lane:
    tuning = getattr(parameters, "tuning", None)
    tuned = tuning is not None and tuning.model_dump() != type(tuning)().model_dump()
    return Lane.SEARCH if tuned or kind.endswith(("-search", "-comparison")) else Lane.QUICK


def waiting() -> QuerySet[Run]:
    """Runs that could use a worker."""
    return Run.objects.filter(Q(status=Status.QUEUED) | Q(status=Status.RUNNING, pk__in=_with_queued_parts()))


def next_run(*, quick_only: bool) -> int | None:
    """Quick runs come first. Then the user who holds fewest workers, then the one served longest ago."""
    for lane in [Lane.QUICK] if quick_only else [Lane.QUICK, Lane.SEARCH]:
        runs = waiting().filter(lane=lane)
        if not runs.exists():
            continue
        held = _held(lane)
        if lane == Lane.SEARCH:
            # Parts are short and give way, so they may borrow the worker that is kept for other users.
            share = _share()
            full = [owner for owner, count in held.items() if count >= share and owner is not None]
            runs = runs.exclude(owner__in=full, status=Status.QUEUED)
        oldest = dict(runs.order_by().values_list("owner").annotate(Min("id")))
        if oldest:
            served = _last_served(lane) if len(oldest) > 1 else {}
            return oldest[min(oldest, key=lambda owner: (held[owner], served.get(owner, _NEVER), oldest[owner]))]
    return None


def take_next(worker: Worker) -> Run | Part | None:
    while next_run(quick_only=worker.quick_only) is not None:
        with transaction.atomic():
            _lock_queue()
            if (run_id := next_run(quick_only=worker.quick_only)) is None:
                break
            if work := journal.claim(run_id) or journal.claim_part(run_id):
                worker.run_id, worker.busy_since = run_id, work.started_at
                worker.part = work.number if isinstance(work, Part) else None
                worker.save(update_fields=["run", "part", "busy_since"])
                return work
    return None


def holds_its_work(worker: Worker) -> bool:
    """False once the run has ended, or has been taken from this worker."""
    if worker.run_id is None:
        return False
    if worker.part is not None:
        return journal.held_part(worker.run_id, worker.part, worker.busy_since).exists()
    return Run.objects.filter(pk=worker.run_id, status=Status.RUNNING, started_at=worker.busy_since).exists()


def take_back(worker: Worker, *, crashed: bool) -> None:
    """Queue again whatever the worker has not finished."""
    if worker.run_id is None or worker.busy_since is None:
        return
    if worker.part is None:
        journal.release(worker.run_id, started_at=worker.busy_since, crashed=crashed)
    else:
        journal.release_part(worker.run_id, worker.part, worker.busy_since, crashed=crashed)


def must_give_way(worker: Worker) -> bool:
    """Whether the worker is on a search, and in the way of a quick run or of a user who has no worker."""
    kept_waiting = waiting().filter(created_at__lt=timezone.now() - PATIENCE)
    if not kept_waiting.exists() or not (searching := _busy(Lane.SEARCH)).filter(pk=worker.pk).exists():
        return False
    if worker.quick_only:
        return kept_waiting.filter(lane=Lane.QUICK).exists()
    held, owner = _held(Lane.SEARCH), searching.filter(pk=worker.pk).values_list("run__owner", flat=True).first()
    if held[owner] <= _share() or searching.filter(run__owner=owner).order_by("-busy_since").first() != worker:
        return False
    return kept_waiting.filter(lane=Lane.SEARCH).exclude(owner__in=[user for user in held if user]).exists()


def mark_slow_runs() -> None:
    slow = Run.objects.filter(status=Status.RUNNING, lane=Lane.QUICK, started_at__lt=timezone.now() - QUICK_FOR)
    if slow.exists():
        slow.update(lane=Lane.SEARCH)


def _with_queued_parts() -> QuerySet:
    return Part.objects.filter(status=Status.QUEUED).values("run")


def _busy(lane: Lane) -> QuerySet[Worker]:
    return Worker.objects.filter(run__lane=lane, run__status=Status.RUNNING)


def _held(lane: Lane) -> Counter[int | None]:
    workers = _busy(lane).filter(quick_only=False) if lane == Lane.SEARCH else _busy(lane)
    return Counter(workers.values_list("run__owner", flat=True))


def _share() -> int:
    """The most searches that one user may run at once: all but one, unless there is nobody else."""
    workers = Worker.objects.filter(quick_only=False).count()
    return max(1, workers - (User.objects.filter(is_active=True)[:2].count() > 1))


def _last_served(lane: Lane) -> dict[int | None, datetime]:
    recent = Run.objects.filter(lane=lane, started_at__gt=timezone.now() - TURNS_REMEMBERED)
    return dict(recent.order_by().values_list("owner").annotate(Max("heard_at")))


def _lock_queue() -> None:
    """One worker chooses at a time. On SQLite the transaction already sees to that."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_QUEUE_LOCK])
