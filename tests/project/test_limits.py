"""Each stated limit is refused in words, and no upload makes the server read a path."""

import io
import json
import sys
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ships.files import ship_file
from tests.builders import CASES

BARGE = json.loads((CASES / "barge.json").read_text())
HULL = CASES / "barge.stl"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return buffer.getvalue()


def upload(editor, content):
    return editor.post("/api/ships/", {"file": SimpleUploadedFile("ship", content)})


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("[" * 33 + "]" * 33, "the limit is 32 levels"),
        ("[" * 100_000, "nested too deeply"),
        (json.dumps({"parameters": {"heels": [0] * 1_000_001}}), "limit of 1,000,000 values"),
        (json.dumps({"kind": "stability", "parameters": {"condition": "a\0b"}}), "parameters.condition: must not"),
        (json.dumps({"kind": "\ud800"}), "kind: must not contain"),
    ],
    ids=["nesting", "recursion", "count", "nul", "surrogate"],
)
def test_json_past_a_limit(editor, body, words):
    answer = editor.post("/api/runs/", body, content_type="application/json")
    assert answer.status_code == 400 and words in answer.json()["detail"]


def test_forms_and_addresses_past_a_limit(editor):
    files = [SimpleUploadedFile(f"{number}.stl", b"x") for number in range(101)]
    assert "at most 100 files" in editor.post("/api/ships/", {"hull": files}).json()["detail"]
    assert "at most 1,000 fields" in editor.get("/?" + "a=1&" * 1001).json()["detail"]
    for answer in (editor.get("/?q=%00"), editor.get("/setup/%00/"), editor.post("/api/ships/", {"library": "\0"})):
        assert answer.status_code == 400 and "NUL" in answer.json()["detail"]


@pytest.mark.parametrize(
    ("kind", "parameters", "place"),
    [
        ("righting", {"tuning": {"population": 5001}}, "tuning.population"),
        ("righting", {"tuning": {"generations": 10_001}}, "tuning.generations"),
        ("righting-comparison", {"seeds": 201}, "seeds"),
        ("subdivision-search", {"swarm": 501}, "swarm"),
        ("subdivision-search", {"iterations": 1001}, "iterations"),
        ("hullform-search", {"population": 201}, "population"),
        ("hullform-search", {"generations": 501}, "generations"),
    ],
)
def test_a_search_past_its_budget(editor, ship_id, kind, parameters, place):
    answer = editor.post("/api/runs/", {"ship": ship_id, "kind": kind, "parameters": parameters}, format="json")
    [problem] = answer.json()["problems"]
    assert problem["place"] == place and "less than or equal to" in problem["cause"]


def test_a_zip_past_a_limit(editor, monkeypatch):
    members = [("ship.json", json.dumps(BARGE)), ("barge.stl", HULL.read_bytes())]
    assert upload(editor, zipped(members)).status_code == 201
    assert "unusual method" in upload(editor, zipped(members, zipfile.ZIP_BZIP2)).json()["detail"]
    assert "limit of 5,000 files" in upload(editor, zipped((str(n), "") for n in range(5001))).json()["detail"]
    # Each member fits, but not both.
    monkeypatch.setattr(ship_file, "MOST_DOCUMENT_BYTES", len(members[0][1]))
    monkeypatch.setattr(ship_file, "MOST_FILE_BYTES", len(members[1][1]) - 1)
    assert "unpacks to more than" in upload(editor, zipped(members)).json()["detail"]


@pytest.fixture(scope="module")
def opened():
    """Every path that this process opens."""
    paths, watching = [], [True]
    sys.addaudithook(lambda event, details: watching and event == "open" and paths.append(str(details[0])))
    yield paths
    watching.clear()


@pytest.mark.parametrize("way", ["{}", "../" * 12 + "{}", "file://{}", "..\\..\\{}", "barge.stl", "link.stl"])
def test_no_upload_reaches_a_file_on_the_server(editor, ship_id, opened, tmp_path, monkeypatch, way):
    """The file is a sound hull, so a server that read it would accept the ship."""
    outside = tmp_path / "barge.stl"
    outside.write_bytes(HULL.read_bytes())
    monkeypatch.chdir(tmp_path)
    reference = {"file": way.format(outside)}
    link = zipfile.ZipInfo("link.stl")
    link.external_attr = 0o120777 << 16
    stored = editor.get(f"/api/ships/{ship_id}/").json()["document"]
    room = {"name": "Outside", "kind": "void", "mesh": reference}
    opened.clear()
    document = json.dumps({**BARGE, "hull": reference}).encode()
    answers = [
        upload(editor, document),
        upload(editor, zipped([("ship.json", document), (link, str(outside))])),
        upload(editor, zipped([(f"../..{tmp_path}/ship.json", document)])),
        editor.put(
            f"/api/ships/{ship_id}/",
            {"document": {**stored, "compartments": [*stored["compartments"], room]}, "revision": 1},
            format="json",
        ),
    ]
    assert [answer.status_code for answer in answers] == [400] * 4
    assert [path for path in opened if path.endswith(".stl")] == []
