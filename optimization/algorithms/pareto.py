"""Fronts and rankings of candidates with several objectives, all to be minimised. A candidate is a row."""

import numpy as np

from optimization.algorithms.search import Bits, Floats


def undominated(scores: Floats, rivals: Floats) -> Bits:
    """Which candidates no rival beats: by being as good in every objective and better in one."""
    no_worse, better = np.ones((len(scores), len(rivals)), bool), np.zeros((len(scores), len(rivals)), bool)
    for ours, theirs in zip(scores.T, rivals.T, strict=True):
        no_worse &= theirs <= ours[:, None]
        better |= theirs < ours[:, None]
    return np.asarray(~(no_worse & better).any(axis=1))


def merits(scores: Floats, weights: Floats) -> Floats:
    """The weighted mean of utilities that run from 0 for the worst of these candidates to 1 for the best."""
    spread = np.ptp(scores, axis=0)
    utilities = 1 - (scores - scores.min(axis=0)) / np.where(spread > 0, spread, 1.0)
    return utilities @ weights / weights.sum()
