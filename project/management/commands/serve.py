import socket
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import uvicorn
from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.urls import reverse

import project
from project.kinds import warm_up
from ships.services import library_load
from teams.services import setup_key


class Command(BaseCommand):
    help = "Migrate, load the library, queue interrupted runs again and serve the application."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free port")
        parser.add_argument("--host", default="127.0.0.1", help="for others, also set METACENTRE_HOSTS")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((host, port))
        except (OSError, OverflowError) as error:
            raise CommandError(f"Cannot listen on {host} port {port}: {error}. Choose another with --port.") from None
        self._say(f"Starting Metacentre, with its data in {settings.DATA_FOLDER}. The first start compiles the solver.")
        # The compiler's memory is never given back, so it works in a process of its own.
        with subprocess.Popen([sys.executable, "-m", "project", "prepare"], cwd=Path(project.__file__).parent.parent):
            call_command("migrate", verbosity=0, interactive=False)
            library_load()
        warm_up()
        shown_host = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
        address = f"http://{shown_host}:{listener.getsockname()[1]}"
        listener.listen()
        if key := setup_key():
            self._say(
                f"Open this link to create the administrator; it works once:\n{address}{reverse('setup', args=[key])}"
            )
        else:
            self._say(f"Open {address}/")
        config = uvicorn.Config("project.asgi:application", log_config=None, lifespan="on", timeout_graceful_shutdown=3)
        try:
            uvicorn.Server(config).run(sockets=[listener])
        except KeyboardInterrupt:
            self._say("Stopped.")

    def _say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()
