import math
from dataclasses import replace

import numpy as np
import pytest

from analysis.resistance.holtrop import Holtrop, estimated_entrance_angle, estimated_wetted_area
from project.kinds import compute
from ships.geometry.solids import box_solid, to_mesh, to_solid
from tests.builders import SEA, box_ship, ship_around, wigley_mesh

KNOT = 1852 / 3600


def from_particulars(entrance_angle=None, **given):
    hull = Holtrop(**given, wetted_area=0, entrance_angle=0)
    angle = entrance_angle or estimated_entrance_angle(hull)
    return replace(hull, wetted_area=estimated_wetted_area(hull), entrance_angle=angle)


def test_the_worked_example_of_1982():
    sizes = {"length": 205, "breadth": 32, "draught": 10, "forward_draught": 10, "volume": 37500, "lcb": -0.75}
    ends = {"bulb_area": 20, "bulb_height": 4, "transom_area": 16, "appendage_area": 50, "stern": 10}
    hull = from_particulars(**sizes, **ends, cm=0.98, cwp=0.75)
    found = hull.at(25 * KNOT, 1982)
    shape = (hull.run_length, hull.wetted_area, hull.entrance_angle, hull.form_factor(1982))
    assert shape == pytest.approx((81.385, 7381.45, 12.08, 1.156), rel=5e-4)
    assert (found.friction, found.appendages, found.waves) == pytest.approx((869.63, 8.83, 557.11), rel=1e-3)
    assert (found.bulb, found.transom, found.correlation) == pytest.approx((0.049, 0, 221.98), rel=0.01)
    assert found.total == pytest.approx(1793.26, rel=2e-3)
    assert hull.at(25 * KNOT, 1984).total == pytest.approx(1813.84, rel=1e-4)
    assert hull.outside_range(25 * KNOT) is None and "Fn is 0.57" in hull.outside_range(50 * KNOT)


def test_the_worked_example_of_1984():
    sizes = {"length": 50, "breadth": 12, "draught": 3.2, "forward_draught": 3.1, "volume": 900, "lcb": -4.5}
    hull = from_particulars(25, **sizes, cm=0.78, cwp=0.8, transom_area=10, appendage_area=50, appendage_factor=3)
    found = [hull.at(knots * KNOT, 1984) for knots in range(25, 36, 2)]
    assert (hull.wetted_area, hull.form_factor(1984)) == pytest.approx((584.9, 1.297), rel=5e-4)
    assert [parts.waves for parts in found] == pytest.approx([475, 512, 539, 564, 590, 618], abs=0.6)
    assert [parts.total for parts in found] == pytest.approx([662, 715, 756, 807, 864, 925], rel=0.01)
    for froude in (0.4, 0.55):
        slower, faster = (hull.at((froude + step) * math.sqrt(9.81 * 50), 1984).waves for step in (-1e-7, 1e-7))
        assert slower == pytest.approx(faster, rel=1e-5)


def test_the_c11_like_ship_is_within_three_percent_of_the_paper():
    found = compute("resistance", "c11")
    assert found["speed"] == 25 and found["total"] == pytest.approx(2445, rel=0.03) and found["in_range"]
    assert found["total"] == pytest.approx(sum(found["components"].values()))
    assert 20 < found["measured"]["bulb_area"] < 45 and found["curve"][0]["total"] == 0
    bare = compute("resistance", "c11", inputs={"bulb_area": 0})
    assert bare["components"]["waves"] > found["components"]["waves"] and bare["measured"] == found["measured"]


def afloat_at_five_metres(solid, lpp):
    wet = to_mesh(solid.trim_by_plane((0, 0, -1), -5))
    masses = [{"name": "Ship", "mass": SEA * wet.volume, "x": float(wet.centroid[0]), "z": 3}]
    return ship_around(to_mesh(solid), lpp=lpp, breadth=10, depth=9, draught=5, masses=masses)


def test_inputs_are_measured_from_the_hull():
    wigley = to_solid(wigley_mesh(100, 10, 5, 101, 31))
    plain = compute("resistance", afloat_at_five_metres(wigley, 100))["measured"]
    slope = 20 * 0.06 * 0.94 / 6
    assert [plain[key] for key in ("length", "breadth", "volume", "cm", "cwp", "entrance_angle")] == pytest.approx(
        [100, 10, 4 / 9 * 5000, 2 / 3, 2 / 3, np.degrees(np.arctan(slope))], rel=1e-3
    )
    assert (plain["lcb"], plain["bulb_area"]) == pytest.approx((0, 0), abs=0.02) and plain["transom_area"] < 0.02
    # Cut off at a quarter of her length, with a box for a bulb.
    altered = (wigley + box_solid([90, 104, -1, 1, 1, 3])).trim_by_plane((1, 0, 0), 25).translate((-25, 0, 0))
    found = compute("resistance", afloat_at_five_metres(altered, 75))["measured"]
    assert [found[key] for key in ("bulb_area", "bulb_height", "transom_area")] == pytest.approx([4, 2, 25], rel=0.002)


def test_a_bulb_that_breaks_the_surface_is_found_at_the_stem_above_it():
    hull = to_solid(wigley_mesh(100, 10, 5, 41, 11)) + box_solid([90, 104, -1, 1, 2, 5.5])
    found = compute("resistance", afloat_at_five_metres(hull, 104))["measured"]
    assert (found["length"], found["bulb_area"]) == pytest.approx((104, 6), rel=1e-3)


def test_a_box_has_no_resistance_by_this_method_and_is_told_so():
    found = compute("resistance", box_ship(), speed=8)
    assert found["total"] is None and not found["in_range"] and "Cp is 1.000" in found["warnings"][0]
    assert found["measured"]["wetted_area"] == pytest.approx(100 * 20 + 2 * 5 * 120)
