import { quickPage } from "../analysis.js";
import { byId, show } from "../dom.js";
import { SERIES, axis, line, plot } from "../plots.js";
import { table } from "../tables.js";

quickPage("cross-curves", ({ heels, rows }) => {
  const levers = heels.map((heel, index) => [`${heel}°`, (row) => row.kn[index], 3]);
  show(byId("cross-curves"), table([["Draught (m)", (row) => row.draught, 2], ["Displacement (t)", (row) => row.displacement, 1], ...levers], rows));
  plot(byId("curves"), () => ({
    traces: levers.map(([name, read], index) => line(name, rows.map((row) => row.displacement), rows.map(read), SERIES[index % SERIES.length], { shape: "spline" })),
    layout: { xaxis: axis("Displacement (t)", { tickformat: ",", hoverformat: ",.0f" }), yaxis: axis("KN (m)", { hoverformat: ".3f", rangemode: "tozero" }) },
  }));
});
