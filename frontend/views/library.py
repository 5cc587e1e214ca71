"""The library, and the team's own ships."""

from typing import get_args

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST

from frontend.context import current_team
from ships.document import Axis
from ships.drawing import hull_profile
from ships.files.content import MOST_FILE_BYTES
from ships.files.hulls import HULL_SUFFIXES
from ships.models import LibraryShip, StoredShip, Vessel
from ships.services import team_to_write_in, vessel_copy_from_library
from ships.storage import ship_of
from teams.authentication import caller


def library(request: HttpRequest) -> HttpResponse:
    team = current_team(request)
    context = {
        "entries": LibraryShip.objects.all(),
        "vessels": team.vessels.all() if team else [],
        "can_edit": team is not None and team.lets_edit(caller(request)),
    }
    return render(request, "frontend/library.html", context)


@ensure_csrf_cookie
def new_ship(request: HttpRequest) -> HttpResponse:
    (current_team(request) or team_to_write_in(caller(request))).require_editor(caller(request))
    context = {"suffixes": ",".join([*HULL_SUFFIXES, ".gz"]), "most_bytes": MOST_FILE_BYTES, "axes": get_args(Axis)}
    return render(request, "frontend/new_ship.html", context)


@require_POST
def open_library_ship(request: HttpRequest, key: str) -> HttpResponse:
    """Go to the team's copy, making one the first time."""
    user, team, entry = caller(request), current_team(request), get_object_or_404(LibraryShip, key=key)
    vessel = Vessel.objects.visible_to(user).filter(team=team, library_key=key).first()
    if vessel is None:
        vessel = vessel_copy_from_library(user=user, team=team or team_to_write_in(user), entry=entry)
    return redirect("ship", vessel.pk, "overview")


def library_profile(request: HttpRequest, key: str) -> HttpResponse:
    return _profile(request, get_object_or_404(LibraryShip, key=key))


def vessel_profile(request: HttpRequest, id: int) -> HttpResponse:
    return _profile(request, get_object_or_404(Vessel.objects.visible_to(caller(request)), pk=id).revision)


def _profile(request: HttpRequest, stored: StoredShip) -> HttpResponse:
    """A thumbnail, 400 by 120, with the design waterline at 78."""
    ship = ship_of(stored)
    (aft, _, keel), (fore, _, top) = ship.hull.bounds
    draught = ship.document.design_draught
    scale = min(360 / (fore - aft), 68 / max(top - draught, 1e-9), 36 / (draught - keel))

    def point(x: float, z: float) -> str:
        return f"{200 + scale * (x - (aft + fore) / 2):.1f},{78 - scale * (z - draught):.1f}"

    rooms = [mesh.bounds for mesh in ship.rooms]
    context = {
        "hull": " ".join("M" + " ".join(point(x, z) for x, z in ring) + "Z" for ring in hull_profile(ship)),
        "rooms": " ".join(
            f"M{point(a, low)} {point(f, low)} {point(f, high)} {point(a, high)}Z"
            for (a, _, low), (f, _, high) in rooms
        ),
    }
    return render(request, "frontend/profile.svg", context, content_type="image/svg+xml")
