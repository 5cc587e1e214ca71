"""A parent hull's own mesh, reshaped until it measures what was asked."""

from dataclasses import dataclass

import numpy as np

from analysis.hydrostatics.form import Form, form_of
from analysis.hydrostatics.stations import gauss_points, stations_at, wet_sections
from ships.errors import InputError
from ships.geometry.lackenby import BILGE_RANGE, HalfBody, lifted, share_out
from ships.geometry.mesh import Floats, Mesh

VARIABLES = ("lwl", "breadth", "draught", "cb", "cm")
TOLERANCE = 1e-5  # aimed at, on Cm, Cp and LCB/Lwl
PROMISED = 1e-3  # beyond which the variation is refused
LEAST_BILGE = 1e-4  # change of Cm for each unit of slackening
LEAST_TAPER = 1e-3  # Lackenby's A


@dataclass(frozen=True, slots=True, kw_only=True)
class Dimensions:
    """At the design draught and level trim, in metres. The breadth and the coefficients are the waterline's."""

    lwl: float
    breadth: float
    draught: float
    cb: float
    cm: float
    lcb: float  # % of Lwl, forward of its middle

    @classmethod
    def of(cls, form: Form) -> "Dimensions":
        return cls(lwl=form.length, breadth=form.breadth, draught=form.draught, cb=form.cb, cm=form.cm, lcb=form.lcb)


@dataclass(frozen=True, kw_only=True)
class Variant:
    hull: Mesh
    form: Form  # as measured on it
    scale: tuple[float, float, float]
    fullness: tuple[float, float]  # δφ forward and aft


class ParentHull:
    def __init__(self, hull: Mesh, *, lpp: float, draught: float, keep_parallel_body: bool = False) -> None:
        self.hull, self.lpp, self.draught = hull, lpp, draught
        self.form = form = form_of(hull, lpp=lpp, draught=draught)
        self._middle, self._half = (form.aft + form.fore) / 2, form.length / 2
        x, _ = gauss_points(form.aft, form.fore, 100)
        areas = wet_sections(stations_at(hull, x), draught)[0] / form.midship_area
        outward = (x[100:] - self._middle) / self._half
        self._fore, self._aft = (
            HalfBody.of(outward, half, keep_parallel=keep_parallel_body) for half in (areas[100:], areas[99::-1])
        )
        self.can_shift = min(self._fore.a, self._aft.a) > LEAST_TAPER
        keel = stations_at(hull, [lpp / 2]).segments[:, 1].min()
        along, _, up = hull.vertices.T
        ratios = np.interp(along, x, areas)
        self._lift = (draught - keel) * lifted((up - keel) / (draught - keel), ratios)
        self._shifts = self._unit_shifts(along)
        self._bilge_effect = (form.cm - self._measure(self._shaped(0.5, (0.0, 0.0))).cm) / 0.5

    @property
    def cm_range(self) -> tuple[float, float]:
        """What can be reached without folding the bilge, with a little in hand."""
        effect = 0.9 * self._bilge_effect if self._bilge_effect > LEAST_BILGE else 0.0
        return self.form.cm - effect * BILGE_RANGE[1], self.form.cm - effect * BILGE_RANGE[0]

    def varied(self, target: Dimensions) -> Variant:
        """Cm first, then Lackenby's shift to Cp and LCB, over again until all hold; then scaled to size."""
        slackening, fullness, vertices, form = 0.0, (0.0, 0.0), self.hull.vertices, self.form
        for _ in range(30):
            if self._miss(form, target) < TOLERANCE:
                break
            if abs(form.cm - target.cm) > TOLERANCE / 4 and self._bilge_effect > LEAST_BILGE:
                slackening += (form.cm - target.cm) / self._bilge_effect
            if self.can_shift:
                more = share_out(self._fore, self._aft, target.cb / target.cm - form.cp, (target.lcb - form.lcb) / 50)
                fullness = (fullness[0] + more[0], fullness[1] + more[1])
            self._require_order(slackening, fullness, target)
            vertices = self._shaped(slackening, fullness)
            form = self._measure(vertices)
        if self._miss(form, target) > PROMISED:
            nearest = f"the nearest has Cb {form.cb:.4f}, Cm {form.cm:.4f} and LCB {form.lcb:.2f} %"
            place = "cm" if abs(form.cm / target.cm - 1) > PROMISED else "cb"
            raise InputError.at(place, f"her hull has too little bilge or taper to be given this form; {nearest}")
        scale = (target.lwl / form.length, target.breadth / form.breadth, target.draught / form.draught)
        hull = Mesh.of(vertices * scale, self.hull.faces)
        measured = form_of(hull, lpp=self.lpp * scale[0], draught=target.draught)
        return Variant(hull=hull, form=measured, scale=scale, fullness=fullness)

    def moved_x(self, x: Floats, variant: Variant) -> Floats:
        """Where the parent's stations lie in the variant."""
        return (x + np.array(variant.fullness) @ self._unit_shifts(x)) * variant.scale[0]

    def _unit_shifts(self, x: Floats) -> Floats:
        """How far each x moves for a unit of δφ forward (the first row) and aft [m]."""
        if not self.can_shift:
            return np.zeros((2, len(x)))
        outward = (x - self._middle) / self._half
        return self._half * np.array([self._fore.shift(outward, 1.0), -self._aft.shift(-outward, 1.0)])

    def _shaped(self, slackening: float, fullness: tuple[float, float]) -> Floats:
        vertices = self.hull.vertices.copy()
        vertices[:, 0] += fullness[0] * self._shifts[0] + fullness[1] * self._shifts[1]
        vertices[:, 2] += slackening * self._lift
        vertices.flags.writeable = False
        return vertices

    def _measure(self, vertices: Floats) -> Form:
        return form_of(Mesh(vertices, self.hull.faces), lpp=self.lpp, draught=self.draught)

    @staticmethod
    def _miss(form: Form, target: Dimensions) -> float:
        return max(abs(form.cm / target.cm - 1), abs(form.cb / target.cb - 1), abs(form.lcb - target.lcb) / 100)

    def _require_order(self, slackening: float, fullness: tuple[float, float], target: Dimensions) -> None:
        if not BILGE_RANGE[0] < slackening < BILGE_RANGE[1]:
            low, high = self.cm_range
            raise InputError.at("cm", f"{target.cm:.4g} would fold her bilge; keep it between {low:.4f} and {high:.4f}")
        if self.can_shift and not (self._fore.keeps_order(fullness[0]) and self._aft.keeps_order(fullness[1])):
            asked = f"Cp {target.cb / target.cm:.3f} with LCB {target.lcb:.2f} %"
            raise InputError.at("cb", f"{asked} is so far from her own that her sections would pass each other")
