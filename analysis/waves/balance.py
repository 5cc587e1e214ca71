"""Sinkage and trim on a sinusoidal wave, with hydrostatic pressure up to its surface."""

import math
from typing import NamedTuple

from analysis.compiled import compiled_inner
from analysis.hydrostatics.stations import (
    AREA,
    BREADTH,
    LEVELS,
    SIDEWAYS_MOMENT,
    UPWARD_MOMENT,
    WATERLINE_INERTIA,
    WATERLINE_MOMENT,
    Bonjean,
)
from ships.geometry.mesh import Floats

LEVEL, SLOPE, METACENTRE, SHIFT = range(4)  # the columns of a balance
TOLERANCE = 1e-7  # of the hull's height, on the water's last move
STEEPEST_TRIM = 0.5  # beyond this she is going down by an end, and upright sections no longer describe her


class Burden(NamedTuple):
    """What the sections must carry. `x` is measured from Lpp/2."""

    x: Floats
    spacing: float  # the length of hull that each station stands for
    volume: float
    lcg: float
    height: float  # of G, along the sea's vertical in a section
    size: float  # the hull's height


@compiled_inner
def _displaced(table: Bonjean, burden: Burden, surface: Floats, level: float, slope: float) -> tuple[float, ...]:
    """Sums over the stations. Areas and moments are cubic between levels, since their slopes are tabulated too."""
    volume = forward = sideways = upward = area = area_x = area_xx = area_v = inertia = 0.0
    for station in range(len(burden.x)):
        x, rows, step = burden.x[station], table.rows[station], table.step[station]
        place = (level + slope * x + surface[station] - table.lowest[station]) / step
        if not place > 0:
            continue
        k = int(min(place, LEVELS - 1.0))
        t = min(place - k, 1.0)
        far, near_slope, far_slope = t * t * (3 - 2 * t), step * t * (1 - t) ** 2, step * t * t * (t - 1)
        near, below = 1 - far, table.lowest[station] + k * step
        b0, b1, s0, s1 = (
            rows[k, BREADTH],
            rows[k + 1, BREADTH],
            rows[k, WATERLINE_MOMENT],
            rows[k + 1, WATERLINE_MOMENT],
        )
        wet = near * rows[k, AREA] + far * rows[k + 1, AREA] + near_slope * b0 + far_slope * b1
        volume += wet
        forward += wet * x
        sideways += near * rows[k, SIDEWAYS_MOMENT] + far * rows[k + 1, SIDEWAYS_MOMENT]
        sideways += near_slope * s0 + far_slope * s1
        upward += near * rows[k, UPWARD_MOMENT] + far * rows[k + 1, UPWARD_MOMENT]
        upward += near_slope * b0 * below + far_slope * b1 * (below + step)
        if place < LEVELS:
            breadth = b0 + t * (b1 - b0)
            area, area_x, area_xx = area + breadth, area_x + breadth * x, area_xx + breadth * x * x
            area_v += s0 + t * (s1 - s0)
            inertia += (1 - t) * rows[k, WATERLINE_INERTIA] + t * rows[k + 1, WATERLINE_INERTIA]
    return volume, forward, sideways, upward, area, area_x, area_xx, area_v, inertia


@compiled_inner
def balance_on_waves(table: Bonjean, burden: Burden, surfaces: Floats, balances: Floats) -> None:
    """For each row of elevations, improve the guess in `balances` by Newton's method. NaN where there is no balance.

    METACENTRE is KB + I/∇, and SHIFT is how far to port B lies.
    """
    wanted, reach = burden.volume / burden.spacing, max(-burden.x[0], burden.x[-1])
    for wave in range(len(surfaces)):
        level, slope = balances[wave, LEVEL], balances[wave, SLOPE]
        balances[wave, METACENTRE] = balances[wave, SHIFT] = math.nan
        longest, last_rise, last_tilt = 0.25 * burden.size, 0.0, 0.0
        for _ in range(200):
            volume, forward, sideways, upward, area, area_x, area_xx, area_v, inertia = _displaced(
                table, burden, surfaces[wave], level, slope
            )
            surplus, above_g = volume - wanted, upward - volume * burden.height
            rise, tilt = -math.copysign(longest, surplus), 0.0
            if area > 0:
                centre = area_x / area
                trimming = forward - volume * burden.lcg + slope * above_g - surplus * (centre - burden.lcg)
                stiffness = area_xx - centre * area_x + above_g
                tilt = -trimming / stiffness if stiffness > 0 else -math.copysign(longest / reach, trimming)
                rise = -surplus / area - tilt * centre
            move = abs(rise) + abs(tilt) * reach
            if move < TOLERANCE * burden.size and area > 0:
                balances[wave, LEVEL], balances[wave, SLOPE] = level, slope
                balances[wave, METACENTRE] = (upward + inertia - area_v * area_v / area) / volume
                balances[wave, SHIFT] = sideways / volume
                break
            # A full step that turns back has overshot, as happens where the deck goes under.
            if move >= longest and rise * last_rise + tilt * last_tilt * reach**2 < 0:
                longest /= 2
            share = min(1.0, longest / move)
            level, slope, last_rise, last_tilt = level + share * rise, slope + share * tilt, rise, tilt
            if not abs(slope) < STEEPEST_TRIM:
                break
