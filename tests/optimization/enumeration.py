"""The optimum of a small case, by trying every subset of its operations with no search code."""

import itertools

import numpy as np

from optimization.righting.ordering import Sequencer
from optimization.righting.parameters import ProblemParameters
from optimization.righting.problem import RightingProblem

SEA_ONLY = {"operations": ["fill", "discharge"]}


def feasible_plans(ship):
    """(inclination, steps, minutes, plan) within the default limits, the most upright first, and a safety test."""
    problem = RightingProblem(ship, ProblemParameters.parse(SEA_ONLY))
    count = len(problem.operations)
    assert count <= 16
    plans = [plan for size in range(count + 1) for plan in itertools.combinations(range(count), size)]
    s = problem.states(plans)
    within = (
        (s["status"] == 0)
        & (abs(s["heel"]) <= 3)
        & (abs(s["trim"] + 1) <= 1)
        & (s["gm"] >= 1)
        & (s["min_freeboard"] >= 1.5)
    )
    minutes, sequencer = problem.minutes.tolist(), Sequencer(problem)
    found = [
        (s["inclination"][n], len(plans[n]), sum(minutes[o] for o in plans[n]), plans[n])
        for n in np.flatnonzero(within)
    ]
    return sorted(found), lambda entry: sequencer.safe_order(entry[3]) is not None


def least_inclination(ship):
    plans, is_safe = feasible_plans(ship)
    return next((entry[0] for entry in plans if is_safe(entry)), None)
