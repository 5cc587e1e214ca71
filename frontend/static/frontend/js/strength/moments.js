// Bending moments in words and in the plane of horizontal against vertical. Results are in kN·m, and pages in MN·m.
import { number } from "../format.js";
import { axis, line } from "../plots.js";

export const mega = (values) => values.map((value) => (value === null ? null : value / 1000));
export const megaDigits = (size) => Math.max(0, 3 - Math.floor(Math.log10(Math.max(Math.abs(size), 1) / 1000)));
export const moment = (value) => (value == null ? "–" : `${number(value / 1000, Math.min(4, megaDigits(value)))}\u00a0MN·m`);

export function envelopeLine(name, points, token, style, more) {
  const closed = [...points, points[0]];
  return line(name, mega(closed.map((point) => point.horizontal)), mega(closed.map((point) => point.vertical)), token, style, { hovertemplate: "%{x:,.4~r}, %{y:,.4~r} MN·m", ...more });
}

export const momentPlane = () => ({
  hovermode: "closest",
  xaxis: axis("Horizontal moment (MN·m, + stretches the port side)", { tickformat: ",~r" }),
  yaxis: axis("Vertical moment (MN·m, + hogging)", { scaleanchor: "x", tickformat: ",~r" }),
});
