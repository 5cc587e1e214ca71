import pytest
from hypothesis import settings

from ships.files import read_ship
from ships.library import library_ship
from tests.builders import CASES

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def barge():
    return read_ship(CASES / "barge.json")


@pytest.fixture(scope="session")
def ferry():
    return library_ship("train-ferry")


@pytest.fixture
def member(db):
    """Makes an API client for a new member of a team, signed in to the pages too."""
    from rest_framework.test import APIClient

    from teams.services import token_create, user_add

    def make(role="editor", team="Office"):
        client = APIClient()
        client.user = user_add(username=f"{role}-of-{team}", team_name=team, role=role)
        client.credentials(HTTP_AUTHORIZATION=f"Token {token_create(user=client.user, label='test')}")
        client.force_login(client.user)
        return client

    return make


@pytest.fixture
def editor(member):
    return member()


@pytest.fixture
def ship_id(editor):
    """The worked barge, uploaded by `editor`."""
    with (CASES / "barge.json").open("rb") as file, (CASES / "barge.stl").open("rb") as hull:
        response = editor.post("/api/ships/", {"file": file, "hull": hull})
    assert response.status_code == 201
    return response.json()["id"]
