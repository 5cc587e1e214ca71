"""A model of the ship, linear in heel and trim about one attitude, that sifts millions of plans a second.

At a fixed attitude the weights, moments and free surfaces of separate operations add exactly, and buoyancy depends on
the weight alone, so it is tabulated. Only the last turn to equilibrium is estimated. The model proposes; the true
equilibrium decides.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.compiled import compiled, compiled_inner
from analysis.hydrostatics.cut import Axes, dot, sea_axes
from analysis.hydrostatics.prepared import Geometry
from analysis.hydrostatics.tree import Forest, Records
from analysis.stability.balance import Weight, spare_buoyancy, weigh
from analysis.stability.free_trim import sink
from analysis.stability.loading import ROOM, Load
from optimization.righting.bending import Influence
from optimization.righting.outcomes import NONE, carry_out
from ships.geometry.mesh import Floats, Indices

TABLE_ROWS = 41
EDGE_POINTS = 16
UNSTABLE = 50.0  # the violation of a plan that leaves her with no stiffness


class Surrogate(NamedTuple):
    """Columns are mass, trimming and heeling moment, and the three stiffnesses, as in Balance."""

    heel: float
    pitch: float
    start: Floats  # the weight's share of each column, before any operation
    changes: Floats  # for each operation
    table: Floats  # buoyancy's share at evenly spaced masses; then u, v and height of the centre of flotation
    edge: Floats  # u, v and height of points round the deck edge
    most_mass: float
    water_density: float
    lpp: float


def linearise(geometry: Geometry, load: Load, effects: Records, heel: float, pitch: float) -> Surrogate:
    """The model about an attitude, in radians."""
    start, changes = _weights(geometry, load.copy(), effects, heel, pitch)
    most_mass = start[0] + spare_buoyancy(geometry.forest, load) * load.water_density
    heaviest = min(start[0] + changes[:, 0].clip(min=0).sum() + 1e-3 * start[0], 1.5 * start[0], 0.999 * most_mass)
    lightest = min(max(start[0] + changes[:, 0].clip(max=0).sum(), 0.5 * start[0]), 0.999 * heaviest)
    table = np.empty((TABLE_ROWS, 9))
    table[:, 0] = np.linspace(lightest, heaviest, TABLE_ROWS)
    bare = Load(load.water_density, np.empty(4), np.zeros(len(load.rooms), ROOM))
    bare.rooms["lost"] = load.rooms["lost"]
    _tabulate_buoyancy(geometry.forest, bare, heel, pitch, table)
    edge = geometry.deck_edge @ np.array(sea_axes(heel, pitch)).T
    bearings = np.linspace(0, 2 * math.pi, EDGE_POINTS, endpoint=False)
    outermost = (edge[:, :2] / np.ptp(edge[:, :2], axis=0) @ [np.cos(bearings), np.sin(bearings)]).argmax(axis=0)
    edge = edge[np.unique([*outermost, edge[:, 2].argmin()])]
    return Surrogate(heel, pitch, start, changes, table, edge, most_mass, load.water_density, geometry.lpp)


@compiled_inner
def _tabulate_buoyancy(forest: Forest, bare: Load, heel: float, pitch: float, table: Floats) -> None:
    axes, pivot = sea_axes(heel, pitch), (0.0, 0.0, 0.0)
    for row in table:
        # A point mass at the forest's origin has no moments there, which leaves buoyancy's alone.
        bare.solid[0] = row[0]
        for axis in range(3):
            bare.solid[axis + 1] = row[0] * forest.origin[axis]
        b = sink(forest, bare, heel, pitch, pivot)
        pivot = b.pivot
        row[1], row[2], row[3], row[4], row[5] = b.trimming, b.heeling, b.trim_stiffness, b.coupling, b.heel_stiffness
        row[6], row[7], row[8] = dot(axes.ahead, pivot), dot(axes.port, pivot), dot(axes.up, pivot)


@compiled_inner
def _add_weight(columns: Floats, weight: Weight, axes: Axes, sign: float) -> None:
    height = dot(weight.moment, axes.up)
    columns[0] += sign * weight.mass
    columns[1] -= sign * dot(weight.moment, axes.ahead)
    columns[2] -= sign * dot(weight.moment, axes.port)
    columns[3] -= sign * (weight.iuu + height)
    columns[4] -= sign * weight.iuv
    columns[5] -= sign * (weight.ivv + height)


@compiled
def _weights(geometry: Geometry, load: Load, effects: Records, heel: float, pitch: float) -> tuple[Floats, Floats]:
    axes = sea_axes(heel, pitch)
    start, changes = np.zeros(6), np.zeros((len(effects), 6))
    _add_weight(start, weigh(geometry.forest, load, axes), axes, 1.0)
    # Each operation is weighed in a ship that holds nothing else.
    alone = Load(load.water_density, np.zeros(4), load.rooms.copy())
    for operation in range(len(effects)):
        for part in range(4):
            alone.solid[part] = 0.0
        for room in range(len(alone.rooms)):
            alone.rooms[room]["mass"] = 0.0
        for room in effects[operation]["rooms"]:
            if room != NONE:
                alone.rooms[room] = load.rooms[room]
        _add_weight(changes[operation], weigh(geometry.forest, alone, axes), axes, -1.0)
        carry_out(alone, effects, operation, 1.0)
        _add_weight(changes[operation], weigh(geometry.forest, alone, axes), axes, 1.0)
    return start, changes


@compiled
def estimate_extensions(
    model: Surrogate, bounds: Floats, holds: Indices, parents: Indices, inclinations: Floats, violations: Floats
) -> None:
    """Inclination and violation of each parent plan (a row) with each operation (a column) added.

    The violation is infinite where the two would hold a tank twice. `bounds` is from `bounds_and_scales`.
    """
    held, sums = np.zeros(holds.max() + 1, np.bool_), np.empty(6)
    for row in range(len(parents)):
        held[:] = False
        for column in range(6):
            sums[column] = model.start[column]
        for done in parents[row]:
            if done != NONE:
                held[holds[done, 0]] = held[holds[done, 1]] = True
                for column in range(6):
                    sums[column] += model.changes[done, column]
        for operation in range(len(holds)):
            if held[holds[operation, 0]] or held[holds[operation, 1]]:
                inclinations[row, operation], violations[row, operation] = 0.0, math.inf
            else:
                inclinations[row, operation], violations[row, operation] = _estimate(model, bounds, sums, operation)


@compiled
def add_overloads(influence: Influence, limit: float, parents: Indices, violations: Floats) -> None:
    """Add to the violations of `estimate_extensions` how far each plan would load the girder past its limit."""
    start, changes, hogging, sagging, waves = influence
    largest, overloads = np.zeros(len(start)), np.empty(violations.shape[1])
    for operation in range(len(changes)):
        for station in range(len(start)):
            largest[station] = max(largest[station], abs(changes[operation, station]))
    for row in range(len(parents)):
        near = False
        for station in range(len(start)):
            moment = start[station]
            for done in parents[row]:
                moment += changes[done, station]
            to_hog = limit * hogging[station] - waves[0, station] - moment
            to_sag = limit * sagging[station] - waves[1, station] + moment
            if min(to_hog, to_sag) > largest[station]:
                continue
            for operation in range(len(overloads)):
                change = changes[operation, station]
                over = max((change - to_hog) / hogging[station], (-change - to_sag) / sagging[station])
                overloads[operation] = max(over, overloads[operation] if near else 0.0)
            near = True
        for operation in range(len(overloads) if near else 0):
            violations[row, operation] += overloads[operation]


@compiled_inner
def _estimate(model: Surrogate, bounds: Floats, sums: Floats, operation: int) -> tuple[float, float]:
    table, changes = model.table, model.changes
    mass = sums[0] + changes[operation, 0]
    place = (mass - table[0, 0]) / (table[1, 0] - table[0, 0])
    row = int(min(max(place, 0), TABLE_ROWS - 2))
    upper, lower = place - row, 1 - place + row
    trimming = sums[1] + changes[operation, 1] + lower * table[row, 1] + upper * table[row + 1, 1]
    heeling = sums[2] + changes[operation, 2] + lower * table[row, 2] + upper * table[row + 1, 2]
    trim_stiffness = sums[3] + changes[operation, 3] + lower * table[row, 3] + upper * table[row + 1, 3]
    coupling = sums[4] + changes[operation, 4] + lower * table[row, 4] + upper * table[row + 1, 4]
    heel_stiffness = sums[5] + changes[operation, 5] + lower * table[row, 5] + upper * table[row + 1, 5]
    ratio = coupling / trim_stiffness
    stiffness = heel_stiffness - coupling * ratio
    gm = stiffness / mass
    if not (gm > 0 and trim_stiffness > 0):
        return 90.0, UNSTABLE - min(gm, 0.0)
    roll = (heeling - ratio * trimming) / stiffness
    dip = ratio * roll - trimming / trim_stiffness
    heel, pitch = model.heel + roll, model.pitch + dip
    u, v = lower * table[row, 6] + upper * table[row + 1, 6], lower * table[row, 7] + upper * table[row + 1, 7]
    lowest = math.inf
    for point in range(len(model.edge)):
        lowest = min(lowest, model.edge[point, 2] + roll * model.edge[point, 1] - dip * model.edge[point, 0])
    freeboard = lowest - roll * v + dip * u - lower * table[row, 8] - upper * table[row + 1, 8]
    trim = pitch * model.lpp * (1 + heel * heel / 2)
    violation = (
        max(math.degrees(abs(heel)) - bounds[0, 0], 0.0) / bounds[0, 1]
        + max(bounds[1, 0] - trim, trim - bounds[2, 0], 0.0) / bounds[1, 1]
        + max(bounds[3, 0] - gm, 0.0) / bounds[3, 1]
        + max(bounds[4, 0] - freeboard, 0.0) / bounds[4, 1]
        + max(bounds[5, 0] - (model.most_mass - mass) / model.water_density, 0.0) / bounds[5, 1]
    )
    return math.degrees(math.sqrt(heel * heel + pitch * pitch)), min(violation, UNSTABLE)
