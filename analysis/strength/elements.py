"""A divided section: its steel as thin rectangles, and the elements that they make up. Points are y + iz [m]."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.hydrostatics.tree import Records
from analysis.strength.curves import MODES, Make, shortening_curves
from ships.geometry.mesh import Floats, Indices

PIECE = np.dtype(
    [
        ("element", "i8"),
        ("start", "c16"),
        ("end", "c16"),
        ("thickness", "f8"),
        ("yield", "f8"),
        ("plate", "i8"),
        ("stiffener", "?"),
        ("joints", "i8", 2),
    ]
)
STEPS_TO_YIELD = 100  # between the rows of a table, so that the corner at yield falls on one
LAST_ROW = 1200


class Tables(NamedTuple):
    """A row for each make of element: its stress in compression, over its yield stress, at even steps of strain."""

    makes: list[Make]
    shares: Floats
    modes: NDArray[np.int8]  # of MODES
    yield_stress: Floats


def tabulate(makes: list[Make], modulus: float) -> Tables:
    strain = np.arange(1, LAST_ROW + 1) / STEPS_TO_YIELD
    shares, modes = np.zeros((len(makes), LAST_ROW + 1)), np.zeros((len(makes), LAST_ROW + 1), np.int8)
    for row, make in enumerate(makes):
        curves = shortening_curves(make, strain, modulus)
        stresses = np.array(list(curves.values()))
        shares[row, 1:] = stresses.min(axis=0) / make.mean_yield
        modes[row, 1:] = np.array([MODES.index(mode) for mode in curves])[stresses.argmin(axis=0)]
    return Tables(makes, shares, modes, np.array([make.mean_yield for make in makes]))


class Fibres(NamedTuple):
    """What the compiled solver reads: each element as an area at its centroid, measured from the section's."""

    y: Floats
    z: Floats
    force: Floats  # at yield [kN]
    per_strain: Floats  # 1 / its yield strain
    curve: Indices
    shares: Floats


@dataclass(frozen=True, eq=False)
class Elements:
    pieces: Records
    anchors: NDArray[np.complex128]  # the stiffener's foot or the junction; NaN for a strip
    curves: Indices  # each element's row of the tables
    torn_curves: Indices  # the same once its anchor is lost
    tables: Tables
    modulus: float

    @cached_property
    def piece_areas(self) -> Floats:
        return np.abs(self.pieces["end"] - self.pieces["start"]) * self.pieces["thickness"] / 1000

    @cached_property
    def areas(self) -> Floats:
        return self._summed(1.0)

    @cached_property
    def centres(self) -> NDArray[np.complex128]:
        middles = (self.pieces["start"] + self.pieces["end"]) / 2
        return np.asarray(self._summed(middles.real) + 1j * self._summed(middles.imag), complex) / self.areas

    @cached_property
    def centroid(self) -> complex:
        return complex(self.centres @ self.areas / self.areas.sum())

    @cached_property
    def kinds(self) -> list[str]:
        makes = [self.tables.makes[row] for row in self.curves.tolist()]
        return ["stiffener" if make.profile else "plate" if make.width else "corner" for make in makes]

    @cached_property
    def yield_stress(self) -> Floats:
        return self.tables.yield_stress[self.curves]

    def fibres(self, *, buckling: bool = True) -> Fibres:
        offsets, stress = self.centres - self.centroid, self.yield_stress
        plastic = np.minimum(np.arange(LAST_ROW + 1) / STEPS_TO_YIELD, 1.0)[None]
        curves = (self.curves, self.tables.shares) if buckling else (np.zeros_like(self.curves), plastic)
        return Fibres(
            offsets.real.copy(), offsets.imag.copy(), 1000 * stress * self.areas, self.modulus / stress, *curves
        )

    def _summed(self, values: Floats | float) -> Floats:
        return np.bincount(self.pieces["element"], self.piece_areas * values, len(self.curves)).astype(np.float64)
