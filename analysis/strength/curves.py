"""The load-end-shortening curves of IACS UR S11A, Annex 2, in mm and MPa.

`strain` is the shortening over the yield strain, and is above zero. Stresses are magnitudes.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ships.geometry.mesh import Floats

MODES = ("yield", "beam-column", "torsional", "web", "plate")


class Profile(NamedTuple):
    """A stiffener: clear web, and flange. A bulb is given as its equivalent angle."""

    type: str
    height: float
    web: float
    flange_width: float
    flange: float
    yield_stress: float

    @property
    def web_area(self) -> float:
        return self.height * self.web

    @property
    def flange_area(self) -> float:
        return self.flange_width * self.flange

    @property
    def area(self) -> float:
        return self.web_area + self.flange_area


class Make(NamedTuple):
    """All that an element's curve depends on. With no width it is a hard corner; with no profile, a plate panel."""

    yield_stress: float  # of the plating
    width: float = 0.0  # of the plating; a panel's short side
    thickness: float = 0.0
    span: float = 0.0  # a panel's long side
    profile: Profile | None = None

    @property
    def mean_yield(self) -> float:
        """R_eHA."""
        if self.profile is None:
            return self.yield_stress
        plate = self.width * self.thickness
        return (self.yield_stress * plate + self.profile.yield_stress * self.profile.area) / (plate + self.profile.area)


def bulb_as_angle(height: float, thickness: float, yield_stress: float) -> Profile:
    flange = height / 9.2 - 2
    widening = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
    return Profile("bulb", height - flange, thickness, widening * (thickness + height / 6.7 - 2), flange, yield_stress)


def shortening_curves(make: Make, strain: Floats, modulus: float) -> dict[str, Floats]:
    """The stress by each mode that applies. The least governs."""
    edge = np.minimum(strain, 1.0)
    if make.width == 0:
        return {"yield": edge * make.yield_stress}
    slenderness = make.width / make.thickness * np.sqrt(strain * make.yield_stress / modulus)
    effective = _effective_share(slenderness)
    if (bar := make.profile) is None:
        # The rule's bracket goes negative at small strain in a near-square panel; the effective share does not.
        aspect = make.width / make.span
        share = aspect * effective + 0.1 * (1 - aspect) * (1 + slenderness**-2) ** 2
        return {"plate": edge * make.yield_stress * np.minimum(share, 1.0)}
    plate = make.width * make.thickness
    plate_force = plate * effective * make.yield_stress
    twisting = _johnson(torsional_reference_stress(make, modulus), bar.yield_stress, strain)
    if bar.type == "flat":
        web_force = bar.area * _johnson(160_000 * (bar.web / bar.height) ** 2, bar.yield_stress, strain)
    else:
        web_share = _effective_share(bar.height / bar.web * np.sqrt(strain * bar.yield_stress / modulus))
        web_force = (web_share * bar.web_area + bar.flange_area) * bar.yield_stress
    forces = {
        "beam-column": _column_force(make, bar, slenderness, effective, strain, modulus),
        "torsional": bar.area * twisting + plate_force,
        "web": web_force + plate_force,
    }
    return {mode: edge * force / (plate + bar.area) for mode, force in forces.items()}


def torsional_reference_stress(make: Make, modulus: float) -> float:
    """σ_ET."""
    bar = make.profile
    assert bar is not None
    lever = bar.height + bar.flange / 2
    polar = bar.web_area * bar.height**2 / 3 + bar.flange_area * lever**2
    torsion = bar.height * bar.web**3 / 3 * (1 - 0.63 * bar.web / bar.height)
    if bar.type == "flat":
        warping = bar.web_area**3 / 36
    else:
        torsion += bar.flange_width * bar.flange**3 / 3 * (1 - 0.63 * bar.flange / bar.flange_width)
        warping = bar.flange_area * (lever * bar.flange_width) ** 2 / 12
        if bar.type != "tee":
            warping *= (bar.flange_area + 2.6 * bar.web_area) / bar.area
    restraint = 0.75 * make.width / make.thickness**3 + bar.height / bar.web**3
    fixation = 1 + (make.span / math.pi) ** 2 / math.sqrt(warping * restraint)
    return modulus / polar * (fixation * math.pi**2 * warping / make.span**2 + 0.385 * torsion)


def _effective_share(slenderness: Floats) -> Floats:
    return np.where(slenderness > 1.25, 2.25 / slenderness - 1.25 / slenderness**2, 1.0)


def _johnson(elastic: Floats | float, yield_stress: Floats | float, strain: Floats) -> Floats:
    load = yield_stress * strain
    return np.where(elastic <= load / 2, elastic / strain, yield_stress * (1 - load / (4 * elastic)))


def _column_force(
    make: Make, bar: Profile, slenderness: Floats, effective: Floats, strain: Floats, modulus: float
) -> Floats:
    """σ_CR1 times the whole area, before the edge function. Inertia and area take different widths of plating."""
    thickness = make.thickness
    plate = make.width * thickness / np.maximum(slenderness, 1.0)
    parts: list[tuple[Any, float, float]] = [
        (plate, thickness / 2, thickness),
        (bar.web_area, thickness + bar.height / 2, bar.height),
        (bar.flange_area, thickness + bar.height + bar.flange / 2, bar.flange),
    ]
    centroid = sum(area * level for area, level, _ in parts) / (plate + bar.area)
    inertia = sum(area * (depth**2 / 12 + (level - centroid) ** 2) for area, level, depth in parts)
    to_plate, to_top = plate * centroid, bar.area * (thickness + bar.height + bar.flange - centroid)
    yield_stress = (make.yield_stress * to_plate + bar.yield_stress * to_top) / (to_plate + to_top)
    area = bar.area + effective * make.width * thickness
    return area * _johnson(math.pi**2 * modulus * inertia / (area * make.span**2), yield_stress, strain)
