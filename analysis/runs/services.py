from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction

from analysis.registry import find_kind
from analysis.runs import dispatch, journal
from analysis.runs.models import Run
from analysis.runs.waking import wake
from ships.models import Vessel
from ships.storage import ship_of
from teams.models import User


def run_start(*, user: User, vessel: Vessel, kind: str, parameters: Any) -> Run:
    """Bad parameters are refused here, so no run is stored for them."""
    vessel.team.require_editor(user)
    revision = vessel.revision
    accepted = find_kind(kind).accept(ship_of(revision), parameters)
    run = Run.objects.create(
        revision=revision,
        owner=user,
        kind=kind,
        parameters=accepted.model_dump(mode="json"),  # defaults too, in case a later version has others
        seed=getattr(accepted, "seed", None),
        version=settings.VERSION,
    )
    transaction.on_commit(partial(dispatch.submit, run.pk))
    return run


def run_cancel(*, user: User, run: Run) -> None:
    run.revision.vessel.team.require_editor(user)
    journal.cancel(run.pk)
    wake(run.pk)
    run.refresh_from_db()
