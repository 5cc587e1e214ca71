import { query } from "../address.js";
import { quickPage } from "../analysis.js";
import { byId, show } from "../dom.js";
import * as format from "../format.js";
import { CompartmentMap } from "../map/map.js";
import { TANK_KINDS } from "../map/rooms.js";
import { axis, line, plot } from "../plots.js";
import { table } from "../tables.js";

const COLUMNS = [
  ["Sounding (m)", (row) => row.sounding, 2],
  ["Ullage (m)", (row) => row.ullage, 2],
  ["Fill (%)", (row) => 100 * row.fill, 1],
  ["Volume (m³)", (row) => row.volume, 2],
  ["Mass (t)", (row) => row.mass, 2],
  ...["lcg", "tcg", "vcg"].map((key) => [`${key.toUpperCase()} (m)`, (row) => row[key], 3]),
  ["Free-surface inertia (m⁴)", (row) => row.inertia, 1],
];

const picker = document.querySelector("[name=tanks]");
const map = await CompartmentMap.open(({ name }) => {
  picker.value = name;
  picker.dispatchEvent(new Event("change"));
});
if (!query().has("tanks")) picker.value = map.arrangement.rooms.find(({ kind }) => TANK_KINDS.includes(kind))?.name ?? picker.value;

quickPage("tank-tables", ({ tanks: [{ name, liquid, capacity, rows }] }) => {
  const soundings = rows.map((row) => row.sounding);
  map.show({ selected: name });
  byId("soundings-title").textContent = `${name}: ${format.cubicMetres(capacity)} of ${liquid}`;
  show(byId("soundings"), table(COLUMNS, rows));
  plot(byId("curves"), () => ({
    traces: [
      line("Volume", rows.map((row) => row.volume), soundings, "accent"),
      line("Inertia", rows.slice(0, -1).map((row) => row.inertia), soundings, "series-5", { dash: "dot" }, { xaxis: "x2" }),
    ],
    layout: { showlegend: false, hovermode: "y", grid: { rows: 1, columns: 2, xgap: 0.2 }, xaxis: axis("Volume (m³)", { hoverformat: ",.1f", nticks: 4, tickangle: 0 }), xaxis2: axis("Inertia (m⁴)", { hoverformat: ",.1f", rangemode: "tozero", nticks: 3, tickangle: 0 }), yaxis: axis("Sounding (m)") },
  }));
});
