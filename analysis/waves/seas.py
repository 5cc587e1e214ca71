"""The North Atlantic, and the regular waves that stand for it."""

import math

import numpy as np

from analysis.criteria.weather import GRAVITY
from analysis.waves.rules import STEEPEST_WAVE, WAVE_HEIGHT_SHARE, WAVE_PERIOD_RATIO
from ships.geometry.mesh import Floats

# IACS Recommendation 34 (2001), in 100,000 observations. Its columns for Tz of 1.5 and 2.5 s are empty.
_COUNTS = """
   1.3  133.7  865.6 1186.0  634.2  186.3   36.9    5.6    0.7    0.1      0      0      0      0      0      0
     0   29.3  986.0 4976.0 7738.0 5569.7 2375.7  703.5  160.7   30.5    5.1    0.8    0.1      0      0      0
     0    2.2  197.5 2158.8 6230.0 7449.5 4860.4 2066.0  644.5  160.2   33.7    6.3    1.1    0.2      0      0
     0    0.2   34.9  695.5 3226.5 5675.0 5099.1 2838.0 1114.1  337.7   84.3   18.2    3.5    0.6    0.1      0
     0      0    6.0  196.1 1354.3 3288.5 3857.5 2685.5 1275.2  455.1  130.9   31.9    6.9    1.3    0.2      0
     0      0    1.0   51.0  498.4 1602.9 2372.7 2008.3 1126.0  463.6  150.9   41.0    9.7    2.1    0.4    0.1
     0      0    0.2   12.6  167.0  690.3 1257.9 1268.6  825.9  386.8  140.8   42.2   10.9    2.5    0.5    0.1
     0      0      0    3.0   52.1  270.1  594.4  703.2  524.9  276.7  111.7   36.7   10.2    2.5    0.6    0.1
     0      0      0    0.7   15.4   97.9  255.9  350.6  296.9  174.6   77.6   27.7    8.4    2.2    0.5    0.1
     0      0      0    0.2    4.3   33.2  101.9  159.9  152.2   99.2   48.3   18.7    6.1    1.7    0.4    0.1
     0      0      0      0    1.2   10.7   37.9   67.5   71.7   51.5   27.3   11.4    4.0    1.2    0.3    0.1
     0      0      0      0    0.3    3.3   13.3   26.6   31.4   24.7   14.2    6.4    2.4    0.7    0.2    0.1
     0      0      0      0    0.1    1.0    4.4    9.9   12.8   11.0    6.8    3.3    1.3    0.4    0.1      0
     0      0      0      0      0    0.3    1.4    3.5    5.0    4.6    3.1    1.6    0.7    0.2    0.1      0
     0      0      0      0      0    0.1    0.4    1.2    1.8    1.8    1.3    0.7    0.3    0.1      0      0
     0      0      0      0      0      0    0.1    0.4    0.6    0.7    0.5    0.3    0.1    0.1      0      0
     0      0      0      0      0      0      0    0.1    0.2    0.2    0.2    0.1    0.1      0      0      0
"""
SIGNIFICANT_HEIGHTS = np.arange(17) + 0.5  # Hs [m], the rows
PERIODS = np.arange(16) + 3.5  # Tz [s], the columns
SCATTER = np.array(_COUNTS.split(), dtype=np.float64).reshape(17, 16) / 100_000

# The 16 waves of check 1, one for each column.
WAVE_WEIGHTS = SCATTER.sum(axis=0)
WAVE_LENGTHS = GRAVITY * (WAVE_PERIOD_RATIO * PERIODS) ** 2 / (2 * math.pi)
WAVE_HEIGHTS = WAVE_HEIGHT_SHARE * (SIGNIFICANT_HEIGHTS @ SCATTER) / WAVE_WEIGHTS


def wave_frequency(length_m: float) -> float:
    """[rad/s], in deep water."""
    return math.sqrt(2 * math.pi * GRAVITY / length_m)


def encounter_frequency(length_m: float, speeds: Floats, headings_deg: Floats) -> Floats:
    """[rad/s], negative where the crests run forward along her. Speeds are in m/s; head seas are at 0°."""
    ahead = np.cos(np.radians(headings_deg))
    return np.copysign(1.0, ahead) * (wave_frequency(length_m) + 2 * math.pi / length_m * speeds * ahead)


def effective_deviation(length_m: float) -> Floats:
    """√m0 of Grim's effective wave on a ship of this length, for Hs = 1 m at each Tz, in a Bretschneider sea."""
    omega = np.geomspace(0.1, 1 + 4 * wave_frequency(length_m), 300)
    q = omega**2 * length_m / (2 * GRAVITY)
    grim = 2 * q * np.sinc(q / np.pi - 1) / (np.pi + q)  # 2Q·sin Q/(π² − Q²), with no pole at Q = π
    ratio = (2 * np.pi / PERIODS[:, None]) ** 4 / omega**4
    # S·dω = S·ω·d(ln ω), and the integrand vanishes at both ends.
    return np.sqrt(ratio * np.exp(-ratio / np.pi) @ grim**2 * math.log(omega[1] / omega[0]) / (4 * np.pi))


def effective_heights(length_m: float, factor: float) -> Floats:
    """factor·√m0 [m] in each cell of the scatter table, up to the steepest wave."""
    return np.minimum(factor * np.outer(SIGNIFICANT_HEIGHTS, effective_deviation(length_m)), STEEPEST_WAVE * length_m)
