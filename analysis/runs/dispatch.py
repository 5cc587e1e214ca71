"""Handing runs to workers: Celery's if REDIS_URL is set, else the server's own."""

import asyncio
from datetime import timedelta
from typing import Any

from channels.db import database_sync_to_async
from django.conf import settings
from django.utils import timezone

from analysis.runs import journal
from analysis.runs.embedded import EmbeddedWorkers
from analysis.runs.models import Run, Status
from analysis.runs.waking import wake_readers

SILENCE = timedelta(minutes=1)  # after which a Celery worker is taken to have gone

_embedded: list[EmbeddedWorkers] = []  # one, while a server with no Celery is up


def submit(run_id: int) -> None:
    """With no worker up, the run stays queued until a server starts."""
    if settings.REDIS_URL:
        from analysis.runs.tasks import execute_run

        execute_run.delay(run_id)
    for workers in _embedded:
        workers.submit(run_id)


def resume_interrupted() -> None:
    # Embedded workers end with their server; Celery's may still be at work.
    silent_since = timezone.now() - SILENCE if settings.REDIS_URL else None
    for run_id in list(Run.objects.filter(status=Status.RUNNING).values_list("id", flat=True)):
        journal.release(run_id, silent_since)
    for run_id in Run.objects.filter(status=Status.QUEUED).order_by("id").values_list("id", flat=True):
        submit(run_id)


async def lifespan(scope: Any, receive: Any, send: Any) -> None:
    """The ASGI application that starts and stops the workers with the server."""
    await receive()
    loop = asyncio.get_running_loop()

    def wake_on_the_loop(run_id: int) -> None:
        # The in-memory channel layer belongs to this loop, and is not safe from other threads.
        asyncio.run_coroutine_threadsafe(wake_readers(run_id), loop)

    if not settings.REDIS_URL:
        _embedded.append(EmbeddedWorkers(settings.EMBEDDED_WORKERS, wake_on_the_loop))
    await database_sync_to_async(resume_interrupted)()
    await send({"type": "lifespan.startup.complete"})
    await receive()
    while _embedded:
        _embedded.pop().stop()
    await send({"type": "lifespan.shutdown.complete"})
