from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, call_command

from teams.models import Role
from teams.services import password_path, token_create, user_add


class Command(BaseCommand):
    help = "Create a user, and the team if it is new, or give an existing user a role. Prints an API token last."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--team", required=True)
        parser.add_argument("--role", choices=Role.values, default=Role.EDITOR)
        parser.add_argument("--instructor", action="store_true", help="may also create courses")
        parser.add_argument("--curator", action="store_true", help="may also curate the library")

    def handle(self, *args: Any, name: str, team: str, role: str, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        try:
            user = user_add(username=name, team_name=team, role=role)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages), returncode=2) from None
        user.is_instructor |= options["instructor"]
        user.is_curator |= options["curator"]
        user.save()
        self.stdout.write(f"{name} is now {role} in {team}.")
        self.stdout.write(f"To choose a password, open this path on the server: {password_path(user)}")
        self.stdout.write("API token:")
        self.stdout.write(token_create(user=user, label="adduser"))
