"""Particle swarm optimisation, eqs. 20 and 21 of Sarıoğlu (2018)."""

from collections.abc import Iterator

import numpy as np

from optimization.algorithms.search import NOTHING_YET, Best, Cost, Floats


def swarm(
    cost: Cost,
    positions: Floats,
    rng: np.random.Generator,
    *,
    inertia: float = 0.729,
    cognition: float = 1.65,
    society: float = 1.65,
) -> Iterator[Best]:
    """Minimise over the unit cube, from the given particles. The first yield is before any has moved."""
    velocities = (rng.random(positions.shape) - positions) / 2
    own_best, own_costs, best = positions.copy(), np.full(len(positions), np.inf), NOTHING_YET
    while True:
        costs = cost(positions)
        np.copyto(own_best, positions, where=np.less(costs, own_costs)[:, None])
        np.minimum(own_costs, costs, out=own_costs)
        yield (best := best.or_better(positions, costs))
        pulls = rng.random((2, *positions.shape))
        velocities = (
            inertia * velocities
            + cognition * pulls[0] * (own_best - positions)
            + society * pulls[1] * (best.position - positions)
        )
        # A particle stops at a bound, where the best value of a variable often lies.
        moved = np.clip(positions + velocities, 0, 1)
        velocities, positions = moved - positions, moved
