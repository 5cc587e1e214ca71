import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ships.models import Compartment, Revision, StoredMesh, Vessel
from ships.services import library_load
from tests.builders import CASES

READS = ["", "revisions/", "export/", "arrangement/", "section/?x=50", "surfaces/"]


def upload(client, document, hull=(CASES / "barge.stl").read_bytes()):  # noqa: B008
    files = {"file": SimpleUploadedFile("ship.json", json.dumps(document).encode())}
    return client.post("/api/ships/", files | ({"hull": SimpleUploadedFile("hull.stl", hull)} if hull else {}))


def document_of(client, ship_id):
    return client.get(f"/api/ships/{ship_id}/").json()["document"]


def test_an_upload_is_stored_as_it_came(editor, ship_id):
    stored, sent = document_of(editor, ship_id), json.loads((CASES / "barge.json").read_text())
    assert stored == sent
    assert Compartment.objects.filter(vessel=ship_id).count() == 24


def test_a_bad_upload_names_the_cause_and_stores_nothing(editor):
    document = json.loads((CASES / "barge.json").read_text())
    assert (
        "was not uploaded"
        in upload(editor, {**document, "hull": {"file": str(CASES / "barge.stl")}}, hull=None).json()["detail"]
    )
    document["compartments"][0]["boxes"] = [[0, 14, 8, 10, 0, 10]]
    response = upload(editor, document)
    assert response.status_code == 400
    assert response.json()["problems"] == [
        {"place": 'compartments[4] "Wing 2 P"', "cause": 'overlaps "Wing 1 P" by 40 m³'}
    ]
    assert (Vessel.objects.count(), StoredMesh.objects.count()) == (0, 0)


def test_an_export_uploads_again_and_shares_no_fate_with_the_original(editor, member, ship_id):
    archive = io.BytesIO(editor.get(f"/api/ships/{ship_id}/export/").content)
    archive.name = "barge.zip"
    copy_id = editor.post("/api/ships/", {"file": archive}).json()["id"]
    assert editor.delete(f"/api/ships/{ship_id}/").status_code == 204
    assert editor.post(f"/api/ships/{copy_id}/compute/", {"kind": "hydrostatics"}, format="json").json()[
        "volume"
    ] == pytest.approx(1e4)
    editor.delete(f"/api/ships/{copy_id}/")
    owner = member("owner")
    assert [owner.delete(f"/api/bin/{id}/").status_code for id in (ship_id, copy_id)] == [204, 204]
    assert StoredMesh.objects.count() == 0


def test_each_change_is_a_new_revision_and_a_clashing_one_is_refused(editor, ship_id):
    document, first_room = document_of(editor, ship_id), Compartment.objects.get(name="Wing 1 P").pk
    change = {"document": {**document, "name": "Renamed"}, "revision": 1}
    assert editor.put(f"/api/ships/{ship_id}/", change, format="json").json()["revision"] == 2
    change["document"]["name"] = "Renamed otherwise"
    assert editor.put(f"/api/ships/{ship_id}/", change, format="json").status_code == 409
    assert (
        editor.put(
            f"/api/ships/{ship_id}/", {"document": {**document, "depth": 2}, "revision": 2}, format="json"
        ).status_code
        == 400
    )
    assert [revision.document["name"] for revision in Revision.objects.all()] == ["Renamed", "barge"]
    assert Compartment.objects.get(name="Wing 1 P").pk == first_room
    with pytest.raises(TypeError):
        Revision.objects.first().save()


def test_roles_and_other_teams(member, client, ship_id):
    viewer, stranger, url = member("viewer"), member("owner", "Rivals"), f"/api/ships/{ship_id}/"
    for route in READS:
        assert [who.get(url + route).status_code for who in (viewer, stranger, client)] == [200, 404, 401]
    for write in ("put", "delete"):
        assert [getattr(who, write)(url).status_code for who in (viewer, stranger, client)] == [403, 404, 401]
    assert upload(viewer, document_of(viewer, ship_id)).status_code == 403
    assert stranger.post("/api/ships/", {"library": "box-barge", "team": viewer.user.teams.get().pk}).status_code == 403
    assert stranger.get("/api/ships/").json() == []


def test_a_library_ship_is_copied_and_her_plans_show_every_room(editor):
    library_load()
    assert {entry["key"] for entry in editor.get("/api/library/").json()} >= {"train-ferry", "box-barge"}
    ship_id = editor.post("/api/ships/", {"library": "train-ferry"}).json()["id"]
    drawn = editor.get(f"/api/ships/{ship_id}/arrangement/").json()
    assert {int(index) for view in (drawn["profile"], *drawn["plans"]) for index in view["rooms"]} == set(range(48))
