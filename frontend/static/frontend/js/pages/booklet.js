import { runPage } from "../analysis.js";
import { byId, empty, html, show } from "../dom.js";
import { table } from "../tables.js";

const met = ({ passed }) => html("span", { class: passed ? "badge good" : "badge bad" }, passed ? "Met" : "Not met");
const COLUMNS = [
  ["Condition", (row) => row.condition],
  ["Displacement (t)", (row) => row.equilibrium.displacement, 1],
  ...Object.entries({ draught: "Draught", trim: "Trim by the bow", gm: "GM" }).map(([key, name]) => [`${name} (m)`, (row) => row.equilibrium[key], 2]),
  ["Intact criteria", met],
  ["Damage criteria", (row) => (row.damage ? met(row.damage) : "not checked")],
];

runPage("booklet", {
  invitation: ["Her stability in one document.", "Particulars, plans, hydrostatics, cross curves, limiting KG, each condition with its criteria, and tank tables."],
  onProgress: (events) => events.findLast(({ part }) => part)?.part,
  display({ id, revision, result: { conditions } }) {
    for (const form of ["pdf", "xlsx"]) byId(form).href = `/runs/${id}/booklet.${form}`;
    show(byId("conditions"), conditions.length ? table(COLUMNS, conditions) : empty("She has no loading condition yet."));
    const failing = conditions.filter(({ passed, damage }) => !passed || damage?.passed === false).length;
    return [failing ? "bad" : "good", `The booklet of revision ${revision} is ready.`, failing > 0 && `She does not meet every criterion in ${failing} of its ${conditions.length} conditions.`];
  },
});
