"""Every write to a ship. Each checks the user's role and makes a revision."""

from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from ships.curation import library_load as library_load
from ships.drafts import sound_draft
from ships.models import (
    Bulkhead,
    Compartment,
    DamageScenario,
    Deck,
    LibraryShip,
    LoadingCondition,
    Revision,
    Upload,
    Vessel,
)
from ships.ship import Ship
from ships.soundings import Soundings
from ships.storage import forget_unused_meshes, ship_of, stored_fields
from teams.models import Team, User

UPLOADS_KEPT = timedelta(days=7)

_PARTS: dict[str, Any] = {
    "bulkheads": Bulkhead,
    "decks": Deck,
    "compartments": Compartment,
    "conditions": LoadingCondition,
    "scenarios": DamageScenario,
}


class StaleRevisionError(Exception):
    """Somebody else changed the ship first."""


def watchers_of(vessel_id: int) -> str:
    return f"ship-{vessel_id}"


def team_to_write_in(user: User, team_id: int | None = None) -> Team:
    """The given team, or the first in which the user may edit."""
    teams = list(user.teams.all() if team_id is None else user.teams.filter(pk=team_id))
    if not teams:
        raise PermissionDenied("You are not a member of that team.")
    team = next((team for team in teams if team.lets_edit(user)), teams[0])
    team.require_editor(user)
    return team


@transaction.atomic
def vessel_create(*, user: User, team: Team, ship: Ship, note: str, library_key: str = "") -> Vessel:
    team.require_editor(user)
    vessel = Vessel.objects.create(team=team, name=ship.name, library_key=library_key)
    _add_revision(vessel, user, ship, note)
    return vessel


def vessel_copy_from_library(*, user: User, team: Team, entry: LibraryShip) -> Vessel:
    return vessel_create(
        user=user, team=team, ship=ship_of(entry), note="Copied from the library", library_key=entry.key
    )


def vessel_update(*, user: User, vessel: Vessel, document: Any, based_on: int, note: str) -> Vessel:
    """Replace her ship file, keeping her meshes. `based_on` is the revision that the user started from."""
    vessel.team.require_editor(user)
    _require_current(vessel, based_on)
    ship = sound_draft(vessel, document)
    with transaction.atomic():
        vessel = Vessel.objects.select_for_update().get(pk=vessel.pk)
        _require_current(vessel, based_on)
        _add_revision(vessel, user, ship, note)
    return vessel


def vessel_sound(*, user: User, vessel: Vessel, soundings: Soundings) -> Vessel:
    """Set fills from gauge readings. They touch nothing else, so they go on whatever revision is the latest."""
    vessel.team.require_editor(user)
    with transaction.atomic():
        vessel = Vessel.objects.select_for_update().get(pk=vessel.pk)
        ship = ship_of(vessel.revision)
        document, name = ship.document.as_json(), ship.condition(soundings.condition).name
        for condition in document["conditions"]:
            if condition["name"] == name:
                condition["fills"] = condition.get("fills", {}) | soundings.fills(ship)
        if document != ship.document.as_json():
            _add_revision(vessel, user, sound_draft(vessel, document), f"Soundings for {name}")
    return vessel


@transaction.atomic
def upload_create(*, user: User, team: Team, name: str, content: bytes) -> Upload:
    team.require_editor(user)
    if Upload.objects.filter(created_at__lt=timezone.now() - UPLOADS_KEPT).defer("content").delete()[0]:
        forget_unused_meshes()
    return Upload.objects.create(team=team, name=name[-255:], content=content)


@transaction.atomic
def vessel_delete(*, user: User, vessel: Vessel) -> None:
    vessel.team.require_editor(user)
    vessel.delete()
    forget_unused_meshes()


def _require_current(vessel: Vessel, based_on: int) -> None:
    if based_on != vessel.revision_number:
        raise StaleRevisionError(
            f"The ship is now at revision {vessel.revision_number}, not {based_on}. Reload her first."
        )


def _add_revision(vessel: Vessel, author: User, ship: Ship, note: str) -> None:
    vessel.name, vessel.revision_number = ship.name, vessel.revision_number + 1
    vessel.save()
    revision = Revision.objects.create(
        vessel=vessel, number=vessel.revision_number, author=author, note=note[:200], **stored_fields(ship)
    )
    revision.room_meshes.set(revision.room_digests.values())
    for key, model in _PARTS.items():
        items = revision.document.get(key, [])
        model.objects.filter(vessel=vessel).exclude(name__in=[item["name"] for item in items]).delete()
        model.objects.bulk_create(
            [model(vessel=vessel, name=item["name"], position=n, definition=item) for n, item in enumerate(items)],
            update_conflicts=True,
            unique_fields=["vessel", "name"],
            update_fields=["position", "definition"],
        )
