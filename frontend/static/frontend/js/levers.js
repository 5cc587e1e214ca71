// The plot of righting levers, drawn to the side that she lists to.
import { axis, line, plot } from "./plots.js";

export const heelsTo = (side, last = 60) => Array.from({ length: last / 2.5 + 1 }, (_, step) => side * 2.5 * step);

export const listingSide = (state) => (state.heel < 0 ? -1 : 1);

// `curves` holds points [heel, GZ] under any of intact, damaged and righted, and the 3D method's under least_work.
export function plotLevers(element, side, curves) {
  const trace = (name, points, token, style) =>
    points?.length && line(name, points.map(([heel]) => side * heel), points.map(([, gz]) => gz === null ? null : side * gz), token, style);
  return plot(element, () => ({
    traces: [
      trace("Intact", curves.intact, curves.damaged ? "muted" : "accent", { width: curves.damaged ? 1.4 : 2.2 }),
      trace("Damaged", curves.damaged, "bad"),
      trace("Righted", curves.righted, "good", { width: 2.4 }),
      trace("3D method", curves.least_work?.map(({ heel, arm }) => [heel, side * arm]), "ink", { dash: "dot", width: 1.5 }),
    ].filter(Boolean),
    layout: {
      showlegend: true,
      xaxis: axis(`Heel to ${side > 0 ? "starboard" : "port"} (°)`, { hoverformat: ".1f", range: [0, Math.abs(curves.intact.at(-1)[0])] }),
      yaxis: axis("GZ (m)", { hoverformat: ".3f" }),
    },
  }));
}
