from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from project.database import wait_until_migrated
from project.nodes import celery_nodes
from project.processes import supervise
from project.solver import load_solver


class Command(BaseCommand):
    help = "Start Celery workers: one for quick runs, and the rest for any run."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=settings.EMBEDDED_WORKERS, help="runs at a time")

    def handle(self, *args: Any, concurrency: int, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("A worker needs REDIS_URL. Without it, `metacentre serve` runs its own.", returncode=2)
        if concurrency < 1:
            raise CommandError("--concurrency must be at least 1.", returncode=2)
        wait_until_migrated(self.stderr.write)
        load_solver()
        self.stdout.write(f"Ready. Runs at a time: {concurrency}.")
        self.stdout.flush()
        supervise(celery_nodes(concurrency))
        self.stdout.write("Stopped.")
