"""The real server, with real workers and websockets."""

import http.client
import re

import pytest
from websockets.exceptions import InvalidStatus

from tests.servers import Office, Server, wait_for

pytestmark = pytest.mark.xdist_group("server")

LONG_RUN = {"kind": "righting-comparison", "parameters": {"seeds": 200}}
SHORT_RUN = {"kind": "righting", "parameters": {"method": "abc"}}


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield Office(server)
    assert "Traceback" not in server.log.read_text()


def test_a_late_reader_gets_what_a_live_one_got(office):
    run_id = office.start(SHORT_RUN)
    live = office.events(run_id)
    assert [event["seq"] for event in live] == list(range(1, len(live) + 1))
    assert len(live) > 20 and live[-1]["type"] == "done"
    assert office.events(run_id) == live
    assert office.events(run_id, "?after=5") == live[5:]


def test_a_socket_is_refused_to_strangers(office):
    run_id, stranger = office.start(SHORT_RUN), office.server.adduser("eve", "Rivals", "owner")[-1]
    for headers in ({}, {"Authorization": "Token wrong"}, {"Authorization": f"Token {stranger}"}):
        with pytest.raises(InvalidStatus, match="403"):
            office.listen(run_id, headers=headers)


def test_cancelling_frees_the_only_worker(office):
    run_id = office.start(LONG_RUN)
    office.wait_for_attempt(run_id, 1)
    assert office.call("POST", f"/api/runs/{run_id}/cancel/")["status"] == "cancelled"
    assert office.events(run_id)[-1]["type"] == "cancelled"
    assert office.events(office.start(SHORT_RUN))[-1]["type"] == "done"


@pytest.mark.parametrize(("form", "size"), [("multipart/form-data; boundary=x", 2**30), ("application/json", 2**25)])
def test_a_request_past_the_limit_is_refused_before_it_is_sent(office, form, size):
    connection = http.client.HTTPConnection(office.server.url.removeprefix("http://"), timeout=30)
    connection.request("POST", "/api/uploads/", headers={"Content-Length": str(size), "Content-Type": form})
    assert connection.getresponse().status == 413


def test_a_request_that_does_not_announce_its_size_is_cut_off_at_the_limit(office):
    with office.server.client(office.token) as client:
        answer = client.post("/api/runs/", content=(b" " * 2**20 for _ in range(21)))
    assert (answer.status_code, answer.json()["detail"]) == (413, "The request is larger than the limit of 20 MB.")


def test_the_log_follows_a_run_by_its_id(office):
    run_id = office.start(SHORT_RUN)
    office.events(run_id)
    line = rf'Run (\w+)(?: run=|", "run": ){run_id}\b'
    wait_for(lambda: sorted(re.findall(line, office.server.log.read_text())) == ["done", "queued", "running"], 10)
