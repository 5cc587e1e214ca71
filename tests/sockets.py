"""Websockets opened on the real application, in the test's own process and transaction."""

import asyncio
import contextlib
import json
from unittest import mock

from asgiref.sync import async_to_sync, sync_to_async
from django.test import TestCase

from project.asgi import application

PATIENCE = 5.0  # seconds: less than the intervals at which sockets look by themselves, so only a wake-up passes


def session_of(client):
    cookie = client.cookies.get("sessionid")
    return {"cookie": f"sessionid={cookie.value}"} if cookie else {}


class Socket:
    def __init__(self):
        self.incoming, self.outgoing, self.accepted = asyncio.Queue(), asyncio.Queue(), False

    async def next(self):
        """A message, or the code with which the server closed."""
        sent = await asyncio.wait_for(self.outgoing.get(), PATIENCE)
        return sent.get("code", 1000) if sent["type"] == "websocket.close" else json.loads(sent["text"])

    async def until(self, wanted):
        while not wanted(heard := await self.next()):
            assert isinstance(heard, dict), f"closed with {heard}"
        return heard

    async def close_code(self):
        return await self.until(lambda heard: isinstance(heard, int))


@contextlib.asynccontextmanager
async def opened(address, headers):
    socket, (path, _, query) = Socket(), address.partition("?")
    sent = [(name.encode(), value.encode()) for name, value in {"host": "localhost:8000", **headers}.items()]
    scope = {"type": "websocket", "path": path, "query_string": query.encode(), "headers": sent}
    socket.incoming.put_nowait({"type": "websocket.connect"})
    # Channels would otherwise close the connection that holds the test's transaction.
    with mock.patch("channels.db.close_old_connections"):
        serving = asyncio.create_task(application(scope, socket.incoming.get, socket.outgoing.put))
        try:
            socket.accepted = (await asyncio.wait_for(socket.outgoing.get(), 60))["type"] == "websocket.accept"
            yield socket
        finally:
            socket.incoming.put_nowait({"type": "websocket.disconnect", "code": 1000})
            await asyncio.wait_for(serving, 60)


@async_to_sync
async def first_message(address, headers):
    """None if the socket is refused."""
    async with opened(address, headers) as socket:
        return await socket.next() if socket.accepted else None


@sync_to_async
def meanwhile(act):
    """Does something while sockets are open, and wakes them as its commit would."""
    with TestCase.captureOnCommitCallbacks(execute=True):
        return act()
