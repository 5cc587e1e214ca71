"""The real `metacentre` command in its own process, for tests that go end to end."""

import contextlib
import json
import os
import re
import sqlite3
import ssl
import subprocess
import sys

import httpx
import psutil
import psycopg
from websockets.sync.client import connect

from tests.services import new_database, wait_for

__all__ = ["COMMAND", "Office", "Server", "wait_for"]

COMMAND = [sys.executable, "-m", "project"]
UNUSED_TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # or each client would load every certificate


def plain_environment():
    """Without the test run's own settings, database and queue."""
    return {k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL")}


def family(process):
    parent = psutil.Process(process.pid)
    return [parent, *parent.children(recursive=True)]


def kill_family(process):
    if process.poll() is None:
        for member in family(process):
            with contextlib.suppress(psutil.NoSuchProcess):
                member.kill()
    process.wait()


class Server:
    """Under `python -m tests.services` it is a team's server, with Celery workers; otherwise an embedded one."""

    def __init__(self, folder, *arguments, **settings):
        self.log, self.arguments, self.port = folder / "server.log", arguments, "0"
        if os.environ.get("METACENTRE_TEST_REDIS_URL") and "REDIS_URL" not in settings:
            settings["DATABASE_URL"] = new_database(os.environ["METACENTRE_TEST_DATABASE_URL"])
            settings["REDIS_URL"], self.arguments = os.environ["METACENTRE_TEST_REDIS_URL"], ("--with-workers",)
        own = {"METACENTRE_DATA": str(folder / "data"), "METACENTRE_WORKERS": "1"}
        self.environment = {**plain_environment(), **own, **settings}

    def __enter__(self):
        with self.log.open("w") as log:
            self.process = self.spawn("serve", "--port", self.port, *self.arguments, stdout=log, stderr=log)
        try:
            link = wait_for(
                lambda: self.process.poll() is not None or re.search(r"(http://[\d.:]+)\S*\n", self.log.read_text()),
                seconds=600,  # it may have to compile the solver
            )
            assert self.process.poll() is None, self.log.read_text()
            self.link, self.url = link[0].strip(), link[1]
            assert httpx.get(f"{self.url}/healthz", timeout=60, trust_env=False).status_code == 200
        except BaseException:
            kill_family(self.process)
            raise
        return self

    def __exit__(self, *error):
        self.process.terminate()
        try:
            self.process.wait(30)
        finally:
            kill_family(self.process)

    def start_again(self):
        self.port = self.url.rpartition(":")[2]
        self.__enter__()

    def spawn(self, *arguments, **options):
        return subprocess.Popen([*COMMAND, *arguments], **{"env": self.environment, **options})

    def command(self, *arguments):
        return subprocess.run([*COMMAND, *arguments], env=self.environment, capture_output=True, text=True)

    def children(self):
        return family(self.process)[1:]

    def crash(self):
        kill_family(self.process)

    def adduser(self, name, team, role="editor", *flags):
        """What the command prints, line by line."""
        done = self.command("adduser", name, "--team", team, "--role", role, *flags)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    def client(self, token):
        headers = {"Authorization": f"Token {token}"}
        return httpx.Client(base_url=self.url, headers=headers, timeout=60, trust_env=False, verify=UNUSED_TLS)

    def query(self, sql):
        if url := self.environment.get("DATABASE_URL"):
            connection = psycopg.connect(url)
        else:
            connection = sqlite3.connect(f"{self.environment['METACENTRE_DATA']}/metacentre.sqlite3")
        with contextlib.closing(connection):
            return connection.execute(sql).fetchall()


class Office:
    """A user of a server, with a copy of the train ferry."""

    def __init__(self, server, name="ada", *flags):
        self.server, self.token = server, server.adduser(name, "Office", "editor", *flags)[-1]
        self.ship = self.call("POST", "/api/ships/", data={"library": "train-ferry"})["id"]

    def call(self, method, path, **options):
        with self.server.client(self.token) as client:
            return client.request(method, path, **options).raise_for_status().json()

    def start(self, run):
        return self.call("POST", "/api/runs/", json={"ship": self.ship, **run})["id"]

    def run(self, run_id):
        return self.call("GET", f"/api/runs/{run_id}/")

    def cancel(self, run_id):
        return self.call("POST", f"/api/runs/{run_id}/cancel/")

    def listen(self, run_id, query="", headers=None):
        url = f"{self.server.url.replace('http', 'ws')}/ws/runs/{run_id}/{query}"
        return connect(
            url, additional_headers={"Authorization": f"Token {self.token}"} if headers is None else headers, proxy=None
        )

    def events(self, run_id, query=""):
        with self.listen(run_id, query) as messages:
            return until_the_end(messages)

    def wait_for_attempt(self, run_id, attempt):
        wait_for(lambda: self.server.query(f"SELECT 1 FROM runs_run WHERE id = {run_id} AND attempt >= {attempt}"))

    def workers_on(self, run_id):
        """Process ids, once there is one."""
        rows = wait_for(lambda: self.server.query(f"SELECT pid FROM runs_worker WHERE run_id = {run_id}"))
        return [pid for (pid,) in rows]


def until_the_end(socket):
    events = [json.loads(socket.recv(120))]
    while events[-1]["type"] == "progress":
        events.append(json.loads(socket.recv(120)))
    return events
