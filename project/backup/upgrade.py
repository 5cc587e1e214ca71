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
        graph = executor.loader.graph
        order = dict.fromkeys(step for leaf in graph.leaf_nodes() for step in graph.forwards_plan(leaf))
        steps = [step for step in order if step in manifest.migrations]
        executor.migrate(steps, plan=[(graph.nodes[step], False) for step in steps])
        replace_rows(old, manifest)
    except InputError as error:
        sys.exit(str(error))
    call_command("migrate", verbosity=0, interactive=False)
    save_backup(new)


if __name__ == "__main__":
    django.setup()
    upgrade(*map(Path, sys.argv[1:]))
