"""A righting plan on one page, for the people who will work the valves."""

import io
from typing import Any

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.platypus import KeepInFrame, SimpleDocTemplate, Spacer, Table

from analysis.runs.models import Run
from frontend.reports.plans import arrangement_drawing
from frontend.reports.style import ACCENT, BAD, GOOD, MUTED, heel_words, table, text, trim_words
from ships.ship import Ship

MARGIN = 14 * mm
WIDTH = A4[0] - 2 * MARGIN - 12
FLOODED, OPERATED = colors.HexColor("#f6cfcb"), colors.HexColor("#cfe2f8")
LIMIT_NAMES = {
    "max_heel": "Heel, at most",
    "min_trim": "Trim, at least",
    "max_trim": "Trim, at most",
    "min_gm": "GM, at least",
    "min_freeboard": "Freeboard, at least",
    "min_reserve_buoyancy": "Reserve buoyancy, at least",
    "max_utilisation": "Hull girder utilisation, at most",
}


def action_card(ship: Ship, run: Run, plan: dict[str, Any]) -> bytes:
    """`plan` is the run's result, or one of its alternatives."""
    result = run.result
    assert result is not None and run.revision is not None
    flooded, steps = result["flooded"], plan["steps"]
    marks = dict.fromkeys(flooded, ("×", BAD))
    for number, step in enumerate(steps, start=1):
        marks |= {name: (str(number), ACCENT) for name in (step["tank"], step["to"])}
    fills = {name: FLOODED if name in flooded else OPERATED for name in marks}
    story = [
        text("RIGHTING ACTION CARD", 8, bold=True, colour=MUTED),
        text(ship.name + (" (reconstructed)" if ship.document.reconstructed else ""), 18, bold=True),
        text(f"Loading: {result['condition']}. Open to the sea (×): {', '.join(flooded) or 'nothing'}."),
        *([text(f"Flooded and plugged: {', '.join(result['plugged'])}.")] if result["plugged"] else []),
        Spacer(0, 6),
        *_verdict(result, plan),
        Spacer(0, 6),
        arrangement_drawing(ship, WIDTH, 95 * mm, fills=fills, marks=marks),
        Spacer(0, 8),
        *([_steps(result["before"], steps)] if result["before"]["heel"] is not None else []),
        Spacer(0, 6),
        text("Do one step at a time, in this order. If her heel or trim differs from the card, stop.", bold=True),
        Spacer(0, 8),
        _limits(plan["checks"]),
        Spacer(0, 8),
        text(
            f"Run {run.pk} of {run.created_at:%Y-%m-%d %H:%M} UTC, on ship revision {run.revision.number}"
            f"{', which has since changed' if run.stale else ''}. Metacentre {run.version}. "
            f"{result['certainty'] if plan is result else 'Alternative plan: ' + plan['name'] + '.'} "
            "Calm water and a fixed damage are assumed. This is advice from a model; the master decides.",
            7,
            colour=MUTED,
        ),
    ]
    buffer = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    document = SimpleDocTemplate(
        buffer, pagesize=A4, title=f"{ship.name}: action card", creator="Metacentre", **margins
    )
    document.build([KeepInFrame(WIDTH, A4[1] - 2 * MARGIN - 12, story, mode="shrink")])
    return buffer.getvalue()


def _verdict(result: dict[str, Any], plan: dict[str, Any]) -> list[Any]:
    status, count = result["before"]["status"], len(plan["steps"])
    if result["before"]["heel"] is None:
        fate = {"capsize": "She capsizes", "founder": "She sinks"}.get(status, "No equilibrium was found")
        return [text(f"{fate} with this damage. There is no plan.", 12, bold=True, colour=BAD)]
    work = f"{count} step{'s' * (count != 1)}, about {max(1, round(plan['minutes']))} min" if count else "no action"
    lines = [text(f"Within the limits after {work}.", 12, bold=True, colour=GOOD)]
    if not plan["feasible"]:
        lines = [text(f"No plan was found that meets the limits. The best found: {work}.", 12, bold=True, colour=BAD)]
    if status == "loll":
        lines.append(
            text("She is lolling. Low weight comes first; keep weight off the high side.", bold=True, colour=BAD)
        )
    return lines


def _steps(before: dict[str, Any], steps: list[dict[str, Any]]) -> Table:
    def figures(state: dict[str, Any]) -> list[str]:
        return [
            heel_words(state["heel"]),
            trim_words(state["trim"]),
            f"{state['gm']:.2f} m",
            f"{state['min_freeboard']:.2f} m",
        ]

    rows: list[list[Any]] = [["", "", text("As she lies", colour=MUTED), "", *figures(before)]]
    for number, step in enumerate(steps, start=1):
        order = [text("☐", 12), text(number, 10, bold=True), text(step["text"], 9, bold=True)]
        rows.append([*order, f"{step['minutes']:.1f} min", *figures(step["after"])])
    headings = ["", "", "Action", "Time", "Heel after", "Trim after", "GM", "Freeboard"]
    return table(headings, rows, [WIDTH * share for share in (0.035, 0.045, 0.33, 0.1, 0.15, 0.155, 0.075, 0.11)])


def _limits(checks: list[dict[str, Any]]) -> Table:
    def amount(value: float | None, unit: str) -> str:
        return "none" if value is None else f"{value:,.2f}{'' if unit == '°' else ' '}{unit}"

    rows = [
        [
            LIMIT_NAMES[check["limit"]],
            *(amount(check[key], check["unit"]) for key in ("required", "attained", "margin")),
            text("met" if check["passed"] else "MISSED", 8, bold=True, colour=GOOD if check["passed"] else BAD),
        ]
        for check in checks
    ]
    return table(
        ["Limit (trim is positive by the bow)", "Required", "At the end", "Margin", ""],
        rows,
        [WIDTH * 0.36] + [WIDTH * 0.16] * 4,
    )
