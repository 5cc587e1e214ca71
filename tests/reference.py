"""An independent, slow solver: solid Boolean cuts and general root finders. It shares no code with the kernel."""

import math

import numpy as np
from scipy.optimize import brentq, fsolve


def upward(heel_deg, trim_slope):
    up = np.array([-trim_slope, math.tan(math.radians(heel_deg)), 1.0])
    return up / np.linalg.norm(up)


def below(solid, up, level):
    """Volume and first moments of the part of a solid with up·p < level."""
    surface = solid.trim_by_plane(tuple(-up), -level).to_mesh64()
    corners = np.asarray(surface.vert_properties)[:, :3][np.asarray(surface.tri_verts, dtype=int)]
    volumes = np.linalg.det(corners) / 6
    return np.array([volumes.sum(), *(volumes @ corners.sum(axis=1) / 4)])


def forces(ship, up, level, condition, flooded=(), fills=None):
    """Buoyancy and weight, each as a mass and three moments."""
    buoyancy = below(ship.hull_solid, up, level)
    weight = sum(mass.mass * np.array([1, mass.x, mass.y, mass.z]) for mass in condition.masses)
    for room, solid in zip(ship.compartments, ship.room_solids, strict=True):
        if room.name in flooded:
            buoyancy -= room.effective_permeability * below(solid, up, level)
        elif fill := (condition.fills if fills is None else fills).get(room.name, 0):
            top = 1e3 if fill > 1 - 1e-9 else brentq(_overfill, -1e2, 1e2, (solid, up, fill), xtol=1e-10)
            weight += room.effective_permeability * room.liquid_density(condition.water_density) * below(solid, up, top)
    return condition.water_density * buoyancy, weight


def _overfill(level, solid, up, fill):
    return below(solid, up, level)[0] - fill * solid.volume()


def floating(ship, flooded=(), fills=None, heel_guess=0.0):
    """Draught, heel and trim in the first condition."""

    def imbalance(unknowns):
        draught, heel, trim = unknowns
        up = upward(heel, trim / ship.lpp)
        buoyancy, weight = forces(ship, up, up @ [ship.lpp / 2, 0, draught], ship.condition(), flooded, fills)
        lever = np.cross(buoyancy[1:] / buoyancy[0] - weight[1:] / weight[0], up)
        return [10 * (buoyancy[0] / weight[0] - 1), *lever[:2]]

    return fsolve(imbalance, [ship.document.design_draught, heel_guess + 0.01, -0.01], epsfcn=1e-8, xtol=1e-7)
