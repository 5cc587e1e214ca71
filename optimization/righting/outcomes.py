"""The true equilibrium after each of a batch of plans, in compiled code."""

from collections.abc import Sequence

import numpy as np

from analysis.compiled import compiled, compiled_inner
from analysis.hydrostatics.cut import Vector
from analysis.hydrostatics.prepared import Geometry
from analysis.hydrostatics.tree import Records
from analysis.stability.loading import Load
from analysis.stability.resting import ON_HER_SIDE, come_to_rest, rest_near_upright
from optimization.righting.operations import Operation
from ships.geometry.mesh import Floats, Indices

NONE = -1  # pads a row of operations, and the rooms of an operation

EFFECT = np.dtype([("rooms", "i8", 2), ("fills", "f8", 2), ("masses", "f8", 2), ("solid", "f8", 4)])


def effects_of(operations: Sequence[Operation]) -> Records:
    def row(operation: Operation) -> tuple[object, ...]:
        changes = [(change.room, change.fill, change.mass) for change in operation.changes]
        return (*zip(*changes, *[(NONE, 0.0, 0.0)] * (2 - len(changes)), strict=True), operation.solid)

    return np.array([row(operation) for operation in operations], EFFECT)


@compiled_inner
def carry_out(load: Load, effects: Records, operation: int, share: float) -> None:
    """Change `load` by `share` of an operation."""
    effect = effects[operation]
    for part in range(4):
        load.solid[part] += share * effect["solid"][part]
    for end in range(2):
        if effect["rooms"][end] != NONE:
            room = load.rooms[effect["rooms"][end]]
            room["fill"] = (1 - share) * room["fill"] + share * effect["fills"][end]
            room["mass"] = (1 - share) * room["mass"] + share * effect["masses"][end]


@compiled_inner
def share_of(plan: Indices, column: int, last_share: float) -> float:
    return last_share if column + 1 == len(plan) or plan[column + 1] == NONE else 1.0


@compiled_inner
def load_plan(load: Load, start: Load, effects: Records, plan: Indices, last_share: float) -> None:
    """Make `load` what `start` becomes under a padded plan."""
    for part in range(4):
        load.solid[part] = start.solid[part]
    for room in range(len(start.rooms)):
        load.rooms[room] = start.rooms[room]
    for column in range(len(plan)):
        if plan[column] != NONE:
            carry_out(load, effects, plan[column], share_of(plan, column, last_share))


@compiled
def outcomes(
    geometry: Geometry,
    start: Load,
    effects: Records,
    plans: Indices,
    shares: Floats,
    guess: tuple[float, Vector],
    loll_side: float,
    shortcut: bool,
    states: Records,
) -> None:
    """A STATE for each row of `plans`, whose last operation is carried out only by that row's share.

    Every plan starts from the same `guess` of pitch and waterplane, so no result depends on its batch.
    """
    load = Load(start.water_density, start.solid.copy(), start.rooms.copy())
    for row in range(len(plans)):
        load_plan(load, start, effects, plans[row], shares[row])
        if not (shortcut and rest_near_upright(geometry, load, guess[0], guess[1], states[row:])):
            come_to_rest(geometry, load, guess[1], loll_side, ON_HER_SIDE, states[row:])
