"""Survival of one flooding, at its final stage: SOLAS 90 (old II-1/8) and MARPOL Annex I, regulation 28."""

from dataclasses import dataclass

from analysis.criteria.cases import DamageCase, Rooms, Rule
from analysis.criteria.check import Check, at_least, at_most
from analysis.criteria.heeling import LAST, Heeling
from analysis.criteria.intact import crowding_moment
from analysis.criteria.upright import upright_of
from analysis.criteria.weather import GRAVITY
from analysis.hydrostatics.prepared import geometry_of
from analysis.stability.floating import Equilibrium, resting_state
from analysis.stability.loading import Load
from ships.errors import InputError
from ships.ship import Ship

MARGIN_LINE = 0.076  # m below the bulkhead deck at side
WIND_PRESSURE = 120.0  # Pa
SOLAS_90_CARGO_PERMEABILITY = 0.60
CURVE_BEYOND_REST = 45.0  # degrees; no criterion needs more
CLAUSES = {"solas-90": "SOLAS 90 II-1/8", "marpol": "MARPOL I/28.3"}


@dataclass(frozen=True, kw_only=True)
class Survival:
    flooded: list[str]
    equilibrium: Equilibrium
    checks: list[Check]
    heeling: Heeling | None

    @property
    def governing(self) -> Check:
        return min(self.checks, key=lambda check: check.slack)

    @property
    def passed(self) -> bool:
        return self.governing.passed


class DamageJudge:
    """Judges floodings of one intact load by one rule."""

    def __init__(self, ship: Ship, load: Load, rule: Rule) -> None:
        self._ship, self._load, self._rule = ship, load, rule
        self._judged: dict[tuple[Rooms, int], Survival] = {}
        self.heeling_moment = self._largest_heeling_moment() if rule == "solas-90" else 0.0

    def worst(self, case: DamageCase) -> Survival:
        """The flooding, of those that the case allows, that she survives least well."""
        return min(
            (self.survival(rooms, case.compartments) for rooms in case.floodings),
            key=lambda found: found.governing.slack,
        )

    def survival(self, rooms: Rooms, compartments: int) -> Survival:
        if (rooms, compartments) not in self._judged:
            self._judged[rooms, compartments] = self._judge(rooms, compartments)
        return self._judged[rooms, compartments]

    def _largest_heeling_moment(self) -> float:
        """Of crowding, survival craft and wind [t·m], II-1/8.2.3.4."""
        document, upright = self._ship.document, upright_of(self._ship, self._load)
        wind = 0.0 if upright is None else WIND_PRESSURE * upright.wind_area * upright.wind_lever / (1000 * GRAVITY)
        return max(crowding_moment(document), document.rules.survival_craft_moment, wind)

    def _judge(self, rooms: Rooms, compartments: int) -> Survival:
        ship, load = self._ship, self._load.copy()
        for index in rooms:
            room = ship.compartments[index]
            by_rule = (
                self._rule == "solas-90" and room.kind == "cargo" and room.permeability is None and not room.density
            )
            load.rooms[index] = (SOLAS_90_CARGO_PERMEABILITY if by_rule else room.effective_permeability, 0, 0, 0, 0, 0)
        names = [ship.compartments[index].name for index in sorted(rooms)]
        survivals = []
        for side in (1.0, -1.0):
            rest = Equilibrium.of(resting_state(geometry_of(ship), load, side))
            if rest.status == "no-convergence":
                raise InputError.at(
                    "", f"the solver did not converge with {', '.join(names)} flooded, so no verdict is given"
                )
            # Upright or lolling with no list, she could go either way.
            if rest.heel is None or side * rest.heel >= 0:
                survivals.append(self._judge_to_side(load, names, rest, side, compartments))
        return min(survivals, key=lambda found: found.governing.slack)

    def _judge_to_side(
        self, load: Load, names: list[str], rest: Equilibrium, side: float, compartments: int
    ) -> Survival:
        heeling = None
        if rest.heel is not None:
            heeling = Heeling.to_side(
                self._ship, load, side, names, min(LAST, round(abs(rest.heel)) + CURVE_BEYOND_REST)
            )
        if heeling is None or not heeling.exists:
            fate = "capsize" if rest.status == "capsize" else "founder"
            lost = at_least("afloat", f"She must not {fate}", CLAUSES[self._rule], "", 1, None)
            return Survival(flooded=names, equilibrium=rest, checks=[lost], heeling=None)
        if self._rule == "marpol":
            checks = marpol_checks(heeling, rest)
        else:
            checks = solas_90_checks(heeling, rest, compartments, self.heeling_moment / rest.displacement)
        if (clearance := heeling.least_clearance(abs(rest.heel or 0.0))) is not None:
            checks.append(at_least("openings", "Lowest opening above water", CLAUSES[self._rule], "m", 0.0, clearance))
        return Survival(flooded=names, equilibrium=rest, checks=checks, heeling=heeling)


def _end_of_range(heeling: Heeling, heel: float) -> float:
    return max(heel, min(heeling.vanishing(heel), heeling.downflooding(heel)))


def solas_90_checks(heeling: Heeling, rest: Equilibrium, compartments: int, heeling_lever: float) -> list[Check]:
    heel, clause = abs(rest.heel or 0.0), CLAUSES["solas-90"]
    end = _end_of_range(heeling, heel)
    area = heeling.area(heel, min(end, 22.0 if compartments == 1 else 27.0))
    checks = [
        at_least("range", "Range of stability", f"{clause}.2.3.1", "°", 10.0, end - heel),
        # The range should be 15°; down to 10° is allowed if the area grows in proportion.
        at_least(
            "area", "Area under GZ", f"{clause}.2.3.2", "m·rad", 0.015 * 15 / min(max(end - heel, 10.0), 15.0), area
        ),
        at_least(
            "gz", "Largest GZ", f"{clause}.2.3.3", "m", max(0.10, heeling_lever + 0.04), heeling.peak(heel, end)[1]
        ),
        at_most("heel", "Heel", f"{clause}.6.2", "°", 7.0 if compartments == 1 else 12.0, heel),
        at_least(
            "margin_line", "Freeboard, for the margin line", f"{clause}.6.3", "m", MARGIN_LINE, rest.min_freeboard
        ),
    ]
    if abs(heeling.gz(0)) < 1e-6:
        checks.append(at_least("gm", "GM in symmetrical flooding", f"{clause}.6.1", "m", 0.05, rest.upright_gm))
    return checks


def marpol_checks(heeling: Heeling, rest: Equilibrium) -> list[Check]:
    heel, clause = abs(rest.heel or 0.0), CLAUSES["marpol"]
    end = _end_of_range(heeling, heel)
    within = min(end, heel + 20)
    return [
        at_most("heel", "Heel", f"{clause}.2", "°", 30.0 if (rest.min_freeboard or 0.0) > 0 else 25.0, heel),
        at_least("range", "Range of stability", f"{clause}.3", "°", 20.0, end - heel),
        at_least("gz", "Largest GZ within 20°", f"{clause}.3", "m", 0.1, heeling.peak(heel, within)[1]),
        at_least("area", "Area under GZ within 20°", f"{clause}.3", "m·rad", 0.0175, heeling.area(heel, within)),
    ]
