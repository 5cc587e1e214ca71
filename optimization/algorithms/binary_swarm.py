"""Binary particle swarm optimisation (Kennedy and Eberhart, 1997): a velocity is the log-odds of a set bit."""

import math
from collections.abc import Iterator

import numpy as np

from optimization.algorithms.search import NOTHING_YET, Best, BinaryProblem

ATTRACTION = 2.0


def binary_swarm(problem: BinaryProblem, rng: np.random.Generator, *, particles: int = 96) -> Iterator[Best]:
    """Each particle follows the best of itself and its two neighbours in a ring, which keeps the swarm apart longer."""
    shape = (particles, problem.size)
    # At the speed limit a settled particle still flips about one bit a move.
    fastest = math.log(max(problem.size - 1, 2))
    velocities = np.full(shape, math.log(problem.density / (1 - problem.density)))
    own_best, own_costs = np.zeros(shape, dtype=np.bool_), np.full(particles, np.inf)
    ring = np.column_stack([np.roll(np.arange(particles), shift) for shift in (1, 0, -1)])
    best = NOTHING_YET
    while True:
        positions = problem.repair(rng.random(shape) < 1 / (1 + np.exp(-velocities)))
        costs = problem.cost(positions)
        np.copyto(own_best, positions, where=np.less(costs, own_costs)[:, None])
        np.minimum(own_costs, costs, out=own_costs)
        best = best.or_better(positions, costs)
        yield best
        leaders = np.take_along_axis(ring, own_costs.take(ring).argmin(axis=1, keepdims=True), axis=1).ravel()
        for guide in (own_best, own_best[leaders]):
            velocities += ATTRACTION * rng.random(shape) * np.subtract(guide, positions, dtype=np.int8)
        velocities.clip(-fastest, fastest, out=velocities)
