"""Refuses too large a request: before any of it is read if it announces its size, else as soon as it passes it."""

import json
from typing import Any

from ships.files.content import MOST_FILE_BYTES
from ships.files.ship_file import MOST_DOCUMENT_BYTES

MOST_REQUEST_BYTES = MOST_FILE_BYTES + 32 * 2**20


def refuse_oversize(application: Any) -> Any:
    async def guard(scope: dict[str, Any], receive: Any, send: Any) -> None:
        headers = dict(scope["headers"])
        with_files = headers.get(b"content-type", b"").lower().startswith(b"multipart/form-data")
        announced = headers.get(b"content-length", b"0")
        room = MOST_REQUEST_BYTES if with_files else MOST_DOCUMENT_BYTES

        async def counted() -> dict[str, Any]:
            nonlocal room
            message = await receive()
            room -= len(message.get("body", b""))
            # Django reads the whole body before it answers, and drops a request whose sender has left.
            return message if room >= 0 else {"type": "http.disconnect"}

        if not announced.isdigit() or int(announced[:20]) <= room:
            await application(scope, counted, send)
            if room >= 0:
                return
        what, limit = ("upload", MOST_FILE_BYTES) if with_files else ("request", MOST_DOCUMENT_BYTES)
        body = json.dumps({"detail": f"The {what} is larger than the limit of {limit // 2**20} MB."}).encode()
        await send({"type": "http.response.start", "status": 413, "headers": [(b"content-type", b"application/json")]})
        await send({"type": "http.response.body", "body": body})

    return guard
