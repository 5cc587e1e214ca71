"""Finding and closing cracks: open edges that lie along other open edges."""

from collections import defaultdict

import numpy as np
import scipy

from ships.geometry.mesh import Floats, Indices, Mesh
from ships.geometry.topology import Edges, group_labels

WIDTHS = (1e-6, 1e-5, 1e-4, 5e-4, 1e-3)  # of the mesh's size; narrow cracks are closed first
NEARBY = 1e-2  # of the mesh's size: two rims this close are one crack, too wide to weld
REACH = 0.3  # of a vertex's shortest open edge, so that a finely divided rim does not fold onto itself
MOST_OPEN_EDGES = 300_000


def close_cracks(mesh: Mesh) -> tuple[Mesh, float, float]:
    """The welded mesh, the length of crack closed, and the widest gap."""
    before, widest = _Rims(mesh).length, 0.0
    for width in WIDTHS:
        for weld in (_merge_vertices, _split_edges):
            if 0 < len((rims := _Rims(mesh)).edges) <= MOST_OPEN_EDGES:
                mesh, gap = weld(mesh, rims, width * mesh.size)
                widest = max(widest, gap)
    return mesh, max(0.0, before - _Rims(mesh).length) / 2, widest


def open_crack(mesh: Mesh) -> Indices:
    """Vertices of a piece whose rim runs mostly along that of another. Lids on both would make a false wall."""
    rims = _Rims(mesh)
    if len(rims.edges) > MOST_OPEN_EDGES:
        return rims.starts
    pieces = Edges.of(mesh).patches()[rims.edges // 3]
    along = np.linspace(0, 1, 33)[:, None, None]
    points = mesh.vertices[rims.starts] * (1 - along) + mesh.vertices[rims.ends] * along
    for piece in np.unique(pieces) if np.ptp(pieces if len(pieces) else 0) else ():
        own = pieces == piece
        gaps = scipy.spatial.KDTree(points[:, ~own].reshape(-1, 3)).query(points[16, own])[0]
        if np.average(gaps < NEARBY * mesh.size, weights=rims.lengths[own]) > 0.2:
            return rims.starts[own]
    return rims.starts[:0]


class _Rims:
    """The edges that only one face uses."""

    def __init__(self, mesh: Mesh) -> None:
        edges = Edges.of(mesh)
        self.edges = np.flatnonzero(edges.sharing == 1)
        self.starts, self.ends = edges.starts[self.edges], edges.ends[self.edges]
        self.lengths = np.linalg.norm(mesh.vertices[self.ends] - mesh.vertices[self.starts], axis=1)
        self.length = float(self.lengths.sum())
        self.vertices = np.unique([self.starts, self.ends])
        self.reach = np.full(len(mesh.vertices), np.inf)
        for ends in (self.starts, self.ends):
            np.minimum.at(self.reach, ends, REACH * self.lengths)


def _merge_vertices(mesh: Mesh, rims: _Rims, width: float) -> tuple[Mesh, float]:
    points = mesh.vertices[rims.vertices]
    gaps, nearest = (column[:, 1] for column in scipy.spatial.KDTree(points).query(points, k=2))
    partners = rims.vertices[nearest]
    close = gaps <= np.minimum(width, np.minimum(rims.reach[rims.vertices], rims.reach[partners]))
    if not close.any():
        return mesh, 0.0
    groups = group_labels(len(mesh.vertices), rims.vertices[close], partners[close])
    # The mean keeps a symmetric hull symmetric.
    centres = np.column_stack([np.bincount(groups, axis) for axis in mesh.vertices.T]) / np.bincount(groups)[:, None]
    faces = groups[mesh.faces]
    whole = (faces != np.roll(faces, 1, axis=1)).all(axis=1)
    return Mesh.of(centres, faces).with_faces(faces[whole]), float(gaps[close].max())


def _split_edges(mesh: Mesh, rims: _Rims, width: float) -> tuple[Mesh, float]:
    """Where a vertex lies along another face's open edge, make it a corner of that face too."""
    starts, ends = mesh.vertices[rims.starts], mesh.vertices[rims.ends]
    found = scipy.spatial.KDTree(mesh.vertices[rims.vertices]).query_ball_point(
        (starts + ends) / 2, rims.lengths / 2 + width
    )
    edges = np.repeat(np.arange(len(found)), [len(near) for near in found])
    vertices = rims.vertices[np.concatenate(found).astype(np.int64)]
    along, gaps = _projected(mesh.vertices[vertices], starts[edges], ends[edges])
    foreign = (mesh.faces[rims.edges[edges] // 3] != vertices[:, None]).all(axis=1)
    close = np.flatnonzero(foreign & (along > 0) & (along < 1) & (gaps <= np.minimum(width, rims.reach[vertices])))
    if not len(close):
        return mesh, 0.0
    close = close[np.argsort(gaps[close], kind="stable")]
    close = close[np.unique(vertices[close], return_index=True)[1]]
    inserted: dict[int, list[int]] = defaultdict(list)
    for pair in close[np.argsort(along[close])]:
        inserted[int(rims.edges[edges[pair]])].append(int(vertices[pair]))
    split = np.unique([edge // 3 for edge in inserted])
    faces = [np.delete(mesh.faces, split, axis=0)]
    for centre, face in enumerate(split.tolist(), start=len(mesh.vertices)):
        loop = [v for side in range(3) for v in (mesh.faces[face, side], *inserted.get(3 * face + side, ()))]
        faces.append(np.column_stack([loop, np.roll(loop, -1), np.full(len(loop), centre)]))
    centres = mesh.vertices[mesh.faces[split]].mean(axis=1)
    return Mesh.of(np.vstack([mesh.vertices, centres]), np.vstack(faces)), float(gaps[close].max())


def _projected(points: Floats, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """How far along its line each point falls, and how far from it."""
    direction = ends - starts
    along = ((points - starts) * direction).sum(axis=1) / (direction**2).sum(axis=1)
    return along, np.linalg.norm(points - starts - along[:, None] * direction, axis=1)
