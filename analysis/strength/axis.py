"""The forces in a bent section, and Newton's method for its neutral axis.

An element's strain is `stretch + curvature·a + turn·b`, where a is its distance along the moment's direction and b its
distance across. The axis is right where the net force and the moment across both vanish.
"""

import math
from typing import NamedTuple

from analysis.compiled import compiled_inner
from analysis.strength.elements import LAST_ROW, STEPS_TO_YIELD, Fibres
from ships.geometry.mesh import Floats

TOLERANCE = 1e-7  # of the sum of the forces' sizes, and of the moment
MOST_ITERATIONS = 60


class Bending(NamedTuple):
    """A section under a moment of one direction."""

    fibres: Fibres
    cos: float
    sin: float


class Forces(NamedTuple):
    """kN and kN·m, with the tangent stiffness against `stretch` and `turn`."""

    net: float
    across: float
    moment: float
    gross: float
    k00: float
    k01: float
    k11: float


@compiled_inner
def response(shares: Floats, curve: int, strain: float) -> tuple[float, float]:
    """Stress and its slope, with stress and strain each over its yield value and positive in tension."""
    if strain >= 0:
        return (strain, 1.0) if strain < 1 else (1.0, 0.0)
    place = -strain * STEPS_TO_YIELD
    if not place < LAST_ROW:
        # Far past collapse, each curve goes on falling as the power of strain that it ends with.
        last = shares[curve, LAST_ROW]
        power = (last / shares[curve, LAST_ROW - 1] - 1) * LAST_ROW
        share = last * (place / LAST_ROW) ** power
        return -share, -power * share / strain
    row = int(place)
    rise = shares[curve, row + 1] - shares[curve, row]
    return -shares[curve, row] - (place - row) * rise, rise * STEPS_TO_YIELD


@compiled_inner
def forces_in(bending: Bending, curvature: float, stretch: float, turn: float) -> Forces:
    y, z, yield_force, per_strain, curve, shares = bending.fibres
    net = across = moment = gross = k00 = k01 = k11 = 0.0
    for index in range(len(y)):
        a, b = z[index] * bending.cos + y[index] * bending.sin, y[index] * bending.cos - z[index] * bending.sin
        share, slope = response(shares, curve[index], (stretch + curvature * a + turn * b) * per_strain[index])
        force, stiffness = share * yield_force[index], slope * yield_force[index] * per_strain[index]
        net, across, moment, gross = net + force, across + force * b, moment + force * a, gross + abs(force)
        k00, k01, k11 = k00 + stiffness, k01 + stiffness * b, k11 + stiffness * b * b
    return Forces(net, across, moment, gross, k00, k01, k11)


@compiled_inner
def imbalance(forces: Forces, turning: bool) -> float:
    """The larger of the two errors of equilibrium, eqs. 2 and 3 of Zhu et al. (2020), each as a fraction."""
    return max(abs(forces.net) / forces.gross, abs(forces.across / forces.moment) if turning else 0.0)


@compiled_inner
def newton(
    bending: Bending, elastic: Forces, curvature: float, stretch: float, turn: float, turning: bool
) -> tuple[float, float, Forces]:
    """The nearest stable axis: `stretch`, `turn` and the forces there, which the caller must check for balance.

    The two errors are the gradient of the strain energy, so each step is a search downhill along a line.
    """
    now = forces_in(bending, curvature, stretch, turn)
    for _ in range(MOST_ITERATIONS):
        if imbalance(now, turning) < TOLERANCE:
            break
        by_stretch, by_turn = _direction(now, elastic, turning)
        start = now.net * by_stretch + now.across * by_turn
        short, long, size = 0.0, math.inf, 1.0
        for _ in range(40):
            now = forces_in(bending, curvature, stretch + size * by_stretch, turn + size * by_turn)
            slope = now.net * by_stretch + now.across * by_turn
            if abs(slope) <= 0.5 * abs(start):
                break
            short, long = (size, long) if slope < 0 else (short, size)
            size = 2 * size if long == math.inf else (short + long) / 2
        stretch, turn = stretch + size * by_stretch, turn + size * by_turn
    return stretch, turn, now


@compiled_inner
def _direction(now: Forces, elastic: Forces, turning: bool) -> tuple[float, float]:
    """Newton's step, with enough of the elastic stiffness added that a softening section still steps downhill."""
    added = 1e-5
    while True:
        k00, k01, k11 = now.k00 + added * elastic.k00, now.k01 + added * elastic.k01, now.k11 + added * elastic.k11
        determinant = k00 * k11 - k01 * k01
        if added > 10 or (k00 > 0 and (determinant > 0 or not turning)):
            break
        added = max(4 * added, 0.02)
    if not turning:
        return -now.net / k00, 0.0
    return (k01 * now.across - k11 * now.net) / determinant, (k01 * now.net - k00 * now.across) / determinant


@compiled_inner
def errors_at(bending: Bending, curvature: float, axes: Floats, errors: Floats) -> None:
    """For each row of stretch and turn, the signed errors of force and of the moment's direction, and the moment."""
    for row in range(len(axes)):
        forces = forces_in(bending, curvature, axes[row, 0], axes[row, 1])
        errors[row, 0], errors[row, 1] = forces.net / forces.gross, math.atan2(forces.across, forces.moment)
        errors[row, 2] = forces.moment
