"""The one operation that all else rests on: a closed mesh below a plane, exactly."""

import math
from typing import Any, NamedTuple

from analysis.compiled import compiled_inline, compiled_inner
from analysis.hydrostatics.tree import Forest
from analysis.lanes import WIDTH, Lanes, Mask, bits, lanes_of, lowest_bit, spread, total, where

Vector = tuple[float, float, float]
Points = tuple[Lanes, Lanes, Lanes]
_BYTE = (1 << WIDTH) - 1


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


@compiled_inline
def dot(first: Vector, second: Vector | Points) -> Any:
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
    body = forest.bodies[tree]
    middle = dot(up, (body["x"], body["y"], body["z"]))
    reach = abs(up[0]) * body["half_x"] + abs(up[1]) * body["half_y"] + abs(up[2]) * body["half_z"]
    return middle - reach, middle + reach


@compiled_inner
def cut(forest: Forest, tree: int, axes: Axes, level: float) -> Cut:
    """Mesh number `tree` below the plane up·p = level. A corner on the plane is dry."""
    body, up = forest.bodies[tree], axes.up
    low, high = height_range(forest, tree, up)
    if level > high:
        return Cut(body["volume"], body["mx"], body["my"], body["mz"], 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if level < low:
        return Cut(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    reach = (abs(up[0]), abs(up[1]), abs(up[2]))
    volume = mx = my = mz = area = su = sv = iuu = iuv = ivv = spread(0.0)
    # Each tier above the present one keeps, in a byte of `waiting`, its boxes that are still to be opened.
    index, tier, waiting = body["top"], body["height"], 0
    while True:
        node = forest.nodes[index]
        height = dot(up, (lanes_of(node["x"]), lanes_of(node["y"]), lanes_of(node["z"]))) - level
        half = dot(reach, (lanes_of(node["half_x"]), lanes_of(node["half_y"]), lanes_of(node["half_z"])))
        under, straddling = height + half < 0.0, bits(abs(height) <= half)
        volume = volume + where(under, lanes_of(node["volume"]), 0.0)
        mx = mx + where(under, lanes_of(node["mx"]), 0.0)
        my = my + where(under, lanes_of(node["my"]), 0.0)
        mz = mz + where(under, lanes_of(node["mz"]), 0.0)
        while tier == 1 and straddling:
            part = _cut_leaf(forest.leaves[node["first"] + lowest_bit(straddling)], axes, level)
            straddling &= straddling - 1
            volume, mx, my, mz = volume + part[0], mx + part[1], my + part[2], mz + part[3]
            area, su, sv = area + part[4], su + part[5], sv + part[6]
            iuu, iuv, ivv = iuu + part[7], iuv + part[8], ivv + part[9]
        if not (straddling or waiting):
            break
        while not straddling:
            index, tier = forest.nodes[index]["parent"], tier + 1
            straddling, waiting = waiting & _BYTE, waiting >> WIDTH
        waiting = waiting << WIDTH | straddling & (straddling - 1)
        index, tier = forest.nodes[index]["first"] + lowest_bit(straddling), tier - 1
    plane, first_u, first_v = total(area) / 2, total(su) / 6, total(sv) / 6
    # The cone from the origin to the waterplane closes the volume.
    cone = in_ship_axes(axes, first_u * level / 4, first_v * level / 4, plane * level * level / 4)
    return Cut(
        total(volume) + plane * level / 3,
        total(mx) + cone[0],
        total(my) + cone[1],
        total(mz) + cone[2],
        plane,
        first_u,
        first_v,
        total(iuu) / 12,
        total(iuv) / 24,
        total(ivv) / 12,
    )


@compiled_inline
def corners_of(leaf: Any) -> tuple[Points, Points, Points]:
    return (
        (lanes_of(leaf["ax"]), lanes_of(leaf["ay"]), lanes_of(leaf["az"])),
        (lanes_of(leaf["bx"]), lanes_of(leaf["by"]), lanes_of(leaf["bz"])),
        (lanes_of(leaf["cx"]), lanes_of(leaf["cy"]), lanes_of(leaf["cz"])),
    )


@compiled_inline
def _cut_leaf(leaf: Any, axes: Axes, level: float) -> tuple[Lanes, ...]:
    """Eight triangles' terms of each sum in a Cut, with no branch."""
    a, b, c = corners_of(leaf)
    ha, hb, hc = dot(axes.up, a) - level, dot(axes.up, b) - level, dot(axes.up, c) - level
    wet_a, wet_b, wet_c = ha < 0.0, hb < 0.0, hc < 0.0
    mostly_wet = wet_a & wet_b | wet_c & (wet_a | wet_b)
    whole = lanes_of(leaf["volume"])
    counted = where(mostly_wet, whole, 0.0)
    corner_sum = (a[0] + b[0] + c[0], a[1] + b[1] + c[1], a[2] + b[2] + c[2])
    # Turn each triangle until `a` is alone on its side. The tip at `a` is added if wet, taken off if dry.
    lone_b, lone_c = wet_b ^ mostly_wet, wet_c ^ mostly_wet
    crossed = wet_a ^ mostly_wet | lone_b | lone_c
    ha, hb, hc = _turned(lone_b, lone_c, ha, hb, hc)
    x, y = _turned(lone_b, lone_c, a[0], b[0], c[0]), _turned(lone_b, lone_c, a[1], b[1], c[1])
    z = _turned(lone_b, lone_c, a[2], b[2], c[2])
    to_b, to_c = where(crossed, ha / (ha - hb), 0.0), where(crossed, ha / (ha - hc), 0.0)
    p = (x[0] + to_b * (x[1] - x[0]), y[0] + to_b * (y[1] - y[0]), z[0] + to_b * (z[1] - z[0]))
    q = (x[0] + to_c * (x[2] - x[0]), y[0] + to_c * (y[2] - y[0]), z[0] + to_c * (z[2] - z[0]))
    sign = where(mostly_wet, -1.0, 1.0)
    tip = sign * whole * to_b * to_c
    # Green's theorem along the waterline's segment from q to p, which are one point where there is no segment.
    u_p, v_p, u_q, v_q = dot(axes.ahead, p), dot(axes.port, p), dot(axes.ahead, q), dot(axes.port, q)
    cross, u, v = sign * (u_q * v_p - u_p * v_q), u_p + u_q, v_p + v_q
    return (
        counted + tip,
        0.25 * (counted * corner_sum[0] + tip * (x[0] + p[0] + q[0])),
        0.25 * (counted * corner_sum[1] + tip * (y[0] + p[1] + q[1])),
        0.25 * (counted * corner_sum[2] + tip * (z[0] + p[2] + q[2])),
        cross,
        cross * u,
        cross * v,
        cross * (u * u - u_p * u_q),
        cross * (u * v + u_p * v_p + u_q * v_q),
        cross * (v * v - v_p * v_q),
    )


@compiled_inline
def _turned(to_b: Mask, to_c: Mask, a: Lanes, b: Lanes, c: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    return where(to_b, b, where(to_c, c, a)), where(to_b, c, where(to_c, a, b)), where(to_b, a, where(to_c, b, c))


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
