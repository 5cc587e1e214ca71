"""Dimensions and form coefficients of an upright hull, on her own waterline."""

import math
from dataclasses import dataclass

from analysis.compiled import compiled_inner
from analysis.hydrostatics.stations import stations_at, wet_sections
from ships.errors import InputError
from ships.geometry.mesh import Floats, Indices, Mesh


@dataclass(frozen=True, slots=True, kw_only=True)
class Form:
    """Metres. The coefficients are on the waterline's length and breadth, and the draught at Lpp/2."""

    aft: float  # x of the waterline's ends
    fore: float
    breadth: float
    draught: float
    volume: float
    centre: float  # x of the centre of buoyancy
    midship_area: float
    waterplane_area: float
    wetted_area: float

    @property
    def length(self) -> float:
        return self.fore - self.aft

    @property
    def cb(self) -> float:
        return self.volume / (self.length * self.breadth * self.draught)

    @property
    def cm(self) -> float:
        return self.midship_area / (self.breadth * self.draught)

    @property
    def cp(self) -> float:
        return self.volume / (self.length * self.midship_area)

    @property
    def cwp(self) -> float:
        return self.waterplane_area / (self.length * self.breadth)

    @property
    def lcb(self) -> float:
        """In % of the length, forward of the waterline's middle."""
        return 100 * (self.centre - (self.aft + self.fore) / 2) / self.length


def form_of(hull: Mesh, *, lpp: float, draught: float, trim: float = 0.0) -> Form:
    slope = trim / lpp
    volume, moment, waterplane, wetted, aft, fore, breadth = _wet_integrals(
        hull.vertices, hull.faces, float(draught - trim / 2), float(slope)
    )
    midship = float(wet_sections(stations_at(hull, [lpp / 2]), draught)[0, 0])
    if not min(draught, volume, midship, breadth, fore - aft) > 0:
        raise InputError.at("draught", f"at {draught:.3g} m she has no waterline, or no midship section under water")
    return Form(
        aft=aft,
        fore=fore,
        breadth=breadth,
        draught=draught,
        volume=volume,
        centre=moment / volume,
        midship_area=midship,
        waterplane_area=waterplane,
        wetted_area=wetted,
    )


def stem_at(hull: Mesh, height: float) -> float:
    """x of the forward end of the level waterline at this height; minus infinity if there is none."""
    return _wet_integrals(hull.vertices, hull.faces, float(height), 0.0)[5]


@compiled_inner
def _wet_integrals(vertices: Floats, faces: Indices, level: float, slope: float) -> tuple[float, ...]:
    """Below z = level + slope·x, from the prisms between each wet triangle and the water. It needs no tree."""
    volume = moment = waterplane = wetted = 0.0
    aft, fore, starboard, port = math.inf, -math.inf, math.inf, -math.inf
    for face in range(len(faces)):
        i, j, k = faces[face, 0], faces[face, 1], faces[face, 2]
        a = (vertices[i, 0], vertices[i, 1], vertices[i, 2] - level - slope * vertices[i, 0])
        b = (vertices[j, 0], vertices[j, 1], vertices[j, 2] - level - slope * vertices[j, 0])
        c = (vertices[k, 0], vertices[k, 1], vertices[k, 2] - level - slope * vertices[k, 0])
        wet = (a[2] < 0) + (b[2] < 0) + (c[2] < 0)
        if wet == 0:
            continue
        ux, uy, vx, vy = b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]
        uz, vz = vertices[j, 2] - vertices[i, 2], vertices[k, 2] - vertices[i, 2]
        shadow = (ux * vy - uy * vx) / 2
        area = math.sqrt(shadow**2 + ((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2) / 4)
        share = 0.0
        if wet >= 2:
            share, height = 1.0, a[2] + b[2] + c[2]
            volume += shadow * height / 3
            moment += shadow * (a[0] * a[2] + b[0] * b[2] + c[0] * c[2] + (a[0] + b[0] + c[0]) * height) / 12
        if wet < 3:
            # The corner alone on its side of the water makes a tip, added if wet and taken off if dry.
            while (b[2] < 0) != (c[2] < 0):
                a, b, c = b, c, a
            to_b, to_c = a[2] / (a[2] - b[2]), a[2] / (a[2] - c[2])
            px, qx = a[0] + to_b * (b[0] - a[0]), a[0] + to_c * (c[0] - a[0])
            py, qy = a[1] + to_b * (b[1] - a[1]), a[1] + to_c * (c[1] - a[1])
            tip = to_b * to_c * (1.0 if wet == 1 else -1.0)
            share += tip
            volume += tip * shadow * a[2] / 3
            moment += tip * shadow * a[2] * (2 * a[0] + px + qx) / 12
            aft, fore, starboard, port = min(aft, px, qx), max(fore, px, qx), min(starboard, py, qy), max(port, py, qy)
        waterplane -= share * shadow
        wetted += share * area
    return volume, moment, waterplane, wetted, aft, fore, port - starboard
