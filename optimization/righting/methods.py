"""Every method behind one interface."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from analysis.registry import Progress
from optimization.righting.adviser import follow_advice
from optimization.righting.archive import Archive
from optimization.righting.exact import SEARCHED, Proof, Search, search_automatically, search_exactly
from optimization.righting.metaheuristics import search_by_bees, search_by_breeding, search_by_swarm
from optimization.righting.parameters import Method, SearchParameters
from optimization.righting.problem import RightingProblem

SEEDED: dict[Method, Callable[[Archive, np.random.Generator], Iterable[float]]] = {
    "abc": search_by_bees,
    "pso": search_by_swarm,
    "ga": search_by_breeding,
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Standing:
    """The best plan after so many evaluations."""

    evaluations: int
    feasible: bool
    violation: float
    inclination: float
    least_inclination: float  # of any plan within the limits, or the best plan's while there is none
    steps: int
    minutes: float

    def __str__(self) -> str:
        verdict = "within" if self.feasible else "outside"
        return (
            f"best of {self.evaluations:,}: {self.inclination:.3f} degrees, {verdict} the limits, steps: {self.steps}"
        )


@dataclass(frozen=True, slots=True)
class Solution:
    archive: Archive
    proof: Proof
    history: list[Standing]


def solve(
    problem: RightingProblem, parameters: SearchParameters, method: Method, seed: int, progress: Progress
) -> Solution:
    archive = Archive(problem, parameters)
    if not problem.afloat:
        return Solution(archive, Proof(False, "No plan was sought: she has no equilibrium to start from."), [])
    search, history = _search(archive, method, seed), [_standing(archive)]
    progress(0.0, best=history[-1])
    while True:
        try:
            fraction = next(search)
        except StopIteration as finished:
            proof: Proof = finished.value
            break
        history.append(_standing(archive))
        progress(fraction, best=history[-1])
    if archive.sequencer.gave_up:
        proof = Proof(False, "Not proven best: some plans were passed over before a safe order was found for them.")
    return Solution(archive, proof, history)


def _search(archive: Archive, method: Method, seed: int) -> Search:
    if method == "exact" or not (archive.problem.operations and archive.max_steps):
        return (yield from search_exactly(archive))
    if method == "auto":
        return (yield from search_automatically(archive))
    if method == "variable-weight":
        yield from follow_advice(archive)
        return Proof(False, "Not proven best: the adviser takes one step at a time, and stops once the limits hold.")
    yield from SEEDED[method](archive, np.random.default_rng(seed))
    return Proof(False, SEARCHED)


def _standing(archive: Archive) -> Standing:
    best, upright = archive.entries[[archive.best(), archive.best("inclination")]]
    return Standing(
        evaluations=archive.asked,
        feasible=bool(best["violation"] == 0),
        violation=float(best["violation"]),
        inclination=float(best["state"]["inclination"]),
        least_inclination=float(upright["state"]["inclination"]),
        steps=int(best["steps"]),
        minutes=float(best["minutes"]),
    )
