"""A hull as transverse sections, for water whose level varies along her."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analysis.compiled import compiled, compiled_inner
from ships.geometry.mesh import Floats, Indices, Mesh

LEVELS = 128  # layers in each section's table
AREA, SIDEWAYS_MOMENT, UPWARD_MOMENT, BREADTH, WATERLINE_MOMENT, WATERLINE_INERTIA = range(6)


class Stations(NamedTuple):
    """The outline at `x[i]` is `segments[starts[i]:starts[i + 1]]`: rows of y0, z0, y1, z1, anticlockwise."""

    x: Floats
    starts: Indices
    segments: Floats


class Bonjean(NamedTuple):
    """Each heeled section's integrals below the levels `lowest + k·step`, in the sea's axes."""

    lowest: Floats
    step: Floats
    rows: Floats  # (stations, LEVELS + 1, 6)


def stations_at(hull: Mesh, x: ArrayLike) -> Stations:
    """`x` must not fall."""
    positions = np.array(x, dtype=np.float64)
    return Stations(positions, *_slice(hull.vertices, hull.faces, positions))


def gauss_points(aft: float, fore: float, panels: int) -> tuple[Floats, float]:
    """Positions, and their common weight, of the two-point Gauss rule on equal panels."""
    width = (fore - aft) / panels
    offsets = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
    return aft + width * (np.arange(panels)[:, None] + offsets).ravel(), width / 2


def bonjean_of(stations: Stations, heel: float) -> Bonjean:
    """`heel` is in radians, to starboard."""
    count = len(stations.x)
    table = Bonjean(np.zeros(count), np.ones(count), np.zeros((count, LEVELS + 1, 6)))
    _tabulate(stations, math.sin(heel), math.cos(heel), table)
    return table


def wet_sections(stations: Stations, levels: ArrayLike) -> Floats:
    """Area, its moment about the baseline, and the waterline's breadth, of each upright section below its level."""
    found = np.zeros((3, len(stations.x)))
    _integrate(stations, np.full(len(stations.x), levels, dtype=np.float64), found)
    return found


@compiled
def _slice(vertices: Floats, faces: Indices, x: Floats) -> tuple[Indices, Floats]:
    """A corner on a station counts as forward of it, so neighbouring triangles agree."""
    abaft = np.empty(len(vertices), np.int64)  # how many stations are not forward of each vertex
    for vertex in range(len(vertices)):
        low, high = 0, len(x)
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if x[middle] <= vertices[vertex, 0] else (low, middle)
        abaft[vertex] = low
    starts = np.zeros(len(x) + 2, np.int64)
    for face in range(len(faces)):
        a, b, c = abaft[faces[face, 0]], abaft[faces[face, 1]], abaft[faces[face, 2]]
        for station in range(min(a, b, c), max(a, b, c)):
            starts[station + 2] += 1
    for station in range(len(x)):
        starts[station + 2] += starts[station + 1]
    segments = np.empty((starts[-1], 4))
    for face in range(len(faces)):
        a, b, c = abaft[faces[face, 0]], abaft[faces[face, 1]], abaft[faces[face, 2]]
        for station in range(min(a, b, c), max(a, b, c)):
            row = starts[station + 1]
            starts[station + 1] += 1
            for corner in range(3):
                p, q = faces[face, corner], faces[face, (corner + 1) % 3]
                if (abaft[p] <= station) != (abaft[q] <= station):
                    column = 2 if abaft[p] <= station else 0
                    share = (x[station] - vertices[p, 0]) / (vertices[q, 0] - vertices[p, 0])
                    segments[row, column] = vertices[p, 1] + share * (vertices[q, 1] - vertices[p, 1])
                    segments[row, column + 1] = vertices[p, 2] + share * (vertices[q, 2] - vertices[p, 2])
    return starts[:-1], segments


@compiled_inner
def _strip(v0: float, h0: float, v1: float, h1: float) -> tuple[float, float, float]:
    """Area and first moments between a segment and the upright axis, by Green's theorem."""
    rise = h1 - h0
    upward = v0 * (2 * h0 + h1) + v1 * (h0 + 2 * h1)
    return rise * (v0 + v1) / 2, rise * (v0 * v0 + v0 * v1 + v1 * v1) / 6, rise * upward / 6


@compiled_inner
def _rising(segments: Floats, row: int, sin: float, cos: float) -> tuple[float, float, float, float, float]:
    """A segment in the sea's axes from its lower end, and -1 if that reverses it."""
    v0, h0 = segments[row, 0] * cos - segments[row, 1] * sin, segments[row, 0] * sin + segments[row, 1] * cos
    v1, h1 = segments[row, 2] * cos - segments[row, 3] * sin, segments[row, 2] * sin + segments[row, 3] * cos
    return (v0, h0, v1, h1, 1.0) if h0 <= h1 else (v1, h1, v0, h0, -1.0)


@compiled_inner
def _integrate(stations: Stations, levels: Floats, found: Floats) -> None:
    for station in range(len(stations.x)):
        level = levels[station]
        for row in range(stations.starts[station], stations.starts[station + 1]):
            v0, h0, v1, h1, sign = _rising(stations.segments, row, 0.0, 1.0)
            if h0 >= level:
                continue
            if h1 >= level:
                v1, h1 = v0 + (v1 - v0) * (level - h0) / (h1 - h0), level
                found[2, station] += sign * v1
            area, _, upward = _strip(v0, h0, v1, h1)
            found[0, station] += sign * area
            found[1, station] += sign * upward


@compiled_inner
def _tabulate(stations: Stations, sin: float, cos: float, table: Bonjean) -> None:
    for station in range(len(stations.x)):
        first, end, rows = stations.starts[station], stations.starts[station + 1], table.rows[station]
        low, high = math.inf, -math.inf
        for row in range(first, end):
            _, h0, _, h1, _ = _rising(stations.segments, row, sin, cos)
            low, high = min(low, h0), max(high, h1)
        if not high > low:
            continue
        # The end levels lie just inside, where a flat bottom or deck has its full breadth.
        lowest, step = low + 1e-9 * (high - low), (1 - 2e-9) * (high - low) / LEVELS
        table.lowest[station], table.step[station] = lowest, step
        for row in range(first, end):
            v0, h0, v1, h1, sign = _rising(stations.segments, row, sin, cos)
            above = min(max(math.ceil((h1 - lowest) / step), 0), LEVELS + 1)
            area_so_far = sideways_so_far = upward_so_far = 0.0
            # The first three columns take each layer's share, and are summed afterwards.
            for k in range(max(math.ceil((h0 - lowest) / step), 0), min(above, LEVELS) + 1):
                v, h = v1, h1
                if k < above:
                    h = lowest + k * step
                    v = v0 + (v1 - v0) * min(max((h - h0) / (h1 - h0), 0.0), 1.0)
                    rows[k, BREADTH] += sign * v
                    rows[k, WATERLINE_MOMENT] += sign * v * v / 2
                    rows[k, WATERLINE_INERTIA] += sign * v * v * v / 3
                area, sideways, upward = _strip(v0, h0, v, h)
                rows[k, AREA] += sign * (area - area_so_far)
                rows[k, SIDEWAYS_MOMENT] += sign * (sideways - sideways_so_far)
                rows[k, UPWARD_MOMENT] += sign * (upward - upward_so_far)
                area_so_far, sideways_so_far, upward_so_far = area, sideways, upward
        for k in range(LEVELS):
            for column in range(3):
                rows[k + 1, column] += rows[k, column]
