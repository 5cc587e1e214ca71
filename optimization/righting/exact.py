"""The `auto` and `exact` methods: enumeration where it is affordable, and a plain account of what was proved."""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass

from optimization.righting.archive import Archive
from optimization.righting.beam import search_by_beam
from optimization.righting.problem import Plan

AUTO_ENUMERATION = 2**16
EXACT_ENUMERATION = 300_000
BATCH = 4096
UPRIGHT = 1e-6  # degrees


@dataclass(frozen=True, slots=True)
class Proof:
    proven: bool
    statement: str


Search = Generator[float, None, Proof]

SEARCHED = "Not proven best: this is the best of the plans that the search tried."


def search_automatically(archive: Archive) -> Search:
    budget = _budget(archive, AUTO_ENUMERATION)
    if _may_fit(archive, budget):
        plans, complete = _shortest_plans(archive, budget)
        if complete:
            return (yield from _try_them_all(archive, plans))
    yield from search_by_beam(archive)
    return _proof_by_bounds(archive, steps_covered=0) or Proof(False, SEARCHED)


def search_exactly(archive: Archive) -> Search:
    budget = _budget(archive, EXACT_ENUMERATION)
    plans, complete = _shortest_plans(archive, budget)
    if complete:
        return (yield from _try_them_all(archive, plans))
    yield from (0.1 * fraction for fraction in search_by_beam(archive))
    best = archive.entries[archive.best()]
    if best["violation"] == 0 and archive.parameters.objective == "time":
        # Times add and are never negative, so a plan that is already too slow has no faster extension.
        faster, complete = _shortest_plans(archive, budget, within_minutes=best["minutes"] + 1e-6)
        if complete:
            yield from _solve(archive, faster)
            return Proof(True, f"Proven fastest: all {len(faster):,} plans that take no longer were solved.")
    if best["violation"] == 0 and archive.parameters.objective == "balanced" and _surely_balanced(archive):
        plans = [plan for plan in plans if len(plan) <= best["steps"]]
    yield from _solve(archive, plans)
    covered = len(plans[-1])
    tried = f"There are too many plans to solve them all; every plan of up to {covered} step{'s' * (covered != 1)} was."
    best = archive.entries[archive.best()]
    if best["violation"] > 0:
        return Proof(False, f"Not proven that no plan meets the limits. {tried}")
    gap = f" No plan can be more than {best['state']['inclination']:.3f}° nearer upright."
    return _proof_by_bounds(archive, covered) or Proof(False, f"Not proven best. {tried}{gap}")


def _budget(archive: Archive, default: int) -> int:
    given = archive.parameters.tuning.enumeration
    return default if given is None else given


def _may_fit(archive: Archive, budget: int) -> bool:
    """Operations on a single tank or load combine freely, which gives a least count without listing any plan."""
    alone = {first for first, second in archive.problem.holds.tolist() if first == second}
    return sum(math.comb(len(alone), steps) for steps in range(min(archive.max_steps, len(alone)) + 1)) <= budget and (
        archive.max_steps <= 2 or len(archive.problem.operations) ** 3 <= 60 * budget
    )


def _shortest_plans(archive: Archive, budget: int, within_minutes: float = math.inf) -> tuple[list[Plan], bool]:
    """Every plan of up to as many steps as `budget` plans allow, and whether that is every plan."""
    masks, minutes = archive.problem.hold_masks, archive.problem.minutes.tolist()
    plans: list[Plan] = [()]
    level: list[tuple[Plan, int, float]] = [((), 0, 0.0)]
    for _ in range(archive.max_steps):
        longer: list[tuple[Plan, int, float]] = []
        for plan, held, spent in level:
            longer += [
                ((*plan, operation), held | masks[operation], spent + minutes[operation])
                for operation in range(plan[-1] + 1 if plan else 0, len(masks))
                if not held & masks[operation] and spent + minutes[operation] <= within_minutes
            ]
            if len(plans) + len(longer) > budget:
                return plans, False
        plans += [plan for plan, _, _ in longer]
        level = longer
    return plans, True


def _solve(archive: Archive, plans: list[Plan]) -> Iterator[float]:
    size = min(BATCH, max(64, len(plans) // 16))
    for first in range(0, len(plans), size):
        archive.evaluate(plans[first : first + size])
        yield min(1.0, (first + size) / len(plans))


def _try_them_all(archive: Archive, plans: list[Plan]) -> Search:
    yield from _solve(archive, plans)
    claim = "best" if archive.entries["violation"][archive.best()] == 0 else "that no safe plan meets the limits"
    return Proof(True, f"Proven {claim}: all {len(plans):,} possible plans were solved.")


def _surely_balanced(archive: Archive) -> bool:
    """No inclination is below zero, so one within the tolerance of zero is within it of the unknown least."""
    return bool(archive.entries["state"]["inclination"][archive.best()] <= archive.parameters.tolerance)


def _proof_by_bounds(archive: Archive, steps_covered: int) -> Proof | None:
    best, objective = archive.entries[archive.best()], archive.parameters.objective
    if best["violation"] > 0:
        return None
    if objective == "inclination" and best["state"]["inclination"] < UPRIGHT:
        return Proof(True, "Proven best: she ends upright and level.")
    if objective == "time" and best["steps"] == 0:
        return Proof(True, "Proven fastest: she is within the limits as she is.")
    if objective == "balanced" and best["steps"] <= steps_covered and _surely_balanced(archive):
        return Proof(True, "Proven best: it ends within the tolerance of upright, and every plan as short was solved.")
    return None
