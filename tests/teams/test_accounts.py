import io

import pytest
from asgiref.sync import async_to_sync
from django.conf import settings
from django.core.management import CommandError, call_command

from teams.models import Token, User
from teams.services import setup_key
from teams.sockets import signed_in

pytestmark = pytest.mark.django_db
ADMINISTRATOR = {"username": "ada", "password1": "keel-hauled-9", "password2": "keel-hauled-9", "team": "Office"}


def test_the_setup_link_works_once(client):
    link = f"/setup/{setup_key()}/"
    assert client.post("/setup/guess/", ADMINISTRATOR).status_code == 404
    assert "too common" in client.post(link, {**ADMINISTRATOR, "password1": "password", "password2": "password"}).text
    assert client.post(link, ADMINISTRATOR).status_code == 302
    assert client.post(link, {**ADMINISTRATOR, "username": "eve"}).status_code == 404
    assert list(User.objects.values_list("username", "is_superuser", "memberships__role")) == [("ada", True, "owner")]


def test_safe_defaults():
    assert not settings.DEBUG and len(settings.SECRET_KEY) >= 50
    assert (settings.DATA_FOLDER / "secret-key").stat().st_mode & 0o077 == 0


def test_adduser_prints_a_token_that_is_not_stored_and_a_link_to_choose_a_password(client):
    printed = io.StringIO()
    call_command("adduser", "bob", team="Office", role="viewer", stdout=printed)
    _, link, _, token = printed.getvalue().splitlines()
    assert client.get("/api/ships/", headers={"Authorization": f"Token {token}"}).status_code == 200
    assert token not in str(Token.objects.values()) and not User.objects.get().has_usable_password()
    client.post(client.get(link.split()[-1]).url, {"new_password1": "keel-hauled-9", "new_password2": "keel-hauled-9"})
    assert User.objects.get().check_password("keel-hauled-9")
    with pytest.raises(CommandError, match="valid username"):
        call_command("adduser", "b o b", team="Office")


def test_a_revoked_token_stops_working(editor, member):
    assert member("owner").post(f"/account/tokens/{editor.user.tokens.get().pk}/revoke/").status_code == 404
    editor.post(f"/account/tokens/{editor.user.tokens.get().pk}/revoke/")
    assert editor.get("/api/ships/").status_code == 401


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("origin", "known"), [(b"http://localhost:8000", True), (b"http://localhost:9000", False)])
def test_a_session_opens_a_socket_only_from_our_own_page(editor, origin, known):
    seen = []

    async def application(scope, receive, send):
        seen.append(scope["user"] is not None)

    cookie = f"sessionid={editor.cookies['sessionid'].value}".encode()
    headers = [(b"host", b"localhost:8000"), (b"origin", origin), (b"cookie", cookie)]
    async_to_sync(signed_in(application))({"type": "websocket", "headers": headers}, None, None)
    assert seen == [known]
