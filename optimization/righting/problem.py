"""One damaged ship, the operations open to her, and the true outcome of any plan."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from analysis.compiled import in_threads
from analysis.hydrostatics.prepared import geometry_of
from analysis.hydrostatics.tree import Records
from analysis.stability.floating import resting_state
from analysis.stability.free_trim import LOLL
from analysis.stability.loading import Load, load_of
from analysis.stability.resting import STATE
from analysis.strength.girder import Girder
from analysis.strength.loads import mass_warnings
from optimization.righting.bending import NO_GIRDER, Bending, Influence, estimated_utilisations
from optimization.righting.operations import possible_operations
from optimization.righting.outcomes import NONE, carry_out, effects_of, outcomes
from optimization.righting.parameters import ProblemParameters
from ships.errors import InputError, Problem
from ships.geometry.mesh import Floats, Indices
from ships.ship import Ship

Plan = tuple[int, ...]  # indices of operations
NEAR_THE_LIMIT = 0.85
ROOMS_PER_THREAD = 2000  # summed over plans; with fewer, waking a thread costs more than it saves
LIFT = "lift this limit to find a plan without checking her strength"


class RightingProblem:
    def __init__(self, ship: Ship, parameters: ProblemParameters) -> None:
        self.ship, self.limits = ship, parameters.limits
        self.condition, self.damage = ship.condition(parameters.condition), parameters.damage(ship)
        self.geometry = geometry_of(ship)
        self.load = load_of(ship, self.condition, self.damage)
        self.before = resting_state(self.geometry, self.load, parameters.loll_sign)
        self.afloat = bool(self.before["status"] <= LOLL)
        self.loll_side = float(np.sign(round(self.before["heel"], 6))) or parameters.loll_sign
        self.operations = possible_operations(
            ship, self.condition, self.damage, self.load, parameters.operations, set(parameters.locked)
        )
        self.effects = effects_of(self.operations)
        self.minutes = np.array([operation.minutes for operation in self.operations])
        # An operation that holds one thing holds it twice, so that every row has two.
        self.holds = np.array([(o.holds[0], o.holds[-1]) for o in self.operations], dtype=np.int64).reshape(-1, 2)
        self.hold_count = len(ship.compartments) + len(self.condition.masses)
        self.notes: list[str] = []
        self._bending = self._find_bending(parameters.wave_share)
        if self._bending is None:
            self.limits = self.limits.model_copy(update={"max_utilisation": None})
        else:
            self.before = self.with_utilisations([()], np.array([self.before]))[0]

    def _find_bending(self, wave_share: float) -> Bending | None:
        if not (self.ship.document.sections and self.afloat):
            return None
        try:
            girder = Girder(self.ship, self.damage.tear, float(self.before["heel"]), wave_share)
        except InputError as error:
            if self.limits.max_utilisation is not None:
                raise InputError(*error.problems, Problem("limits.max_utilisation", LIFT)) from None
            self.notes = [f"Her strength is not checked: {error}."]
            return None
        self.notes = [*girder.notes, *mass_warnings(self.condition, float(self.before["mass"]))]
        return Bending(self.ship, self.condition, girder, self.load, self.operations)

    @cached_property
    def influence(self) -> Influence:
        if self._bending is None or self.limits.max_utilisation is None:
            return NO_GIRDER
        return self._bending.influence(self.effects, np.array([self.before]))

    def with_utilisations(
        self, plans: Sequence[Plan], states: Records, shares: Sequence[float] | None = None
    ) -> Records:
        """The plans' states, with the girder's utilisation filled in if she has a section."""
        if self._bending is not None and len(plans):
            parts = np.ones(len(plans)) if shares is None else np.array(shares, dtype=np.float64)
            states["utilisation"] = self._bending.utilisations(self.effects, padded(plans), parts, states)
        return states

    def screened(self, plans: Sequence[Plan], states: Records) -> Records:
        """The same, but only for plans that seem to come near the limit. The rest are found out once put in order."""
        if (limit := self.limits.max_utilisation) is not None:
            near = np.flatnonzero(estimated_utilisations(self.influence, padded(plans)) > NEAR_THE_LIMIT * limit)
            states[near] = self.with_utilisations([plans[index] for index in near.tolist()], states[near])
        return states

    @cached_property
    def hold_masks(self) -> list[int]:
        """What each operation holds, as the bits of an integer."""
        return [(1 << first) | (1 << second) for first, second in self.holds.tolist()]

    def minutes_of(self, plans: Indices) -> Floats:
        """For each padded row."""
        return np.append(self.minutes, 0.0)[plans].sum(axis=1)

    def held_by(self, plan: Sequence[int]) -> int:
        return sum(self.hold_masks[operation] for operation in plan)

    def states(
        self, plans: Sequence[Plan], shares: Sequence[float] | None = None, *, shortcut: bool = False
    ) -> Records:
        """The STATE after each plan; with `shares`, that far through its last operation. No utilisation yet."""
        rows = padded(plans)
        parts = np.ones(len(rows)) if shares is None else np.array(shares, dtype=np.float64)
        states = np.zeros(len(rows), STATE)
        guess = (
            float(self.before["pitch"]),
            (float(self.before["x"]), float(self.before["y"]), float(self.before["z"])),
        )

        def work(part: slice) -> None:
            outcomes(
                self.geometry,
                self.load,
                self.effects,
                rows[part],
                parts[part],
                guess,
                self.loll_side,
                shortcut,
                states[part],
            )

        in_threads(work, len(rows), least_per_thread=1 + ROOMS_PER_THREAD // (1 + len(self.load.rooms)))
        return states

    def load_after(self, plan: Plan, share: float = 1.0) -> Load:
        load = self.load.copy()
        for position, operation in enumerate(plan, start=1):
            carry_out(load, self.effects, operation, share if position == len(plan) else 1.0)
        return load


def padded(plans: Sequence[Plan]) -> Indices:
    width = max(map(len, plans), default=0)
    full = (plan if len(plan) == width else plan + (NONE,) * (width - len(plan)) for plan in plans)
    return np.fromiter(chain.from_iterable(full), np.int64, len(plans) * width).reshape(len(plans), width)
