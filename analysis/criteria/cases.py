"""The damage cases that SOLAS 90 and MARPOL prescribe, generated from her bulkheads."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Literal

import numpy as np
from manifold3d import CrossSection, Manifold

from ships.geometry.rebuild import Slicer, extremes
from ships.geometry.solids import box_solid
from ships.limits import Limits
from ships.ship import Ship

Rule = Literal["solas-90", "marpol"]
Place = Literal["starboard", "port", "bottom", "raking"]
Rooms = frozenset[int]

TOUCH = 1e-4  # of Lpp: a damage must go this far into a room to breach it
SHELL_ONLY = 0.01  # of the breadth: the penetration of the least damage
WATERLINE_POINTS = 17  # in each zone


@dataclass(frozen=True, kw_only=True)
class DamageCase:
    """One place of damage, with every set of rooms that it or a lesser damage there could flood."""

    kind: Place
    zones: tuple[int, int]  # the first and the last, from 1 at the stern
    compartments: int  # a zone shorter than the damage does not count
    required: bool
    floodings: tuple[Rooms, ...]


def zone_limits(ship: Ship) -> list[float]:
    """Her ends, her named transverse bulkheads, and wherever else no room under the bulkhead deck runs across."""
    document, limits, hair = ship.document, Limits(ship.document), TOUCH * ship.lpp
    stations = [limits.station(bulkhead.x) for bulkhead in document.bulkheads if bulkhead.x is not None]
    low = [mesh.bounds[:, 0] for mesh in ship.rooms if mesh.bounds[0, 2] < document.depth - hair]
    under_deck = ship.hull.vertices[ship.hull.vertices[:, 2] <= document.depth, 0]
    boxes = {limit for room in ship.compartments for box in room.boxes for limit in limits.box(box)[:2]}
    ends = [x for x in np.ravel(low).tolist() if under_deck.min() + hair < x < under_deck.max() - hair]
    walls = [x for x in ends if sum(abs(x - other) < hair for other in (*ends, *boxes)) > 1]
    stations += [x for x in walls if not any(aft + hair < x < fore - hair for aft, fore in low)]
    aft, fore = ship.hull.bounds[:, 0].tolist()
    inner = sorted(x for x in stations if aft + hair < x < fore - hair)
    return [aft, *(x for before, x in pairwise([aft, *inner]) if x - before > hair), fore]


def side_damage(rule: Rule, *, length_m: float, breadth_m: float) -> tuple[float, float]:
    """Length and penetration [m]: SOLAS 90 II-1/8.4, MARPOL I/28.2.1."""
    if rule == "solas-90":
        return min(3 + 0.03 * length_m, 11.0), breadth_m / 5
    return min(length_m ** (2 / 3) / 3, 14.5), min(breadth_m / 5, 11.5)


def damage_cases(ship: Ship, rule: Rule) -> list[DamageCase]:
    return [case for case in _Generator(ship, rule).cases() if case.floodings]


class _Generator:
    def __init__(self, ship: Ship, rule: Rule) -> None:
        self._ship, self._rule, self._document = ship, rule, ship.document
        self._limits, self._hair = zone_limits(ship), TOUCH * ship.lpp
        self._length, self._depth = side_damage(rule, length_m=ship.lpp, breadth_m=ship.document.breadth)
        self._slicer = Slicer(ship.hull)
        self._breached = cache(self._breached_from_the_side)

    def cases(self) -> Iterator[DamageCase]:
        count = len(self._limits) - 1
        for first in range(count):
            for last in range(first, count):
                if self._limits[last] - self._limits[first + 1] >= self._length:
                    break
                zones = range(first, last + 1)
                counted = (
                    zone in (0, count - 1) or self._limits[zone + 1] - self._limits[zone] >= self._length
                    for zone in zones
                )
                compartments = min(max(sum(counted), 1), 2)
                floodings: dict[Place, Iterator[Rooms]] = {
                    "starboard": self._side(zones, -1),
                    "port": self._side(zones, 1),
                }
                if self._rule == "marpol":
                    floodings["bottom"] = self._bottom(zones)
                for kind, found in floodings.items():
                    yield self._case(kind, zones, compartments, self._required(zones, compartments), found)
        if self._rule == "marpol" and (deadweight := self._document.rules.deadweight or 0) >= 20_000:
            aft = self._ship.lpp * (0.4 if deadweight >= 75_000 else 0.6)  # MARPOL I/28.2.3
            zones = range(int(np.searchsorted(self._limits, aft, side="right")) - 1, count)
            outer_hull = min(0.2, self._document.breadth / 100)
            yield self._case(
                "raking",
                zones,
                2,
                True,
                self._from_below(aft, self._limits[-1], self._document.breadth / 3, outer_hull),
            )

    def _case(
        self, kind: Place, zones: range, compartments: int, required: bool, floodings: Iterator[Rooms]
    ) -> DamageCase:
        distinct = sorted(set(floodings) - {frozenset()}, key=lambda rooms: (-len(rooms), sorted(rooms)))
        return DamageCase(
            kind=kind,
            zones=(zones[0] + 1, zones[-1] + 1),
            compartments=compartments,
            required=required,
            floodings=tuple(distinct),
        )

    def _required(self, zones: range, compartments: int) -> bool:
        if self._rule == "solas-90":
            return compartments <= self._document.rules.compartment_standard
        # MARPOL I/28.1. A bulkhead too close to the next does not count, so a damage there spans both zones.
        lengths = [self._limits[zone + 1] - self._limits[zone] for zone in zones]
        machinery = [self._is_machinery_space(zone) for zone in zones]
        if self._ship.lpp > 225:
            return True
        if self._ship.lpp > 150:
            return all(machinery) or not any(machinery)
        return not any(machinery) and sum(length >= self._length for length in lengths) <= 1

    def _is_machinery_space(self, zone: int) -> bool:
        """Whether an aft zone is mostly machinery."""
        aft, fore = self._limits[zone : zone + 2]
        rooms = [
            (r.kind, m.volume)
            for r, m in zip(self._ship.compartments, self._ship.rooms, strict=True)
            if aft < m.centroid[0] < fore
        ]
        share = sum(volume if kind == "machinery" else -volume for kind, volume in rooms)
        return share > 0 and (aft + fore) / 2 < self._ship.lpp / 2

    def _side(self, zones: range, side: int) -> Iterator[Rooms]:
        """From the baseline up without limit; then sparing rooms under each deck below water, or over each above."""
        waterline = self._document.design_draught
        for depth in (self._depth, SHELL_ONLY * self._document.breadth):
            spans = [span for zone in zones for span in self._breached(zone, side, depth)]
            floors = {-np.inf, *(round(top, 3) for _, _, top in spans if top < waterline)}
            ceilings = {np.inf, *(round(bottom, 3) for _, bottom, _ in spans if bottom > waterline)}
            for floor in floors:
                for ceiling in ceilings:
                    yield frozenset(
                        room
                        for room, bottom, top in spans
                        if top > floor + self._hair and bottom < ceiling - self._hair
                    )

    def _breached_from_the_side(self, zone: int, side: int, depth: float) -> list[tuple[int, float, float]]:
        """Each room reached, with the heights between which it is. Depth is from the shell at the design waterline."""
        along = np.linspace(self._limits[zone] + self._hair, self._limits[zone + 1] - self._hair, WATERLINE_POINTS)
        level = np.array([self._document.design_draught])
        shell = np.nan_to_num([extremes(self._slicer.segments(x), 1, level)[side > 0][0] * side for x in along])
        # The damage stops at the centreline, so that a narrow end does not flood the other side's tanks.
        inboard = np.column_stack([along, side * np.maximum(shell - depth + self._hair, self._hair)])
        far = side * 2 * self._document.breadth
        outline = np.vstack([inboard, [[along[-1], far], [along[0], far]]])[::side]
        keel, top = self._ship.hull.bounds[:, 2]
        damage = CrossSection([np.ascontiguousarray(outline)]).extrude(top - keel + 2).translate((0, 0, keel - 1))
        hits = (
            (index, self._ship.room_solids[index] ^ damage) for index in rooms_near(self._ship, damage.bounding_box())
        )
        return [
            (index, hit.bounding_box()[2], hit.bounding_box()[5]) for index, hit in hits if hit.volume() > self._hair**3
        ]

    def _bottom(self, zones: range) -> Iterator[Rooms]:
        """MARPOL I/28.2.2."""
        aft, fore, breadth = self._limits[zones[0]], self._limits[zones[-1] + 1], self._document.breadth
        forward = fore > 0.7 * self._ship.lpp
        inner = self._limits[zones[-1]] - self._limits[zones[0] + 1]
        if inner < min(self._length, 14.5 if forward else 5.0):
            for height in (min(breadth / 15, 6.0), min(0.2, breadth / 100)):
                yield from self._from_below(aft, fore, min(breadth / 6, 10.0 if forward else 5.0), height)

    def _from_below(self, aft: float, fore: float, width: float, height: float) -> Iterator[Rooms]:
        """A damage of this width at every place across her bottom where it floods something new."""
        boxes = {
            index: hit.bounding_box()
            for index, hit in hits_of_box(self._ship, [aft, fore, -np.inf, np.inf, -np.inf, height])
        }
        edges = np.unique([[box[1] - width, box[4]] for box in boxes.values()]) if boxes else np.zeros(0)
        for start in (edges[1:] + edges[:-1]) / 2:
            yield frozenset(
                i for i, box in boxes.items() if box[1] < start + width - self._hair and box[4] > start + self._hair
            )


def rooms_near(ship: Ship, bounding_box: tuple[float, ...]) -> list[int]:
    low, high = np.reshape(bounding_box, (2, 3))
    return [i for i, mesh in enumerate(ship.rooms) if (mesh.bounds[0] < high).all() and (mesh.bounds[1] > low).all()]


def hits_of_box(ship: Ship, box: list[float]) -> list[tuple[int, Manifold]]:
    """Each room that the box [x0, x1, y0, y1, z0, z1] goes into, not merely touches, with the part inside it."""
    hair, (low, high) = TOUCH * ship.lpp, ship.hull.bounds
    inside = np.clip(box, np.repeat(low - 1, 2), np.repeat(high + 1, 2)) + [hair, -hair] * 3
    if not (inside[::2] < inside[1::2]).all():
        return []
    solid = box_solid(inside.tolist())
    hits = ((index, ship.room_solids[index] ^ solid) for index in rooms_near(ship, solid.bounding_box()))
    return [(index, hit) for index, hit in hits if hit.volume() > hair**3]
