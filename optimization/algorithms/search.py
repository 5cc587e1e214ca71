"""What the algorithms share: their view of a problem, and when to stop."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bits = NDArray[np.bool_]
Cost = Callable[[NDArray[Any]], Floats]  # one candidate a row, to costs that are not negative


@dataclass(frozen=True, kw_only=True)
class BinaryProblem:
    size: int
    cost: Cost
    repair: Callable[[Bits], Bits]  # clears bits until each row is allowed
    density: float = 0.5  # the share of bits set in a first guess


@dataclass(frozen=True)
class Best:
    """The best candidate so far."""

    position: NDArray[Any]
    cost: float

    def or_better(self, positions: NDArray[Any], costs: Floats) -> "Best":
        index = int(costs.argmin())
        return Best(positions[index].copy(), float(costs[index])) if costs[index] < self.cost else self


NOTHING_YET = Best(np.empty(0), np.inf)


def until_stalled(
    generations: Iterable[Best],
    *,
    most: int,
    patience: float,
    least_gain: float = 0.0,
    effort: Callable[[int], float] = float,
) -> Iterator[float]:
    """Run a search until `patience` more effort has gained no more than `least_gain`, yielding the likely share done.

    `effort` gives the work done after so many generations; by default, their number.
    """
    record, record_at = np.inf, 0.0
    for number, best in enumerate(islice(generations, most), start=1):
        if best.cost < record - least_gain:
            record, record_at = best.cost, effort(number)
        yield min(1.0, max(number / most, effort(number) / (record_at + patience)))
        if effort(number) - record_at >= patience:
            return
