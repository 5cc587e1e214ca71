"""The rules' checks of a section: UR S7 and S11, and CSR Pt 1, Ch 5, Secs 2 and 3. Moments in kN·m."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import Field

from analysis.criteria.check import Check, at_least, at_most
from analysis.strength.girder import solved
from analysis.strength.properties import inertias
from analysis.strength.rule_loads import RuleShip
from analysis.strength.tearing import TornSection, boxes_of, tear_out
from ships.geometry.mesh import Floats
from ships.structure import Tear
from ships.validation import Positive, Strict

Factor = Annotated[Positive, Field(le=10)]
SENSES = ("hogging", "sagging")
UPRIGHT = np.array([0.0, 180.0])
MATERIAL_FACTORS = ((235, 315, 355, 390), (1.0, 0.78, 0.72, 0.68))


class Factors(Strict):
    """Partial safety factors. docs/strength.md says which are unchecked against the rule's text."""

    still_water: Factor = Field(1.0, description="γ_S.")
    wave: Factor = Field(1.2, description="γ_W.")
    heading: Factor = Field(1.05, description="f_β at sea.")
    material: Factor = Field(1.1, description="γ_M.")
    double_bottom: Factor = Field(1.1, description="γ_DB in hogging; 1.25 for a BC-A bulk carrier's empty holds.")
    flooded_wave: Factor = Field(0.8, description="f_p of a flooded ship.")
    residual_still_water: Factor = Field(1.1, description="γ_SD.")
    residual_wave: Factor = Field(0.67, description="γ_WD.")
    residual: Factor = Field(1.0, description="γ_RD.")
    collision_axis: Factor = Field(1.1, description="C_NA for a collision.")


@dataclass(frozen=True, slots=True, kw_only=True)
class DesignMoments:
    """Magnitudes, hogging then sagging, at the section."""

    permissible: Floats  # in still water
    loaded: Floats  # the largest of her own intact conditions
    wave: Floats


def design_moments(whole: TornSection, rule: RuleShip, own: list[float]) -> DesignMoments:
    """Unless the section states them, the permissible moments are the rule's least or her own, whichever are larger."""
    section, x = whole.section, np.array([whole.section.x])
    loaded = np.array([max([0.0, *own]), -min([0.0, *own])])
    usual = np.maximum(np.abs(np.concatenate(rule.least_still_water(x))), loaded)
    stated = (section.permissible_hogging, section.permissible_sagging)
    return DesignMoments(
        permissible=np.array([found if given is None else given for given, found in zip(stated, usual, strict=True)]),
        loaded=loaded,
        wave=np.abs([rule.wave_hogging(x)[0], rule.wave_sagging(x)[0]]),
    )


def elastic_checks(whole: TornSection, rule: RuleShip, moments: DesignMoments) -> Iterator[Check]:
    """On net scantlings, so the least modulus and inertia are the CSR's: 0.9 of UR S7's and S11's."""
    elements, outline = whole.intact, whole.outline
    inertia, axis = inertias(elements)[0], elements.centroid.imag
    amidships = abs(whole.section.x - rule.aft_end - rule.length / 2) <= 0.2 * rule.length
    least = 0.9 * rule.size * (rule.block + 0.7)
    plates = elements.pieces[~elements.pieces["stiffener"]]
    heights = (plates["start"].imag + plates["end"].imag) / 2
    for name, level in (("deck", outline.deck), ("keel", outline.keel)):
        distance = np.abs(heights - level)
        weakest = plates["yield"][distance <= distance.min() + 0.02 * (outline.deck - outline.keel)].min()
        k, modulus = float(np.interp(weakest, *MATERIAL_FACTORS)), inertia / max(abs(level - axis), 1e-9)
        k *= max(1.0, 235 / weakest)
        if amidships:
            yield at_least(
                f"modulus_{name}", f"Modulus at the {name}", "CSR Ch 5, Sec 1", "m³", k * least / 1e6, modulus
            )
        stress = float((moments.permissible + moments.wave).max()) / modulus / 1000
        yield at_most(f"stress_{name}", f"Stress at the {name}", "CSR Ch 5, Sec 1", "MPa", 190 / k, stress)
    if amidships:
        yield at_least("inertia", "Moment of inertia", "CSR Ch 5, Sec 1", "m⁴", 3e-8 * least * rule.length, inertia)


def intact_checks(whole: TornSection, moments: DesignMoments, factors: Factors, tanker: bool) -> Iterator[Check]:
    carried = solved(whole, UPRIGHT, turning=False) / (factors.material * np.array([factors.double_bottom, 1.0]))
    load = factors.still_water * moments.permissible + factors.wave * factors.heading * moments.wave
    yield from _both_senses("intact", "Intact", "CSR Ch 5, Sec 2", load, carried)
    if tanker:
        laden = factors.still_water * moments.loaded[1] + 1.3 * factors.heading * moments.wave[1]
        yield at_least("laden_sagging", "Intact, sagging at full load", "CSR Ch 5, Sec 2", "kN·m", laden, carried[1])


def flooded_checks(whole: TornSection, moments: DesignMoments, factors: Factors, moment: float) -> Iterator[Check]:
    """The flooded ship's own still-water `moment`, on her intact section."""
    load = factors.still_water * np.array([moment, -moment]) + factors.wave * factors.flooded_wave * moments.wave
    carried = solved(whole, UPRIGHT, turning=False) / factors.material
    yield from _both_senses("flooded", "As flooded", "CSR Ch 5, Sec 2", load.clip(min=0), carried)


def residual_checks(whole: TornSection, moments: DesignMoments, factors: Factors) -> Iterator[Check]:
    """With the axis held level, since C_NA stands for its turning. Each sense takes its own worst position."""
    load = factors.residual_still_water * moments.permissible + factors.residual_wave * moments.wave
    for kind, axis_factor in (("collision", factors.collision_axis), ("grounding", 1.0)):
        try:
            left = [tear_out(whole.intact, box, False)[0] for box in boxes_of(Tear.parse(kind), whole.outline)]
        except ValueError:
            carried = np.zeros(2)  # no girder is left
        else:
            each = [solved(replace(whole, elements=part), UPRIGHT, turning=False) for part in left]
            carried = np.min(each, axis=0) / (factors.residual * axis_factor)
        yield from _both_senses(kind, f"After {kind}", "CSR Ch 5, Sec 3", load, carried)


def _both_senses(key: str, name: str, clause: str, load: Floats, carried: Floats) -> Iterator[Check]:
    for sense, required, attained in zip(SENSES, load.tolist(), carried.tolist(), strict=True):
        yield at_least(f"{key}_{sense}", f"{name}, {sense}", clause, "kN·m", required, attained)
