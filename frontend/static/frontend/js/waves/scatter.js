// The wave scatter table, shaded by an angle.
import { number } from "../format.js";
import { axis, colour, plot } from "../plots.js";

// Calm up to the limit, which is half way, and red beyond it.
export const angleScale = () => [[0, colour("accent", 0.06)], [0.4999, colour("accent", 0.45)], [0.5, colour("bad", 0.35)], [1, colour("bad", 0.8)]];
export const colourBar = (title) => ({ title: { text: title, side: "right" }, thickness: 10, outlinewidth: 0 });

export function plotScatter(element, { hs, tz, weights }, angles, { name, limit, failsBelow = false }) {
  const occurring = angles.map((row, i) => row.map((angle, j) => (weights[i][j] ? angle : null)));
  const fails = (i, j) => occurring[i]?.[j] != null && (failsBelow ? angles[i][j] < limit : angles[i][j] > limit);
  const edges = hs.flatMap((y, i) => tz.flatMap((x, j) => {
    const sides = [[1, 0], [-1, 0], [0, 1], [0, -1]].filter(([up, on]) => fails(i, j) && !fails(i + up, j + on));
    return sides.map(([up, on]) => ({ x: [x + (on - up) / 2, x + (on + up) / 2, null], y: [y + (up - on) / 2, y + (up + on) / 2, null] }));
  }));
  plot(element, () => ({
    traces: [
      {
        type: "heatmap", x: tz, y: hs, z: occurring, zmin: 0, zmax: 2 * limit, xgap: 1, ygap: 1, hoverongaps: false,
        colorscale: angleScale(), reversescale: failsBelow, colorbar: colourBar(`${name} (°)`),
        text: weights.map((row) => row.map((weight) => (weight >= 5e-4 ? number(100 * weight, 1) : ""))), texttemplate: "%{text}", textfont: { size: 9, color: colour("ink") },
        customdata: weights, hovertemplate: `Hs %{y} m, Tz %{x} s<br>%{customdata:.3%} of the time<br>${name} %{z:.1f}°<extra></extra>`,
      },
      { x: edges.flatMap(({ x }) => x), y: edges.flatMap(({ y }) => y), mode: "lines", line: { color: colour("bad"), width: 1.6 }, hoverinfo: "skip" },
    ],
    layout: {
      hovermode: "closest",
      showlegend: false,
      xaxis: axis("Zero-crossing period, Tz (s)", { showgrid: false, range: [tz[0] - 0.6, tz.at(-1) + 0.6] }),
      yaxis: axis("Significant height, Hs (m)", { showgrid: false, zeroline: false, range: [-0.1, hs.at(-1) + 0.6] }),
    },
  }));
}
