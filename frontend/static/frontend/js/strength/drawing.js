// A hull girder section seen from aft, to scale, with its hole and its neutral axis.
import { html, show, svg } from "../dom.js";

const [WIDTH, MARGIN] = [640, 26];
const KINDS = { stiffener: ["Stiffener element", "var(--hull)"], corner: ["Hard corner", "var(--series-5)"], plate: ["Plate element", "var(--ballast)"] };

export const swatch = (paint, words) => html("span", {}, html("span", { class: "swatch", style: `background:${paint}` }), words);

export class SectionDrawing {
  #corner = null;

  // onBox([y0, y1, z0, z1]) lets the user drag a box. onPlate(index) lets them click a plate.
  constructor(element, { onBox, onPlate } = {}) {
    Object.assign(this, { element, onBox, onPlate });
    if (!onBox) return;
    element.addEventListener("pointerdown", (event) => {
      if (!event.target.closest("svg")) return;
      this.#corner = this.#pointAt(event);
      element.setPointerCapture(event.pointerId);
    });
    element.addEventListener("pointermove", (event) => this.#corner && this.#outline(this.#boxTo(event)));
    element.addEventListener("pointerup", (event) => {
      const box = this.#corner && this.#boxTo(event);
      this.#corner = null;
      if (box && Math.min(box[1] - box[0], box[3] - box[2]) * this.scale > 4) onBox(box);
      else if (box) this.#outline(this.drawing.box);
    });
  }

  // `paint(element)` colours each element, by its kind if not given. `axis` is [y, z, along y, along z].
  draw(drawing, { paint, legend, axis, plate } = {}) {
    const all = drawing.lost.length ? drawing.lost : drawing.lines;
    const reach = (pick, offset) => all.reduce((most, line) => pick(most, line[offset], line[offset + 2]), all[0][offset]);
    const [low, high] = [Math.min, Math.max].map((pick) => [reach(pick, 0), reach(pick, 1)]);
    this.scale = Math.min((WIDTH - 2 * MARGIN) / (high[0] - low[0]), 400 / (high[1] - low[1]));
    const height = this.scale * (high[1] - low[1]) + 2 * MARGIN + 8;
    Object.assign(this, { drawing, middle: (low[0] + high[0]) / 2, top: high[1] });
    const path = (lines) => lines.map(([y0, z0, y1, z1]) => `M${this.#place(y0, z0)}L${this.#place(y1, z1)}`).join("");
    const painted = Map.groupBy(drawing.lines, (line) => (paint ? paint(line[4]) : KINDS[drawing.kinds[line[4]]][1]));
    const far = 2 * WIDTH / this.scale;
    this.hole = svg("path", { class: "hole" });
    this.picture = svg(
      "svg",
      { class: `map girder${this.onBox ? " drawable" : ""}`, viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": "The section, seen from aft", onclick: (event) => this.#pick(event) },
      this.hole,
      svg("path", { class: "lost", d: path(drawing.lost) }),
      svg("path", { class: "steel chosen", d: path(drawing.lines.filter((line) => line[5] === plate)) }),
      [...painted].map(([colour, lines]) => svg("path", { class: "steel", d: path(lines), style: `stroke:${colour}` })),
      axis && svg("path", { class: "axis", d: path([[axis[0] - far * axis[2], axis[1] - far * axis[3], axis[0] + far * axis[2], axis[1] + far * axis[3]]]) }),
      svg("text", { x: MARGIN, y: height - 4 }, "Port"),
      svg("text", { class: "end", x: WIDTH - MARGIN, y: height - 4 }, "Starboard"),
    );
    this.#outline(drawing.box);
    const kinds = Object.entries(KINDS).filter(([kind]) => drawing.kinds.includes(kind));
    show(this.element, this.picture, html("div", { class: "legend" }, legend ?? kinds.map(([, [words, colour]]) => swatch(colour, words)), axis && html("span", {}, "—·— Neutral axis")));
  }

  #place(y, z) {
    return `${(WIDTH / 2 - this.scale * (y - this.middle)).toFixed(1)} ${(MARGIN + this.scale * (this.top - z)).toFixed(1)}`;
  }

  #pointAt({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.picture.getScreenCTM().inverse());
    return [this.middle + (WIDTH / 2 - x) / this.scale, this.top - (y - MARGIN) / this.scale];
  }

  #boxTo(event) {
    const digits = Math.max(0, Math.ceil(Math.log10(this.scale)));
    return this.#pointAt(event).flatMap((to, axis) => [this.#corner[axis], to].sort((a, b) => a - b)).map((limit) => Number(limit.toFixed(digits)));
  }

  #outline(box) {
    this.hole.setAttribute("d", box ? `M${[[0, 2], [1, 2], [1, 3], [0, 3]].map(([y, z]) => this.#place(box[y], box[z])).join("L")}Z` : "");
  }

  #pick(event) {
    if (!this.onPlate) return;
    const [y, z] = this.#pointAt(event);
    const distance = ([y0, z0, y1, z1]) => Math.hypot((y0 + y1) / 2 - y, (z0 + z1) / 2 - z);
    this.onPlate(this.drawing.lines.reduce((nearest, line) => (distance(line) < distance(nearest) ? line : nearest))[5]);
  }
}
