"""Lists of compartments, masses, openings, plates and soundings, read from tables."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from ships.document import Compartment, Mass, Opening
from ships.errors import InputError, Problem
from ships.files.drawn import METRES_PER_UNIT
from ships.files.tables import Row, Table, is_number, split_unit
from ships.soundings import Reading
from ships.structure import Plate
from ships.validation import Strict

HEADER_WITHIN = 30  # rows
NOT_GIVEN = ("", "-", "–", "—", "n/a", "na")
BOX = ("x0", "x1", "y0", "y1", "z0", "z1")

LENGTH = {"": 1.0, **METRES_PER_UNIT}
SCANTLING = {"": 1.0, **{unit: 1000 * metres for unit, metres in METRES_PER_UNIT.items()}}
STRESS = {"": 1.0, "mpa": 1.0, "n/mm2": 1.0, "ksi": 6.894757, "kgf/mm2": 9.80665}
MASS = {"": 1.0, "t": 1.0, "kg": 1e-3, "lt": 1.0160469088, "lb": 4.5359237e-4}
SHARE = {"": 1.0, "%": 0.01}
DENSITY = {"": 1.0, "t/m3": 1.0, "g/cm3": 1.0, "kg/l": 1.0, "kg/m3": 1e-3}
VOLUME = {"": 1.0, "m3": 1.0, "l": 1e-3, "ft3": 0.3048**3}
FLOW = {"": 1.0, "m3/h": 1.0, "m3/hr": 1.0, "m3/min": 60.0, "l/min": 0.06, "l/s": 3.6}

_YES_OR_NO = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_KINDS = {
    "ballast": "wb|wbt|sw|swb|water ballast|ballast water|sea water|salt water",
    "fuel": "fo|hfo|mdo|mgo|do|fuel oil|diesel|diesel oil",
    "lubricating-oil": "lo|lube oil|lub oil",
    "fresh-water": "fw|freshwater|potable water",
    "cargo": "hold|cargo hold",
    "ro-ro": "roro",
    "machinery": "engine room",
    "stores": "store",
    "void": "cofferdam|void space",
}

_PROFILES = {"tee": "t|t bar|tee bar", "angle": "l|ia|angle bar", "flat": "fb|flat bar", "bulb": "hp|bulb flat"}
_STIFFENER_KEYS = ("type", "height", "web", "flange_width", "flange", "stiffener_yield", "spacing", "first", "side")

Values = dict[str, Any]


@dataclass(frozen=True)
class Column:
    names: str  # other headings for it, parted by |
    units: Mapping[str, float] | None = None  # None for text
    required: bool = False
    or_text: bool = False  # a frame or a surface's name will do


@dataclass(frozen=True)
class Listing:
    model: type[Strict]
    columns: dict[str, Column]
    finish: Callable[[Values], Values] = field(default=lambda values: values)


def _compartment(values: Values) -> Values:
    box = [values.pop(key) for key in BOX]
    if "kind" in values:
        kind = " ".join(re.sub(r"[-_.]", " ", values["kind"].casefold()).split()).removesuffix(" tank")
        values["kind"] = next(
            (name for name, others in _KINDS.items() if kind in others.split("|")), kind.replace(" ", "-")
        )
    if "counterflood" in values:
        values["counterflood"] = _YES_OR_NO.get(values["counterflood"].casefold(), values["counterflood"])
    return {**values, "boxes": [box]}


def _mass(values: Values) -> Values:
    extent = [values.pop(key, None) for key in ("from", "to")]
    if "jettison" in values:
        values["jettison"] = _YES_OR_NO.get(values["jettison"].casefold(), values["jettison"])
    return values if extent == [None, None] else {**values, "extent": extent}


def _plate(values: Values) -> Values:
    ends = {key: [values.pop(f"y{end}"), values.pop(f"z{end}")] for end, key in enumerate(("from", "to"))}
    bars = {key.removeprefix("stiffener_"): values.pop(key) for key in _STIFFENER_KEYS if key in values}
    # Tables fill the cells that do not apply with zeros.
    bars = {key: value for key, value in bars.items() if value != 0 or key == "first"}
    values = {key: value for key, value in values.items() if value != 0 or key not in ("radius", "span")}
    if "side" in bars:
        bars["side"] = bars["side"].casefold()
    if words := " ".join(re.sub(r"[-_.]", " ", bars.get("type", "")).casefold().split()):
        bars["type"] = next((name for name, others in _PROFILES.items() if words in others.split("|")), words)
    bare = words == "none" or not bars.keys() - {"first", "side"}
    return {**values, **ends, **({} if bare else {"stiffeners": bars})}


def _plate_end(axis: str, end: int) -> Column:
    words = ("from", "start") if end == 0 else ("to", "end")
    return Column("|".join(f"{word} {axis}|{axis} {word}" for word in words), LENGTH, required=True)


def _limit(axis: str, end: int, words: str) -> Column:
    spellings = ("{a} min|{a}min|min {a}|{a} from|from {a}|{a} start", "{a} max|{a}max|max {a}|{a} to|to {a}|{a} end")[
        end
    ]
    return Column(f"{spellings.format(a=axis)}|{words}", LENGTH, required=True, or_text=True)


_PLACE = {
    "x": Column("lcg|xg|x cg", LENGTH, required=True),
    "y": Column("tcg|yg|y cg", LENGTH),
    "z": Column("vcg|kg|zg|z cg", LENGTH, required=True),
}
LISTINGS = {
    "compartments": Listing(
        Compartment,
        {
            "name": Column("compartment|tank|room|space|tank name|compartment name", required=True),
            "kind": Column("type|category|use"),
            "x0": _limit("x", 0, "aft|x aft|aft limit|from"),
            "x1": _limit("x", 1, "fore|forward|fwd|x fore|x fwd|x forward|forward limit|to"),
            "y0": _limit("y", 0, "starboard|stbd|y starboard|y stbd"),
            "y1": _limit("y", 1, "port|y port"),
            "z0": _limit("z", 0, "bottom|lower|z bottom"),
            "z1": _limit("z", 1, "top|upper|z top"),
            "permeability": Column("perm|mu|μ", SHARE),
            "liquid": Column("fluid|contents"),
            "density": Column("rho|ρ|sg|specific gravity", DENSITY),
            "pump_rate": Column("pump|pumping rate", FLOW),
            "flood_rate": Column("flooding rate", FLOW),
            "counterflood": Column("counter flood"),
        },
        _compartment,
    ),
    "masses": Listing(
        Mass,
        {
            "name": Column("item|description|load|item name", required=True),
            "mass": Column("weight|w", MASS, required=True),
            **_PLACE,
            "from": Column("aft|x0|x aft|x min|extent from|extent aft", LENGTH),
            "to": Column("fore|forward|fwd|x1|x fore|x fwd|x max|extent to|extent fore", LENGTH),
            "jettison": Column("may jettison"),
        },
        _mass,
    ),
    "openings": Listing(
        Opening,
        {
            "name": Column("opening|description", required=True),
            "kind": Column("type|closure"),
            **{axis: Column("", LENGTH, required=True) for axis in "xyz"},
            "room": Column("leads into|compartment"),
        },
    ),
    "plates": Listing(
        Plate,
        {
            "name": Column("plate|strake|member|plate name"),
            **{f"{axis}{end}": _plate_end(axis, end) for axis in "yz" for end in (0, 1)},
            "thickness": Column("t|tp|plate thickness", SCANTLING, required=True),
            "yield": Column("yield stress|steel|grade|material|reh|steel or yield", STRESS, True, or_text=True),
            "radius": Column("r", LENGTH),
            "span": Column("frame spacing|web spacing", LENGTH),
            "corrosion": Column("tc|corrosion addition", SCANTLING),
            "type": Column("stiffener|stiffener type|profile"),
            "height": Column("hw|web height", SCANTLING),
            "web": Column("tw|web thickness", SCANTLING),
            "flange_width": Column("bf|flange breadth", SCANTLING),
            "flange": Column("tf|flange thickness", SCANTLING),
            "stiffener_yield": Column("stiffener steel|stiffener grade", STRESS, or_text=True),
            "spacing": Column("s|stiffener spacing", LENGTH),
            "first": Column("first at|offset", LENGTH),
            "side": Column("standing"),
        },
        _plate,
    ),
    "soundings": Listing(
        Reading,
        {
            "tank": Column("name|compartment|tank name", required=True),
            "sounding": Column("level|depth", LENGTH),
            "ullage": Column("", LENGTH),
            "fill": Column("filling|full", SHARE),
            "volume": Column("", VOLUME),
        },
    ),
}


@dataclass(frozen=True)
class Listed:
    items: list[Values]  # as the ship file holds them
    notes: list[str]


def read_list(table: Table, what: str) -> Listed:
    """Raises InputError with every faulty row. Rows of one compartment's name are the boxes of one room."""
    listing = LISTINGS[what]
    header, found, body = _header(table, listing)
    ignored = [
        cell for n, cell in enumerate(header.cells) if cell and n not in {column for column, _ in found.values()}
    ]
    notes = [*table.notes, *([f"These columns were not used: {', '.join(ignored)}."] if ignored else [])]
    items: list[Values] = []
    problems: list[Problem] = []
    for row in body:
        first = next(cell for cell in row.cells if cell).casefold()
        remark = sum(map(bool, row.cells)) == 1
        unread = what == "soundings" and all(row[at] in NOT_GIVEN for key, (at, _) in found.items() if key != "tank")
        if (
            remark
            or unread
            or row.cells == header.cells
            or re.fullmatch(r"(grand |sub ?-?)?totals?\b.*|.* total:?|sum:?|[-=: ]+", first)
        ):
            notes.append(f'Row {row.number} ("{first:.30}") was passed over.')
            continue
        try:
            if len(row.cells) > len(header.cells):
                raise InputError.at(
                    table.place(row), "has more cells than the header; is there a delimiter within a cell?"
                )
            _add(items, _item(table, row, header, found, listing), table.place(row))
        except InputError as error:
            problems += error.problems
    for total in _unnamed_totals(items):
        items.remove(total)
        notes.append(f'"{total["name"]}" is the sum of other rows, and was passed over.')
    if problems or not items:
        raise InputError(*problems or [Problem(table.name, "has no rows under its header")])
    return Listed(items, notes)


def _unnamed_totals(items: list[Values]) -> Iterator[Values]:
    """A row called Deadweight or Displacement may be a mass of its own, or the sum of the rows next to it."""
    named = [
        item
        for item in items
        if "mass" in item and re.match(r"dead ?weight|dwt|displacement|light ?(ship|weight)", item["name"].casefold())
    ]
    for item in named:
        at = items.index(item)
        for others in (items[:at][::-1], items[at + 1 :]):
            sums = list(accumulate(other["mass"] for other in others))[1:]
            if any(abs(total - item["mass"]) <= 1e-3 * total for total in sums):
                yield item
                break


def _add(items: list[Values], item: Values, place: str) -> None:
    earlier = next((other for other in items if other["name"] == item["name"]), None) if "boxes" in item else None
    if earlier is None:
        items.append(item)
    elif differing := [key for key in item if key != "boxes" and earlier.get(key) != item[key]]:
        raise InputError.at(place, f'"{item["name"]}" is listed above with another {differing[0]}')
    else:
        earlier["boxes"] += item["boxes"]


def _matches(row: Row, listing: Listing) -> Iterator[tuple[str, int, str]]:
    headings = [split_unit(cell) for cell in row.cells]
    # Some count a box's limits from 1.
    from_one = {"y2", "z2"} <= {words for words, _ in headings}
    for position, (words, unit) in enumerate(headings):
        words = f"{words[0]}{int(words[1]) - 1}" if from_one and re.fullmatch("[xyz][12]", words) else words
        for key, column in listing.columns.items():
            if words and words in (key.replace("_", " "), *column.names.split("|")):
                yield key, position, unit


def _header(table: Table, listing: Listing) -> tuple[Row, dict[str, tuple[int, str]], list[Row]]:
    """The header, each known column's position and unit, and the rows below."""
    header = max(table.rows[:HEADER_WITHIN], key=lambda row: len(list(_matches(row, listing))))
    found: dict[str, tuple[int, str]] = {}
    for key, position, unit in _matches(header, listing):
        if key in found:
            raise InputError.at(
                table.place(header), f'"{header[found[key][0]]}" and "{header[position]}" both give {key}'
            )
        found[key] = (position, unit)
    if missing := [key for key, column in listing.columns.items() if column.required and key not in found]:
        raise InputError.at(
            table.place(header), f"no header with the column{'s' * (len(missing) > 1)} {', '.join(missing)} was found"
        )
    body = table.rows[table.rows.index(header) + 1 :]
    below = (
        {key: split_unit(f"({body[0][position].strip('()[]')})")[1] for key, (position, _) in found.items()}
        if body
        else {}
    )
    if any(below.values()) and all(unit in (listing.columns[key].units or ("",)) for key, unit in below.items()):
        found, body = {key: (position, below[key] or unit) for key, (position, unit) in found.items()}, body[1:]
    for key, (position, unit) in found.items():
        found[key] = (position, unit or table.unit_in_title(header, listing.columns[key].units or ()))
        if (units := listing.columns[key].units) and unit not in units:
            raise InputError.at(
                table.place(header, header[position]), f"the unit must be one of {', '.join(filter(None, units))}"
            )
    return header, found, body


def _item(table: Table, row: Row, header: Row, found: dict[str, tuple[int, str]], listing: Listing) -> Values:
    values: Values = {}
    for key, (position, unit) in found.items():
        column, cell = listing.columns[key], row[position]
        try:
            if cell and (cell.casefold() not in NOT_GIVEN or (column.required and column.units is None)):
                values[key] = _value(table, cell, column, unit)
            elif column.required:
                raise ValueError("is empty")
        except ValueError as error:
            raise InputError.at(table.place(row, header[position]), str(error)) from None
    try:
        return listing.model.parse(listing.finish(values)).as_json()
    except InputError as error:
        raise InputError(
            *(Problem(table.place(row, problem.place), problem.cause) for problem in error.problems)
        ) from None


def _value(table: Table, cell: str, column: Column, unit: str) -> Any:
    if column.units is None:
        return str(cell)
    if (
        (tagged := re.fullmatch(r"(.*\d)\s*(%|[a-z]+)", cell.casefold()))
        and tagged[2] in column.units
        and is_number(tagged[1])
    ):
        cell, unit = tagged[1], tagged[2]
    if column.or_text and not is_number(cell):
        if frame := re.fullmatch(r"(?:#|fr\.?|frame)\s*(-?\d[-+\d.,\s]*)", cell.casefold()):
            return "#" + frame[1].replace(",", ".").replace(" ", "")
        if (
            cell[0] != "#"
            and any(letter.isalpha() for letter in cell)
            and cell.casefold().lstrip("+-") not in ("nan", "inf", "infinity")
        ):
            return "shell" if cell.casefold() == "shell" else str(cell)
    return float(f"{table.number(cell) * column.units[unit]:.12g}")
