"""A beam search on the linear model, with every promising plan solved truly, then a local search."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from analysis.compiled import in_threads
from optimization.righting.archive import Archive
from optimization.righting.limits import bounds_and_scales
from optimization.righting.problem import Plan, padded
from optimization.righting.surrogate import Surrogate, add_overloads, estimate_extensions, linearise
from ships.geometry.mesh import Floats, Indices

EXTENSIONS = 100_000  # estimated at each step of the beam
WIDTHS = (24, 4000)
PROPOSALS = 24  # of each sort, solved truly at each step
DEGREES_PER_VIOLATION = 10.0
UPRIGHT_ENOUGH = 1e-3  # degrees
IDLE_EXTENSIONS = 250_000  # with no gain, after which longer plans are not tried
IDLE_STEPS = 3
SAME_ATTITUDE = math.radians(0.3)
MOST_ROUNDS = 4
MOST_POLISHINGS = 8


def search_by_beam(archive: Archive) -> Iterator[float]:
    """Starts from a model about upright, where good plans end, and builds another wherever the best plan ends."""
    beams: dict[tuple[float, float], _Beam] = {}

    def beam_about(heel: float, pitch: float) -> _Beam:
        near = next((known for known in beams if math.dist(known, (heel, pitch)) < SAME_ATTITUDE), None)
        if near is None:
            problem, near = archive.problem, (heel, pitch)
            beams[near] = _Beam(archive, linearise(problem.geometry, problem.load, problem.effects, heel, pitch))
        return beams[near]

    def beam_for(number: int) -> _Beam:
        state = archive.entries["state"][number]
        return beam_about(math.radians(state["heel"]), float(state["pitch"]))

    grown: list[_Beam] = []
    beam = beam_about(0.0, 0.0)
    while beam not in grown and len(grown) < MOST_ROUNDS:
        for step, _ in enumerate(beam.grow(by_time=False), start=1):
            yield 0.8 * (1 - 0.5 ** len(grown) * (1 + 0.75**step) / 2)
        grown.append(beam)
        beam = beam_for(archive.best("inclination"))
    for _ in beam_for(archive.best("time")).grow(by_time=True):
        yield 0.85
    polished: set[int] = set()
    for aim in ("inclination", "time", "steps", "balanced"):
        for _ in range(MOST_POLISHINGS):
            if (number := archive.best(aim)) in polished:
                break
            polished.add(number)
            beam_for(number).polish(archive.plans[number])
        yield 0.95


class _Beam:
    def __init__(self, archive: Archive, model: Surrogate) -> None:
        self._archive, self._model = archive, model
        self._problem = archive.problem
        self._bounds = bounds_and_scales(self._problem.limits)
        self._count = len(self._problem.operations)
        self._width = int(np.clip(EXTENSIONS // self._count, *WIDTHS))

    def grow(self, *, by_time: bool) -> Iterator[None]:
        """Lengthen the best plans one operation at a time, until longer ones stop being better."""
        parents: list[Plan] = [()]
        # The fastest plan is only an alternative under the other objectives, and gets less of the effort.
        width = WIDTHS[0] if by_time and self._archive.parameters.objective != "time" else self._width
        idle: list[int] = []
        record, minutes_per_violation = math.inf, None
        for _ in range(self._archive.max_steps):
            inclinations, violations, minutes = self._extend(parents)
            scores = inclinations + DEGREES_PER_VIOLATION * violations
            if by_time:
                fastest = self._archive.entries[self._archive.best("time")]
                if minutes_per_violation is None:
                    minutes_per_violation = fastest["minutes"] / max(self._archive.entries["violation"][0], 1e-9)
                too_slow = minutes >= fastest["minutes"] if fastest["violation"] == 0 else np.False_
                scores = np.where(too_slow, np.inf, minutes + (minutes_per_violation + 1e-9) * violations)
            parents = self._plans(parents, _least(scores, 2 * width))[:width]
            yield
            if not parents:
                return
            idle = [] if by_time or scores.min() < record - UPRIGHT_ENOUGH else [*idle, len(scores)]
            record = min(record, scores.min())
            if (len(idle) >= IDLE_STEPS and sum(idle) >= IDLE_EXTENSIONS) or (record < UPRIGHT_ENOUGH and not by_time):
                return

    def polish(self, plan: Plan) -> None:
        """Try the plan with up to two operations dropped, and one added."""
        shorter = [rest for drop in (1, 2) if drop <= len(plan) for rest in combinations(plan, len(plan) - drop)]
        self._archive.evaluate(shorter)
        if parents := [plan] * (len(plan) < self._archive.max_steps) + shorter[: 2 * self._width]:
            self._extend(parents)

    def _extend(self, parents: Sequence[Plan]) -> tuple[Floats, Floats, Floats]:
        """Estimates for every parent with every operation. The most promising go to the archive."""
        rows = padded(parents)
        inclinations, violations = np.empty((2, len(rows), self._count))

        influence = self._problem.influence

        def work(part: slice) -> None:
            estimate_extensions(
                self._model, self._bounds, self._problem.holds, rows[part], inclinations[part], violations[part]
            )
            if (limit := self._problem.limits.max_utilisation) is not None:
                add_overloads(influence, limit, rows[part], violations[part])

        in_threads(work, len(rows), least_per_thread=1 + 10_000 // self._count)
        spent = np.append(self._problem.minutes, 0.0)[rows].sum(axis=1)
        minutes = (spent[:, None] + self._problem.minutes).ravel()
        inclinations, violations = inclinations.ravel(), violations.ravel()
        feasible = np.flatnonzero(violations == 0)
        proposals = [
            _least(inclinations + DEGREES_PER_VIOLATION * violations, 2 * PROPOSALS),
            feasible[_least(minutes[feasible], PROPOSALS)],
            feasible[_quickest_for_their_inclination(inclinations[feasible], minutes[feasible])],
        ]
        if len(feasible) < PROPOSALS:
            proposals.append(_least(violations + 1e-3 * inclinations, 2 * PROPOSALS))
        self._archive.evaluate(self._plans(parents, np.concatenate(proposals)))
        return inclinations, violations, minutes

    def _plans(self, parents: Sequence[Plan], cells: Indices) -> list[Plan]:
        rows, operations = np.divmod(cells, self._count)
        pairs = zip(rows.tolist(), operations.tolist(), strict=True)
        return list(dict.fromkeys(tuple(sorted((*parents[row], operation))) for row, operation in pairs))


def _least(scores: Floats, count: int) -> Indices:
    """Where the least finite scores are, the least first."""
    places = np.argpartition(scores, count)[:count] if count < len(scores) else np.arange(len(scores))
    places = places[np.lexsort((places, scores[places]))]
    return places[np.isfinite(scores[places])]


def _quickest_for_their_inclination(inclinations: Floats, minutes: Floats) -> Indices:
    """The trade-off front, thinned to one plan for each hundredth of a degree."""
    bands = np.minimum(inclinations * 100, 1000).astype(np.int64)
    quickest = np.full(1002, np.inf)
    np.minimum.at(quickest, bands + 1, minutes)
    on_front = np.flatnonzero((minutes == quickest[bands + 1]) & (minutes < np.minimum.accumulate(quickest)[bands]))
    return on_front[np.unique(bands[on_front], return_index=True)[1]]
