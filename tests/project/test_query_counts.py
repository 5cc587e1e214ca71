"""No list asks more of the database as it grows."""

from django.db import connection
from django.forms import model_to_dict
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from analysis.runs.models import Run, Worker
from ships.models import Revision, Vessel
from teams.models import User


def grow(first, ships):
    """More ships like the first, each with ten runs by a user of her own."""
    stored = {**model_to_dict(first.revision, ["room_digests", "digest"]), "hull_id": first.revision.hull_id}
    stored["document"] = {**first.revision.document, "compartments": [], "conditions": [], "scenarios": []}
    begun, now = User.objects.count(), timezone.now()
    users = User.objects.bulk_create(User(username=f"user-{begun + n}") for n in range(ships))
    vessels = Vessel.objects.bulk_create(
        Vessel(team=first.team, name=user.username, revision_number=1) for user in users
    )
    revisions = Revision.objects.bulk_create(
        Revision(vessel=vessel, number=1, author=user, **stored) for vessel, user in zip(vessels, users, strict=True)
    )
    own, statuses = first.revision, ["done"] * 7 + ["failed", "running", "queued"]
    runs = Run.objects.bulk_create(
        Run(
            **{"team": first.team, "revision": revision if n else own, "owner": revision.author, "status": status},
            **{"kind": "righting", "parameters": {}, "started_at": now},
        )
        for revision in revisions
        for n, status in enumerate(statuses)
    )
    Worker.objects.bulk_create(
        Worker(pid=run.pk, run=run, quick_only=False, heard_at=now, busy_since=now) for run in runs[8:200:10]
    )


def test_lists_make_as_many_queries_at_1000_ships_and_10000_runs_as_at_3_and_20(editor, ship_id):
    User.objects.update(is_superuser=True)
    first = Vessel.objects.get()
    pages = ["/", "/runs/", f"/ships/{ship_id}/runs/", "/teams/", f"/teams/{first.team_id}/"]
    pages += ["/administration/", "/administration/queue/", "/api/ships/", "/api/runs/", f"/api/runs/?ship={ship_id}"]

    def counts():
        found = {}
        for page in pages:
            with CaptureQueriesContext(connection) as queries:
                assert editor.get(page).status_code == 200
            found[page] = len(queries)
        return found

    grow(first, 2)
    few = counts()
    grow(first, 998)
    assert (Vessel.objects.count(), Run.objects.count()) == (1001, 10_000)
    assert counts() == few and max(few.values()) < 20
