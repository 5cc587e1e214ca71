// An attempt, replayed on the damage screen and set beside the optimiser's plan.
import { refreshRegions } from "../actions.js";
import { api, oneAtATime } from "../api.js";
import { byId, chosen, empty, html, onChoice, show } from "../dom.js";
import * as format from "../format.js";
import { afloat } from "../readouts.js";
import { plotTimeline } from "../righting/charts.js";
import { stepList } from "../righting/plan.js";
import { Player } from "../righting/player.js";
import { listen } from "../socket.js";
import { exercise, exerciseMap, outcome, route, showMoment } from "./screen.js";

const map = await exerciseMap();
let attempt = null;

const player = new Player(byId("player"), (moment) => {
  const { steps, before, timeline } = attempt[chosen("replay")];
  showMoment(map, { ...moment, steps, before }, { stepsBegun: moment.step });
  plotTimeline(byId("timeline"), timeline, exercise.limits, moment.minutes);
});
const replay = () => player.load(attempt[chosen("replay")].timeline);

function showPlan(element, plan) {
  const ends = afloat(plan.after) && `ends ${format.degrees(plan.after.inclination)} from upright`;
  const summary = [format.count(plan.steps.length, "step"), format.duration(plan.minutes), ends, plan.feasible ? "within the limits" : "outside the limits"];
  show(element, stepList(plan.steps, map, outcome), html("p", { class: "muted" }, summary.filter(Boolean).join(" · ")));
}

const load = oneAtATime(async () => {
  attempt = await api(`attempts/${exercise.attempt}/`);
  showPlan(byId("plan"), attempt.plan);
  if (attempt.solution) showPlan(byId("solution"), attempt.solution);
  else show(byId("solution"), empty("It appears here when the instructor releases it."));
  byId("replay-choice").hidden = !attempt.solution;
  replay();
});

onChoice("replay", replay);
await load();
if (!byId("override")) {
  const hear = ({ status }) => (refreshRegions(), status === "released" && !attempt.solution && load());
  listen(route, hear, { lost: "This assignment has been withdrawn, or you are no longer in its course." });
}
