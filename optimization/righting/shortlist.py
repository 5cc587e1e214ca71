"""Picking a few of a hundred thousand estimates, in one pass each."""

import math

import numpy as np

from analysis.compiled import compiled
from ships.geometry.mesh import Floats, Indices

BANDS = 1001  # of a hundredth of a degree


@compiled
def least(values: Floats, violations: Floats, price: float, count: int, ceiling: float) -> Indices:
    """Where `values + price · violations` is least and finite, the least first. Values from `ceiling` up are left out.

    An infinite price keeps only what has no violation. Ties go to the earlier place.
    """
    places, scores = np.empty(3 * count, np.int64), np.empty(3 * count)
    kept, worst = 0, math.inf
    for place in range(len(values)):
        score = values[place] + (price * violations[place] if violations[place] else 0.0)
        if score < worst and values[place] < ceiling:
            places[kept], scores[kept] = place, score
            kept += 1
            if kept == len(places):
                kept = _keep_best(places, scores, kept, count)
                worst = scores[kept - 1]
    return places[: _keep_best(places, scores, kept, count)]


@compiled
def _keep_best(places: Indices, scores: Floats, kept: int, count: int) -> int:
    order = np.argsort(scores[:kept], kind="mergesort")
    unsorted_places, unsorted_scores = places.copy(), scores.copy()
    for rank in range(min(kept, count)):
        places[rank], scores[rank] = unsorted_places[order[rank]], unsorted_scores[order[rank]]
    return min(kept, count)


@compiled
def quickest_for_their_inclination(inclinations: Floats, violations: Floats, minutes: Floats) -> Indices:
    """The trade-off front of the plans within the limits, thinned to one for each hundredth of a degree."""
    quickest, places = np.full(BANDS, math.inf), np.empty(BANDS, np.int64)
    for place in range(len(minutes)):
        if violations[place] == 0:
            band = int(min(inclinations[place] * 100, BANDS - 1))
            if minutes[place] < quickest[band]:
                quickest[band], places[band] = minutes[place], place
    count, record = 0, math.inf
    for band in range(BANDS):
        if quickest[band] < record:
            record, places[count] = quickest[band], places[band]
            count += 1
    return places[:count]
