import { quickPage } from "../analysis.js";
import { byId, show } from "../dom.js";
import { axis, line, plot } from "../plots.js";
import { table } from "../tables.js";

const COLUMNS = [
  ["Draught (m)", "draught", 2], ["Volume (m³)", "volume", 1], ["Displacement (t)", "displacement", 1], ["LCB (m)", "lcb", 2], ["LCF (m)", "lcf", 2],
  ["KB (m)", "kb", 3], ["KM (m)", "km", 3], ["KML (m)", "kml", 1], ["TPC (t/cm)", "tpc", 2], ["MCT (t·m/cm)", "mct", 1],
  ["Waterplane (m²)", "waterplane_area", 1], ["Wetted (m²)", "wetted_area", 1], ["Cb", "cb", 3], ["Cwp", "cwp", 3],
];
const PANELS = [
  ["Displacement (t)", { displacement: ["Displacement", "accent"] }],
  ["Above the baseline (m)", { kb: ["KB", "good"], km: ["KM", "series-5"] }],
  ["From AP (m)", { lcb: ["LCB", "series-4"], lcf: ["LCF", "bad"] }],
  ["TPC (t/cm)", { tpc: ["TPC", "sea"] }],
  ["MCT (t·m/cm)", { mct: ["MCT", "muted"] }],
];

quickPage("hydrostatic-table", ({ rows }) => {
  show(byId("hydrostatics"), table(COLUMNS.map(([heading, key, digits]) => [heading, (row) => row[key], digits]), rows));
  plot(byId("curves"), () => {
    const layout = { grid: { rows: 1, columns: PANELS.length, xgap: 0.12 }, hovermode: "y", yaxis: axis("Draught (m)") };
    const traces = PANELS.flatMap(([title, curves], index) => {
      const suffix = index ? index + 1 : "";
      layout[`xaxis${suffix}`] = axis(title, { hoverformat: ",.2f", nticks: 5 });
      return Object.entries(curves).map(([key, [name, token]]) => line(name, rows.map((row) => row[key]), rows.map((row) => row.draught), token, {}, { xaxis: `x${suffix}` }));
    });
    return { traces, layout };
  });
});
