"""Warm child processes that carry out runs when there is no Celery."""

import logging
import multiprocessing
import queue
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from django.db import connections

from analysis.runs import journal
from analysis.runs.child import IDLE, serve_runs

RESTART_AFTER = 1.0  # seconds

logger = logging.getLogger(__name__)


class EmbeddedWorkers:
    """One thread minds each child: hands it runs, passes on its news, and replaces it if it dies."""

    def __init__(self, count: int, wake: Callable[[int], None]) -> None:
        self._wake = wake
        self._waiting: queue.Queue[int] = queue.Queue()
        self._stopping = threading.Event()
        self._children: set[BaseProcess] = set()
        for _ in range(count):
            threading.Thread(target=self._mind_a_child, daemon=True).start()

    def submit(self, run_id: int) -> None:
        self._waiting.put(run_id)

    def stop(self) -> None:
        self._stopping.set()
        for child in list(self._children):
            child.terminate()
            child.join()

    def _mind_a_child(self) -> None:
        context = multiprocessing.get_context("spawn")
        while not self._stopping.is_set():
            ours, theirs = context.Pipe()
            child = context.Process(target=serve_runs, args=(theirs,), daemon=True)
            child.start()
            self._children.add(child)
            theirs.close()
            with ours:
                lost_run = self._feed(ours)
            if self._stopping.is_set():
                return
            child.join()
            self._children.discard(child)
            logger.warning("A worker ended with status %s; starting another", child.exitcode)
            if lost_run is not None:
                journal.release(lost_run)
                connections.close_all()
                self._wake(lost_run)
                self.submit(lost_run)
            self._stopping.wait(RESTART_AFTER)

    def _feed(self, child: Connection) -> int | None:
        """Until the child dies. Returns the run that it had in hand."""
        run_id = None
        try:
            while True:
                if (news := child.recv()) is IDLE:
                    run_id = self._waiting.get()
                    child.send(run_id)
                else:
                    self._wake(news)
        except (EOFError, OSError):
            return run_id
