"""Moving a hull's points to change her form: Lackenby's (1950) shift of the sections, and a change of Cm."""

from dataclasses import dataclass

import numpy as np

from ships.geometry.mesh import Floats

BILGE_RANGE = (-1.0, 3.0)  # within which `lifted` keeps points in order
PARALLEL = 0.999  # of the midship area


@dataclass(frozen=True, slots=True, kw_only=True)
class HalfBody:
    """Moments of half the area curve, in which x runs from 0 amidships to 1 at the end, and y is 1 amidships."""

    fullness: float  # φ
    centre: float  # x̄
    gyration: float  # k²
    parallel: float = 0.0  # p, the length that stays as it is

    @classmethod
    def of(cls, x: Floats, y: Floats, *, keep_parallel: bool = False) -> "HalfBody":
        """From points of equal weight, in rising order."""
        parallel = float(x[max(int(np.argmax(y < PARALLEL)) - 1, 0)]) if keep_parallel and y[0] >= PARALLEL else 0.0
        return cls(fullness=y.mean(), centre=x @ y / y.sum(), gyration=x**2 @ y / y.sum(), parallel=parallel)

    @property
    def a(self) -> float:
        return self.fullness * (1 - 2 * self.centre) - self.parallel * (1 - self.fullness)

    @property
    def b(self) -> float:
        """The lever of the area that a shift adds."""
        return self.fullness * (2 * self.centre - 3 * self.gyration - self.parallel * (1 - 2 * self.centre)) / self.a

    def keeps_order(self, change: float) -> bool:
        return abs(change) * (1 - self.parallel) < self.a

    def shift(self, x: Floats, change: float) -> Floats:
        """δx for a change of φ. The parallel body and what overhangs the end stay in place."""
        return change / self.a * np.maximum(1 - x, 0) * np.maximum(x - self.parallel, 0)


def share_out(fore: HalfBody, aft: HalfBody, cp_change: float, centre_change: float) -> tuple[float, float]:
    """δφ forward and aft. The centre of buoyancy moves forward by `centre_change` half lengths, to first order."""
    cp = (fore.fullness + aft.fullness) / 2
    centre = (fore.fullness * fore.centre - aft.fullness * aft.centre) / (2 * cp)
    forward = 2 * (cp_change * (aft.b + centre) + centre_change * (cp + cp_change)) / (fore.b + aft.b)
    return forward, 2 * cp_change - forward


def lifted(height: Floats, area_ratio: Floats) -> Floats:
    """How far a point rises, in draughts, for each unit of slackening of the bilge.

    `height` is in draughts too. The keel, the waterline with its flare, and the fine ends stay as they are.
    """
    wet = np.clip(height, 0, 1)
    return np.minimum(area_ratio, 1) ** 2 * wet * (1 - wet) ** 2
