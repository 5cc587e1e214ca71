"""The log that administrators read."""

from typing import Literal

from teams.models import AuditEntry, User

Area = Literal["accounts", "teams", "ships", "library", "classroom"]


def record(actor: User | None, area: Area, text: str) -> None:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    AuditEntry.objects.create(actor=actor.username if actor else "", area=area, text=printable[:1000])
