"""The one operation that all else rests on: a closed mesh below a plane, exactly."""

import math
from typing import NamedTuple

from analysis.compiled import compiled_inner
from analysis.hydrostatics.tree import Forest

Vector = tuple[float, float, float]


class Axes(NamedTuple):
    """The sea's axes in the ship's: `ahead` (u) and `port` (v) lie in the waterplane."""

    ahead: Vector
    port: Vector
    up: Vector


class Cut(NamedTuple):
    """Integrals over the part of a mesh below a plane, and over its waterplane, about the forest's origin."""

    volume: float
    mx: float
    my: float
    mz: float
    area: float
    su: float
    sv: float
    iuu: float
    iuv: float
    ivv: float


@compiled_inner
def sea_axes(heel: float, pitch: float) -> Axes:
    """Radians. The ship heels to starboard about her own x axis, which dips by `pitch` at the bow."""
    sin_heel, cos_heel, sin_pitch, cos_pitch = math.sin(heel), math.cos(heel), math.sin(pitch), math.cos(pitch)
    return Axes(
        (cos_pitch, sin_pitch * sin_heel, sin_pitch * cos_heel),
        (0.0, cos_heel, -sin_heel),
        (-sin_pitch, cos_pitch * sin_heel, cos_pitch * cos_heel),
    )


@compiled_inner
def dot(first: Vector, second: Vector) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


@compiled_inner
def in_ship_axes(axes: Axes, u: float, v: float, height: float) -> Vector:
    return (
        u * axes.ahead[0] + v * axes.port[0] + height * axes.up[0],
        u * axes.ahead[1] + v * axes.port[1] + height * axes.up[1],
        u * axes.ahead[2] + v * axes.port[2] + height * axes.up[2],
    )


@compiled_inner
def height_range(forest: Forest, tree: int, up: Vector) -> tuple[float, float]:
    """Levels between which the whole mesh lies."""
    root = forest.nodes[forest.roots[tree]]
    middle = dot(up, (root["x"], root["y"], root["z"]))
    reach = abs(up[0]) * root["half_x"] + abs(up[1]) * root["half_y"] + abs(up[2]) * root["half_z"]
    return middle - reach, middle + reach


@compiled_inner
def cut(forest: Forest, tree: int, axes: Axes, level: float) -> Cut:
    """Mesh number `tree` below the plane up·p = level. A corner on the plane is dry."""
    nodes, triangles, up = forest.nodes, forest.triangles, axes.up
    reach = (abs(up[0]), abs(up[1]), abs(up[2]))
    volume = mx = my = mz = area = su = sv = iuu = iuv = ivv = 0.0
    index = forest.roots[tree]
    stop = nodes[index]["skip"]
    while index < stop:
        node = nodes[index]
        height = dot(up, (node["x"], node["y"], node["z"])) - level
        straddles = abs(height) <= dot(reach, (node["half_x"], node["half_y"], node["half_z"]))
        if straddles and node["skip"] > index + 1:
            index += 1
            continue
        index = node["skip"]
        if not straddles:
            if height < 0:
                volume, mx, my, mz = volume + node["volume"], mx + node["mx"], my + node["my"], mz + node["mz"]
            continue
        for row in range(node["first"], node["end"]):
            a = (triangles[row, 0], triangles[row, 1], triangles[row, 2])
            b = (triangles[row, 3], triangles[row, 4], triangles[row, 5])
            c = (triangles[row, 6], triangles[row, 7], triangles[row, 8])
            ha, hb, hc = dot(up, a) - level, dot(up, b) - level, dot(up, c) - level
            wet = (ha < 0) + (hb < 0) + (hc < 0)
            whole = triangles[row, 9]
            if wet >= 2:
                volume += whole
                mx += whole * 0.25 * (a[0] + b[0] + c[0])
                my += whole * 0.25 * (a[1] + b[1] + c[1])
                mz += whole * 0.25 * (a[2] + b[2] + c[2])
            if wet == 0 or wet == 3:
                continue
            # Turn the triangle until `a` is alone on its side. The tip at `a` is added if wet, taken off if dry.
            if (ha < 0) == (hc < 0):
                a, b, c, ha, hb, hc = b, c, a, hb, hc, ha
            elif (ha < 0) == (hb < 0):
                a, b, c, ha, hb, hc = c, a, b, hc, ha, hb
            sign = 1.0 if wet == 1 else -1.0
            to_b, to_c = ha / (ha - hb), ha / (ha - hc)
            p = (a[0] + to_b * (b[0] - a[0]), a[1] + to_b * (b[1] - a[1]), a[2] + to_b * (b[2] - a[2]))
            q = (a[0] + to_c * (c[0] - a[0]), a[1] + to_c * (c[1] - a[1]), a[2] + to_c * (c[2] - a[2]))
            tip = sign * whole * to_b * to_c
            volume += tip
            mx += tip * 0.25 * (a[0] + p[0] + q[0])
            my += tip * 0.25 * (a[1] + p[1] + q[1])
            mz += tip * 0.25 * (a[2] + p[2] + q[2])
            # Green's theorem along the waterline's segment from q to p.
            u_p, v_p, u_q, v_q = dot(axes.ahead, p), dot(axes.port, p), dot(axes.ahead, q), dot(axes.port, q)
            cross = sign * (u_q * v_p - u_p * v_q)
            area += cross
            su += cross * (u_p + u_q)
            sv += cross * (v_p + v_q)
            iuu += cross * (u_p * u_p + u_p * u_q + u_q * u_q)
            iuv += cross * (u_p * (2 * v_p + v_q) + u_q * (2 * v_q + v_p))
            ivv += cross * (v_p * v_p + v_p * v_q + v_q * v_q)
    area, su, sv = area / 2, su / 6, sv / 6
    # The cone from the origin to the waterplane closes the volume.
    cone = in_ship_axes(axes, su * level / 4, sv * level / 4, area * level * level / 4)
    volume += area * level / 3
    return Cut(volume, mx + cone[0], my + cone[1], mz + cone[2], area, su, sv, iuu / 12, iuv / 24, ivv / 12)


@compiled_inner
def next_level(level: float, surplus: float, area: float, low: float, high: float) -> tuple[float, float, float]:
    """A Newton step towards no surplus volume, or a bisection where it would leave the bracket. Also the bracket."""
    if surplus > 0:
        high = level
    else:
        low = level
    guess = level - surplus / area if area > 0 else math.inf
    return (guess if low < guess < high else (low + high) / 2), low, high


@compiled_inner
def fill_to(forest: Forest, tree: int, axes: Axes, volume: float, guess: float) -> tuple[float, Cut]:
    """The level at which a mesh holds `volume`, and the cut there."""
    low, high = height_range(forest, tree, axes.up)
    height = high - low
    level = guess if low < guess < high else (low + high) / 2
    for attempt in range(100):
        below = cut(forest, tree, axes, level)
        surplus = below.volume - volume
        if abs(surplus) <= min(1e-4 * height * below.area, 1e-3 * volume) or high - low < 1e-13 * height:
            break
        # Newton can circle in a room with a neck; bisecting now and then bounds the work.
        level, low, high = next_level(level, surplus, below.area if attempt % 4 != 3 else 0.0, low, high)
    if below.area <= 0:
        return level, below
    # The last step is too thin a layer to need another cut.
    layer = in_ship_axes(axes, surplus * below.su / below.area, surplus * below.sv / below.area, surplus * level)
    mx, my, mz = below.mx - layer[0], below.my - layer[1], below.mz - layer[2]
    filled = Cut(volume, mx, my, mz, below.area, below.su, below.sv, below.iuu, below.iuv, below.ivv)
    return min(max(level - surplus / below.area, low), high), filled
