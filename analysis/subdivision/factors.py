"""The formulas of SOLAS II-1, regulations 6, 7-1 and 7-2."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Edition = Literal[2009, 2020]

PK = 11 / 12
J_MAX, J_KNUCKLE, LONGEST_DAMAGE, L_STAR = 10 / 33, 5 / 33, 60.0, 260.0
B0 = 2 * (PK / J_KNUCKLE - (1 - PK) / (J_MAX - J_KNUCKLE))
SHORTEST_CARGO_SHIP = 80.0


def required_index_cargo(*, subdivision_length_m: float) -> float:
    """R, reg. 6.2.1 and 6.2.2."""
    long_ship = 1 - 128 / (subdivision_length_m + 152)
    if subdivision_length_m > 100:
        return long_ship
    return 1 - 1 / (1 + subdivision_length_m / 100 * long_ship / (1 - long_ship))


def required_index_passenger(edition: Edition, *, subdivision_length_m: float, in_lifeboats: int, others: int) -> float:
    """R, reg. 6.2.3."""
    if edition == 2009:
        return 1 - 5000 / (subdivision_length_m + 2.5 * (in_lifeboats + 2 * others) + 15_225)
    persons = in_lifeboats + others
    if persons < 400:
        return 0.722
    if persons <= 1350:
        return persons / 7580 + 0.66923
    if persons <= 6000:
        return 0.0369 * math.log(persons + 89.048) + 0.579
    return 1 - (852.5 + 0.03875 * persons) / (persons + 5000)


class Breaches:
    """How likely a breach is to lie within given limits, reg. 7-1. x is from the aft terminal."""

    def __init__(self, *, subdivision_length_m: float, breadth_m: float) -> None:
        self.length, self.breadth = subdivision_length_m, breadth_m
        reference = min(self.length, L_STAR)
        most = min(J_MAX, LONGEST_DAMAGE / reference)
        knuckle = most / 2 + (1 - math.sqrt(1 + (1 - 2 * PK) * B0 * most + B0**2 * most**2 / 4)) / B0
        self.jm, self.jk = most * reference / self.length, knuckle * reference / self.length
        self.b12 = B0 if self.length <= L_STAR else 2 * (PK / self.jk - (1 - PK) / (self.jm - self.jk))
        self.b11 = 4 * (1 - PK) / ((self.jm - self.jk) * self.jk) - 2 * PK / self.jk**2
        self.b21 = -2 * (1 - PK) / (self.jm - self.jk) ** 2
        self.b22 = -self.b21 * self.jm

    def _short(self, j: float, upto: float) -> float:
        return -self.b11 * upto**3 / 3 + (self.b11 * j - self.b12) * upto**2 / 2 + self.b12 * j * upto

    def p(self, span_m: float, terminals: int) -> float:
        """p(x1, x2), for a stretch that touches none, one or both of the terminals."""
        j, jk = span_m / self.length, self.jk
        q = self._short(j, min(j, jk))
        if j > jk:
            jn = min(j, self.jm)
            q += (
                -self.b21 * (jn**3 - jk**3) / 3
                + (self.b21 * j - self.b22) * (jn**2 - jk**2) / 2
                + self.b22 * j * (jn - jk)
            )
        return (q, (q + j) / 2, 1.0)[terminals]

    def r(self, span_m: float, terminals: int, penetration_m: float) -> float:
        """r(x1, x2, b)."""
        j, jb = span_m / self.length, min(penetration_m, self.breadth / 2) / (15 * self.breadth)
        g1, g2 = self.b11 * jb**2 / 2 + self.b12 * jb, self._short(j, min(j, jb))
        g = (g2, (g2 + g1 * j) / 2, g1)[terminals]
        return 1 - (1 - 12 * jb * (4 - 45 * jb)) * (1 - g / self.p(span_m, terminals))

    def of_group(self, limits: Sequence[float], first: int, last: int, penetration_m: float) -> float:
        """That a breach takes exactly the zones `first` to `last` (from 0), and goes no deeper than the penetration."""

        def within(aft: int, fore: int) -> float:
            if fore < aft:
                return 0.0
            span, terminals = limits[fore + 1] - limits[aft], (aft == 0) + (fore == len(limits) - 2)
            return self.p(span, terminals) * self.r(span, terminals, penetration_m)

        return within(first, last) - within(first, last - 1) - within(first + 1, last) + within(first + 1, last - 1)


def height_factor(*, deck_m: float, draught_m: float) -> float:
    """v(H, d), reg. 7-2.6.1.1."""
    above = deck_m - draught_m
    return min(max(0.8 * above / 7.8 if above <= 7.8 else 0.8 + 0.2 * (above - 7.8) / 4.7, 0.0), 1.0)


@dataclass(frozen=True, slots=True)
class Targets:
    """The GZ [m] and range [degrees] that give a factor of 1."""

    gz: float
    range: float

    def factor(self, *, gz_max_m: float, range_deg: float) -> float:
        return (min(max(gz_max_m, 0.0) / self.gz, 1.0) * min(max(range_deg, 0.0) / self.range, 1.0)) ** 0.25


INTERMEDIATE, FINAL, FINAL_RO_RO = Targets(0.05, 7.0), Targets(0.12, 16.0), Targets(0.20, 20.0)


def heel_limits(*, passenger: bool) -> tuple[float, float]:
    """θmin and θmax [degrees], reg. 7-2.3."""
    return (7.0, 15.0) if passenger else (25.0, 30.0)


def heel_factor(heel_deg: float, *, passenger: bool) -> float:
    """K, reg. 7-2.3."""
    least, most = heel_limits(passenger=passenger)
    return math.sqrt(min(max((most - abs(heel_deg)) / (most - least), 0.0), 1.0))


def moment_factor(*, gz_max_m: float, displacement_t: float, heeling_moment_tm: float) -> float:
    """s_mom, reg. 7-2.4."""
    if heeling_moment_tm <= 0:
        return 1.0
    return min(max((gz_max_m - 0.04) * displacement_t / heeling_moment_tm, 0.0), 1.0)
