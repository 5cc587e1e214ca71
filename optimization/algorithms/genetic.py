"""Genetic algorithms on bit strings and real numbers: pymoo's, driven by ask and tell."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation

from optimization.algorithms.search import NOTHING_YET, Best, BinaryProblem, Bits, Cost, Floats


def genetic(
    problem: BinaryProblem,
    rng: np.random.Generator,
    *,
    population: int = 96,
    crossover: float = 0.9,
    mutation: float | None = None,
) -> Iterator[Best]:
    """`mutation` is the chance for each bit, by default one bit a child. Ends if no new child can be bred."""
    algorithm = GA(
        pop_size=population,
        sampling=rng.random((population, problem.size)) < problem.density,
        crossover=UniformCrossover(prob=crossover),
        mutation=BitflipMutation(prob=1.0, prob_var=min(0.5, 1 / problem.size) if mutation is None else mutation),
        repair=_Repair(problem),
        eliminate_duplicates=_NoTwins(),
    )
    # pymoo would try a hundred times to fill each brood, which a small problem cannot do.
    algorithm.mating.n_max_iterations = 2
    return _generations(algorithm, Problem(n_var=problem.size, n_obj=1, xl=0, xu=1, vtype=bool), problem.cost, rng)


def real_genetic(cost: Cost, population: Floats, rng: np.random.Generator) -> Iterator[Best]:
    """Over the unit cube, from the given population, with pymoo's usual crossover and mutation."""
    algorithm = GA(pop_size=len(population), sampling=population)
    return _generations(algorithm, Problem(n_var=population.shape[1], n_obj=1, xl=0.0, xu=1.0), cost, rng)


def _generations(algorithm: GA, shape: Problem, cost: Cost, rng: np.random.Generator) -> Iterator[Best]:
    algorithm.setup(shape, termination=NoTermination(), seed=int(rng.integers(2**31)))
    best = NOTHING_YET
    while (children := algorithm.ask()) is not None and len(children):
        positions = children.get("X").astype(shape.vtype or float)
        costs = cost(positions)
        children.set("F", costs[:, None])
        algorithm.tell(infills=children)
        best = best.or_better(positions, costs)
        yield best


class _Repair(Repair):
    def __init__(self, problem: BinaryProblem) -> None:
        super().__init__()
        self._repair = problem.repair

    def _do(self, problem: Any, positions: Bits, **context: Any) -> Bits:
        return self._repair(positions.astype(np.bool_))


class _NoTwins(DuplicateElimination):
    """By hashing; pymoo's default measures the distance between every pair."""

    def _do(self, candidates: Any, others: Any, is_twin: Bits) -> Bits:
        seen = set() if others is None else {other.X.tobytes() for other in others}
        for index, candidate in enumerate(candidates):
            is_twin[index] |= (key := candidate.X.tobytes()) in seen
            seen.add(key)
        return is_twin
