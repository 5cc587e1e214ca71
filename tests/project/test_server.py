"""The real server, with real workers and websockets."""

import http.client
import json
import shutil
import socket
import subprocess

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.servers import Server, wait_for

pytestmark = pytest.mark.xdist_group("server")

LONG_RUN = {"kind": "righting-comparison", "parameters": {"seeds": 200}}
SHORT_RUN = {"kind": "righting", "parameters": {"method": "abc"}}


class Office:
    def __init__(self, server):
        self.server, self.token = server, server.adduser("ada", "Office")[-1]
        self.ship = self.call("POST", "/api/ships/", data={"library": "train-ferry"})["id"]

    def call(self, method, path, **options):
        with self.server.client(self.token) as client:
            return client.request(method, path, **options).raise_for_status().json()

    def start(self, run):
        return self.call("POST", "/api/runs/", json={"ship": self.ship, **run})["id"]

    def listen(self, run_id, query="", headers=None):
        url = f"{self.server.url.replace('http', 'ws')}/ws/runs/{run_id}/{query}"
        return connect(
            url, additional_headers={"Authorization": f"Token {self.token}"} if headers is None else headers, proxy=None
        )

    def events(self, run_id, query=""):
        with self.listen(run_id, query) as messages:
            return [json.loads(message) for message in messages]

    def wait_for_attempt(self, run_id, attempt):
        wait_for(
            lambda: any(event.get("attempt") == attempt for event in self.call("GET", f"/api/runs/{run_id}/events/"))
        )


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


def test_a_run_outlives_its_worker_and_then_its_server(office):
    run_id = office.start(LONG_RUN)
    office.wait_for_attempt(run_id, 1)
    [worker] = [child for child in office.server.children() if "spawn_main" in " ".join(child.cmdline())]
    worker.kill()
    office.wait_for_attempt(run_id, 2)
    office.server.crash()
    office.server.__enter__()
    office.wait_for_attempt(run_id, 3)
    assert office.call("POST", f"/api/runs/{run_id}/cancel/")["status"] == "cancelled"


@pytest.mark.skipif(not shutil.which("redis-server"), reason="needs redis-server")
def test_the_same_run_through_celery(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    arguments = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", tmp_path]
    helpers = [subprocess.Popen(arguments, stdout=subprocess.DEVNULL)]
    try:
        with Server(tmp_path, REDIS_URL=f"redis://127.0.0.1:{port}/0") as server:
            helpers.append(server.spawn("worker", stdout=subprocess.DEVNULL))
            office = Office(server)
            run_id = office.start(SHORT_RUN)
            wait_for(lambda: office.call("GET", f"/api/runs/{run_id}/")["status"] != "queued")
            assert office.events(run_id)[-1]["type"] == "done"
            assert not server.children()
    finally:
        for helper in reversed(helpers):
            helper.terminate()
            helper.wait(30)


def test_an_upload_past_the_limit_is_refused_before_it_is_sent(office):
    connection = http.client.HTTPConnection(office.server.url.removeprefix("http://"), timeout=30)
    connection.request("POST", "/api/uploads/", headers={"Content-Length": str(2**30)})
    assert connection.getresponse().status == 413
