// The triangle diagram of zones under her profile, whose bulkheads and decks can be dragged.
import { html, show, svg } from "../dom.js";
import * as format from "../format.js";
import { Views, WIDTH, surfacesOf } from "./surfaces.js";

const [DEEPEST, WEIGHTS] = [190, { deepest: 0.4, partial: 0.4, light: 0.2 }];

export const zoneNames = ([first, last]) => (first === last ? `Zone ${first}` : `Zones ${first} to ${last}`);

const shade = (s) => `color-mix(in oklab, color-mix(in oklch, var(--good) ${Math.round(100 * s ** 2)}%, var(--bad)) 48%, var(--surface))`;

export class Triangles {
  // onMove(surface, position) and onPick(zones).
  constructor(element, arrangement, shipFile, handlers) {
    const views = new Views(arrangement, shipFile);
    Object.assign(this, { views, handlers, cells: svg("g"), lines: svg("g") });
    const handles = surfacesOf(shipFile).filter(({ axis }) => axis !== "y").map((surface) => this.#handle(surface));
    this.picture = svg("svg", { class: "map", viewBox: `0 0 ${WIDTH} ${views.profileHeight + DEEPEST + 30}`, role: "group", "aria-label": "Zones and damage cases" }, views.hull("profile"), this.lines, this.cells, handles);
    const swatch = (s) => html("span", {}, html("span", { class: "swatch", style: `background:${shade(s)}` }), `s = ${s}`);
    show(element, this.picture, html("div", { class: "legend" }, [1, 0.8, 0.5, 0].map(swatch), "Each cell is a group of zones, with its mean s."));
    this.#drawLines();
  }

  #drawLines() {
    show(this.lines, surfacesOf(this.views.shipFile).map((surface) => this.views.surface(surface, "profile")));
  }

  #handle(surface) {
    const { views } = this;
    const axis = surface.axis === "x" ? 0 : 2;
    const style = `cursor:${axis ? "ns" : "ew"}-resize`;
    const handle = svg("path", { class: "handle", style, role: "slider", tabindex: 0, "aria-label": surface.name, "aria-valuemin": views.low[axis], "aria-valuemax": views.high[axis] }, svg("title"));
    const put = (at) => {
      surface.at = at;
      handle.setAttribute("d", views.line(surface, "profile"));
      handle.setAttribute("aria-valuenow", at);
      handle.firstChild.textContent = `${surface.name}, at ${format.metres(at)}`;
    };
    const move = (at) => {
      put(Number(Math.min(Math.max(at, views.low[axis]), views.high[axis]).toFixed(views.scale > 100 ? 4 : 2)));
      this.handlers.onMove(surface, surface.at);
      this.#drawLines();
    };
    handle.addEventListener("pointerdown", ({ pointerId }) => handle.setPointerCapture(pointerId));
    handle.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      if (!handle.hasPointerCapture(pointerId)) return;
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.picture.getScreenCTM().inverse());
      const [left, base] = views.inProfile(0, 0);
      move((axis ? base - y : x - left) / views.scale);
    });
    handle.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
      if (step) event.preventDefault(), move(surface.at + step * (axis ? 0.05 : (views.shipFile.frame_spacing ?? 0.1)));
    });
    put(surface.at);
    return handle;
  }

  draw({ zone_limits: limits, cases }, picked) {
    const { along, profileHeight } = this.views;
    const groups = [...Map.groupBy(cases, ({ zones }) => zones.join()).values()];
    const longest = Math.max(...groups.map(([{ zones }]) => limits[zones[1]] - limits[zones[0] - 1]));
    const apex = (aft, fore) => [along((limits[aft] + limits[fore]) / 2), profileHeight + 22 + (DEEPEST * Math.max(0, limits[fore] - limits[aft])) / longest];
    const cell = (group) => {
      const [first, last] = group[0].zones;
      const sum = (read) => group.reduce((total, found) => total + read(found), 0);
      const s = Math.min(1, Math.max(0, 1 - sum(({ loss }) => loss) / sum(({ p, v, draught }) => p * v * WEIGHTS[draught])));
      const corners = [apex(first - 1, last - 1), apex(first - 1, last), apex(first, last), first < last && apex(first, last - 1)].filter(Boolean);
      const [x, y] = [0, 1].map((axis) => corners.reduce((total, corner) => total + corner[axis], 0) / corners.length);
      const words = `${zoneNames([first, last])}: s = ${format.number(s, 3)}`;
      const pick = () => this.handlers.onPick([first, last]);
      const roomy = [first, last].every((zone) => along(limits[zone]) - along(limits[zone - 1]) > 40);
      return svg(
        "g",
        { class: "cell", role: "button", tabindex: 0, "aria-label": words, "aria-pressed": String(picked?.join() === [first, last].join()), onclick: pick, onkeydown: ({ key }) => key === "Enter" && pick() },
        svg("title", {}, words),
        svg("path", { d: `M${corners.join("L")}Z`, style: `fill:${shade(s)}` }),
        roomy && svg("text", { x, y: y + 4 }, format.number(s)),
      );
    };
    show(this.cells, limits.slice(1).map((x, zone) => svg("text", { class: "middle", x: along((x + limits[zone]) / 2), y: profileHeight + 16 }, zone + 1)), groups.map(cell));
  }
}
