// The ship file as it is being edited, with its Save and Discard buttons.
import { ApiError, api, saveShip, ship, showProblem } from "../api.js";
import { byId } from "../dom.js";

const same = (first, second) => JSON.stringify(first) === JSON.stringify(second);

// Keeps somebody else's changes, unless they are to the very same thing as ours.
function merge(ours, base, theirs, what) {
  if (same(ours ?? [], base ?? [])) return theirs;
  if (same(theirs, base) || same(theirs, ours)) return ours;
  const all = [ours, base, theirs];
  if (all.every((list) => Array.isArray(list) && same(list.map(({ name }) => name ?? Math.random()), base.map(({ name }) => name)))) {
    return ours.map((item, index) => merge(item, base[index], theirs[index], item.name));
  }
  if (!all.every((part) => part?.constructor === Object)) {
    throw new ApiError(`Somebody has changed "${what}" since you began. Download your tables as CSV, then reload the page.`);
  }
  return Object.fromEntries([...new Set(all.flatMap(Object.keys))].map((key) => [key, merge(ours[key], base[key], theirs[key], key)]));
}

export class Draft extends EventTarget {
  document = structuredClone(ship.document);
  #views = [];

  constructor(note) {
    super();
    byId("save")?.addEventListener("click", () => this.#save(note).catch((error) => this.showError(error)));
    byId("discard").addEventListener("click", () => this.#restart());
    addEventListener("beforeunload", (event) => ship.canEdit && this.unsaved && event.preventDefault());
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

  #restart() {
    this.document = structuredClone(ship.document);
    this.changed({ redraw: true });
  }

  async #save(note) {
    const latest = await api(`ships/${ship.id}/`);
    await saveShip(merge(this.document, ship.document, latest.document, "ship file"), note, latest.revision);
    this.#restart();
  }
}

export function unusedName(stem, items) {
  const taken = new Set(items.map(({ name }) => name));
  for (let number = items.length + 1; ; number++) if (!taken.has(`${stem} ${number}`)) return `${stem} ${number}`;
}

// Renames a key, or removes it for null, keeping the order.
export const rekeyed = (record, from, to) =>
  Object.fromEntries(Object.entries(record).flatMap(([key, value]) => (key !== from ? [[key, value]] : to === null ? [] : [[to, value]])));
