"""Who is calling the API."""

from typing import cast

from django.http import HttpRequest
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from teams.models import User
from teams.services import token_owner


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, None]:
        if (user := token_owner(key)) is None:
            raise exceptions.AuthenticationFailed("This token is unknown, or has been revoked.")
        return user, None


def caller(request: HttpRequest | Request) -> User:
    """The user of a view that only signed-in users reach."""
    return cast(User, request.user)
