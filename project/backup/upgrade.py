"""`python -m project.backup.upgrade OLD NEW`: a backup as this version would have made it. Needs an empty database."""

import sys
from pathlib import Path

import django


def upgrade(old: Path, new: Path) -> None:
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    from project.backup.restoring import read_manifest, replace_rows
    from project.backup.saving import save_backup
    from ships.errors import InputError

    if connection.introspection.table_names():
        sys.exit("The database is not empty.")
    try:
        manifest, executor = read_manifest(old), MigrationExecutor(connection)
        executor.migrate([migration for migration in manifest.migrations if migration in executor.loader.graph.nodes])
        replace_rows(old, manifest)
    except InputError as error:
        sys.exit(str(error))
    call_command("migrate", verbosity=0, interactive=False)
    save_backup(new)


if __name__ == "__main__":
    django.setup()
    upgrade(*map(Path, sys.argv[1:]))
