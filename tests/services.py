"""A throwaway PostgreSQL and Redis on free loopback ports.

`python -m tests.services ARGUMENTS` runs pytest against them instead of SQLite and the in-memory channel layer.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from pathlib import Path

import psycopg


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.05)
    return found


class _Service:
    """Its folder and port outlast a restart."""

    stop_signal = signal.SIGTERM

    def __enter__(self):
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="metacentre-service-")), free_port()
        self.log = self.folder / "log"
        self.prepare()
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self.folder)

    def prepare(self):
        self.user = {}

    def start(self):
        with self.log.open("w") as log:
            self.process = subprocess.Popen(self.command(), stdout=log, stderr=log, cwd=self.folder, **self.user)
        wait_for(lambda: self.process.poll() is not None or "ready to accept" in self.log.read_text().lower())
        assert self.process.poll() is None, self.log.read_text()

    def stop(self):
        self.process.send_signal(self.stop_signal)
        self.process.wait(30)


class Redis(_Service):
    """Keeps nothing on disk, so a restart loses every message."""

    stop_signal = signal.SIGKILL

    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]


class PostgreSQL(_Service):
    stop_signal = signal.SIGINT  # does not wait for clients

    def prepare(self):
        # Debian keeps these programs off the PATH.
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        assert found, "these tests need PostgreSQL's server programs"
        self.programs = Path(found).resolve().parent
        self.user = {"user": "postgres"} if os.geteuid() == 0 else {}  # it refuses to run as root
        if self.user:
            shutil.chown(self.folder, **self.user)
        arguments = ["--username=metacentre", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync", "data"]
        subprocess.run(
            [self.programs / "initdb", *arguments], cwd=self.folder, check=True, capture_output=True, **self.user
        )

    def command(self):
        return [self.programs / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]

    def url(self, database="postgres"):
        return f"postgresql://metacentre@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        return new_database(self.url())


def new_database(url):
    """The address of a new, empty database beside the one at `url`."""
    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"{url.rpartition('/')[0]}/{name}"


if __name__ == "__main__":
    with PostgreSQL() as postgresql, Redis() as redis:
        services = {"METACENTRE_TEST_DATABASE_URL": postgresql.url(), "METACENTRE_TEST_REDIS_URL": redis.url}
        status = subprocess.call([sys.executable, "-m", "pytest", *sys.argv[1:]], env=os.environ | services)
    sys.exit(status)
