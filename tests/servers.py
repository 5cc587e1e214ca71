"""The real `metacentre` command in its own process, for tests that go end to end."""

import contextlib
import os
import re
import subprocess
import sys
import time

import httpx
import psutil

COMMAND = [sys.executable, "-m", "project"]


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.05)
    return found


class Server:
    def __init__(self, folder, **settings):
        self.log = folder / "server.log"
        inherited = {
            k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL")
        }
        self.environment = {**inherited, "METACENTRE_DATA": str(folder / "data"), "METACENTRE_WORKERS": "1", **settings}

    def __enter__(self):
        with self.log.open("w") as log:
            self.process = self.spawn("serve", "--port", "0", stdout=log, stderr=log)
        link = wait_for(
            lambda: self.process.poll() is not None or re.search(r"(http://[\d.:]+)\S*\n", self.log.read_text())
        )
        assert self.process.poll() is None, self.log.read_text()
        self.link, self.url = link[0].strip(), link[1]
        assert httpx.get(f"{self.url}/healthz", timeout=60, trust_env=False).status_code == 200
        return self

    def __exit__(self, *error):
        self.process.terminate()
        self.process.wait(30)

    def spawn(self, *arguments, **options):
        return subprocess.Popen([*COMMAND, *arguments], env=self.environment, **options)

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def crash(self):
        for process in [psutil.Process(self.process.pid), *self.children()]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.wait()

    def adduser(self, name, team, role="editor"):
        """What the command prints, line by line."""
        arguments = [*COMMAND, "adduser", name, "--team", team, "--role", role]
        return subprocess.run(
            arguments, env=self.environment, capture_output=True, text=True, check=True
        ).stdout.splitlines()

    def client(self, token):
        return httpx.Client(base_url=self.url, headers={"Authorization": f"Token {token}"}, timeout=60, trust_env=False)
