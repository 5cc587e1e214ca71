"""Schemathesis tries every operation of the OpenAPI schema, on PostgreSQL, which refuses more than SQLite does."""

import os
import re
import subprocess
import sys
from pathlib import Path

from tests.servers import Office, Server

EXAMPLES = os.environ.get("METACENTRE_EXAMPLES", "8")
# Most requests name rows that exist, or they would all stop at a 404.
CONFIGURATION = """
[dictionaries.rows]
values = [1]

[parameters]
{}
""".format(
    "\n".join(
        f'"{name}" = {{ dictionary = "rows", probability = 0.9 }}'
        for name in ("path.id", "path.number", "body.ship", "body.course", "body.team")
    )
)


def test_no_request_meets_a_server_error(tmp_path, postgresql):
    with Server(tmp_path, DATABASE_URL=postgresql.new_database()) as server:
        office = Office(server, "ada", "--instructor", "--curator")
        promote = "from teams.models import User; User.objects.update(is_superuser=True)"
        assert server.command("shell", "--command", promote).returncode == 0
        office.events(office.start({"kind": "righting"}))
        course = office.call("POST", "/api/courses/", json={"name": "Stability"})["id"]
        assignment = office.call("POST", "/api/assignments/", json={"course": course, "ready": "list"})["id"]
        office.call("POST", f"/api/assignments/{assignment}/publish/")
        (tmp_path / "schemathesis.toml").write_text(CONFIGURATION)
        command = [
            *(Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/api/schema/", "--no-color"),
            *("--header", f"Authorization: Token {office.token}", "--checks", "not_a_server_error", "--seed", "1"),
            *("--max-examples", EXAMPLES, "--phases", "fuzzing", "--generation-database", "none", "--no-shrink"),
            *("--suppress-health-check", "all", "--request-timeout", "120"),
        ]
        # Whatever could take the rows or the user's rights away goes last.
        for choice in (["--exclude-method", "DELETE"], ["--include-method", "DELETE"]):
            done = subprocess.run(
                [*command, *choice], cwd=tmp_path, env=os.environ | {"NO_PROXY": "*"}, capture_output=True, text=True
            )
            (tmp_path / f"report{choice[0]}.txt").write_text(done.stdout)
            assert done.returncode == 0, done.stdout + done.stderr
            assert int(re.search(r"Tested: (\d+)", done.stdout)[1]) > 3
            assert office.call("GET", "/api/users/"), "no longer an administrator"
    assert "Traceback" not in server.log.read_text()
