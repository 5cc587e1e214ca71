"""The Celery workers of one machine."""

import os
import socket
from collections.abc import Callable
from functools import partial

from analysis.runs.broker import survive_lost_acknowledgements
from analysis.runs.working import yield_the_processor
from project.database import forfeit_locks_when_silent


def celery_nodes(concurrency: int) -> dict[str, Callable[[], None]]:
    """Of two or more runs at a time, one is kept for quick runs."""
    if concurrency == 1:
        return {"worker": partial(_node, "all", "quick,search", 1, background=False)}
    return {
        "quick worker": partial(_node, "quick", "quick", 1, background=False),
        "search worker": partial(_node, "search", "quick,search", concurrency - 1, background=True),
    }


def _node(name: str, queues: str, concurrency: int, *, background: bool) -> None:
    from project.celery import app

    os.environ["CELERY_SKIP_CHECKS"] = "1"  # they would load every page's code
    forfeit_locks_when_silent()
    survive_lost_acknowledgements()
    if background:
        yield_the_processor()
    app.worker_main(
        [
            *("--quiet", "worker", f"--hostname={name}-{os.getpid()}@{socket.gethostname()}", f"--queues={queues}"),
            *(f"--concurrency={concurrency}", "--without-mingle", "--without-gossip", "--without-heartbeat"),
        ]
    )
