"""Bounding-box trees over closed meshes, with the volume and moments under each node."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.compiled import compiled
from ships.geometry.mesh import Floats, Indices, Mesh

Records = NDArray[Any]

LEAF_TRIANGLES = 6
# Waterplanes lie nearly along x, so a long box is seldom cut; the trees split mostly in y and z.
AXIS_WEIGHTS = (0.1, 0.7, 1.0)

# A node's sums are over the tetrahedra from the origin to its triangles. `skip` is the next node not beneath it.
NODE = np.dtype(
    [(name, "f8") for name in ("x", "y", "z", "half_x", "half_y", "half_z", "volume", "mx", "my", "mz")]
    + [(name, "i8") for name in ("skip", "first", "end")]
)


class Forest(NamedTuple):
    """One tree for each mesh, in depth-first order. Coordinates are measured from `origin`."""

    nodes: Records
    triangles: Floats  # (n, 10): three corners, then the volume of the tetrahedron
    roots: Indices
    origin: tuple[float, float, float]


def plant(meshes: Sequence[Mesh]) -> Forest:
    origin = meshes[0].bounds.mean(axis=0)
    ends = np.cumsum([0, *(len(mesh.faces) for mesh in meshes)])
    triangles = np.empty((ends[-1], 10))
    for mesh, first, end in zip(meshes, ends, ends[1:], strict=False):
        triangles[first:end, :9] = (mesh.vertices - origin)[mesh.faces].reshape(-1, 9)
    nodes = np.empty(2 * len(triangles), NODE)
    roots = np.empty(len(meshes), np.int64)
    count = _grow(triangles, ends, nodes, roots)
    return Forest(nodes[:count].copy(), triangles, roots, (float(origin[0]), float(origin[1]), float(origin[2])))


@compiled
def _grow(triangles: Floats, ends: Indices, nodes: Records, roots: Indices) -> int:
    pending = np.empty((len(triangles) + 1, 2), np.int64)
    count = 0
    for tree in range(len(roots)):
        roots[tree] = count
        pending[0, 0], pending[0, 1] = ends[tree], ends[tree + 1]
        depth = 1
        while depth:
            depth -= 1
            first, end = pending[depth, 0], pending[depth, 1]
            nodes[count]["first"], nodes[count]["end"] = first, end
            count += 1
            if end - first > LEAF_TRIANGLES:
                middle = _split(triangles, first, end)
                pending[depth, 0], pending[depth + 1, 0], pending[depth + 1, 1] = middle, first, middle
                depth += 2
    boxes = np.empty((count, 2, 3))
    for index in range(count - 1, -1, -1):
        if nodes[index]["end"] - nodes[index]["first"] > LEAF_TRIANGLES:
            _sum_children(nodes, boxes, index)
        else:
            _sum_triangles(triangles, nodes, boxes, index)
        _set_box(nodes[index], boxes[index])
    return count


@compiled
def _split(triangles: Floats, first: int, end: int) -> int:
    """Part the triangles about the middle of their widest spread, and return where the second part begins."""
    widest, axis, threshold = 0.0, 0, 0.0
    for candidate in range(3):
        low, high = np.inf, -np.inf
        for row in range(first, end):
            centre = triangles[row, candidate] + triangles[row, candidate + 3] + triangles[row, candidate + 6]
            low, high = min(low, centre), max(high, centre)
        if (high - low) * AXIS_WEIGHTS[candidate] > widest:
            widest, axis, threshold = (high - low) * AXIS_WEIGHTS[candidate], candidate, (low + high) / 2
    middle = first
    for row in range(first, end):
        if triangles[row, axis] + triangles[row, axis + 3] + triangles[row, axis + 6] < threshold:
            for column in range(9):
                triangles[row, column], triangles[middle, column] = triangles[middle, column], triangles[row, column]
            middle += 1
    return middle if first < middle < end else (first + end) // 2


@compiled
def _sum_triangles(triangles: Floats, nodes: Records, boxes: Floats, index: int) -> None:
    node = nodes[index]
    node["skip"] = index + 1
    node["volume"] = node["mx"] = node["my"] = node["mz"] = 0.0
    for axis in range(3):
        boxes[index, 0, axis], boxes[index, 1, axis] = np.inf, -np.inf
    for row in range(node["first"], node["end"]):
        t = triangles[row]
        triple = t[0] * (t[4] * t[8] - t[5] * t[7]) + t[1] * (t[5] * t[6] - t[3] * t[8])
        t[9] = volume = (triple + t[2] * (t[3] * t[7] - t[4] * t[6])) / 6
        node["volume"] += volume
        node["mx"] += volume * (t[0] + t[3] + t[6]) / 4
        node["my"] += volume * (t[1] + t[4] + t[7]) / 4
        node["mz"] += volume * (t[2] + t[5] + t[8]) / 4
        for column in range(9):
            boxes[index, 0, column % 3] = min(boxes[index, 0, column % 3], t[column])
            boxes[index, 1, column % 3] = max(boxes[index, 1, column % 3], t[column])


@compiled
def _sum_children(nodes: Records, boxes: Floats, index: int) -> None:
    node, left = nodes[index], nodes[index + 1]
    right = nodes[left["skip"]]
    node["skip"] = right["skip"]
    node["volume"] = left["volume"] + right["volume"]
    node["mx"], node["my"], node["mz"] = left["mx"] + right["mx"], left["my"] + right["my"], left["mz"] + right["mz"]
    for axis in range(3):
        boxes[index, 0, axis] = min(boxes[index + 1, 0, axis], boxes[left["skip"], 0, axis])
        boxes[index, 1, axis] = max(boxes[index + 1, 1, axis], boxes[left["skip"], 1, axis])


@compiled
def _set_box(node: Any, box: Floats) -> None:
    node["x"], node["half_x"] = _middle_and_half(box[0, 0], box[1, 0])
    node["y"], node["half_y"] = _middle_and_half(box[0, 1], box[1, 1])
    node["z"], node["half_z"] = _middle_and_half(box[0, 2], box[1, 2])


@compiled
def _middle_and_half(low: float, high: float) -> tuple[float, float]:
    # A hair too large, so that rounding never lets a box pass as wholly wet or dry when one of its corners is not.
    return (low + high) / 2, (high - low) / 2 + 1e-12 * (1 + abs(low) + abs(high))
