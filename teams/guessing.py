"""Limits on guessing passwords and join codes."""

import hashlib
import math
from dataclasses import dataclass
from datetime import timedelta

from django.http import HttpRequest
from django.utils import timezone

from teams.models import Guess

WINDOW = timedelta(minutes=15)
MOST_BY_NAME = 10
MOST_BY_ADDRESS = 60  # a whole class may share one


class TooManyGuessesError(Exception):
    def __init__(self, wait: timedelta) -> None:
        self.seconds = max(1, math.ceil(wait.total_seconds()))
        super().__init__(f"Too many failed tries. Try again in {math.ceil(self.seconds / 60)} min.")


@dataclass(frozen=True)
class Try:
    rows: list[int]

    def forgive(self) -> None:
        """A right answer does not count."""
        Guess.objects.filter(pk__in=self.rows).delete()


def count_try(request: HttpRequest, what: str, name: str | None) -> Try:
    """Call before checking the secret: counted first, tries sent all at once cannot slip under the limit."""
    allowed = {_key(what, "address", request.META.get("REMOTE_ADDR", "")): MOST_BY_ADDRESS}
    if name is not None:
        allowed[_key(what, "name", name.casefold())] = MOST_BY_NAME
    now = timezone.now()
    Guess.objects.filter(at__lt=now - WINDOW).delete()
    this = Try([Guess.objects.create(key=key).pk for key in allowed])
    for key, most in allowed.items():
        times = list(Guess.objects.filter(key=key).order_by("-at").values_list("at", flat=True)[: most + 1])
        if len(times) > most:
            this.forgive()
            raise TooManyGuessesError(times[-1] + WINDOW - now)
    return this


def _key(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()
