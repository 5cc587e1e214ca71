"""The tables of docs/validation.md for the C11-like ship."""

from project.kinds import compute

FIGURES = ("lwl", "breadth", "depth", "draught", "displacement", "cb", "cm", "gm", "kg", "roll_period", "c1", "c2")
DESIGN_885 = {"lwl": 262.93, "breadth": 40.36, "draught": 11.403, "cb": 0.55665, "cm": 0.941}  # Cb for 69,040 t
SEARCHES = {"default": {}, "Cm under 0.97": {"bounds": {"cm": [-2, 1.4]}}, "GM kept": {"kg_rule": "gm"}}


def c11_tables(row):
    """`row` prints one line of a table."""
    print("\nThe C11-like ship")
    row("Edition", "Amplitude", "δGM/GM, A", "δGM/GM, B", "R_PR", "C1", "C2")
    for edition in (2014, 2020):
        for method in ("averaging", "time-domain"):
            found = compute("parametric-roll", "c11", edition=edition, method=method)
            level = found["level1"]
            row(edition, method, level["method_a"], level["method_b"], level["limit"], found["c1"], found["c2"])
    for version in (1982, 1984):
        row("Resistance", version, compute("resistance", "c11", version=version)["total"])
    designs = {"original": compute("hull-variation", "c11")["original"]}
    for name, parameters in SEARCHES.items():
        search = compute("hullform-search", "c11", **parameters)
        designs[name] = search["best"]
        least = min(design["c2"] for design in search["pareto"])
        row(name, "feasible", search["within_constraints"], "front", len(search["pareto"]), "least C2", least)
    for rule in ("depth", "gm"):
        designs[f"885, {rule}"] = compute("hull-variation", "c11", **DESIGN_885, kg_rule=rule)["varied"]
    row("", *designs)
    for figure in (*FIGURES, "resistance"):
        row(figure, *(design[figure] for design in designs.values()))
    row("change, %", *(100 * (d["resistance"] / designs["original"]["resistance"] - 1) for d in designs.values()))
