"""A plan as its reader wants it: steps, the states along the way, and the curves before and after."""

from typing import Any

from analysis.registry import Result
from analysis.stability.floating import Equilibrium, room_contents
from analysis.stability.least_work import least_work_curve
from analysis.stability.levers import levers_of
from analysis.stability.loading import load_of
from optimization.righting.limits import check_limits
from optimization.righting.problem import Plan, RightingProblem
from ships.document import Damage

SHARES = (0.25, 0.5, 0.75, 1.0)
HEELS = [2.5 * step for step in range(25)]


def operation_report(problem: RightingProblem, operation: int) -> Result:
    step = problem.operations[operation]
    return {key: getattr(step, key) for key in ("action", "tank", "to", "mass", "minutes", "text")}


def plan_report(problem: RightingProblem, order: Plan) -> Result:
    """The plan in the order given, every state solved afresh from upright."""
    stages = [(order[:count], share) for count in range(1, len(order) + 1) for share in SHARES]
    plans, shares = [stage for stage, _ in stages], [share for _, share in stages]
    states = problem.with_utilisations(plans, problem.states(plans, shares), shares)
    timeline = [_moment(problem, (), 1.0, problem.before)]
    timeline += [_moment(problem, stage, share, state) for (stage, share), state in zip(stages, states, strict=True)]
    steps = [
        {
            **operation_report(problem, operation),
            "halfway": timeline[number * len(SHARES) + 1 + SHARES.index(0.5)]["state"],
            "after": timeline[(number + 1) * len(SHARES)]["state"],
        }
        for number, operation in enumerate(order)
    ]
    after = timeline[-1]["state"]
    checks = check_limits(problem.limits, after)
    return {
        "feasible": after.status == "stable" and all(check.passed for check in checks),
        "after": after,
        "steps": steps,
        "minutes": timeline[-1]["minutes"],
        "checks": checks,
        "missed": [check.limit for check in checks if not check.passed],
        "timeline": timeline,
        "gz": levers_of(problem.geometry, problem.load_after(order), _heels(problem)).points(),
    }


def damage_curves(problem: RightingProblem) -> Result:
    """To the side she lists to."""
    intact = load_of(problem.ship, problem.condition, Damage())
    load, side = problem.load.copy(), problem.loll_side
    return {
        "intact": levers_of(problem.geometry, intact, _heels(problem)).points(),
        "damaged": levers_of(problem.geometry, load, _heels(problem)).points(),
        "least_work": least_work_curve(problem.geometry, load, problem.before, HEELS, side) if problem.afloat else [],
    }


def _heels(problem: RightingProblem) -> list[float]:
    return [problem.loll_side * heel for heel in HEELS]


def _moment(problem: RightingProblem, done: Plan, share: float, state: Any) -> Result:
    minutes = [problem.operations[operation].minutes for operation in done]
    return {
        "minutes": sum(minutes[:-1]) + share * sum(minutes[-1:]),
        "step": len(done),
        "state": Equilibrium.of(state),
        "contents": room_contents(problem.ship, problem.load_after(done, share), state),
    }
