"""Getting the database ready for a server, a worker or a restore."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.core.management import CommandError, call_command
from django.db import OperationalError, connection, connections
from django.db.migrations.executor import MigrationExecutor

POOLED_CONNECTIONS = 12  # for each web process

_SETUP_LOCK = 0x4D43_0002


def require_database() -> None:
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise CommandError(f"The database does not answer; check DATABASE_URL. {error}") from None


@contextmanager
def migrated() -> Iterator[None]:
    """Migrates. Servers that start together on PostgreSQL take turns at that, and at the body."""
    require_database()
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_SETUP_LOCK])
    try:
        call_command("migrate", verbosity=0, interactive=False)
        yield
    finally:
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_SETUP_LOCK])


def wait_until_migrated(say: Callable[[str], None]) -> None:
    require_database()
    if _behind():
        say("Waiting for `metacentre serve` to migrate the database.")
    while _behind():
        time.sleep(1)


def pool_connections() -> None:
    """For web processes, where each request has a new thread and would otherwise open a connection of its own."""
    if connection.vendor == "postgresql":
        connections.close_all()
        connection.settings_dict["CONN_HEALTH_CHECKS"] = True
        connection.settings_dict["OPTIONS"]["pool"] = {"min_size": 2, "max_size": POOLED_CONNECTIONS, "timeout": 20}


def _behind() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
