"""Creating users, teams and tokens."""

import hashlib
import secrets

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.crypto import constant_time_compare, salted_hmac

from teams.models import Membership, Role, Team, Token, User


def setup_key() -> str | None:
    """The secret in the link that creates the administrator; None once there is one."""
    if User.objects.filter(is_superuser=True).exists():
        return None
    return salted_hmac("teams.setup", "administrator", algorithm="sha256").hexdigest()[:40]


def is_setup_key(key: str) -> bool:
    expected = setup_key()
    return expected is not None and constant_time_compare(key, expected)


@transaction.atomic
def administrator_create(*, key: str, user: User, team_name: str) -> User:
    """Save `user` as the administrator, and as an owner of the named team."""
    if not is_setup_key(key):
        raise PermissionDenied("This link has been used.")
    user.is_superuser = user.is_staff = True
    user.save()
    return user_add(username=user.username, team_name=team_name, role=Role.OWNER)


@transaction.atomic
def user_add(*, username: str, team_name: str, role: str) -> User:
    """A new user has no password until they choose one."""
    if (user := User.objects.filter(username=username).first()) is None:
        user = User(username=username)
        user.set_unusable_password()
        user.full_clean()
        user.save()
    Team(name=team_name.strip()).clean_fields()
    team, _ = Team.objects.get_or_create(name=team_name.strip())
    Membership.objects.update_or_create(team=team, user=user, defaults={"role": role})
    return user


def token_create(*, user: User, label: str) -> str:
    """The token itself, which cannot be shown again."""
    secret = secrets.token_hex(24)
    Token.objects.create(user=user, digest=_digest(secret), label=label)
    return secret


def token_owner(secret: str) -> User | None:
    return User.objects.filter(tokens__digest=_digest(secret), is_active=True).first()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
