"""Carrying a ship file over to a varied hull: every position in it moves with the hull."""

from collections.abc import Callable
from typing import Any

from ships.document import ShipDocument
from ships.limits import Limits

Json = dict[str, Any]
Move = Callable[[float], float]

_AXIS_OF = {"x": "x", "x0": "x", "x1": "x", "y": "y", "z": "z", "z0": "z", "z1": "z"}
_PLACED_LISTS = ("bulkheads", "decks", "openings", "draught_marks", "windage")


def refitted(document: ShipDocument, scale: tuple[float, float, float], move_station: Move) -> Json:
    """The ship file with its sizes scaled, and its stations moved with the hull's sections. Masses are only scaled.

    Scantlings and the bounds of a subdivision search belong to the old hull, and are left out.
    """
    (long, wide, deep), limits, moved = scale, Limits(document), document.as_json()
    moves: dict[str, Move] = {"x": move_station, "y": lambda y: y * wide, "z": lambda z: z * deep}

    def limit(value: Any, axis: str) -> Any:
        if isinstance(value, str) and value.strip().startswith("#") and value not in surfaces:
            value = limits.station(value)
        return value if value is None or isinstance(value, str) else moves[axis](value)

    def place(item: Json, **axes: str) -> None:
        item.update({key: limit(item[key], axis) for key, axis in (axes or _AXIS_OF).items() if key in item})

    def stretch(item: Json, **factors: float) -> None:
        item.update({key: item[key] * factor for key, factor in factors.items() if item.get(key) is not None})

    surfaces = {bulkhead.name for bulkhead in document.bulkheads} | {deck.name for deck in document.decks}
    moved["hull"] = {"file": "hull.obj", "mirror": False}
    moved.pop("sections", None)
    stretch(moved, lpp=long, breadth=wide, depth=deep, design_draught=deep, frame_spacing=long)
    stretch(moved.get("rules", {}), length=long, bilge_keel_area=long, crowding_lever=wide)
    for item in (item for key in _PLACED_LISTS for item in moved.get(key, ())):
        place(item)
    for room in moved.get("compartments", ()):
        if room.get("boxes"):
            room["boxes"] = [[*map(limit, box, "xxyyzz")] for box in room["boxes"]]
        if room.get("sounding_point"):
            room["sounding_point"] = [*map(limit, room["sounding_point"], "xy")]
    for mass in (mass for condition in moved.get("conditions", ()) for mass in condition["masses"]):
        for item in (mass, *mass.get("stowages", ())):
            stretch(item, x=long, y=wide, z=deep)
        if mass.get("extent"):
            mass["extent"] = [end * long for end in mass["extent"]]
    for scenario in moved.get("scenarios", ()):
        scenario.pop("tear", None)
    if subdivision := moved.get("subdivision"):
        subdivision.pop("search", None)
        subdivision["zone_limits"] = [limit(value, "x") for value in subdivision.get("zone_limits", ())]
        place(subdivision, aft_terminal="x", forward_terminal="x", collision_bulkhead="x")
        stretch(subdivision, length=long)
        for name in ("deepest", "partial", "light"):
            stretch(subdivision[name], draught=deep, kg=deep, trim=deep)
        for route in subdivision.get("escape_routes", ()):
            place(route, deck="z", x0="x", x1="x", y="y")
    return moved


def reweigh(condition: Json, mass: float, centre: list[float]) -> None:
    """Scale and shift a condition's solid masses together, to this total and centre."""
    masses = condition["masses"]
    total = sum(item["mass"] for item in masses)
    shifts = [
        at - sum(item["mass"] * item.get(axis, 0.0) for item in masses) / total
        for axis, at in zip("xyz", centre, strict=True)
    ]
    for item in masses:
        item["mass"] *= mass / total
        for placed in (item, *item.get("stowages", ())):
            placed.update({axis: placed.get(axis, 0.0) + shift for axis, shift in zip("xyz", shifts, strict=True)})
        if item.get("extent"):
            item["extent"] = [end + shifts[0] for end in item["extent"]]
