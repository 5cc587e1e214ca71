import { compute } from "../api.js";
import { byId, chosen, onChoice, show } from "../dom.js";
import * as format from "../format.js";
import { axis, colour, line, plot } from "../plots.js";
import { showVerdict } from "../readouts.js";
import { envelopeLine, mega, moment, momentPlane } from "../strength/moments.js";
import { tornSectionPage } from "../strength/torn.js";
import { table } from "../tables.js";

const FITS = { "power-law": ["Power law", "series-5"], cubic: ["Cubic", "series-4"], piecewise: ["Piecewise weighted", "accent"] };
const PUBLISHED = { "gordo-1.5": ["Gordo, α = 1.5", "dot"], "gordo-1.66": ["Gordo, α = 1.66", "dash"], mansour: ["Mansour", "dashdot"] };
let result = null;

const inPercent = (error) => (error === null ? null : 100 * error);

function plotEnvelope() {
  if (!result) return;
  const curve = (name, { horizontal, vertical }, token, style) => line(name, mega(horizontal), mega(vertical), token, { width: 1.5, ...style }, { hoverinfo: "name" });
  const overlays = () =>
    chosen("overlay") === "published"
      ? Object.entries(PUBLISHED).map(([key, [name, dash]], index) => curve(name, result.published[key], ["good", "ballast", "series-5"][index], { dash }))
      : Object.entries(FITS).map(([key, [name, token]]) => curve(name, result.fits[key].curve, token, { dash: key === "piecewise" ? "solid" : "dash" }));
  plot(byId("envelope"), () => ({
    traces: [
      ...(result.intact ? [envelopeLine("Intact", result.intact.points, "muted", { width: 1, dash: "dot" })] : []),
      ...overlays(),
      envelopeLine("Smith's method", result.points, "ink", {}, { mode: "markers", marker: { size: 5.5, color: colour("ink") } }),
    ],
    layout: momentPlane(),
  }));
}

function formula({ form, coefficients }) {
  const [fitted, free] = [form[0], form[2]];
  const terms = coefficients.map((value, power) => `${value < 0 ? "−" : "+"} ${format.number(Math.abs(value), 4)}${["", ` ${free}`, ` ${free}²`, ` ${free}³`][power]}`);
  return `${fitted} = ${terms.join(" ").replace(/^\+ /, "")}`;
}

function showTables() {
  const cases = result.intact ? [["Torn", result], ["Intact", result.intact]] : [["Intact", result]];
  const fits = cases.flatMap(([state, { fits: own }]) => Object.entries(FITS).map(([key, [name]]) => ({ state, name, ...own[key] })));
  show(
    byId("fits"),
    table(
      [
        ["Section", (fit) => fit.state],
        ["Fit", (fit) => fit.name],
        ...[0, 1, 2, 3].map((index) => [`R², quadrant ${index + 1}`, (fit) => fit.r2[index], 4]),
        ["Leave-one-out error (%)", (fit) => inPercent(fit.leave_one_out_error), 2],
        ["True error (%)", (fit) => inPercent(fit.true_error), 2],
        ["On the unsafe side (%)", (fit) => inPercent(fit.unsafe_error), 2],
      ],
      fits,
    ),
  );
  const equations = (quadrant) => {
    if (quadrant.pieces) return quadrant.pieces.map((piece) => [`${piece.from}° to ${piece.to}°`, formula(piece)]);
    return [["", quadrant.form ? formula(quadrant) : `x^${format.number(quadrant.horizontal_exponent, 4)} + y^${format.number(quadrant.vertical_exponent, 4)} = 1`]];
  };
  const rows = Object.entries(FITS).flatMap(([key, [name]]) => result.fits[key].quadrants.flatMap((quadrant) => equations(quadrant).map(([range, words]) => ({ name, range, words, ...quadrant }))));
  show(
    byId("coefficients"),
    table([["Fit", (row) => row.name], ["Quadrant", (row) => `${row.quadrant} ${row.range && `(${row.range})`}`], ["Equation", (row) => row.words], ["M_UH (kN·m)", (row) => row.pure_horizontal, 0], ["M_UV (kN·m)", (row) => row.pure_vertical, 0]], rows),
  );
  const columns = [["Direction (°)", (point) => point.angle, 0], ["Moment (kN·m)", (point) => point.moment, 0], ["Vertical (kN·m)", (point) => point.vertical, 0], ["Horizontal (kN·m)", (point) => point.horizontal, 0]];
  if (result.intact) columns.push(["Of intact (%)", (point) => (100 * point.moment) / result.intact.points[result.points.indexOf(point)].moment, 1]);
  show(byId("points"), table(columns, result.points));
}

async function display(found, drawing, section) {
  result = found;
  const weakest = result.points.reduce((least, point) => (point.moment < least.moment ? point : least));
  const kept = result.intact && Math.min(...result.points.map((point, index) => point.moment / result.intact.points[index].moment));
  const error = result.fits.piecewise.true_error;
  showVerdict(
    "",
    `The ${result.intact ? "torn " : ""}section carries at least ${moment(weakest.moment)}, and is weakest at ${weakest.angle}°.`,
    kept && `In its worst direction it keeps ${format.percent(kept)} of its intact strength.`,
    error !== null && `Between the samples, the piecewise fit is within ${format.number(100 * error, 1)}\u00a0%.`,
  );
  showTables();
  plotEnvelope();
  plot(byId("errors"), () => ({
    traces: Object.entries(FITS).map(([key, [name, token]]) => line(name, result.between.map(({ angle }) => angle), result.fits[key].errors.map(inPercent), token, { width: 1.5 })),
    layout: { xaxis: axis("Direction (°; 0 is hogging, 180 sagging)", { dtick: 45 }), yaxis: axis("Error (%, + is unsafe)", { hoverformat: ".2f" }) },
  }));
  drawing.draw((await compute("section-properties", section)).drawing);
}

onChoice("overlay", plotEnvelope);
tornSectionPage("strength-envelope", display);
