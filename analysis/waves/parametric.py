"""Vulnerability to parametric rolling: level 1, and both checks of level 2."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.waves import rules
from analysis.waves.afloat import OnWaves
from analysis.waves.response import Response
from analysis.waves.rolling import Oscillator
from analysis.waves.rules import Edition, Method
from analysis.waves.seas import SCATTER, WAVE_HEIGHTS, WAVE_LENGTHS, WAVE_WEIGHTS, effective_heights, wave_frequency
from analysis.waves.subject import Subject
from ships.geometry.mesh import Floats


@dataclass(frozen=True, kw_only=True)
class LevelOne:
    """δGM/GM by each method. `ratio` is by the edition's own: B in 2014, A in 2020."""

    method: str
    ratio: float | None
    limit: float
    method_a: float
    method_b: float | None  # None if she finds no balance on the wave
    tumblehome: bool
    passed: bool
    vulnerable: bool


@dataclass(frozen=True, kw_only=True)
class FirstCheck:
    """One entry for each of the 16 waves."""

    gm: Floats
    variation: Floats
    resonant_speed: Floats  # m/s; NaN unless GM is positive
    fails: NDArray[np.bool_]

    @property
    def index(self) -> float:
        return float(WAVE_WEIGHTS @ self.fails)


@dataclass(frozen=True, kw_only=True)
class SecondCheck:
    """Degrees, with one row for each speed case."""

    response: Response
    roll: Oscillator
    cases: list[rules.SpeedCase]
    amplitudes: Floats  # on each regular wave
    heights: Floats  # of the effective wave, in each cell of the scatter table
    indices: Floats

    @property
    def index(self) -> float:
        return min(float(self.indices @ [case.weight for case in self.cases]), 1.0)


def level_one(subject: Subject, edition: Edition) -> LevelOne:
    calm, (low, high) = subject.calm, subject.flat_inertias(rules.ROLL_STEEPNESS)
    method_a, tumblehome = (high - low) / (2 * calm.volume * calm.gm), subject.has_tumblehome
    variation = OnWaves(calm, subject.length, subject.length / rules.ROLL_WAVE_RATIO).upright().variation[0]
    method_b = None if math.isnan(variation) else float(variation / calm.gm)
    passed_a = method_a <= subject.limit and not tumblehome
    passed = passed_a or (edition == 2014 and method_b is not None and method_b <= subject.limit)
    by_a = edition == 2020 or (passed_a and not (method_b is not None and method_b <= subject.limit))
    return LevelOne(
        method="A" if by_a else "B",
        ratio=method_a if by_a else method_b,
        limit=subject.limit,
        method_a=method_a,
        method_b=method_b,
        tumblehome=tumblehome,
        passed=passed,
        vulnerable=not passed,
    )


def first_check(subject: Subject) -> FirstCheck:
    """A wave is harmless if GM varies little on it, or if resonance needs more than her service speed."""
    balanced = OnWaves(subject.calm, WAVE_LENGTHS, WAVE_HEIGHTS).upright()
    gm, variation = balanced.mean, balanced.variation
    celerity = np.array([wave_frequency(length) * length / (2 * math.pi) for length in WAVE_LENGTHS.tolist()])
    stiffening = np.sqrt(np.where(gm > 0, gm, np.nan) / subject.calm.gm)
    speed = np.abs(2 * WAVE_LENGTHS / subject.period * stiffening - celerity)
    harmless = (gm > 0) & ((variation < subject.limit * gm) | (speed > subject.speed))
    return FirstCheck(gm=gm, variation=variation, resonant_speed=speed, fails=~harmless)


def second_check(subject: Subject, edition: Edition, method: Method | None = None) -> SecondCheck:
    cases = rules.speed_cases(edition)
    shares, headings, _ = np.array(cases).T
    roll = subject.oscillator(shares * subject.speed, headings)
    response = Response(subject, subject.level_two_waves())
    amplitudes = response.amplitudes(roll, method or rules.METHODS[edition])
    heights = effective_heights(subject.length, rules.ROLL_HEIGHT_FACTOR)
    angles = np.array([np.interp(heights, response.waves.heights, row) for row in amplitudes])
    indices = ((angles > rules.FAILURE_ANGLE) * SCATTER).sum(axis=(1, 2))
    return SecondCheck(
        response=response,
        roll=roll,
        cases=cases,
        amplitudes=amplitudes,
        heights=heights,
        indices=indices,
    )
