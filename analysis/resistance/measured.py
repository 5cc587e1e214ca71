"""The inputs of Holtrop and Mennen's method, measured from the hull where she floats."""

import math

import numpy as np

from analysis.hydrostatics.form import stem_at
from analysis.hydrostatics.stations import stations_at, wet_sections
from analysis.resistance.holtrop import Holtrop
from analysis.waves.afloat import Calm
from ships.ship import Ship

TRANSOM_FROM = (0.005, 0.01)  # of the length, forward of the waterline's end, so as to clear a raked transom
ENTRANCE_BETWEEN = (0.06, 0.01)  # of the length abaft the stem, whose own shape the method leaves out
HIGHEST_BULB = 0.6  # its centre, over the forward draught


def measured_inputs(calm: Calm) -> Holtrop:
    ship, form = calm.ship, calm.form
    heights = np.linspace(ship.document.design_draught, _above_any_bulb(ship), 3).tolist()
    # Where a bulb breaks the surface, the stem is the notch above it.
    stem = min(form.fore, ship.lpp, *(end for z in heights if (end := stem_at(ship.hull, z)) > 0.9 * ship.lpp))
    far, near = (share * form.length for share in ENTRANCE_BETWEEN)
    x = np.sort([*(form.aft + share * form.length for share in TRANSOM_FROM), stem - far, stem - near, stem])
    levels = calm.draught + calm.trim * (x / ship.lpp - 0.5)
    areas, moments, breadths = wet_sections(stations_at(ship.hull, x), levels).tolist()
    # A blunt bow has already spread by the nearer station, so the chord from the stem is the steeper.
    entrance = max((breadths[2] - breadths[3]) / (far - near), breadths[2] / far)
    forward_draught = calm.draught + calm.trim / 2
    bulb = areas[4] if areas[4] > 1e-4 * form.midship_area and _is_bulbous(ship, stem) else 0.0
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
        entrance_angle=math.degrees(math.atan(entrance / 2)),
        bulb_area=bulb,
        # A sonar dome's centre lies below the baseline.
        bulb_height=min(max(moments[4] / bulb, 0.0), HIGHEST_BULB * forward_draught) if bulb else 0.0,
        # Carried back to the waterline's end, or a stern that runs out to nothing would seem to have a transom.
        transom_area=min(max(2 * areas[0] - areas[1], 0.0), areas[0]),
        water_density=calm.load.water_density,
    )


def _above_any_bulb(ship: Ship) -> float:
    return min(1.4 * ship.document.design_draught, 0.99 * ship.document.depth)


def _is_bulbous(ship: Ship, x: float) -> bool:
    """Whether the section narrows to half its breadth or less on the way up, as a plain stem does not."""
    hull, top = ship.hull, _above_any_bulb(ship)
    breadths = wet_sections(stations_at(hull, np.full(24, x)), np.linspace(hull.bounds[0, 2], top, 24))[2]
    return bool((breadths < np.maximum.accumulate(breadths) / 2).any())
