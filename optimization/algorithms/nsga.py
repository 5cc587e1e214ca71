"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002): pymoo's, driven by ask and tell."""

from collections.abc import Callable, Iterator

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination

from optimization.algorithms.search import Floats

# From one point of the unit cube a row, to its objectives (to minimise) and how far it breaks the constraints.
Judge = Callable[[Floats], tuple[Floats, Floats]]


def nsga2(judge: Judge, population: Floats, objectives: int, rng: np.random.Generator) -> Iterator[None]:
    """Yields after each generation, the given population being the first. Ends if no new child can be bred."""
    algorithm = NSGA2(pop_size=len(population), sampling=population)
    shape = Problem(n_var=population.shape[1], n_obj=objectives, n_ieq_constr=1, xl=0.0, xu=1.0)
    algorithm.setup(shape, termination=NoTermination(), seed=int(rng.integers(2**31)))
    while (children := algorithm.ask()) is not None and len(children):
        scores, violations = judge(children.get("X"))
        children.set("F", scores, "G", violations[:, None])
        algorithm.tell(infills=children)
        yield
