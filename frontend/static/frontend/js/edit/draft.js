// The ship file as it is being edited, with its Save and Discard buttons.
import { saveShip, saving, ship, showProblem } from "../api.js";
import { byId } from "../dom.js";
import { keepUpToDate } from "../live.js";

const same = (first, second) => JSON.stringify(first) === JSON.stringify(second);

export class Draft extends EventTarget {
  document = structuredClone(ship.document);
  #views = [];

  constructor(note) {
    super();
    byId("save")?.addEventListener("click", () => this.#save(note).catch((error) => this.showError(error)));
    byId("discard").addEventListener("click", () => this.restart());
    addEventListener("beforeunload", (event) => ship.canEdit && this.unsaved && event.preventDefault());
    keepUpToDate(this);
  }

  get unsaved() {
    const filled = (file) => Object.entries(file).filter(([, value]) => value?.length !== 0);
    return !same(filled(this.document), filled(ship.document));
  }

  list(key) {
    return (this.document[key] ??= []);
  }

  // A view has draw(), and showProblems(problems), which returns those that it has put beside a field.
  attach(view) {
    this.#views.push(view);
    view.draw();
    return view;
  }

  changed({ redraw = false } = {}) {
    if (redraw) for (const view of this.#views) view.draw();
    byId("unsaved").hidden = byId("discard").disabled = !this.unsaved;
    if (byId("save")) byId("save").disabled = !this.unsaved;
    this.dispatchEvent(new Event("change"));
  }

  showError(error) {
    const problems = error?.problems ?? [];
    const placed = new Set(this.#views.flatMap((view) => view.showProblems(problems)));
    showProblem(problems.length && placed.size === problems.length ? null : error);
  }

  restart(shipFile = ship.document) {
    this.document = structuredClone(shipFile);
    this.changed({ redraw: true });
  }

  async #save(note) {
    if (saving) return;
    await saveShip(this.document, note);
    this.restart();
  }
}

export function unusedName(stem, items) {
  const taken = new Set(items.map(({ name }) => name));
  for (let number = items.length + 1; ; number++) if (!taken.has(`${stem} ${number}`)) return `${stem} ${number}`;
}

// Renames a key, or removes it for null, keeping the order.
export const rekeyed = (record, from, to) =>
  Object.fromEntries(Object.entries(record).flatMap(([key, value]) => (key !== from ? [[key, value]] : to === null ? [] : [[to, value]])));
