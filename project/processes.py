"""Several processes started as one: each is replaced if it dies, and all stop together."""

import contextlib
import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Mapping
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

import psutil
from django.db import connections

RESTART_AFTER = 1.0  # seconds
STOP_WITHIN = 15.0

logger = logging.getLogger(__name__)


def supervise(jobs: Mapping[str, Callable[[], object]]) -> None:
    """Until Ctrl-C or SIGTERM. The processes are forked, so they share the solver that this one has loaded."""
    connections.close_all()
    stop = (signal.SIGINT, signal.SIGTERM)
    children: dict[str, BaseProcess] = {}
    asked_to_stop: list[int] = []
    for number in stop:
        signal.signal(number, lambda number, frame: asked_to_stop.append(number))
    while not asked_to_stop:
        for name, job in jobs.items():
            if name in children and children[name].is_alive():
                continue
            if name in children:
                logger.warning("%s ended with status %s; starting another", name, children[name].exitcode)
            children[name] = multiprocessing.get_context("fork").Process(
                target=_run, args=(job, os.getpid()), name=name
            )
            children[name].start()
        if wait([child.sentinel for child in children.values()], 0.2):
            time.sleep(RESTART_AFTER)
    for child in children.values():
        child.terminate()
    deadline = time.monotonic() + STOP_WITHIN
    while any(child.is_alive() for child in children.values()) and time.monotonic() < deadline:
        time.sleep(0.05)
    for child in children.values():
        child.kill()
        child.join()


def _run(job: Callable[[], object], supervisor: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the supervisor passes it on, as SIGTERM
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with, args=(supervisor,), daemon=True).start()
    job()


def _end_with(supervisor: int) -> None:
    """After `kill -9` of the supervisor, nothing may be left holding its port or its runs."""
    while os.getppid() == supervisor:
        time.sleep(0.2)
    for descendant in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            descendant.kill()
    os._exit(1)
