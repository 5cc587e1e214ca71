"""The one error that means "your input is wrong", wherever it is found."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

MOST_PROBLEMS_LISTED = 12
MOST_NAMES_LISTED = 8


@dataclass(frozen=True, slots=True)
class Problem:
    """What is wrong, and where: a path in a ship file, a parameter or a file name."""

    place: str
    cause: str

    def __str__(self) -> str:
        line = f"{self.place}: {self.cause}" if self.place else self.cause
        # Quoted input must not break the line, or steer a terminal.
        return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in line)


class InputError(ValueError):
    """Input that cannot be used. The message is written for the person who gave it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    @classmethod
    def at(cls, place: str, cause: str) -> "InputError":
        return cls(Problem(place, cause))

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_LISTED]]
        if len(self.problems) > len(lines):
            lines.append(f"and {len(self.problems) - len(lines)} more")
        return "; ".join(lines)


def unknown_name(what: str, name: str, known: Iterable[str]) -> str:
    """Say that `name` is not one of `known`, with the likeliest correction."""
    names = list(known)
    opening = f'there is no {what} named "{name}"'
    if close := difflib.get_close_matches(name, names, n=1, cutoff=0.75):
        return f'{opening} (did you mean "{close[0]}"?)'
    if 0 < len(names) <= MOST_NAMES_LISTED:
        return f"{opening} (choose from {', '.join(names)})"
    return opening
