from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from project.backup.saving import save_backup
from project.backup.tables import applied_migrations
from project.database import require_database


class Command(BaseCommand):
    help = "Save everything in the database to one zip. The server may go on running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", nargs="?", type=Path, default=Path(), help="a new file, or a folder to put one in")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        require_database()
        if not applied_migrations():
            raise CommandError("There is nothing to back up. Check METACENTRE_DATA or DATABASE_URL.", returncode=2)
        path = file / f"metacentre-{timezone.now():%Y-%m-%d-%H%M%S}.zip" if file.is_dir() else file
        if path.exists() and path.stat().st_size:
            raise CommandError(f"{path} exists already. Choose another name.", returncode=2)
        try:
            tables = save_backup(path)["tables"]
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}.", returncode=2) from None
        self.stdout.write(f"Saved {sum(table['rows'] for table in tables.values()):,} rows to {path}")
