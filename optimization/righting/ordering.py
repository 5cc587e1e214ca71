"""Whether a step is safe, and an order in which every step of a plan is."""

import heapq
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from analysis.hydrostatics.cut import sea_axes
from analysis.hydrostatics.tree import Records
from analysis.stability.floating import NOISE
from analysis.stability.free_trim import LOLL
from optimization.righting.limits import violations
from optimization.righting.problem import Plan, RightingProblem

MOST_STEP_CHECKS = 60_000
MOST_STEPS_REORDERED = 10
LOLL_SHARES = [eighth / 8 for eighth in range(1, 8)]
ON_CENTRELINE = 0.01  # of the breadth

NO_EQUILIBRIUM = "she would capsize or founder"
DECK_EDGE = "the deck edge would go under, or deeper under"
OPENING = "an unprotected opening would go under, or deeper under"
CAUSES_LOLL = "her upright GM would turn negative, so she would loll"
HIGH_SIDE = "she is lolling, and weight on the high side could throw her over"
NOT_LOW_WEIGHT = "she is lolling, and this does not raise her GM"
OVERLOAD = "the hull girder would be loaded past its limit, or further past it"
FLOP = "she is lolling, and would fall over to the other side"


class Sequencer:
    def __init__(self, problem: RightingProblem) -> None:
        self._problem = problem
        self._states: dict[frozenset[int], Any] = {frozenset(): problem.before}
        self._hazards: dict[tuple[frozenset[int], int], str | None] = {}
        self._orders: dict[Plan, Plan | None] = {(): ()}
        self._adopted: set[Plan] = set()
        openings = [
            o
            for o in problem.ship.document.openings
            if o.kind == "unprotected" and o.room not in problem.damage.flooded
        ]
        self._openings = np.reshape([(o.x, o.y, o.z) for o in openings], (-1, 3)) - problem.geometry.forest.origin
        self.gave_up = False  # whether a plan was passed over for want of time to check it

    def states_after(self, done: Plan, operations: Sequence[int]) -> Records:
        """The state after `done` and then each one of `operations`."""
        keys = [frozenset((*done, operation)) for operation in operations]
        if new := [key for key in keys if key not in self._states]:
            self._states.update(zip(new, self._problem.states([tuple(sorted(key)) for key in new]), strict=True))
        return np.array([self._states[key] for key in keys], dtype=self._problem.before.dtype)

    def state(self, done: Plan) -> Any:
        if frozenset(done) not in self._states:
            self.states_after(done[:-1], done[-1:])
        return self._states[frozenset(done)]

    def whole_state(self, done: Plan) -> Any:
        """With the girder's utilisation, which costs several times the rest."""
        if math.isnan(self.state(done)["utilisation"]):
            self._states[frozenset(done)] = self._problem.with_utilisations([done], np.array([self.state(done)]))[0]
        return self.state(done)

    def hazard(self, done: Plan, operation: int) -> str | None:
        """Why `operation` must not follow `done`; None if it is safe."""
        key = (frozenset(done), operation)
        if key not in self._hazards:
            self._hazards[key] = self._find_hazard(done, operation)
        return self._hazards[key]

    def _find_hazard(self, done: Plan, operation: int) -> str | None:
        plan = (*done, operation)
        start, end = self.state(done), self.state(plan)
        lolling = start["status"] == LOLL
        if lolling:
            step = self._problem.operations[operation]
            towards_high_side = step.port_moment * np.sign(start["heel"]) / step.mass
            if towards_high_side > ON_CENTRELINE * self._problem.ship.document.breadth:
                return HIGH_SIDE
        if hazard := self._hazard_of(start, end):
            return hazard
        if lolling and not end["upright_gm"] > start["upright_gm"]:
            return NOT_LOW_WEIGHT
        shares = LOLL_SHARES if lolling else [0.5]
        during = self._problem.states([plan] * len(shares), shares)
        for earlier, later in pairwise([start, *during, end]):
            if hazard := self._hazard_of(start, later):
                return hazard
            if LOLL in (earlier["status"], later["status"]) and earlier["heel"] * later["heel"] < -NOISE:
                return FLOP
        if (limit := self._problem.limits.max_utilisation) is None:
            return None
        halfway = self._problem.with_utilisations([plan] * len(shares), during, shares)["utilisation"].max()
        worst = max(halfway, self.whole_state(plan)["utilisation"])
        return OVERLOAD if worst > max(limit, self.whole_state(done)["utilisation"]) + NOISE else None

    def could_end_in(self, states: Records) -> np.ndarray:
        """False for final states that no safe order can reach, which spares looking for one."""
        before = self._problem.before
        dry_enough = states["min_freeboard"] >= min(0.0, before["min_freeboard"]) - 10 * NOISE
        bearable = max(self._problem.limits.max_utilisation or math.inf, before["utilisation"])
        return (states["status"] <= before["status"]) & dry_enough & ~(states["utilisation"] > bearable + 1e-4)

    def safe_order(self, plan: Plan) -> Plan | None:
        """The plan's operations in a safe order, those that help most first; None if there is none."""
        if plan not in self._orders:
            self._orders[plan] = self._continue((), frozenset(plan), set())
        return self._orders[plan]

    def adopt(self, order: Plan) -> None:
        """Keep an order whose steps have each been found safe."""
        self._orders[tuple(sorted(order))] = order
        self._adopted.add(tuple(sorted(order)))

    def _continue(self, done: Plan, remaining: frozenset[int], dead_ends: set[frozenset[int]]) -> Plan | None:
        if not remaining:
            return done
        if remaining in dead_ends:
            return None
        if len(self._hazards) > MOST_STEP_CHECKS:
            self.gave_up = True
            return None
        operations = sorted(remaining)
        for position in np.argsort(self._distress(done, operations), kind="stable"):
            operation = operations[position]
            if not self.hazard(done, operation) and (
                order := self._continue((*done, operation), remaining - {operation}, dead_ends)
            ):
                return order
        dead_ends.add(remaining)
        return None

    def gentlest_order(self, plan: Plan) -> Plan | None:
        """The safe order whose worst state on the way is least bad, and then whose states are least bad in all."""
        if plan in self._adopted or not 1 < len(plan) <= MOST_STEPS_REORDERED or self.safe_order(plan) is None:
            return self.safe_order(plan)
        queue: list[tuple[float, float, Plan]] = [(0.0, 0.0, ())]
        reached: set[frozenset[int]] = set()
        while queue:
            worst, total, done = heapq.heappop(queue)
            if frozenset(done) in reached or (done and self.hazard(done[:-1], done[-1])):
                continue
            reached.add(frozenset(done))
            if not (remaining := [operation for operation in plan if operation not in done]):
                return done
            for operation, distress in zip(remaining, self._distress(done, remaining).tolist(), strict=True):
                heapq.heappush(queue, (max(worst, distress), total + distress, (*done, operation)))
        return self.safe_order(plan)

    def _distress(self, done: Plan, operations: list[int]) -> np.ndarray:
        states = self.states_after(done, operations)
        states["utilisation"] = math.nan  # known for only some of them, which must not sway the order
        return (violations(self._problem.limits, states) + np.fmax(states["inclination"], 0.0)).round(5)

    def _clearances(self, state: Any) -> list[float]:
        """Height of each unprotected opening above the water."""
        up = sea_axes(math.radians(state["heel"]), state["pitch"]).up
        level = up[0] * state["x"] + up[1] * state["y"] + up[2] * state["z"]
        return (self._openings @ up - level).tolist()

    def _hazard_of(self, start: Any, later: Any) -> str | None:
        if later["status"] > LOLL:
            return NO_EQUILIBRIUM
        if later["min_freeboard"] < min(0.0, start["min_freeboard"]) - NOISE:
            return DECK_EDGE
        if min(clearances := self._clearances(later), default=0.0) < -NOISE and any(
            now < min(was, 0.0) - NOISE for now, was in zip(clearances, self._clearances(start), strict=True)
        ):
            return OPENING
        return CAUSES_LOLL if later["status"] == LOLL and start["status"] != LOLL else None
