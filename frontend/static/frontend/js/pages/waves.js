import { api, ship } from "../api.js";
import { byId, show, svg } from "../dom.js";
import * as format from "../format.js";
import { axis, colour, line, plot } from "../plots.js";
import { figure } from "../readouts.js";
import { table } from "../tables.js";
import { answeringPage, showDefaults } from "../waves/page.js";

const POSITIONS = 40; // every fourth is one of the criteria's ten
const PASSAGE_MS = 8000;
const { profile, bounds: [[aft, , keel], [fore, , top]], lpp } = await api(`ships/${ship.id}/arrangement/`);
const slider = Object.assign(byId("crest"), { max: POSITIONS - 1 });
let [found, phase, playing] = [null, 0, null]; // the phase is in positions, and need not be whole

const outline = profile.hull.map((ring) => `M${ring.join("L")}Z`).join("");
const [hull, swell] = [svg("path", { class: "afloat", d: outline }), svg("path", { class: "swell" })];
const crestWords = (crest) => (Math.abs(crest - lpp / 2) < 1e-6 ? "amidships" : `${format.metres(Math.abs(crest - lpp / 2))} ${crest > lpp / 2 ? "forward" : "aft"}`);
const sides = [aft - 0.06 * lpp, fore + 0.06 * lpp];
let bottom = 0;

// The sea's mean level is z = 0, and she rises and pitches through it.
function drawScene() {
  const draughts = found.positions.flatMap(({ draught, trim }) => [draught + 0.6 * Math.abs(trim), draught - 0.6 * Math.abs(trim)]);
  const highest = Math.max(top - Math.min(...draughts), found.wave_height / 2) + 0.005 * lpp;
  bottom = Math.min(keel - Math.max(...draughts), -found.wave_height / 2) - 0.01 * lpp;
  const frame = { class: "map", viewBox: [sides[0], -highest, sides[1] - sides[0], highest - bottom].join(" "), role: "img", "aria-label": "Her profile on the wave" };
  show(byId("profile"), svg("svg", frame, svg("g", { transform: "scale(1 -1)" }, hull, swell, svg("path", { class: "still", d: `M${sides[0]},0H${sides[1]}` }))));
}

function drawWave() {
  const [before, after] = [Math.floor, Math.ceil].map((round) => found.positions[round(phase) % POSITIONS]);
  const between = (key) => before[key] + (phase % 1) * (after[key] - before[key]);
  hull.setAttribute("transform", `rotate(${(-180 / Math.PI) * Math.atan(between("trim") / lpp)} ${lpp / 2} 0) translate(0 ${-between("draught")})`);
  const count = Math.ceil(Math.max(120, (12 * lpp) / found.wave_length));
  const surface = Array.from({ length: count + 1 }, (_, step) => {
    const x = sides[0] + (step / count) * (sides[1] - sides[0]);
    return [x, (found.wave_height / 2) * Math.cos(2 * Math.PI * ((x - lpp / 2) / found.wave_length - phase / POSITIONS))];
  });
  swell.setAttribute("d", `M${surface.join("L")}h1V${bottom - 1}H${sides[0] - 1}Z`);
}

function drawPosition() {
  const { positions, heels, gz_calm: calm, gm_calm: gm, side } = found;
  const [here, along] = [positions[slider.value], positions.toSorted((one, other) => one.crest - other.crest)];
  byId("crest-words").textContent = `Crest ${crestWords(here.crest)}`;
  show(byId("figures"), figure("GM here", format.metres(here.gm)), figure("Draught", format.metres(here.draught)), figure("Trim", format.trim(here.trim)),
    figure("GM in calm water", format.metres(gm)), figure("Mean GM", format.metres(found.gm_mean)), figure("δGM", format.metres(found.gm_variation)));
  plot(byId("gm"), () => ({
    traces: [
      line("On the wave", along.map(({ crest }) => crest), along.map((position) => position.gm), "accent"),
      line("Calm water", [along[0].crest, along.at(-1).crest], [gm, gm], "muted", { dash: "dash", width: 1.2 }, { hoverinfo: "skip" }),
      { x: [here.crest], y: [here.gm], mode: "markers", marker: { color: colour("ink"), size: 10 }, showlegend: false, hoverinfo: "skip" },
    ],
    layout: { xaxis: axis("Crest from AP (m)", { hoverformat: ".1f", zeroline: false }), yaxis: axis("GM (m)", { hoverformat: ".3f", rangemode: "tozero" }) },
  }));
  const levers = positions.flatMap(({ gz }) => gz);
  const [least, most] = [Math.min(...levers), Math.max(...levers, 0.1)];
  const others = positions.filter((_, index) => index % 4 === 0);
  plot(byId("gz"), () => ({
    traces: [
      line("Other positions", others.flatMap(() => [...heels, null]), others.flatMap(({ gz }) => [...gz, null]), "edge", { width: 1 }, { hoverinfo: "skip" }),
      line("Calm water", heels, calm, "muted", { dash: "dash", width: 1.6 }),
      line("This position", heels, here.gz, "accent", { width: 2.4 }),
    ],
    layout: { xaxis: axis(`Heel to ${side} (°)`), yaxis: axis("GZ (m)", { hoverformat: ".3f", range: [Math.max(least, -0.5 * most) - 0.02 * most, 1.08 * most] }) },
  }));
}

function stop() {
  playing = null;
  byId("play").textContent = "Play";
}

function play(passages) {
  const [run, started, from] = [(playing = {}), performance.now(), phase];
  byId("play").textContent = "Pause";
  requestAnimationFrame(function frame() {
    if (playing !== run) return;
    const passed = Math.min((performance.now() - started) / PASSAGE_MS, passages);
    phase = (from + POSITIONS * passed) % POSITIONS;
    drawWave();
    if (Number(slider.value) !== Math.floor(phase)) {
      slider.value = Math.floor(phase);
      drawPosition();
    }
    if (passed < passages) requestAnimationFrame(frame);
    else stop();
  });
}

byId("play").addEventListener("click", () => (playing ? stop() : play(Infinity)));
slider.addEventListener("input", () => {
  stop();
  phase = Number(slider.value);
  drawWave();
  drawPosition();
});

answeringPage("wave-gm", (result) => {
  if (!found && !matchMedia("(prefers-reduced-motion: reduce)").matches) play(1);
  found = result;
  const { wave_length: length, wave_height: height, gm_min: least, gm_max: most, heels } = result;
  showDefaults("settings", { wave_length: length, wave_height: height });
  drawScene();
  drawWave();
  drawPosition();
  const columns = [
    ["Crest", (row) => crestWords(row.crest)], ["Draught (m)", (row) => row.draught, 2], ["Trim", (row) => format.trim(row.trim)], ["GM (m)", (row) => row.gm, 3],
    ...[10, 20, 30, 40, 50].map((heel) => [`GZ at ${heel}° (m)`, (row) => row.gz[heels.indexOf(heel)], 3]),
  ];
  show(byId("positions"), table(columns, result.positions.filter((_, index) => index % 4 === 0).sort((one, other) => one.crest - other.crest)));
  const weakest = result.positions.find(({ gm }) => gm === least);
  return [least < 0 ? "bad" : "", `GM swings from ${format.metres(least)} to ${format.metres(most)} as the wave passes.`, most - least > 0.005 && `It is least with the crest ${crestWords(weakest.crest).replace(/aft|forward/, "$& of amidships")}.`];
}, { positions: POSITIONS });
