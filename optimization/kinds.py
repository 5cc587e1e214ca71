"""The `righting`, `righting-advice` and `righting-comparison` kinds."""

from functools import cache, partial

import optimization.neutral_axis  # noqa: F401
from analysis.registry import Progress, Result, register
from analysis.stability.floating import Equilibrium, room_contents
from optimization.righting.adviser import Adviser, Ranking
from optimization.righting.archive import Aim, Archive
from optimization.righting.comparison import compare
from optimization.righting.limits import check_limits
from optimization.righting.methods import solve
from optimization.righting.ordering import NO_EQUILIBRIUM, Sequencer
from optimization.righting.parameters import AdviceParameters, ComparisonParameters, RightingParameters
from optimization.righting.problem import Plan, RightingProblem
from optimization.righting.report import damage_curves, operation_report, plan_report
from optimization.righting.variable_weight import CRITERIA
from ships.errors import InputError
from ships.ship import Ship

ALTERNATIVES: dict[str, Aim] = {"fastest": "time", "fewest steps": "steps", "most upright": "inclination"}


@register("righting", "Righting plan", RightingParameters)
def righting(ship: Ship, parameters: RightingParameters, progress: Progress) -> Result:
    problem = RightingProblem(ship, parameters)
    solution = solve(problem, parameters, parameters.method, parameters.seed, progress)
    archive, before = solution.archive, Equilibrium.of(problem.before)
    report = cache(partial(_report, archive))
    plan = report(archive.best())
    return {
        **plan,
        "before": before,
        "checks_before": check_limits(problem.limits, before),
        "proven": solution.proof.proven,
        "certainty": solution.proof.statement,
        "alternatives": [
            {"name": name, "chosen": archive.best(aim) == archive.best(), **report(archive.best(aim))}
            for name, aim in ALTERNATIVES.items()
            if plan["feasible"]
        ],
        "curves": damage_curves(problem),
        "history": solution.history,
        "condition": problem.condition.name,
        "flooded": problem.damage.flooded,
        "plugged": problem.damage.plugged,
        "notes": problem.notes,
        "method": parameters.method,
        "objective": parameters.objective,
        "seed": parameters.seed,
        "operations": len(problem.operations),
        "plans_solved": len(archive.plans),
    }


def _report(archive: Archive, number: int) -> Result:
    return plan_report(archive.problem, archive.sequencer.gentlest_order(archive.plans[number]) or ())


@register("righting-comparison", "Comparison of righting methods", ComparisonParameters)
def righting_comparison(ship: Ship, parameters: ComparisonParameters, progress: Progress) -> Result:
    return compare(RightingProblem(ship, parameters), parameters, progress)


@register("righting-advice", "Variable-weight advice", AdviceParameters, quick=True)
def righting_advice(ship: Ship, parameters: AdviceParameters, progress: Progress) -> Result:
    problem = RightingProblem(ship, parameters)
    sequencer, done = Sequencer(problem), _applied(problem, parameters)
    state = sequencer.whole_state(done)
    now = Equilibrium.of(state)
    checks = check_limits(problem.limits, now)
    result = {
        "before": Equilibrium.of(problem.before),
        "state": now,
        "contents": room_contents(ship, problem.load_after(done), state),
        "checks": checks,
        "notes": problem.notes,
        "feasible": now.status == "stable" and all(check.passed for check in checks),
        "applied": [
            {**operation_report(problem, operation), "hazard": sequencer.hazard(done[:number], operation)}
            for number, operation in enumerate(done)
        ],
    }
    if not now.afloat:
        return {**result, "indices": None, "weights": None, "ranking": [], "advice": None}
    adviser = Adviser(problem, sequencer, parameters.weighting)
    ranking = adviser.rank(done)
    advice = adviser.advice(done, ranking)
    return {
        **result,
        "indices": dict(zip(CRITERIA, ranking.indices, strict=True)),
        "weights": dict(zip(CRITERIA, ranking.weights, strict=True)),
        "ranking": _ranked(problem, sequencer, done, ranking),
        "advice": None if advice is None else ranking.operations.index(advice),
    }


def _applied(problem: RightingProblem, parameters: AdviceParameters) -> Plan:
    by_name = {(o.action, o.tank, o.to): index for index, o in enumerate(problem.operations)}
    done: Plan = ()
    for number, choice in enumerate(parameters.applied):
        if (operation := by_name.get((choice.action, choice.tank, choice.to))) is None:
            raise InputError.at(f"applied[{number}]", f'"{choice.action}" is not open to "{choice.tank}" in this case')
        if problem.held_by(done) & problem.hold_masks[operation]:
            raise InputError.at(f"applied[{number}]", "uses a tank or load that an earlier operation has used")
        done = (*done, operation)
    return done


def _ranked(problem: RightingProblem, sequencer: Sequencer, done: Plan, ranking: Ranking) -> list[Result]:
    rows = zip(ranking.operations, ranking.totals, ranking.effects, ranking.states, strict=True)
    survivable = [
        {
            **operation_report(problem, operation),
            "effect": total,
            "effects": dict(zip(CRITERIA, effects, strict=True)),
            "after": Equilibrium.of(state),
            "hazard": sequencer.hazard(done, operation),
        }
        for operation, total, effects, state in rows
    ]
    fatal = {"effect": None, "effects": None, "after": None, "hazard": NO_EQUILIBRIUM}
    return survivable + [{**operation_report(problem, operation), **fatal} for operation in ranking.fatal]
