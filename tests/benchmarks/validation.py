"""`make validation`: the measured tables of docs/validation.md."""

from optimization.subdivision.design import Designer
from project.kinds import compute
from ships.library import library_ship
from tests.benchmarks.waves_validation import c11_tables
from tests.builders import random_damaged_barge
from tests.optimization.enumeration import SEA_ONLY, least_inclination

METHODS = {
    "auto": {},
    "auto, its enumeration off": {"tuning": {"enumeration": 0}},
    **{method: {"method": method} for method in ("exact", "abc", "pso", "ga", "variable-weight")},
}
CASES = ("Case 1", "Case 2")


def row(*cells):
    print("|", " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def random_cases():
    ships = [random_damaged_barge(seed) for seed in range(30)]
    optima = [least_inclination(ship) for ship in ships]
    print(f"\n30 random cases, {sum(optimum is not None for optimum in optima)} with a plan within the limits")
    row("Method", "Within the limits", "Within 0.01°", "Within 0.05°")
    for name, parameters in METHODS.items():
        solvable = [(ship, optimum) for ship, optimum in zip(ships, optima, strict=True) if optimum is not None]
        plans = [
            (compute("righting", ship, **SEA_ONLY, objective="inclination", **parameters), o) for ship, o in solvable
        ]
        gaps = [plan["after"]["inclination"] - optimum for plan, optimum in plans if plan["feasible"]]
        row(name, len(gaps), sum(gap <= 0.01 for gap in gaps), sum(gap <= 0.05 for gap in gaps))


def ferry_plans():
    figures = ("gm", "heel", "trim", "min_freeboard", "displacement", "inclination")
    for case in CASES:
        plan = compute("righting", "train-ferry", scenario=case)
        print(f"\n{case}: {plan['minutes']:.0f} min", *(step["text"] for step in plan["steps"]), sep="\n  ")
        row("", *figures)
        for stage in ("before", "after"):
            row(stage, *(plan[stage][figure] for figure in figures))


def ferry_methods():
    figures = ("runs", "feasible_rate", "best", "median", "worst", "steps", "evaluations", "seconds")
    papers_ga = {
        "methods": ["ga"],
        "seeds": 3,
        "tuning": {"population": 3766, "crossover": 0.5, "mutation": 0.08, "generations": 12},
    }
    for case in CASES:
        print(f"\n{case}; the last row is the GA with the paper's settings")
        row("Method", *figures)
        for parameters in ({}, papers_ga):
            for found in compute("righting-comparison", "train-ferry", scenario=case, **parameters)["methods"]:
                row(found["method"], *(found[figure] for figure in figures))


def roro_layouts():
    ship = library_ship("roro")
    setup = ship.document.subdivision.search
    published = [8.6, 22, 32.25, 41, 51.1, 60, 66, 77, *[6.35 - 1.25] * 3, 0.85, 6.55, 9.5]  # the paper's Table 7
    print("\nThe Ro-Ro's A")
    for edition in (2020, 2009):
        designer = Designer(ship, setup, edition, phases=1)
        optimum = designer.design({variable.name: at for variable, at in zip(setup.variables, published, strict=True)})
        row(
            edition,
            "original",
            f"{designer.design(designer.original).attained:.4f}",
            "published optimum",
            f"{optimum.attained:.4f}",
        )
    for method, preset in (("pso", "paper"), ("pso", "strong"), ("abc", "strong"), ("ga", "strong")):
        found = compute("subdivision-search", ship, method=method, preset=preset, sensitivity=False)
        row(method, preset, f"{found['after']['attained']:.4f}", found["feasible"], len(found["history"]))


def vlcc_strength():
    print("\nThe VLCC-like section, hogging and sagging [GN·m]")
    collision, central = {"kind": "collision", "side": "port"}, {"kind": "grounding", "y": 0}
    cases = ((None, 0), (collision, -30), (collision, 30), (central, -30), ("grounding", -30), ("grounding", 30))
    for damage, angle in cases:
        methods = ("fixed", "linear-search", "pso", "newton")
        found = [compute("section-strength", "vlcc", damage=damage, angle=angle, neutral_axis=m) for m in methods]
        row(damage, angle, *(f"{one['hogging'] / 1e6:.2f} / {one['sagging'] / 1e6:.2f}" for one in found))
    for damage in (None, collision, central):
        for name, fit in compute("strength-envelope", "vlcc", damage=damage)["fits"].items():
            errors = (100 * fit[key] for key in ("leave_one_out_error", "true_error", "unsafe_error"))
            row(damage, name, *fit["r2"], *errors)


if __name__ == "__main__":
    c11_tables(row)
    vlcc_strength()
    roro_layouts()
    ferry_plans()
    random_cases()
    ferry_methods()
