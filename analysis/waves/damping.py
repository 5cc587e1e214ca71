"""Roll damping by the simplified Ikeda method of Kawahara, Maekawa and Ikeda (2009). The symbols are theirs."""

import math
from dataclasses import dataclass
from functools import cached_property

from analysis.criteria.weather import GRAVITY

VISCOSITY = 1.14e-6  # m²/s, as in the authors' program
# The regressions diverge outside the hulls that they were fitted to, so their inputs are held within these.
RANGES = {
    "Cb": (0.5, 0.85),
    "B/d": (2.5, 4.5),
    "Cm": (0.9, 0.99),
    "OG/d": (-1.5, 0.2),
    "the reduced frequency": (0.0, 1.0),
    "keel breadth/B": (0.01, 0.06),
    "keel length/L": (0.05, 0.4),
}


def polynomial(x: float, *coefficients: float) -> float:
    """Highest power first."""
    total = 0.0
    for coefficient in coefficients:
        total = total * x + coefficient
    return total


def lift_kappa(cm: float) -> float:
    return 0.0 if cm <= 0.92 else 0.1 if cm <= 0.97 else 0.3


@dataclass(frozen=True, slots=True, kw_only=True)
class Damping:
    """The parts of B44·√(B/2g)/(ρ∇B²)."""

    friction: float
    wave: float
    eddy: float
    bilge_keels: float
    lift: float

    @property
    def total(self) -> float:
        return self.friction + self.wave + self.eddy + self.bilge_keels + self.lift


@dataclass(frozen=True, kw_only=True)
class Ikeda:
    """A ship rolling at `frequency` [rad/s]. Metres; the keel is one of a pair."""

    length: float
    breadth: float
    draught: float
    cb: float
    cm: float
    kg: float
    frequency: float
    keel_length: float = 0.0
    keel_breadth: float = 0.0

    @property
    def scale(self) -> float:
        """B44 over the water's density [m⁵/s], for a non-dimensional damping of 1."""
        volume = self.cb * self.length * self.breadth * self.draught
        return volume * self.breadth**2 / math.sqrt(self.breadth / (2 * GRAVITY))

    @property
    def clamped(self) -> list[str]:
        """Each input that lies outside the method's range, in words."""
        return [
            f"{name} is {value:.3g}, taken as {held:g}"
            for (name, value), held in zip(self._inputs.items(), self._held, strict=True)
            if abs(value - held) > 1e-6 * abs(held)
        ]

    def at(self, amplitude_deg: float, speed: float = 0.0) -> Damping:
        """Speed [m/s] adds lift and leaves the other parts alone, as the criteria take it."""
        return Damping(
            friction=self._friction(),
            wave=self._wave,
            eddy=self._eddy(math.radians(amplitude_deg)),
            bilge_keels=self._bilge_keels(amplitude_deg) if self.keel_length * self.keel_breadth > 0 else 0.0,
            lift=self._lift(speed),
        )

    @cached_property
    def _inputs(self) -> dict[str, float]:
        reduced = self.frequency * math.sqrt(self.breadth / (2 * GRAVITY))
        hull = (self.cb, self.breadth / self.draught, self.cm, 1 - self.kg / self.draught, reduced)
        keels = (self.keel_breadth / self.breadth, self.keel_length / self.length)
        return dict(zip(RANGES, hull + keels if min(keels) > 0 else hull, strict=False))

    @cached_property
    def _held(self) -> list[float]:
        return [min(max(value, RANGES[name][0]), RANGES[name][1]) for name, value in self._inputs.items()]

    def _friction(self) -> float:
        d, beam, w = self.draught, self.cb * self.breadth, self.frequency
        radius = abs((0.887 + 0.145 * self.cb) * (1.7 * d + beam) - 2 * (d - self.kg)) / math.pi
        # rf³·φ·cf, in which the amplitude cancels.
        swept = 1.328 * radius**2 / math.sqrt(3.22 * w / (2 * math.pi * VISCOSITY))
        return 4 / (3 * math.pi) * self.length * (1.75 * d + beam) * swept * w / self.scale

    @cached_property
    def _wave(self) -> float:
        (cb, x, cm, o, wh), p = self._held[:5], polynomial
        u = 1 - o
        a = (
            p(x, -0.002222, 0.040871, -0.286866, 0.599424),
            p(x, 0.010185, -0.161176, 0.904989, -1.641389),
            p(x, -0.015422, 0.220371, -1.084987, 1.834167),
        )
        b = (
            p(x, -0.0628667, 0.4989259, 0.52735, -10.7918672, 16.616327),
            p(x, 0.1140667, -0.8108963, -2.2186833, 25.1269741, -37.7729778),
            p(x, -0.0589333, 0.2639704, 3.1949667, -21.8126569, 31.4113508),
            p(x, 0.0107667, 0.0018704, -1.2494083, 6.9427931, -10.2018992),
        )
        c = (
            p(x, 0.192207, -2.787462, 12.507855, -14.764856),
            p(x, -0.350563, 5.222348, -23.974852, 29.007851),
            p(x, 0.237096, -3.535062, 16.368376, -20.539908),
            p(x, -0.067119, 0.966362, -4.407535, 5.894703),
        )
        e1 = (
            p(x, 17.945, -166.294, 489.799, -493.142),
            p(x, -25.507, 236.275, -698.683, 701.494),
            p(x, 9.077, -84.332, 249.983, -250.787),
        )
        e2 = (
            p(x, -16.872, 156.399, -460.689, 463.848),
            p(x, 24.015, -222.507, 658.027, -660.665),
            p(x, -8.56, 79.549, -235.827, 236.579),
        )
        q = (
            p(cb, -7686.0287, 30131.5678, -49048.9664, 42480.7709, -20665.147, 5355.2035, -577.8827),
            p(cb, 61639.9103, -241201.0598, 392579.5937, -340629.4699, 166348.6917, -43358.7938, 4714.7918),
            p(cb, -130677.4903, 507996.2604, -826728.7127, 722677.104, -358360.7392, 95501.4948, -10682.8619),
            p(cb, -110034.6584, 446051.22, -724186.4643, 599411.9264, -264294.7189, 58039.7328, -4774.6414),
            p(cb, 709672.0656, -2803850.2395, 4553780.5017, -3888378.9905, 1839829.259, -457313.6939, 46600.823),
            p(cb, -822735.9289, 3238899.7308, -5256636.5472, 4500543.147, -2143487.3508, 538548.1194, -55751.1528),
            p(cb, 299122.8727, -1175773.1606, 1907356.1357, -1634256.8172, 780020.9393, -196679.7143, 20467.0904),
        )
        m = p(x, -0.3767, 3.39, -10.356, 11.588) * (
            u * p(cb, -17.102, 41.495, -33.234, 8.8007) + p(cb, 36.566, -89.203, 71.8, -18.108)
        )
        z = u - p(x, -0.0727, 0.7, -1.2818)
        n = p(z, -1.05584, 12.688, -63.70534, 172.84571, -274.05701, 257.68705, -141.40915, 44.13177, -7.1654, 0)
        n += p(x, -0.0495, 0.4518, -0.61655)
        a1 = p(u, p(cb, *a), p(cb, *b), p(cb, *c)) * (1 + (p(cb, *e1) * cm + p(cb, *e2)) * o)
        a2, a3 = p(u, -1.402, 7.189, -10.993, 9.45), p(u, *q) + m * n
        return max(a1, 0.0) / wh * math.exp(-a2 * (math.log(wh) - a3) ** 2 / 1.44)

    def _eddy(self, amplitude: float) -> float:
        (cb, x, cm, o, wh), p = self._held[:5], polynomial
        ae = (0.0155 - 0.0182 * cb) * (x - 1.8) ** 3 + p(cb, -79.414, 215.695, -215.883, 93.894, -14.848)
        e1 = (1.6 - 0.2 * x) * (3.98 * cb - 5.1525) * o * (o * p(cb, 0.9717, -1.55, 0.723) + 0.04567 * cb + 0.9408)
        e2 = (0.25 * o + 0.95) * o + p(cb, -219.2, 443.7, -283.3, 59.6)
        e3 = (46.5 - 15 * x) * cb + 11.2 * x - 28.6
        # The regression turns negative from Cb = 0.843, inside its own range.
        return 4 * wh * amplitude / (3 * math.pi * cb * x**3) * max(ae, 0.0) * math.exp(e1 + e2 * cm**e3)

    def _bilge_keels(self, degrees: float) -> float:
        (cb, x, cm, o, wh, wide, long), p = self._held, polynomial
        f1 = (0.3907 - 0.3651 * cb) * (x - 2.83) ** 2 - 2.21 * cb + 2.632
        f2 = p(degrees, 0.00255, 0.122, 0.4794)
        f3 = p(long, p(wide, -0.8913, -0.0733, 0), p(wide, 5.2857, -0.01185, 0.00189), 0)
        k1 = o * (5 * wide + 0.3 * x - 0.2 * long + p(degrees, 0.00125, -0.0425, -1.86))
        k2 = -15 * wide + 1.2 * cb - 0.1 * x + p(o, -0.0657, 0.0586, 1.6164)
        return f1 * f2 * f3 * math.exp(k1 + k2 * cm ** (2.5 * o + 15.75)) * wh

    def _lift(self, speed: float) -> float:
        d, o = self.draught, self._held[3]
        slope = 2 * math.pi * d / self.length + lift_kappa(self.cm) * (4.1 * self.breadth / self.length - 0.045)
        return 0.075 * speed * self.length * d**3 * slope * (1 - 2.8 * o + 0.7 * o**2 / 0.15) / self.scale
