from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, call_command
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from teams.models import Role
from teams.services import token_create, user_add


class Command(BaseCommand):
    help = "Create a user, and the team if it is new, or give an existing user a role. Prints an API token last."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--team", required=True)
        parser.add_argument("--role", choices=Role.values, default=Role.EDITOR)

    def handle(self, *args: Any, name: str, team: str, role: str, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        try:
            user = user_add(username=name, team_name=team, role=role)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages), returncode=2) from None
        keys = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
        self.stdout.write(f"{name} is now {role} in {team}.")
        self.stdout.write(
            f"To choose a password, open this path on the server: {reverse('choose-password', args=keys)}"
        )
        self.stdout.write("API token:")
        self.stdout.write(token_create(user=user, label="adduser"))
