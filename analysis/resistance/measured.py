"""The inputs of Holtrop and Mennen's method, measured from the hull where she floats."""

import math

import numpy as np

from analysis.hydrostatics.stations import stations_at, wet_sections
from analysis.resistance.holtrop import Holtrop
from analysis.waves.afloat import Calm

TRANSOM_AT = 0.005  # of the length, forward of the waterline's end, so as to clear a raked transom
ENTRANCE_BETWEEN = (0.06, 0.01)  # of the length abaft the stem, whose own rounding the method leaves out
HIGHEST_BULB = 0.6  # its centre, over the forward draught


def measured_inputs(calm: Calm) -> Holtrop:
    ship, form = calm.ship, calm.form
    stem = min(form.fore, ship.lpp)
    x = np.array([form.aft + TRANSOM_AT * form.length, *(stem - np.array(ENTRANCE_BETWEEN) * form.length), stem])
    levels = calm.draught + calm.trim * (x / ship.lpp - 0.5)
    areas, moments, breadths = wet_sections(stations_at(ship.hull, x), levels).tolist()
    forward_draught = calm.draught + calm.trim / 2
    bulb = areas[3] if areas[3] > 1e-4 * form.midship_area and _is_bulbous(calm, stem) else 0.0
    return Holtrop(
        length=form.length,
        breadth=form.breadth,
        draught=form.draught,
        forward_draught=forward_draught,
        volume=form.volume,
        lcb=form.lcb,
        cm=form.cm,
        cwp=form.cwp,
        wetted_area=form.wetted_area,
        entrance_angle=max(math.degrees(math.atan2((breadths[1] - breadths[2]) / 2, x[2] - x[1])), 1.0),
        bulb_area=bulb,
        # A sonar dome's centre lies below the baseline.
        bulb_height=min(max(moments[3] / bulb, 0.0), HIGHEST_BULB * forward_draught) if bulb else 0.0,
        transom_area=areas[0],
        water_density=calm.load.water_density,
    )


def _is_bulbous(calm: Calm, x: float) -> bool:
    """Whether the section narrows to half its breadth or less on the way up, as a plain stem does not."""
    hull, top = calm.ship.hull, min(1.3 * calm.ship.document.design_draught, 0.99 * calm.ship.document.depth)
    breadths = wet_sections(stations_at(hull, np.full(24, x)), np.linspace(hull.bounds[0, 2], top, 24))[2]
    return bool((breadths < np.maximum.accumulate(breadths) / 2).any())
