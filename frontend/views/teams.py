"""A team's members, invitations and bin."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from frontend.views.paging import page_of, table_page
from ships.models import Vessel
from teams.authentication import caller
from teams.membership import open_invitations
from teams.models import Role


def my_teams(request: HttpRequest) -> HttpResponse:
    memberships = caller(request).memberships.select_related("team").order_by("team")
    return render(request, "frontend/teams/list.html", {"memberships": page_of(request, memberships)})


def team_page(request: HttpRequest, id: int) -> HttpResponse:
    team = get_object_or_404(caller(request).teams, pk=id)
    owns = team.is_owned_by(caller(request))
    context = {
        "shown": team,
        "owns": owns,
        "roles": Role.choices,
        "members": table_page(request, team.memberships.select_related("user").order_by("user__username")),
        "invitations": open_invitations().filter(team=team).select_related("author") if owns else [],
    }
    return render(request, "frontend/teams/team.html", context)


def team_bin(request: HttpRequest, id: int) -> HttpResponse:
    team = get_object_or_404(caller(request).teams, pk=id)
    binned = Vessel.objects.in_bin_of(caller(request)).filter(team=team).select_related("binned_by")
    context = {
        "shown": team,
        "owns": team.is_owned_by(caller(request)),
        "can_edit": team.lets_edit(caller(request)),
        "vessels": page_of(request, binned.order_by("-binned_at")),
    }
    return render(request, "frontend/teams/bin.html", context)
