"""Open sockets hear of changes, and close as soon as their access ends."""

import pytest
from asgiref.sync import async_to_sync

from teams.live import NOT_YOURS
from teams.models import User
from tests.sockets import first_message, meanwhile, opened, session_of

PASSWORDS = {"old_password": "keel-hauled-9", "new_password1": "bilge-keel-44", "new_password2": "bilge-keel-44"}


def addresses(editor, ship_id):
    """No worker takes the run, so its socket stays open."""
    run = editor.post("/api/runs/", {"ship": ship_id, "kind": "righting"}, format="json").json()["id"]
    return f"/ws/ships/{ship_id}/", f"/ws/runs/{run}/"


ENDINGS = {
    "removed": lambda owner, user, team: owner.delete(f"/api/teams/{team}/members/{user.user.pk}/"),
    "left": lambda owner, user, team: user.delete(f"/api/teams/{team}/members/{user.user.pk}/"),
    "deactivated": lambda owner, user, team: owner.patch(f"/api/users/{user.user.pk}/", {"is_active": False}),
    "signed out": lambda owner, user, team: user.post("/sign-out/"),
    "new password": lambda owner, user, team: user.post("/account/password/", PASSWORDS),
    "token revoked": lambda owner, user, team: user.post(f"/account/tokens/{user.user.tokens.get().pk}/revoke/"),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_members_sockets_close_when_their_access_ends_and_others_stay_open(editor, member, ship_id, ending):
    owner, (ship, run), team = member("owner"), addresses(editor, ship_id), editor.user.teams.get().pk
    User.objects.filter(pk=owner.user.pk).update(is_superuser=True)
    editor.user.set_password(PASSWORDS["old_password"])
    editor.user.save()
    editor.force_login(editor.user)
    token = {"authorization": editor._credentials["HTTP_AUTHORIZATION"]}
    headers, owners = token if ending == "token revoked" else session_of(editor), session_of(owner)

    async def scenario():
        async with opened(ship, owners) as staying:
            async with opened(ship, headers) as first, opened(run, headers) as second:
                assert first.accepted and second.accepted
                assert (await meanwhile(lambda: ENDINGS[ending](owner, editor, team))).status_code < 400
                assert [await first.close_code(), await second.close_code()] == [NOT_YOURS, NOT_YOURS]
            await meanwhile(lambda: owner.post(f"/api/ships/{ship_id}/comments/", {"text": "Gone"}))
            await staying.until(lambda heard: heard["comments"]["count"] == 1 and heard["present"] == [])

    async_to_sync(scenario)()
    assert first_message(ship, headers) is None


def test_a_ships_socket_tells_of_people_and_edits_and_closes_when_she_is_binned(editor, member, ship_id):
    viewer, url = member("viewer"), f"/api/ships/{ship_id}/"
    edit = {"document": editor.get(url).json()["document"] | {"name": "Renamed"}, "revision": 1, "note": "A name"}
    address, by = f"/ws/ships/{ship_id}/", editor.user.username

    async def scenario():
        async with opened(address, session_of(viewer)) as socket, opened(f"{address}?page=hull", session_of(editor)):
            await socket.until(lambda heard: heard["present"] == [{"name": by, "page": "hull"}])
            await meanwhile(lambda: editor.put(url, edit, format="json"))
            await socket.until(lambda heard: heard["revision"] == {"number": 2, "note": "A name", "by": by})
            await meanwhile(lambda: editor.delete(url))
            assert await socket.close_code() == NOT_YOURS

    async_to_sync(scenario)()


@pytest.mark.parametrize(
    ("origin", "accepted"),
    [
        ("http://localhost:8000", True),
        ("https://ships.example", True),
        ("http://ships.example", False),
        ("http://localhost:9000", False),
        ("http://localhost:8000.other.example", False),
        ("http://localhost:8000@other.example", False),
        ("http://[", False),
        ("null", False),
        ("", False),
    ],
)
def test_a_socket_opens_only_from_our_own_pages(editor, ship_id, settings, origin, accepted):
    settings.CSRF_TRUSTED_ORIGINS = ["https://ships.example"]
    for headers in (session_of(editor), {"authorization": editor._credentials["HTTP_AUTHORIZATION"]}):
        assert bool(first_message(f"/ws/ships/{ship_id}/", {**headers, "origin": origin})) == accepted
