"""The checks that a curator sees on a ship that is offered to the library."""

from collections.abc import Iterator
from dataclasses import dataclass

from analysis.stability.floating import equilibrium
from ships.errors import InputError
from ships.geometry.topology import open_rims
from ships.ship import Ship


@dataclass(frozen=True, slots=True)
class Finding:
    title: str
    passed: bool
    detail: str


def soundness(ship: Ship) -> Iterator[Finding]:
    holes, volume = len(open_rims(ship.hull)), ship.hull.volume
    closed = (
        f"{len(ship.hull.faces):,} triangles enclose {volume:,.0f} m³, after {len(ship.repairs)} repairs on import."
    )
    yield Finding("The hull is closed", not holes and volume > 0, f"It has {holes} holes." if holes else closed)
    faults = "; ".join(map(str, ship.faults))
    yield Finding("No rooms overlap", not faults, faults or f"All {len(ship.compartments)} lie apart, within the hull.")
    if not ship.document.conditions:
        yield Finding("She has a loading condition", False, "Without one, nothing shows that she floats.")
    for condition in ship.document.conditions:
        yield Finding(f"She floats in “{condition.name}”", *_floats(ship, condition.name))


def _floats(ship: Ship, condition: str) -> tuple[bool, str]:
    try:
        state = equilibrium(ship, condition)
    except InputError as error:
        return False, str(error)
    if state.heel is None or state.min_freeboard is None:
        return False, state.summary
    figures = f"Draught {state.draught:.2f} m, heel {abs(state.heel):.1f}°, GM {state.gm:.2f} m."
    if state.min_freeboard < 0:
        return False, f"Her deck edge is under water. {figures}"
    return (
        True,
        f"{state.summary} At her angle of loll: {figures[0].lower()}{figures[1:]}"
        if state.status == "loll"
        else figures,
    )
