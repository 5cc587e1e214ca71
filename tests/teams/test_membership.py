"""Invitations, roles, and what administrators do."""

from urllib.parse import urlsplit

import pytest
from django.utils import timezone

from teams.models import AuditEntry, Invitation, User

NEWCOMER = {"username": "newcomer", "password1": "keel-hauled-9", "password2": "keel-hauled-9"}


@pytest.fixture
def owner(member):
    owner = member("owner")
    owner.team = f"/api/teams/{owner.user.teams.get().pk}/"
    return owner


def invite(owner, **terms):
    return urlsplit(owner.post(owner.team + "invitations/", terms, format="json").json()["link"]).path


def roles(owner):
    return {member["username"]: member["role"] for member in owner.get(owner.team + "members/").json()}


def test_a_link_gives_its_role_to_as_many_as_it_has_places(owner, member, client):
    link, rival = invite(owner, role="viewer", places=2), member("owner", "Rivals")
    assert link.split("/")[2] not in str(Invitation.objects.values())
    assert [owner.post(link).status_code, client.post(link, NEWCOMER).status_code, rival.post(link).status_code] == [
        302
    ] * 3
    assert member("owner", "Late").post(link).status_code == 404
    assert roles(owner) == {"owner-of-Office": "owner", "newcomer": "viewer", "owner-of-Rivals": "viewer"}
    assert [team["name"] for team in rival.get("/api/teams/").json()] == ["Office", "Rivals"]


@pytest.mark.parametrize("end", ["expired", "withdrawn", "its author is no longer an owner"])
def test_a_link_that_has_ended_makes_no_account(owner, editor, client, end):
    link = invite(owner)
    if end == "expired":
        Invitation.objects.update(expires_at=timezone.now())
    elif end == "withdrawn":
        owner.delete(f"{owner.team}invitations/{Invitation.objects.get().pk}/")
    else:
        owner.patch(f"{owner.team}members/{editor.user.pk}/", {"role": "owner"})
        editor.patch(f"{owner.team}members/{owner.user.pk}/", {"role": "editor"})
    assert client.post(link, NEWCOMER).status_code == 404 and not User.objects.filter(username="newcomer").exists()


def test_a_team_always_keeps_an_owner(owner, editor):
    own = f"{owner.team}members/{owner.user.pk}/"
    assert [owner.patch(own, {"role": "viewer"}).status_code, owner.delete(own).status_code] == [409, 409]
    owner.patch(f"{owner.team}members/{editor.user.pk}/", {"role": "owner"})
    assert owner.delete(own).status_code == 204 and owner.get("/api/teams/").json() == []


def test_an_administrator_deactivates_others_but_not_themselves_and_the_log_says_so(owner, editor):
    User.objects.filter(pk=owner.user.pk).update(is_superuser=True)
    for flag in ("is_active", "is_superuser"):
        assert owner.patch(f"/api/users/{owner.user.pk}/", {flag: False}, format="json").status_code == 409
    owner.patch(f"/api/users/{editor.user.pk}/", {"is_active": False}, format="json")
    assert [editor.get("/api/ships/").status_code, editor.get("/").status_code] == [401, 302]
    assert str(AuditEntry.objects.first()) == "owner-of-Office: editor-of-Office is no longer active"
    found = [
        owner.get("/administration/audit/", {"words": "no longer", "area": area}) for area in ("accounts", "ships")
    ]
    assert ["is no longer active" in page.text for page in found] == [True, False]


@pytest.mark.parametrize(
    ("flag", "home"), [("is_instructor", "/classroom/"), ("is_curator", "/curation/"), ("is_active", "/")]
)
def test_somebody_in_no_team_signs_in_to_their_own_work(db, client, flag, home):
    User.objects.create_user("ada", password="keel-hauled-9", **{flag: True})
    typed = {"username": "ada", "password": "keel-hauled-9"}
    assert [client.post(at, typed).url for at in ("/sign-in/", "/sign-in/?next=/runs/")] == [home, "/runs/"]
