"""The amplitude of parametric rolling, by averaging and by integrating the motion. Radians and seconds."""

import math
from typing import NamedTuple

from analysis.compiled import compiled_inner
from ships.geometry.mesh import Floats

SCAN_STEPS = 320
STEPS_PER_PERIOD = 40


class Oscillator(NamedTuple):
    """φ'' + 2α·φ' + γ·φ'³ + ω0²·GZ/GM = 0, with one α and one encounter frequency for each case."""

    frequency: float
    alpha: Floats
    gamma: float
    encounter: Floats  # negative where the crests run forward along her


class Restoring(NamedTuple):
    """GZ/GM = φ + l3·φ³ + l5·φ⁵ + (F + M·cos ωe·t)·(1 − (φ/π)²)·φ up to `reach`, with F and M for each wave."""

    l3: float
    l5: float
    reach: float
    mean: Floats
    swing: Floats


@compiled_inner
def _stability(roll: Oscillator, restoring: Restoring, case: int, wave: int, amplitude: float) -> float:
    """X² + Y² − M² of the harmonic balance: negative where a roll of this amplitude grows."""
    w, square, pi2, natural = roll.encounter[case] / 2, amplitude * amplitude, math.pi**2, roll.frequency**2
    x = pi2 * w * (8 * roll.alpha[case] + 3 * roll.gamma * w * w * square) / ((2 * pi2 - square) * natural)
    stiffening = 0.75 * restoring.l3 * square + 0.625 * restoring.l5 * square * square
    detuning = 1 - w * w / natural + stiffening + restoring.mean[wave] * (1 - 0.75 * square / pi2)
    y = 2 * pi2 / (pi2 - square) * detuning
    return x * x + y * y - restoring.swing[wave] ** 2


@compiled_inner
def averaged_amplitudes(roll: Oscillator, restoring: Restoring, amplitudes: Floats) -> None:
    """The largest steady amplitude for each case (a row) and wave; `reach` where the roll is still growing there."""
    step = restoring.reach / SCAN_STEPS
    for case in range(len(roll.alpha)):
        for wave in range(len(restoring.swing)):
            n = SCAN_STEPS
            while n >= 0 and _stability(roll, restoring, case, wave, n * step) >= 0:
                n -= 1
            low, high = max(n, 0) * step, min(n + 1, SCAN_STEPS) * step
            for _ in range(20):
                middle = (low + high) / 2
                low, high = (middle, high) if _stability(roll, restoring, case, wave, middle) < 0 else (low, middle)
            amplitudes[case, wave] = high


@compiled_inner
def _restoring(levers: Floats, heel_step: float, phase: float, heel: float) -> float:
    """Between the rows (crest positions, going forward and back to the first) and columns (heels) of GZ/GM."""
    along, across = (phase - math.floor(phase)) * (levers.shape[0] - 1), abs(heel) / heel_step
    last = levers.shape[1] - 2.0
    row, column = int(min(along, levers.shape[0] - 2.0)), int(across if across < last else last)  # safe for NaN
    s, t = along - row, across - column
    near = levers[row, column] + t * (levers[row, column + 1] - levers[row, column])
    far = levers[row + 1, column] + t * (levers[row + 1, column + 1] - levers[row + 1, column])
    return (near + s * (far - near)) * math.copysign(1.0, heel)


@compiled_inner
def integrate(
    roll: Oscillator, case: int, levers: Floats, heel_step: float, start: float, time_step: float, heels: Floats
) -> int:
    """Fill `heels` by fourth-order Runge-Kutta, from rest at `start`. Returns how many: fewer if she capsizes."""
    alpha, gamma, natural = 2 * roll.alpha[case], roll.gamma, roll.frequency**2
    turn, limit, dt = -roll.encounter[case] * time_step / (2 * math.pi), heel_step * (levers.shape[1] - 1), time_step
    heel, rate = start, 0.0
    for n in range(len(heels)):
        if not abs(heel) < limit:
            return n
        heels[n] = heel
        moved = sped = trial_rate = acceleration = 0.0
        for share, weight in ((0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)):
            trial, trial_rate = heel + share * dt * trial_rate, rate + share * dt * acceleration
            acceleration = -natural * _restoring(levers, heel_step, (n + share) * turn, trial)
            acceleration -= trial_rate * (alpha + gamma * trial_rate * trial_rate)
            moved, sped = moved + weight * trial_rate, sped + weight * acceleration
        heel, rate = heel + dt * moved / 6, rate + dt * sped / 6
    return len(heels)
