"""Settings for tests: never the user's own data, database or queue."""

import atexit
import os
import shutil
import tempfile

os.environ["METACENTRE_DATA"] = tempfile.mkdtemp(prefix="metacentre-tests-")
atexit.register(shutil.rmtree, os.environ["METACENTRE_DATA"], ignore_errors=True)
os.environ.pop("DATABASE_URL", None)
os.environ.pop("REDIS_URL", None)

from project.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
