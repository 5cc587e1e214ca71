"""Creating users, teams and tokens."""

import hashlib
import secrets

from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.http import urlsafe_base64_encode

from teams import audit
from teams.errors import RefusedError
from teams.live import announce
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
    audit.record(user, "accounts", "Became the first administrator")
    return user_add(username=user.username, team_name=team_name, role=Role.OWNER)


@transaction.atomic
def user_add(*, username: str, team_name: str, role: str) -> User:
    user = User.objects.filter(username=username).first() or user_create(by=None, username=username)
    Team(name=team_name.strip()).clean_fields()
    team, _ = Team.objects.get_or_create(name=team_name.strip())
    Membership.objects.update_or_create(team=team, user=user, defaults={"role": role})
    audit.record(None, "teams", f"Made {user} {role} in {team}")
    return user


def user_create(*, by: User | None, username: str, **details: str) -> User:
    """A new user has no password until they choose one."""
    user = User(username=username, **details)
    user.set_unusable_password()
    user.full_clean()
    user.save()
    audit.record(by, "accounts", f"Created the account {user}")
    return user


@transaction.atomic
def user_change(*, administrator: User, user: User, **flags: bool) -> User:
    """Set any of `is_active`, `is_superuser`, `is_instructor` and `is_curator`."""
    administrator.require_administrator()
    if user == administrator and not (flags.get("is_active", True) and flags.get("is_superuser", True)):
        raise RefusedError("You cannot lock yourself out. Ask another administrator.")
    names = {"is_active": "active", "is_superuser": "an administrator", "is_instructor": "an instructor"}
    for flag, value in flags.items():
        if getattr(user, flag) != value:
            setattr(user, flag, value)
            words = f"{user} is {'now' if value else 'no longer'} {names.get(flag, 'a curator')}"
            audit.record(administrator, "accounts", words)
    user.save(update_fields=list(flags))
    recheck_sockets(user)
    return user


def password_path(user: User) -> str:
    """Where the user can choose a password, once, within three days."""
    keys = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return reverse("choose-password", args=keys)


def sockets_of(user_id: int) -> str:
    return f"user-{user_id}"


def recheck_sockets(user: User) -> None:
    """Have the user's open sockets close, if they have lost anything that they had on opening."""
    announce(sockets_of(user.pk))


def token_create(*, user: User, label: str) -> str:
    """The token itself, which cannot be shown again."""
    secret = secrets.token_hex(24)
    Token.objects.create(user=user, digest=digest_of(secret), label=label)
    audit.record(user, "accounts", f'Created the token "{label}"')
    return secret


def token_revoke(token: Token) -> None:
    token.delete()
    audit.record(token.user, "accounts", f'Revoked the token "{token.label}"')
    recheck_sockets(token.user)


def token_owner(secret: str) -> User | None:
    return User.objects.filter(tokens__digest=digest_of(secret), is_active=True).first()


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
