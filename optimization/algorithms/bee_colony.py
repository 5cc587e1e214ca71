"""The artificial bee colony, as Li, Yuan and Jiang (2018) give it in eqs. 10 to 12 and steps 3 to 8."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from optimization.algorithms.search import NOTHING_YET, Best, Cost, Floats

EXTRA_COORDINATES = 2


def bee_colony(
    cost: Cost, dimensions: int, rng: np.random.Generator, *, colony: int = 96, limit: int = 20
) -> Iterator[Best]:
    """Minimise over the unit cube. Half the colony is employed, one bee to a food source, and half looks on."""
    scouted = rng.random((colony, dimensions))  # eq. 10
    scouted_costs = cost(scouted)
    better_half = np.argsort(scouted_costs, kind="stable")[: colony // 2]
    sources, costs = scouted[better_half], scouted_costs[better_half]
    failures = np.zeros(len(sources), dtype=np.int64)
    best = NOTHING_YET.or_better(sources, costs)

    def forage(visited: NDArray[np.int64]) -> None:
        trials = _neighbours(sources, visited, rng)
        for source, trial, trial_cost in zip(visited.tolist(), trials, cost(trials).tolist(), strict=True):
            # An equal trial is kept and is no failure, so that a source can drift across a plateau.
            failures[source] = 0 if trial_cost < costs[source] else failures[source] + (trial_cost > costs[source])
            if trial_cost <= costs[source]:
                sources[source], costs[source] = trial, trial_cost

    while True:
        forage(np.arange(len(sources)))
        # The paper leaves fitness undefined. By 1/(1 + cost), a lone feasible source would draw every onlooker
        # and be abandoned within a cycle, so it goes by rank.
        fitness = (len(costs) - costs.argsort(kind="stable").argsort()) ** 2.0
        forage(rng.choice(len(sources), len(sources), p=fitness / fitness.sum()))  # eq. 12
        best = best.or_better(sources, costs)
        if len(spent := np.flatnonzero(failures > limit)):
            sources[spent] = rng.random((len(spent), dimensions))
            costs[spent], failures[spent] = cost(sources[spent]), 0
            best = best.or_better(sources, costs)
        yield best


def _neighbours(sources: Floats, visited: NDArray[np.int64], rng: np.random.Generator) -> Floats:
    """Eq. 11, in one coordinate and by chance a few more: one alone seldom changes a choice; all lose the source."""
    count, dimensions = len(visited), sources.shape[1]
    partners = (visited + rng.integers(1, len(sources), count)) % len(sources)
    moving = rng.random((count, dimensions)) < EXTRA_COORDINATES / dimensions
    moving[np.arange(count), rng.integers(dimensions, size=count)] = True
    moved = sources[visited] + moving * rng.uniform(-1, 1, moving.shape) * (sources[visited] - sources[partners])
    # Reflected, not clipped: clipping would heap the sources on the cube's faces.
    return 1 - np.abs(1 - np.abs(moved))
