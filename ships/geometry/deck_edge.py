"""The deck edge, where freeboard is measured."""

import numpy as np
from manifold3d import CrossSection, Manifold

from ships.geometry.mesh import Floats, Mesh
from ships.geometry.solids import polygons, slice_outline


def deck_edge(hull: Mesh, solid: Manifold, *, depth: float, lpp: float, draught: float) -> Floats:
    """Points (n, 3) among which the lowest point of the deck edge lies at any heel and trim.

    The edge is the hull's outline at `depth`. Where the hull ends lower than that, as at a well or a cut-down stern,
    it is the hull's own deck.
    """
    # A slice at the very top of a solid is empty.
    height = min(depth, hull.bounds[1, 2] - 1e-9 * hull.size)
    outline = np.vstack(rings := polygons(slice_outline(solid, "z", height)))
    corners = np.vstack(CrossSection.hull_points(outline).to_polygons())
    edge = np.column_stack([corners, np.full(len(corners), min(depth, hull.bounds[1, 2]))])

    x, _, z = hull.triangles.mean(axis=1).T
    ranges = np.array([(ring[:, 0].min(), ring[:, 0].max()) for ring in rings])
    upward = np.flatnonzero(
        (hull.area_vectors()[:, 2] > 0.7 * hull.face_areas) & (z > draught) & (z < height) & (x <= lpp)
    )
    uncovered = ~((ranges[:, 0] <= x[upward, None]) & (x[upward, None] <= ranges[:, 1])).any(axis=1)
    lower_deck = hull.vertices[np.unique(hull.faces[upward[uncovered]])]
    return np.vstack([edge, lower_deck[lower_deck[:, 2] > draught]])
