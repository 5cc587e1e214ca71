"""Settings for tests: never the user's own data, database or queue."""

import atexit
import os
import shutil
import tempfile

os.environ["METACENTRE_DATA"] = tempfile.mkdtemp(prefix="metacentre-tests-")
atexit.register(shutil.rmtree, os.environ["METACENTRE_DATA"], ignore_errors=True)
# `python -m tests.services` sets these to a PostgreSQL and a Redis of its own.
for _name in ("DATABASE_URL", "REDIS_URL"):
    os.environ[_name] = os.environ.get(f"METACENTRE_TEST_{_name}", "")

from project.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
