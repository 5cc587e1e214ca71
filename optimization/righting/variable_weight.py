"""The formulas of Yi, Qiu and Liu, "Modeling of a Decision-making System for the Balancing of a Ship Based on
Variable Weight". Arrays of four are in the order GM, heel, trim, freeboard."""

import math

import numpy as np
import scipy

from optimization.righting.parameters import Weighting
from ships.geometry.mesh import Floats

CRITERIA = ("gm", "heel", "trim", "freeboard")
NEGLIGIBLE_CHANGE = 1e-6  # metres or degrees; scaling a smaller one up would rank by rounding


def gm_index(gm_m: float, *, least_m: float, standard_m: float) -> float:
    """IH, section III.1: `least_m` is Ra and `standard_m` is Rb."""
    if gm_m <= least_m:
        return 0.0
    if gm_m <= standard_m:
        return 1 - ((standard_m - gm_m) / standard_m) ** 2
    return math.exp(-2 * max(0.0, gm_m - 1.1 * standard_m) ** 2)


def angle_index(angle_deg: float, *, allowed_deg: float) -> float:
    """IR and IP, sections III.2 and III.3, of the absolute angle and never below 0."""
    return max(0.0, 1 - abs(angle_deg) / allowed_deg)


def freeboard_index(freeboard_m: float, *, allowed_m: float, full_load_m: float) -> float:
    """IG, section III.4. On a low ship 0.45·LG − SG is not positive and would invert it, so 0.1·LG stands in."""
    span = 0.45 * full_load_m - allowed_m
    return float(scipy.special.expit(4 * (freeboard_m - allowed_m) / (span if span > 1e-9 else 0.1 * full_load_m) - 2))


def variable_weights(indices: Floats, weighting: Weighting) -> Floats:
    """Section VI.1. Its printed form favours the safest index, against its own text; `penalty` favours the worst."""
    base = np.array(weighting.base_weights)
    weights = base * (indices if weighting.form == "printed" else np.exp(-weighting.steepness * indices))
    return weights / weights.sum() if weights.any() else base / base.sum()


def effect_indices(gains: Floats) -> Floats:
    """Section IV, for a row of four improvements for each operation. The undefined bound is the largest change."""
    largest = np.abs(gains).max(axis=0, initial=0.0)
    return 0.5 + 0.5 * gains / np.where(largest > NEGLIGIBLE_CHANGE, largest, np.inf)
