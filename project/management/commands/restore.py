from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from project.backup.restoring import read_manifest, restore_backup
from project.backup.saving import save_backup
from project.database import migrated
from ships.errors import InputError
from teams.models import User


class Command(BaseCommand):
    help = "Fill the database from a backup made on either kind of database. The server may go on running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help="replace what it holds, after backing that up")

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        try:
            manifest = read_manifest(file)
            with migrated():
                if User.objects.exists():
                    self._set_aside(replace)
                restore_backup(file)
        except InputError as error:
            raise CommandError(str(error), returncode=2) from None
        rows = sum(table.rows for table in manifest.tables.values())
        self.stdout.write(f"Restored {rows:,} rows, as of {manifest.made}. Everyone must sign in again.")

    def _set_aside(self, replace: bool) -> None:
        if not replace:
            raise CommandError("This installation is in use. Add --replace to replace all that it holds.", returncode=2)
        path = settings.DATA_FOLDER / f"before-restore-{timezone.now():%Y-%m-%d-%H%M%S-%f}.zip"
        save_backup(path)
        self.stdout.write(f"What the database held is saved in {path}")
