"""Telling websockets that a run has new events. They read the events themselves, from the database."""

import logging

from asgiref.sync import async_to_sync
from channels.layers import get_channel_layer

logger = logging.getLogger(__name__)


def readers_of(run_id: int) -> str:
    return f"run-{run_id}"


async def wake_readers(run_id: int) -> None:
    try:
        await get_channel_layer().group_send(readers_of(run_id), {"type": "news"})
    except Exception as error:  # readers also look by themselves, so this must not fail a run
        logger.warning("Could not wake the readers of run %s: %s", run_id, error)


def wake(run_id: int) -> None:
    async_to_sync(wake_readers)(run_id)
