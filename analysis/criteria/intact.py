"""The general and passenger-ship criteria of the 2008 IS Code, Part A, joined with the weather criterion."""

import math
from dataclasses import dataclass

from analysis.criteria.check import Check, at_least, at_most
from analysis.criteria.heeling import LAST, Heeling
from analysis.criteria.upright import Upright, upright_of
from analysis.criteria.weather import GRAVITY, Weather, weather_checks, weather_of, weather_warnings
from analysis.stability.loading import Load
from ships.document import ShipDocument
from ships.ship import Ship

KNOT = 1852 / 3600  # m/s
PERSON = 0.075  # t
CROWDING_LEVER = 0.45  # of the breadth, as in SOLAS II-1/7-2.4.1.1


@dataclass(frozen=True, kw_only=True)
class IntactVerdict:
    """Each check is to the side on which it is worse; the curve and weather are those of the worse side in all."""

    checks: list[Check]
    upright: Upright | None = None
    heeling: Heeling | None = None
    weather: Weather | None = None

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)


def judge_intact(ship: Ship, load: Load) -> IntactVerdict:
    upright, sides = upright_of(ship, load), Heeling.both_sides(ship, load)
    if upright is None or upright.draught <= 0 or not all(side.exists for side in sides):
        return IntactVerdict(checks=[at_least("afloat", "She floats", "IS Code A/2.1", "", 1, None)])
    judged = []
    for heeling in sides:
        weather = weather_of(heeling, upright)
        checks = [
            *general_checks(heeling, upright.gm),
            *weather_checks(heeling, weather),
            *passenger_checks(heeling, upright),
        ]
        if (clearance := heeling.least_clearance(heeling.rest() or 0.0)) is not None:
            checks.append(
                at_least("openings", "Lowest opening above water at rest", "IS Code A/2.2.1", "m", 0.0, clearance)
            )
        judged.append((checks, heeling, weather))
    _, heeling, weather = min(judged, key=lambda side: sorted(round(check.slack, 5) for check in side[0]))
    worse = [min(pair, key=lambda check: check.slack) for pair in zip(judged[0][0], judged[1][0], strict=True)]
    return IntactVerdict(checks=worse, upright=upright, heeling=heeling, weather=weather)


def general_checks(heeling: Heeling, gm: float) -> list[Check]:
    """A/2.2."""
    end, areas = min(40.0, heeling.downflooding()), "IS Code A/2.2.1"
    return [
        at_least("area_30", "Area under GZ to 30°", areas, "m·rad", 0.055, heeling.area(0, 30)),
        at_least("area_40", "Area to 40° or downflooding", areas, "m·rad", 0.090, heeling.area(0, end)),
        at_least("area_30_40", "Area from 30° to 40° or downflooding", areas, "m·rad", 0.030, heeling.area(30, end)),
        at_least("gz_30", "Largest GZ at 30° or more", "IS Code A/2.2.2", "m", 0.20, heeling.peak(30, LAST)[1]),
        at_least("peak_angle", "Angle of the largest GZ", "IS Code A/2.2.3", "°", 25.0, heeling.peak(0, LAST)[0]),
        at_least("gm", "Initial GM", "IS Code A/2.2.4", "m", 0.15, gm),
    ]


def crowding_moment(document: ShipDocument) -> float:
    """[t·m]"""
    return PERSON * document.rules.passengers * (document.rules.crowding_lever or CROWDING_LEVER * document.breadth)


def turning_lever(*, speed_kn: float, waterline_length_m: float, kg_m: float, draught_m: float) -> float:
    """[m], from MR of A/3.1.2."""
    return 0.200 * (speed_kn * KNOT) ** 2 / waterline_length_m * (kg_m - draught_m / 2) / GRAVITY


def passenger_checks(heeling: Heeling, upright: Upright) -> list[Check]:
    """A/3.1. Both levers are taken as constant with heel."""
    document = heeling.ship.document
    if document.rules.ship_type != "passenger":
        return []
    crowding = heeling.rest(crowding_moment(document) / upright.displacement)
    checks = [at_most("crowding", "Heel from passengers crowding", "IS Code A/3.1.1", "°", 10.0, crowding)]
    if (speed := document.rules.service_speed) is not None:
        lever = turning_lever(
            speed_kn=speed, waterline_length_m=upright.waterline_length, kg_m=upright.kg, draught_m=upright.draught
        )
        checks.append(at_most("turning", "Heel in a turn", "IS Code A/3.1.2", "°", 10.0, heeling.rest(abs(lever))))
    return checks


def data_warnings(document: ShipDocument) -> list[str]:
    """What the model lacks, that would make the criteria harder to meet."""
    rules, passenger = document.rules, document.rules.ship_type == "passenger"
    lacking = {
        "She has no openings, so downflooding limits nothing.": not document.openings,
        "She has no windage, so the wind meets her hull alone.": not document.windage,
        "She has no service speed, so heel in a turn is not checked.": passenger and rules.service_speed is None,
        "Her number of passengers is 0, so crowding heels her by nothing.": passenger and not rules.passengers,
    }
    return [words for words, applies in lacking.items() if applies]


def intact_report(ship: Ship, load: Load) -> dict[str, object]:
    verdict = judge_intact(ship, load)
    heeling, upright, weather = verdict.heeling, verdict.upright, verdict.weather
    report = {"passed": verdict.passed, "checks": verdict.checks, "upright": upright, "weather": weather}
    if heeling is None or upright is None or weather is None:
        return {**report, "side": None, "gz": [], "downflooding_angle": None, "deck_edge_angle": None, "warnings": []}
    return {
        **report,
        "side": "starboard" if heeling.side > 0 else "port",
        "gz": heeling.points(start=-math.ceil(weather.roll + 5)),
        "downflooding_angle": angle if math.isfinite(angle := heeling.downflooding()) else None,
        "deck_edge_angle": heeling.deck_edge_immersion(),
        "warnings": [*data_warnings(ship.document), *weather_warnings(ship.document.breadth, upright, weather)],
    }
