"""Refuses a request that announces too large a body, before any of it is read."""

import json
from typing import Any

from ships.files.content import MOST_FILE_BYTES

MOST_REQUEST_BYTES = MOST_FILE_BYTES + 32 * 2**20


def refuse_oversize(application: Any) -> Any:
    async def guard(scope: dict[str, Any], receive: Any, send: Any) -> None:
        announced = dict(scope["headers"]).get(b"content-length", b"0")
        if not announced.isdigit() or int(announced[:20]) <= MOST_REQUEST_BYTES:
            await application(scope, receive, send)
            return
        body = json.dumps({"detail": f"The upload is larger than the limit of {MOST_FILE_BYTES // 2**20} MB."}).encode()
        await send({"type": "http.response.start", "status": 413, "headers": [(b"content-type", b"application/json")]})
        await send({"type": "http.response.body", "body": body})

    return guard
