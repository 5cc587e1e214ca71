import { byId, chosen, html, onChoice, show } from "../dom.js";
import * as format from "../format.js";
import { axis, colour, line, plot } from "../plots.js";
import { figure, showVerdict } from "../readouts.js";
import { swatch } from "../strength/drawing.js";
import { mega, moment } from "../strength/moments.js";
import { tornSectionPage } from "../strength/torn.js";
import { table } from "../tables.js";

const FRAMES = 40;
const SENSES = { sagging: -1, hogging: 1 };
const MODES = {
  e: ["Not failed", "edge"],
  t: ["Yielded in tension", "bad"],
  y: ["Yielded in compression", "series-5"],
  b: ["Beam-column buckling", "accent"],
  s: ["Torsional buckling", "series-4"],
  w: ["Web buckling", "good"],
  p: ["Plate buckling", "ballast"],
};
const slider = byId("curvature");
let [result, drawing, frames] = [null, null, []];

// Sagging is drawn negative, so that one curve runs from the one collapse to the other.
function bothSenses(key, signed) {
  const { sagging, hogging } = result.curves;
  return [...sagging[key].map((value) => (signed ? -value : value)).reverse(), signed ? 0 : null, ...hogging[key]];
}

function plotCurves(now) {
  const curvature = bothSenses("curvature", true).map((value) => 1000 * value);
  const draw = (id, title, values, more = () => []) =>
    plot(byId(id), () => ({
      traces: [line(title, curvature, values, "accent"), ...more()],
      layout: {
        showlegend: false,
        xaxis: axis("Curvature (1/km, + hogging)", { hoverformat: ".3~r" }),
        yaxis: axis(title, { tickformat: ",~r", hoverformat: ",.4~r" }),
        shapes: [{ type: "line", yref: "paper", x0: now, x1: now, y0: 0, y1: 1, line: { color: colour("muted"), width: 1 } }],
      },
    }));
  const peaks = Object.entries(SENSES).filter(([sense]) => result[sense] !== null).map(([sense, sign]) => [1000 * sign * result.curves[sense].curvature[result.curves[sense].peak], (sign * result[sense]) / 1000]);
  draw("moment", "Moment (MN·m)", mega(bothSenses("moment", true)), () => [{ name: "Capacity", x: peaks.map(([x]) => x), y: peaks.map(([, y]) => y), mode: "markers", marker: { color: colour("bad"), size: 8 } }]);
  draw("height", "Axis height (m)", bothSenses("axis_height"));
  draw("angle", "Axis angle (°)", bothSenses("axis_angle").map((angle) => angle && Number(angle.toFixed(3))));
}

function showFrame() {
  const frame = frames[slider.value];
  if (!frame) return;
  const curve = result.curves[frame.sense];
  const curvature = 1000 * curve.curvature[frame.step];
  const most = frames.reduce((size, { stress }) => stress.reduce((a, b) => Math.max(a, Math.abs(b)), size), 1);
  const byStress = {
    paint: (element) => `color-mix(in srgb, var(--${frame.stress[element] > 0 ? "bad" : "accent"}) ${5 * Math.round((20 * Math.abs(frame.stress[element])) / most)}%, var(--edge))`,
    legend: html("span", {}, `${most} MPa in compression`, html("span", { class: "swatch stress" }), `${most} MPa in tension`),
  };
  const byMode = {
    paint: (element) => `var(--${MODES[frame.states[element]][1]})`,
    legend: Object.entries(MODES).filter(([letter]) => frame.states.includes(letter)).map(([letter, [words, token]]) => swatch(`var(--${token})`, `${words} (${frame.states.split(letter).length - 1})`)),
  };
  drawing.draw(result.drawing, { ...(chosen("colours") === "mode" ? byMode : byStress), axis: frame.axis });
  byId("at").value = `${moment(curve.moment[frame.step])} ${frame.sense}${frame.step === curve.peak ? ", the peak" : ""}`;
  slider.setAttribute("aria-valuetext", byId("at").value);
  plotCurves(SENSES[frame.sense] * curvature);
}

function display(found, picture) {
  [result, drawing] = [found, picture];
  const known = result.hogging !== null && result.sagging !== null;
  const heeled = result.angle ? `Heeled ${format.heel(result.angle)}, the` : "The";
  if (known) showVerdict(result.converged ? "" : "bad", `${heeled} ${result.box ? "torn " : ""}section carries ${moment(result.hogging)} in hogging and ${moment(result.sagging)} in sagging.`, !result.converged && "Some steps did not converge.");
  else showVerdict("bad", "The neutral axis did not converge at the peak.", "Try Newton's method.");
  const ofPlastic = (value) => value !== null && `${format.percent(value / result.plastic_moment)} of the plastic moment`;
  show(
    byId("figures"),
    figure("Hogging", moment(result.hogging), ofPlastic(result.hogging)),
    figure("Sagging", moment(result.sagging), ofPlastic(result.sagging)),
    figure("First yield", moment(result.yield_moment)),
    figure("Fully plastic", moment(result.plastic_moment)),
    figure("Elements", format.number(result.drawing.kinds.length, 0)),
  );
  frames = Object.keys(SENSES).flatMap((sense) => result.curves[sense].frames.map((frame) => ({ ...frame, sense })).sort((a, b) => SENSES[sense] * (a.step - b.step)));
  slider.max = frames.length - 1;
  const weaker = result.sagging <= result.hogging ? "sagging" : "hogging";
  slider.value = Math.max(0, frames.findIndex(({ sense, step }) => sense === weaker && step === result.curves[sense].peak));
  showFrame();
  const steps = Object.keys(SENSES).flatMap((sense) => result.curves[sense].moment.map((_, step) => [sense, step]));
  const column = (heading, key, digits, scale = 1) => [heading, ([sense, step]) => scale * result.curves[sense][key][step], digits];
  show(byId("steps"), table([["Sense", ([sense]) => format.capital(sense)], column("Curvature (1/km)", "curvature", 4, 1000), column("Moment (kN·m)", "moment", 0), column("Axis height (m)", "axis_height", 3), column("Axis angle (°)", "axis_angle", 2)], steps));
  byId("sweep").closest(".card").hidden = result.sweep.length < 2;
  const carried = (sense) => [`${format.capital(sense)} (kN·m)`, (position) => position[sense], 0];
  show(byId("sweep"), table([["From y (m)", ({ box }) => box[0], 2], ["To y (m)", ({ box }) => box[1], 2], carried("hogging"), carried("sagging")], result.sweep, ({ box }) => ({ class: String(box) === String(result.box) && "chosen" })));
}

slider.addEventListener("input", showFrame);
onChoice("colours", showFrame);
tornSectionPage("section-strength", display, ({ angle, neutral_axis, buckling }) => ({ angle: angle ?? 0, neutral_axis, buckling: buckling === "on", frames: FRAMES }));
