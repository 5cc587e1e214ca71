"""Every constant of the second-generation intact stability criteria, and how far each has been checked.

The text of MSC.1/Circ.1627 was not to hand, so none is checked against the circular. PAPER marks those that Liu, Turan
and Boulougouris (2015) state for the 2014 draft.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

Edition = Literal[2014, 2020]
Method = Literal["averaging", "time-domain"]
_Value = TypeVar("_Value")

PAPER, UNCHECKED, OURS = "Stated by the paper", "Unchecked", "Our choice"
SCREENING = (
    "Verdicts are for design screening. The constants have not been checked against MSC.1/Circ.1627, "
    "and those marked unchecked are confirmed by no other source."
)


@dataclass(frozen=True, slots=True)
class Constant:
    criterion: str
    name: str
    value: object
    source: str


CONSTANTS: list[Constant] = []


def _listed(criterion: str, name: str, value: _Value, source: str) -> _Value:
    CONSTANTS.append(Constant(criterion, name, value, source))
    return value


BOTH, ROLL, LOSS = "both", "parametric-roll", "pure-loss"

CREST_POSITIONS = _listed(BOTH, "Crest positions along a wave", 10, UNCHECKED)
HEIGHT_STEPS = _listed(BOTH, "Wave heights at level 2", 10, UNCHECKED)
STEEPEST_WAVE = _listed(BOTH, "Highest of them, over L", 0.1, UNCHECKED)
LEAST_DRAUGHT = _listed(BOTH, "Method A: lowest waterline, over the full draught", 0.25, UNCHECKED)
LEAST_FLARE = _listed(BOTH, "Method A: least (∇D − ∇)/(Aw·(D − d))", 1.0, UNCHECKED)

ROLL_STEEPNESS = _listed(ROLL, "Method A: wave steepness", 0.0167, UNCHECKED)
ROLL_WAVE_RATIO = _listed(ROLL, "Method B: L over the wave's height", 60, PAPER)
SHARP_BILGE_LIMIT = _listed(ROLL, "R_PR with a sharp bilge", 1.87, UNCHECKED)
BARE_LIMIT = _listed(ROLL, "R_PR with no bilge keels", 0.17, UNCHECKED)
KEEL_FACTORS = _listed(ROLL, "R_PR: factors on 100·Ak/(L·B)", (0.2125, 0.425), UNCHECKED)
KEEL_FACTORS_AT = _listed(ROLL, "R_PR: Cm at those factors", (0.94, 0.96), UNCHECKED)
MOST_KEEL_PERCENT = _listed(ROLL, "R_PR: most that 100·Ak/(L·B) counts", 4.0, UNCHECKED)
WAVE_PERIOD_RATIO = _listed(ROLL, "Check 1: wave period over Tz", 1.0864, UNCHECKED)
WAVE_HEIGHT_SHARE = _listed(ROLL, "Check 1: wave height over the mean Hs", 0.7, UNCHECKED)
C1_LIMIT = _listed(ROLL, "Check 1: limit on C1", 0.06, PAPER)
C2_LIMITS = {
    2014: _listed(ROLL, "Check 2: limit on C2, 2014", 0.06, PAPER),
    2020: _listed(ROLL, "Check 2: limit on C2, 2020", 0.025, UNCHECKED),
}
HEADING_STEPS = {
    2014: _listed(ROLL, "Check 2: degrees between headings, 2014", 30.0, UNCHECKED),
    2020: _listed(ROLL, "Check 2: degrees between headings, 2020", 7.5, UNCHECKED),
}
METHODS: dict[int, Method] = {
    2014: _listed(ROLL, "Check 2: roll amplitude, 2014", "averaging", UNCHECKED),
    2020: _listed(ROLL, "Check 2: roll amplitude, 2020", "time-domain", UNCHECKED),
}
FAILURE_ANGLE = _listed(ROLL, "Check 2: roll angle that fails (°)", 25.0, PAPER)
ROLL_HEIGHT_FACTOR = _listed(ROLL, "Check 2: effective wave height over √m0", 4.0043, UNCHECKED)
DAMPING_ANGLES = _listed(ROLL, "Check 2: amplitudes that set the damping (°)", (1.0, 25.0), UNCHECKED)
START_ANGLE = _listed(ROLL, "Time domain: heel at the start (°)", 5.0, UNCHECKED)
ROLL_PERIODS = _listed(ROLL, "Time domain: roll periods run, and the last that count", (30, 5), OURS)
FIT_ANGLE = _listed(ROLL, "Averaging: GZ is fitted up to (°)", 40.0, OURS)

LOSS_FROUDE = _listed(LOSS, "It applies above a Froude number of", 0.24, UNCHECKED)
LOSS_STEEPNESS = _listed(LOSS, "Level 1: wave steepness", 0.0334, UNCHECKED)
LOSS_LEAST_GM = _listed(LOSS, "Level 1: least GM (m)", 0.05, UNCHECKED)
LOSS_HEIGHT_FACTOR = _listed(LOSS, "Level 2: effective wave height over √m0", 5.9725, UNCHECKED)
LOSS_LEAST_RANGE = _listed(LOSS, "Level 2: least angle of vanishing stability (°)", 30.0, UNCHECKED)
LOSS_LEVER_FACTOR = _listed(LOSS, "Level 2: heeling lever over (H/λ)·d·Fn²", 8.0, UNCHECKED)
LOSS_PASSENGER_HEEL = _listed(LOSS, "Level 2: most heel, passenger ships (°)", 15.0, UNCHECKED)
LOSS_OTHER_HEEL = _listed(LOSS, "Level 2: most heel, other ships (°)", 25.0, UNCHECKED)
LOSS_LIMIT = _listed(LOSS, "Level 2: limit on CR1 and CR2", 0.06, UNCHECKED)


def constants_of(criterion: str) -> list[Constant]:
    return [constant for constant in CONSTANTS if constant.criterion in (BOTH, criterion)]


def variation_limit(*, keel_area_m2: float, length_m: float, breadth_m: float, cm: float, sharp_bilge: bool) -> float:
    """R_PR, the most that δGM/GM may be."""
    if sharp_bilge:
        return SHARP_BILGE_LIMIT
    (slack, full), (least, most) = KEEL_FACTORS_AT, KEEL_FACTORS
    factor = least + (most - least) * min(max((cm - slack) / (full - slack), 0.0), 1.0)
    return BARE_LIMIT + factor * min(100 * keel_area_m2 / (length_m * breadth_m), MOST_KEEL_PERCENT)


class SpeedCase(NamedTuple):
    share: float  # of the service speed
    heading: float  # 0° in head seas, 180° in following seas
    weight: float


def speed_cases(edition: Edition) -> list[SpeedCase]:
    """Those of check 2, from head to following seas. The two at no speed count together as one."""
    step = HEADING_STEPS[edition]
    shares = [math.cos(math.radians(n * step)) for n in range(round(90 / step))]
    weight = 1 / (2 * len(shares) + 1)
    head = [*(SpeedCase(share, 0.0, weight) for share in shares), SpeedCase(0.0, 0.0, weight / 2)]
    return head + [case._replace(heading=180.0) for case in reversed(head)]
