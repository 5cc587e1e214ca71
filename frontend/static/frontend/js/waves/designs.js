// Plots of a search's designs. Each shows the front, the original and the design chosen.
import { number } from "../format.js";
import { axis, colour, plot } from "../plots.js";
import { FIGURES } from "./variant.js";

export const VARIABLES = ["lwl", "breadth", "draught", "cb", "cm"];
export const OBJECTIVES = ["displacement_change", "c1", "c2", "resistance"];
export const COLUMNS = { ...FIGURES, displacement_change: ["Displacement change (t)", 1] };

const label = (key) => COLUMNS[key][0];
const title = (design) => (design.number ? `Design ${design.number}` : "Original");

function dots({ front, original, chosen }, across, up, more = {}) {
  const trace = (name, designs, marker) => ({
    name, mode: "markers", marker, x: designs.map((design) => design[across]), y: designs.map((design) => design[up]), customdata: designs.map((design) => design.number), text: designs.map(title),
    hovertemplate: `%{text}<br>${label(across)}: %{x:.${COLUMNS[across][1]}f}<br>${label(up)}: %{y:.${COLUMNS[up][1]}f}<extra></extra>`, ...more,
  });
  return [
    trace("Pareto designs", front, { color: colour("accent", 0.55), size: more.xaxis ? 4.5 : 7 }),
    trace("Original", original ? [original] : [], { color: colour("bad"), size: 9, symbol: "diamond" }),
    trace("Chosen", chosen ? [chosen] : [], { color: colour("ink"), size: 12, symbol: "circle-open", line: { width: 2 } }),
  ];
}

async function clickable(element, figure, choose) {
  await plot(element, figure);
  element.removeAllListeners?.("plotly_click");
  element.on?.("plotly_click", ({ points: [{ customdata }] }) => choose?.(customdata));
}

export const plotFront = (element, designs, choose) =>
  clickable(element, () => ({
    traces: [...dots(designs, "resistance", "c2"), ...dots(designs, "resistance", "displacement_change").map((trace) => ({ ...trace, xaxis: "x2", yaxis: "y2", showlegend: false }))],
    layout: {
      hovermode: "closest",
      xaxis: axis(label("resistance"), { domain: [0, 0.58] }),
      yaxis: axis("C2", { rangemode: "tozero" }),
      xaxis2: axis(label("resistance"), { domain: [0.66, 1], anchor: "y2" }),
      yaxis2: axis(label("displacement_change"), { anchor: "x2" }),
    },
  }), choose);

export function plotMatrix(element, designs, choose) {
  const name = (letter, index) => letter + (index ? index + 1 : "");
  const axes = (letter, keys) => keys.map((key, index) => [name(`${letter}axis`, index), axis(label(key).replace("Displacement", "Displ."), { zeroline: false, nticks: 4 })]);
  const cell = (up, row) => (across, column) => dots(designs, across, up, { xaxis: name("x", column), yaxis: name("y", row), showlegend: !row && !column });
  return clickable(element, () => ({
    traces: OBJECTIVES.flatMap((up, row) => VARIABLES.flatMap(cell(up, row))),
    layout: { hovermode: "closest", grid: { rows: OBJECTIVES.length, columns: VARIABLES.length, pattern: "coupled", xgap: 0.1, ygap: 0.14 }, ...Object.fromEntries([...axes("x", VARIABLES), ...axes("y", OBJECTIVES)]) },
  }), choose);
}

export function plotParallel(element, { front, original, chosen }, choose) {
  const keys = [...VARIABLES, ...OBJECTIVES];
  const ranges = keys.map((key) => [Math.min, Math.max].map((end) => end(...[original, ...front].map((design) => design[key]))));
  const share = (design, index) => (design[keys[index]] - ranges[index][0]) / (ranges[index][1] - ranges[index][0] || 1);
  const trace = (name, designs, style) => {
    const each = (read) => designs.flatMap((design) => [...keys.map((key, index) => read(design, index, key)), null]);
    const text = each((design, _, key) => `${title(design)}<br>${label(key)}: ${number(design[key], COLUMNS[key][1])}`);
    return { name, mode: "lines", line: style, x: each((_, index) => index), y: each(share), customdata: each((design) => design.number), text, hoverinfo: "text" };
  };
  const ends = (range, x) => range.map((value, y) => ({ x, y, yshift: y ? 10 : -10, bgcolor: colour("surface"), text: number(value, COLUMNS[keys[x]][1]), showarrow: false }));
  return clickable(element, () => ({
    traces: [
      trace("Pareto designs", front, { color: colour("accent", front.length > 40 ? 0.2 : 0.5), width: 1 }),
      trace("Original", [original], { color: colour("bad"), width: 2, dash: "dash" }),
      trace("Chosen", [chosen], { color: colour("ink"), width: 2.4 }),
    ],
    layout: {
      hovermode: "closest",
      xaxis: axis("", { tickvals: keys.map((_, index) => index), ticktext: keys.map((key) => label(key).replace("Displacement", "Displ.")), range: [-0.4, keys.length - 0.35], gridcolor: colour("edge") }),
      yaxis: { visible: false, range: [-0.1, 1.1] },
      annotations: ranges.flatMap(ends),
    },
  }), choose);
}
