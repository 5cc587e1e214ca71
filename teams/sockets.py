"""Who is opening a websocket."""

from typing import Any
from urllib.parse import urlsplit

from channels.auth import AuthMiddlewareStack
from channels.db import database_sync_to_async
from django.conf import settings

from teams.services import token_owner


def signed_in(application: Any) -> Any:
    """Sets `scope["user"]` from a token, or from the session of one of our own pages; otherwise to None."""

    async def identify(scope: dict[str, Any], receive: Any, send: Any) -> None:
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
        scheme, _, secret = headers.get("authorization", "").partition(" ")
        user = None
        if scheme.lower() == "token":
            user = await database_sync_to_async(token_owner)(secret.strip())
        elif scope["user"].is_authenticated and _from_our_page(headers):
            user = scope["user"]
        await application({**scope, "user": user}, receive, send)

    return AuthMiddlewareStack(identify)


def _from_our_page(headers: dict[str, str]) -> bool:
    # Browsers send cookies with another site's websocket too, but they always say which site it is.
    origin = headers.get("origin")
    return origin is None or origin in settings.CSRF_TRUSTED_ORIGINS or urlsplit(origin).netloc == headers.get("host")
