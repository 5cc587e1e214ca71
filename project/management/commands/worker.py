from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from project.celery import app
from project.kinds import warm_up


class Command(BaseCommand):
    help = "Start a Celery worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=settings.EMBEDDED_WORKERS, help="runs at a time")

    def handle(self, *args: Any, concurrency: int, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("A worker needs REDIS_URL. Without it, `metacentre serve` runs its own.", returncode=2)
        warm_up()
        app.worker_main(["worker", f"--concurrency={concurrency}", "--without-mingle", "--without-gossip"])
