// The instructor's page of an assignment: checking a draft, and the live class board once it is published.
import { refreshRegions, showFormError, valuesOf } from "../actions.js";
import { api } from "../api.js";
import { byId, empty, html, show } from "../dom.js";
import * as format from "../format.js";
import { afloat, describe, figure, mark } from "../readouts.js";
import { listen } from "../socket.js";
import { table } from "../tables.js";

const form = byId("terms");
const route = `assignments/${form.dataset.id}/`;

async function saveAndCheck(publish) {
  let state = await api(route, "PATCH", valuesOf(form));
  while (!state.checked) {
    Object.assign(byId("checking"), { max: state.cases_wanted, value: state.cases, hidden: false });
    state = await api(`${route}check/`, "POST");
  }
  if (!publish) return;
  await api(`${route}publish/`, "POST");
  location.reload();
}

for (const button of document.querySelectorAll("#check, #publish")) {
  button.addEventListener("click", async () => {
    if (!form.reportValidity()) return;
    byId("check").disabled = byId("publish").disabled = true;
    showFormError(form, await saveAndCheck(button.id === "publish").catch((error) => error));
    await refreshRegions();
    byId("check").disabled = byId("publish").disabled = false;
    byId("checking").hidden = true;
  });
}
form.addEventListener("answered", () => (byId("saved").textContent = "Saved."));
form.addEventListener("input", () => (byId("saved").textContent = ""));

function lying({ state }) {
  if (!state) return html("span", { class: "muted" }, "Not begun");
  return [afloat(state) ? `${format.heel(state.heel)}, trim ${format.trim(state.trim)}` : describe(state)[1], state.status === "loll" && ", lolling", mark(state.feasible, state.feasible ? "within the limits" : "outside the limits")];
}

function showBoard({ students }) {
  const marks = students.flatMap((student) => student.mark ?? []);
  const ofAll = (test) => `${students.filter(test).length} of ${students.length}`;
  show(
    byId("figures"),
    figure("Here now", ofAll(({ here }) => here)),
    figure("Begun", ofAll(({ begun }) => begun)),
    figure("Within the limits now", ofAll(({ state }) => state?.feasible)),
    figure("Submitted", ofAll(({ attempts }) => attempts.length)),
    figure("Mean mark", format.number(marks.length ? marks.reduce((sum, one) => sum + one) / marks.length : null, 1)),
  );
  const link = (row) => ({ id, mark: given, overridden }, number) =>
    [html("a", { class: "attempt-link", href: `/attempts/${id}/`, "aria-label": `Replay attempt ${number + 1} of ${row.student}` }, format.number(given, 1), overridden && "*"), " "];
  const columns = [
    ["Student", (row) => [row.student, " ", html("span", { class: "hint" }, row.name), " ", row.here && html("span", { class: "badge good" }, "Here")]],
    ["Steps", (row) => row.steps, 0],
    ["How she lies on their screen", lying],
    ["Attempts (* changed by you)", (row) => row.attempts.map(link(row))],
    ["Mark", (row) => row.mark, 1],
  ];
  show(byId("board"), students.length ? table(columns, students) : empty("Nobody has joined the course yet."));
}

if (byId("board")) listen(route, showBoard, { lost: "This assignment has been deleted." });
