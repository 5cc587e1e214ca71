"""Kinds whose work falls into independent parts, which several workers can share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from analysis.registry import Progress, Result
from ships.ship import Ship


@dataclass(frozen=True, kw_only=True)
class Split:
    """Joining every part, in order and as JSON values, must give what the kind's own function gives."""

    count: Callable[[Any], int]  # of the parameters
    part: Callable[[Ship, Any, int, Progress], Any]
    join: Callable[[Any, Sequence[Any]], Result]


SPLITS: dict[str, Split] = {}  # by the kind's name
