"""The `hydrostatics` and `stability` kinds."""

from dataclasses import asdict
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Field, StrictBool, Tag

from analysis.hydrostatics import upright_hydrostatics
from analysis.hydrostatics.prepared import geometry_of
from analysis.hydrostatics.tree import plant
from analysis.registry import Parameters, Progress, Result, register
from analysis.stability.floating import Equilibrium, flood_water, resting_state, room_contents
from analysis.stability.least_work import least_work_curve
from analysis.stability.levers import levers_of
from analysis.stability.loading import load_of
from ships.document import Damage, Mirror, Units
from ships.errors import InputError
from ships.files import BareHull
from ships.ship import Ship
from ships.validation import Coordinate, Name, Number

NameOrDamage = Annotated[
    Annotated[Name, Tag("a name")] | Annotated[Damage, Tag("rooms")],
    Discriminator(lambda value: "rooms" if isinstance(value, dict | Damage) else "a name"),
]


def as_list(value: Any) -> Any:
    """`heels=30` and `operations=fill,discharge` on a command line mean lists."""
    if isinstance(value, str):
        return [word.strip() for word in value.split(",")]
    return [value] if isinstance(value, int | float) else value


class HydrostaticsParameters(Parameters):
    draught: Coordinate | None = Field(None, description="Waterline z [m]; the design draught by default.")
    units: Units = Field("m", description="Of a bare hull file.")
    mirror: Mirror = Field("auto", description="Whether a bare hull is one half, ending on y = 0.")

    def check(self, ship: Ship) -> None:
        for name, default in (("units", "m"), ("mirror", "auto")):
            if getattr(self, name) != default:
                raise InputError.at(name, 'applies to a bare hull; a ship file gives its own under "hull"')


class CaseParameters(Parameters):
    """A loading condition and a damage."""

    condition: Name | None = Field(None, description="The first by default.")
    scenario: NameOrDamage | None = Field(None, description="A scenario's name, or the rooms flooded and plugged.")
    loll_side: Literal["starboard", "port"] = Field("starboard", description="Where she lolls to if she has no list.")

    def check(self, ship: Ship) -> None:
        ship.condition(self.condition)
        ship.damage(self.scenario)

    @property
    def loll_sign(self) -> float:
        return 1.0 if self.loll_side == "starboard" else -1.0


class StabilityParameters(CaseParameters):
    heels: Annotated[
        tuple[Annotated[Number, Field(ge=-180, le=180)], ...], Field(max_length=3601), BeforeValidator(as_list)
    ] = Field(tuple(map(float, range(0, 61, 5))), description="Degrees, positive to starboard.")
    least_work: StrictBool = Field(False, description="Add the least-work (3D method) curve, to the side she lists.")


@register("hydrostatics", "Hydrostatics", HydrostaticsParameters, quick=True, takes_bare_hull=True)
def hydrostatics(ship: Ship | BareHull, parameters: HydrostaticsParameters, progress: Progress) -> Result:
    if isinstance(ship, Ship):
        hull, forest, notes = ship.hull, geometry_of(ship).forest, list(ship.repairs)
        draught = ship.document.design_draught
    else:
        solid = ship.solid(units=parameters.units, mirror=parameters.mirror)
        hull, forest, notes = solid.mesh, plant([solid.mesh]), list(solid.repairs)
        draught = float(hull.bounds[:, 2].mean())
        if parameters.draught is None:
            notes.append("No draught was given, so the waterline is at half the hull's height.")
    found = upright_hydrostatics(hull, forest, draught if parameters.draught is None else parameters.draught)
    if found.lcf is None:
        notes.append(f"The hull ends at z = {hull.bounds[1, 2]:g} m, so she is wholly under water.")
    result = {**asdict(found), "km": found.km, "notes": notes}
    if isinstance(ship, Ship):
        waterplane_box = ship.lpp * ship.document.breadth
        result["cb"] = found.volume / (waterplane_box * found.draught) if found.draught > 0 else None
        result["cwp"] = found.waterplane_area / waterplane_box
    return result


@register("stability", "Stability", StabilityParameters, quick=True)
def stability(ship: Ship, parameters: StabilityParameters, progress: Progress) -> Result:
    condition, damage = ship.condition(parameters.condition), ship.damage(parameters.scenario)
    geometry, load = geometry_of(ship), load_of(ship, condition, damage)
    state = resting_state(geometry, load, parameters.loll_sign)
    floating = Equilibrium.of(state)
    curve = levers_of(geometry, load, parameters.heels)
    result = {
        "condition": condition.name,
        "flooded": damage.flooded,
        "status": floating.status,
        "equilibrium": floating,
        "gz": curve.points(),
        "gz_failures": list(curve.failures.items()),
        "contents": room_contents(ship, load, state),
        "flood_water": flood_water(ship, load, state),
    }
    if parameters.least_work:
        side = -1.0 if state["heel"] < 0 else 1.0
        widest = max(map(abs, parameters.heels), default=0.0) - abs(state["heel"])
        inclinations = [2.5 * step for step in range(int(max(widest, 0) / 2.5) + 2)]
        result["least_work"] = least_work_curve(geometry, load, state, inclinations, side) if floating.afloat else []
    return result
