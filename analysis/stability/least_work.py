"""The "3D method" of Li, Yuan and Jiang (2018), eqs. 1 to 8: righting arms along the path of least work.

The ship is inclined from her resting waterplane by a given angle, at constant volume, in the direction that lifts G
least above B. The paper linearises that condition (g3 in its eq. 6) and stops at 0.3°; here it is bracketed and
solved to 1e-8 rad.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from analysis.hydrostatics.cut import sea_axes
from analysis.hydrostatics.prepared import Geometry
from analysis.stability.free_trim import sink
from analysis.stability.loading import Load
from ships.geometry.mesh import Floats

FIRST_SWING = math.radians(0.5)


@dataclass(frozen=True, slots=True, kw_only=True)
class LeastWorkPoint:
    inclination: float  # from the resting waterplane [degrees]
    heel: float
    trim_angle: float
    arm: float  # the whole horizontal distance from G to B, positive while it rights her [m]
    work: float  # rise of G above B since rest [m·rad]


def least_work_curve(
    geometry: Geometry, load: Load, rest: Any, inclinations: Iterable[float], side: float
) -> list[LeastWorkPoint]:
    """Points for rising inclinations to `side` (1 is starboard) of the STATE `rest`.

    The curve ends early where least work no longer lies to that side, but over an end.
    """
    path = _Path(geometry, load, rest, side)
    points, bearing = [], 0.0
    for inclination in inclinations:
        found = path.easiest_bearing(math.radians(inclination), bearing) if inclination else 0.0
        if found is None:
            break
        bearing = found
        points.append(path.point(inclination, bearing))
    return points


class _Path:
    """Waterplanes named by an inclination and a bearing: 0 is square to the side, positive is towards the stern."""

    def __init__(self, geometry: Geometry, load: Load, rest: Any, side: float) -> None:
        self._forest, self._load = geometry.forest, load
        self._pivot = (float(rest["x"]), float(rest["y"]), float(rest["z"]))
        self._ahead, port, self._up = np.array(sea_axes(math.radians(rest["heel"]), rest["pitch"]))
        self._across = side * port
        self._resting_height = self._held(self._up)[2]

    def _held(self, up: Floats) -> tuple[float, float, float, Floats]:
        """Heel, pitch, the height of G above B, and the horizontal vector from B to G."""
        heel, pitch = math.atan2(up[1], up[2]), -math.asin(up[0])
        balance = sink(self._forest, self._load, heel, pitch, self._pivot)
        self._pivot = balance.pivot
        ahead, port, _ = np.array(sea_axes(heel, pitch))
        lever = -(balance.trimming * ahead + balance.heeling * port) / balance.mass
        return heel, pitch, -balance.vertical / balance.mass, lever

    def _direction(self, bearing: float) -> Floats:
        return math.cos(bearing) * self._across + math.sin(bearing) * self._ahead

    def _tilted(self, inclination: float, bearing: float) -> Floats:
        return math.cos(inclination) * self._up + math.sin(inclination) * self._direction(bearing)

    def easiest_bearing(self, inclination: float, near: float) -> float | None:
        def work_gradient(bearing: float) -> float:
            return float(self._held(self._tilted(inclination, bearing))[3] @ self._direction(bearing + math.pi / 2))

        downhill = -math.copysign(1.0, work_gradient(near))
        swing = FIRST_SWING
        while abs(far := near + downhill * swing) < math.pi / 2:
            if work_gradient(far) * downhill > 0:
                # Starting a hair behind keeps the root bracketed when `near` is the root itself.
                return float(brentq(work_gradient, near - downhill * 1e-6, far, xtol=1e-8))
            near, swing = far, min(2 * swing, 16 * FIRST_SWING)
        return None

    def point(self, degrees: float, bearing: float) -> LeastWorkPoint:
        inclination = math.radians(degrees)
        heel, pitch, height, lever = self._held(self._tilted(inclination, bearing))
        onward = self._tilted(inclination + math.pi / 2, bearing)
        return LeastWorkPoint(
            inclination=degrees,
            heel=math.degrees(heel),
            trim_angle=math.degrees(pitch),
            arm=math.copysign(float(np.linalg.norm(lever)), lever @ onward),
            work=height - self._resting_height,
        )
