"""Making teams, inviting people, and changing who is in them."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from teams import audit
from teams.errors import RefusedError
from teams.models import Invitation, Membership, Role, Team, User
from teams.services import digest_of, recheck_sockets

INVITATIONS_LAST = timedelta(days=7)


@transaction.atomic
def team_create(*, user: User, name: str) -> Team:
    team, created = Team.objects.get_or_create(name=name)
    if not created:
        raise RefusedError(f"There is already a team named {name}.")
    Membership.objects.create(team=team, user=user, role=Role.OWNER)
    audit.record(user, "teams", f"Created the team {team}")
    return team


@transaction.atomic
def team_rename(*, user: User, team: Team, name: str) -> None:
    team.require_owner(user)
    if Team.objects.filter(name=name).exclude(pk=team.pk).exists():
        raise RefusedError(f"There is already a team named {name}.")
    audit.record(user, "teams", f"Renamed the team {team} to {name}")
    team.name = name
    team.save()


@transaction.atomic
def member_set_role(*, user: User, membership: Membership, role: str) -> None:
    membership.team.require_owner(user)
    if role != Role.OWNER:
        _step_down(membership)
    membership.role = role
    membership.save()
    audit.record(user, "teams", f"Made {membership.user} {role} in {membership.team}")


@transaction.atomic
def member_remove(*, user: User, membership: Membership) -> None:
    """Anybody may leave; only an owner may remove another."""
    if membership.user != user:
        membership.team.require_owner(user)
    _step_down(membership)
    membership.delete()
    audit.record(user, "teams", f"Removed {membership.user} from {membership.team}")
    recheck_sockets(membership.user)


def _step_down(membership: Membership) -> None:
    """An owner's links go with their ownership, or they could let themselves back in."""
    team = Team.objects.select_for_update().get(pk=membership.team_id)
    owners = list(team.memberships.filter(role=Role.OWNER).values_list("pk", flat=True))
    if owners == [membership.pk]:
        raise RefusedError(f"{team} needs an owner. Make somebody else one first.")
    team.invitations.filter(author=membership.user).delete()


def invitation_create(*, user: User, team: Team, role: str, places: int = 1) -> tuple[Invitation, str]:
    """With the secret of its link, which cannot be shown again."""
    team.require_owner(user)
    secret, expires_at = secrets.token_urlsafe(24), timezone.now() + INVITATIONS_LAST
    invitation = team.invitations.create(
        role=role, digest=digest_of(secret), places=places, author=user, expires_at=expires_at
    )
    audit.record(user, "teams", f"Invited {places} to {team} as {role}")
    return invitation, secret


def invitation_revoke(*, user: User, invitation: Invitation) -> None:
    invitation.team.require_owner(user)
    invitation.delete()
    audit.record(user, "teams", f"Withdrew an {invitation}")


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(places__gt=0, expires_at__gt=timezone.now())


@transaction.atomic
def invitation_accept(*, user: User, secret: str) -> Team:
    """Somebody who is already a member keeps their role, and uses no place."""
    invitation = open_invitations().select_for_update().filter(digest=digest_of(secret)).first()
    if invitation is None:
        raise RefusedError("This invitation has been used, or has expired.")
    if Membership.objects.get_or_create(team=invitation.team, user=user, defaults={"role": invitation.role})[1]:
        invitation.places -= 1
        invitation.save()
        audit.record(user, "teams", f"Joined {invitation.team} as {invitation.role}")
    return invitation.team
