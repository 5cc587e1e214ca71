// A righting plan in words and tables.
import { ship } from "../api.js";
import { byId, empty, html, show } from "../dom.js";
import * as format from "../format.js";
import { LIMITS, afloat, describe, limitNames, mark } from "../readouts.js";
import { table } from "../tables.js";

export const METHODS = { auto: "Automatic", exact: "Exact", abc: "Bee colony", pso: "Particle swarm", ga: "Genetic algorithm", "variable-weight": "Variable weights" };

const effort = (plan) => `${format.count(plan.steps.length, "step")}, ${format.duration(plan.minutes)}`;

// A plan can be safe at every step and still heel her further than the damage did.
function swing(result, plan) {
  const states = plan.timeline.map(({ state }) => state);
  const most = Math.max(...states.map(({ heel }) => Math.abs(heel)));
  const least = Math.min(...states.map((state) => state.min_freeboard));
  return most > Math.abs(result.before.heel) + 1 && `On the way she heels up to ${format.degrees(most, 1)}, with at least ${format.metres(least)} of freeboard.`;
}

export function planVerdict(result, plan) {
  if (!afloat(result.before)) return [...describe(result.before), "No plan can start from there."];
  const loll = result.before.status === "loll" && "She is lolling, so low weight comes first.";
  const ends = `She ends ${format.heel(plan.after.heel)}, trim ${format.trim(plan.after.trim)}.`;
  if (plan.feasible) return plan.steps.length ? ["good", `Righted in ${effort(plan)}.`, ends, swing(result, plan), loll] : ["good", "She is within the limits as she lies.", "No action is needed."];
  const short = [plan.missed.length > 0 && `misses the limit on ${limitNames(plan.missed)}`, plan.after.status === "loll" && "leaves her lolling"];
  const best = plan.steps.length ? `The best plan (${effort(plan)})` : "No safe step helps, which";
  return ["bad", result.proven ? "No plan meets the limits." : "No plan was found that meets the limits.", `${best} ${short.filter(Boolean).join(" and ")}.`, loll];
}

// Solid loads are not rooms, so the map is told where they are.
export function withPlaces(steps, condition) {
  const masses = ship.document.conditions.find(({ name }) => name === condition)?.masses ?? [];
  return steps.map((step) => {
    const load = ["move", "jettison"].includes(step.action) && masses.find(({ name }) => name === step.tank);
    return load ? { ...step, places: [load, load.stowages?.find(({ name }) => name === step.to)] } : step;
  });
}

export const lighting = (map, step) => ({ onpointerenter: () => map.light([step.tank, step.to]), onpointerleave: () => map.light([]) });

export function stepList(steps, map, note) {
  const item = (step) => html("li", lighting(map, step), html("b", {}, step.text), html("span", { class: "muted" }, format.duration(step.minutes)), note(step));
  return html("ol", { class: "plan-steps" }, steps.map(item));
}

export function showPlan(run, plan, map) {
  const { result } = run;
  const after = ({ after: state }) => html("span", { class: "hint" }, `Then ${format.heel(state.heel)}, trim ${format.trim(state.trim)}, GM ${format.metres(state.gm)}${state.utilisation == null ? "" : `, girder at ${format.percent(state.utilisation)}`}`);
  const work = `${METHODS[result.method]}: ${format.count(result.plans_solved, "plan")} solved from ${format.count(result.operations, "operation")} in ${format.number(run.seconds)} s.`;
  show(
    byId("plan"),
    plan.steps.length ? stepList(plan.steps, map, after) : empty("No steps."),
    html("p", { class: "hint" }, plan === result && [html("span", { class: result.proven ? "badge good" : "badge" }, result.proven ? "Proven" : "Searched"), " ", result.certainty, " "], work),
    (result.notes ?? []).map((note) => html("p", { class: "hint" }, note)),
  );
  const sense = (check) => (LIMITS[check.limit].sense > 0 ? "≥" : "≤");
  show(
    byId("checks"),
    table(
      [
        ["Limit", (check) => `${LIMITS[check.limit].name}${check.unit && ` (${check.unit})`} ${sense(check)}`],
        ["Required", (check) => check.required, 2],
        ["Attained", (check) => check.attained, 2],
        ["Margin", (check) => check.margin, 2],
        ["Met", (check) => mark(check.passed)],
      ],
      plan.checks,
    ),
    html("p", { class: "hint" }, "Trim is positive by the bow. The default limits are eq. 14 of Li, Yuan and Jiang (2018)."),
  );
  show(
    byId("steps"),
    table(
      [
        ["Step", (step) => plan.steps.indexOf(step) + 1],
        ["Action", (step) => step.text],
        ["Mass (t)", (step) => step.mass, 1],
        ["Time (min)", (step) => step.minutes, 1],
        ["Heel after", (step) => [format.heel(step.after.heel)], 0],
        ["Trim after", (step) => [format.trim(step.after.trim)], 0],
        ["GM halfway (m)", (step) => step.halfway.gm, 2],
        ["GM after (m)", (step) => step.after.gm, 2],
        ["Freeboard halfway (m)", (step) => step.halfway.min_freeboard, 2],
        ["Freeboard after (m)", (step) => step.after.min_freeboard, 2],
        ...(plan.after.utilisation == null ? [] : ["halfway", "after"].map((when) => [`Girder ${when} (%)`, (step) => 100 * step[when].utilisation, 1])),
      ],
      plan.steps,
      (step) => lighting(map, step),
    ),
  );
}

export function showAlternatives(result, shown, choose) {
  const card = (plan) =>
    html(
      "button",
      { type: "button", "aria-pressed": String(plan === shown), onclick: () => choose(plan) },
      plan === result ? "Recommended" : format.capital(plan.name) + (plan.chosen ? ": the same plan" : ""),
      html("span", { class: "hint" }, `${effort(plan)} · ends ${format.degrees(plan.after.inclination)} from upright`),
    );
  const focused = [...byId("alternatives").children].indexOf(document.activeElement);
  show(byId("alternatives"), result.alternatives.length > 0 && [result, ...result.alternatives].map(card));
  byId("alternatives").children[focused]?.focus();
}
