"""The deck edge, where freeboard is measured."""

import numpy as np
from manifold3d import Manifold
from scipy.spatial import ConvexHull

from ships.geometry.mesh import Floats, Mesh
from ships.geometry.solids import polygons, slice_outline


def deck_edge(hull: Mesh, solid: Manifold, *, depth: float, lpp: float, draught: float) -> Floats:
    """Points (n, 3) among which the lowest point of the deck edge lies at any heel and trim.

    The edge is the hull's outline at `depth`. Where the hull ends lower than that, as at a cut-down stern, it is
    the hull's own deck.
    """
    # A slice at the very top of a solid is empty.
    height = min(depth, hull.bounds[1, 2] - 1e-9 * hull.size)
    outline = np.vstack(polygons(slice_outline(solid, "z", height)))
    corners = outline[ConvexHull(outline).vertices]
    edge = np.column_stack([corners, np.full(len(corners), min(depth, hull.bounds[1, 2]))])

    areas = hull.area_vectors()
    x, _, z = (deck := hull.vertices[np.unique(hull.faces[areas[:, 2] > 0.7 * np.linalg.norm(areas, axis=1)])]).T
    beyond_outline = (x < corners[:, 0].min()) | (x > corners[:, 0].max())
    lower_deck = beyond_outline & (z > draught) & (z < depth) & (x <= lpp)
    return np.vstack([edge, deck[lower_deck]])
