"""The main loop of an embedded worker. It is imported before Django is set up, so it imports no model itself."""

import signal
from multiprocessing.connection import Connection

import django

IDLE = None  # sent when a run is over; anything else is the id of a run with new events


def serve_runs(server: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server stops us, after Ctrl-C has stopped it
    django.setup()
    from django.db import close_old_connections

    from analysis.registry import warm_up
    from analysis.runs.execution import execute

    def tell(message: int | None) -> None:
        try:
            server.send(message)
        except OSError:
            raise SystemExit from None  # the server has gone; its next start queues the run again

    warm_up()
    while True:
        tell(IDLE)
        try:
            run_id = server.recv()
        except (EOFError, OSError):
            return
        close_old_connections()
        execute(run_id, tell)
