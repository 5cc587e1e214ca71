"""The curve of righting levers, at free trim."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analysis.hydrostatics.prepared import Geometry, geometry_of
from analysis.stability.floating import STATUSES, Status
from analysis.stability.free_trim import STABLE, lever_curve
from analysis.stability.loading import Load, load_of
from ships.document import Damage
from ships.errors import InputError
from ships.geometry.mesh import Floats
from ships.ship import Ship


@dataclass(frozen=True, slots=True, kw_only=True)
class GzCurve:
    """One entry for each heel asked for. Where she founders, or the solver fails, the figures are NaN."""

    heels: Floats  # degrees
    gz: Floats  # metres, positive when it turns her to port
    slope: Floats  # of GZ [m per radian]
    trim_angle: Floats  # degrees by the bow
    level: Floats  # of the waterplane, above the forest's origin
    failures: dict[float, Status]  # by heel

    def heights(self, points: Floats) -> Floats:
        """Height above the water of each point (a column), measured from the forest's origin, at each heel (a row)."""
        heel, pitch = np.radians(self.heels), np.radians(self.trim_angle)
        up = np.column_stack([-np.sin(pitch), np.cos(pitch) * np.sin(heel), np.cos(pitch) * np.cos(heel)])
        return up @ points.T - self.level[:, None]

    def points(self) -> list[list[float | None]]:
        pairs = zip(self.heels.tolist(), self.gz.tolist(), strict=True)
        return [[heel, None if heel in self.failures else gz] for heel, gz in pairs]


def gz_curve(
    ship: Ship, condition: str | None, heels: Iterable[float], scenario: str | Damage | None = None
) -> GzCurve:
    """GZ at each heel [degrees] in the named condition, intact unless a scenario is given."""
    return levers_of(geometry_of(ship), load_of(ship, ship.condition(condition), ship.damage(scenario)), heels)


def levers_of(geometry: Geometry, load: Load, heels: Iterable[float]) -> GzCurve:
    degrees = np.fromiter(heels, dtype=np.float64)
    if not (np.abs(degrees) <= 180).all():
        raise InputError.at("heels", "each heel must be between -180 and 180 degrees")
    order = degrees.argsort()
    rising, rows = np.empty((2, len(degrees), 5))
    lever_curve(geometry, load, np.radians(degrees[order]), rising)
    rows[order] = rising
    failed = np.flatnonzero(rows[:, 0] != STABLE)
    rows[failed, 1:] = np.nan
    return GzCurve(
        heels=degrees,
        gz=rows[:, 1],
        slope=rows[:, 2],
        trim_angle=np.degrees(rows[:, 3]),
        level=rows[:, 4],
        failures={float(degrees[index]): STATUSES[int(rows[index, 0])] for index in failed},
    )
