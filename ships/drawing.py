"""What the compartment map and the 3D view draw, sliced from the real solids. Metres, in the ship's axes."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold

from ships.geometry.solids import polygons, silhouette, slice_outline, to_mesh
from ships.limits import Limits
from ships.ship import Ship

FINENESS = 1e-4  # of Lpp: detail below this cannot be seen
OFF_CENTRE = 1e-4  # of the breadth, so that a slice misses a centreline bulkhead
MOST_TRIANGLES_SHOWN = 30_000

Outline = list[list[list[float]]]


def general_arrangement(ship: Ship) -> dict[str, Any]:
    """A profile on the centreline, and as few deck plans as show every room."""
    document, limits = ship.document, Limits(ship.document)
    profile = _view(ship, "y", OFF_CENTRE * document.breadth)
    return {
        "lpp": ship.lpp,
        "depth": document.depth,
        "design_draught": document.design_draught,
        "frame_spacing": document.frame_spacing,
        "bounds": ship.hull.bounds.tolist(),
        "bulkheads": [limits.station(bulkhead.x) for bulkhead in document.bulkheads if bulkhead.x is not None],
        "rooms": [
            {
                "name": room.name,
                "kind": room.kind,
                "liquid": room.effective_liquid,
                "permeability": room.effective_permeability,
                "volume": mesh.volume,
                "capacity": capacity,
                "centre": mesh.centroid.tolist(),
                "bounds": mesh.bounds.tolist(),
            }
            for room, mesh, capacity in zip(ship.compartments, ship.rooms, ship.capacities, strict=True)
        ],
        "profile": {**profile, "hull": hull_profile(ship)},
        "plans": [_view(ship, "z", height) for height in _plan_heights(ship, set(profile["rooms"]))],
    }


def hull_profile(ship: Ship) -> Outline:
    return _outline(ship, silhouette(ship.hull_solid, "y"))


def cross_section(ship: Ship, x: float) -> dict[str, Any]:
    aft, fore = ship.hull.bounds[:, 0]
    return _view(ship, "x", float(np.clip(x, aft + FINENESS * ship.lpp, fore - FINENESS * ship.lpp)))


def surfaces(ship: Ship) -> dict[str, Any]:
    """Triangles of the hull and of each room, thinned where there are more than a browser needs."""

    def surface(solid: Manifold) -> dict[str, Any]:
        tolerance = FINENESS * ship.lpp
        while solid.num_tri() > MOST_TRIANGLES_SHOWN and tolerance < 0.01 * ship.lpp:
            solid, tolerance = solid.simplify(tolerance), 2 * tolerance
        mesh = to_mesh(solid)
        return {"vertices": mesh.vertices.T.round(_digits(ship)).tolist(), "faces": mesh.faces.T.tolist()}

    return {
        "hull": surface(ship.hull_solid),
        "rooms": [surface(solid) for solid in ship.room_solids],
        "lines": _lines(ship),
    }


def _lines(ship: Ship) -> list[list[list[float]]]:
    """Stations, the design waterline, the deck edge and the centreline, each as lists of x, y and z."""
    top = ship.hull.bounds[1, 2] - FINENESS * ship.lpp
    cuts = [("x", float(x)) for x in np.linspace(0, ship.lpp, 21)] + [("y", OFF_CENTRE * ship.document.breadth)]
    cuts += [("z", z) for z in {ship.document.design_draught, min(ship.document.depth, top), top}]
    return [
        np.insert([*ring, ring[0]], "xyz".index(axis), position, axis=1).T.tolist()
        for axis, position in cuts
        for ring in _outline(ship, slice_outline(ship.hull_solid, axis, position))
    ]


def _digits(ship: Ship) -> int:
    return math.ceil(-math.log10(FINENESS * ship.lpp)) + 1


def _outline(ship: Ship, section: CrossSection) -> Outline:
    return [ring.round(_digits(ship)).tolist() for ring in polygons(section.simplify(FINENESS * ship.lpp / 4))]


def _view(ship: Ship, axis: str, position: float) -> dict[str, Any]:
    """The hull and the rooms, by index, where a plane cuts them."""
    column = "xyz".index(axis)
    crossed = [i for i, mesh in enumerate(ship.rooms) if mesh.bounds[0, column] <= position < mesh.bounds[1, column]]
    outlines = {index: _outline(ship, slice_outline(ship.room_solids[index], axis, position)) for index in crossed}
    return {
        "position": position,
        "hull": _outline(ship, slice_outline(ship.hull_solid, axis, position)),
        "rooms": {index: outline for index, outline in outlines.items() if outline},
    }


def _plan_heights(ship: Ship, in_profile: set[int]) -> list[float]:
    spans = np.reshape([mesh.bounds[:, 2] for mesh in ship.rooms], (-1, 2))
    levels = np.unique(spans.round(_digits(ship)))
    layers = sorted(pairwise(levels.tolist()), key=lambda layer: layer[0] - layer[1])
    cut_at = {
        middle: set(np.flatnonzero((spans[:, 0] < middle) & (middle < spans[:, 1])).tolist())
        for middle in ((low + high) / 2 for low, high in layers)
    }
    unseen, heights = set(range(len(spans))), []
    while cut_at and (cut := cut_at[height := max(cut_at, key=lambda z: len(cut_at[z] & unseen))]) & unseen:
        # One or two more rooms that the profile already shows are not worth a plan.
        if len(cut & unseen) > 2 or not cut & unseen <= in_profile:
            heights.append(height)
        unseen -= cut
    return sorted(heights, reverse=True) or [ship.document.design_draught]
