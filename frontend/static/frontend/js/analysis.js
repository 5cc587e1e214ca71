// The two shapes of an analysis page: one that answers as its settings change, and one that starts a run.
import { query } from "./address.js";
import { api, compute, oneAtATime, ship } from "./api.js";
import { byId } from "./dom.js";
import { showVerdict } from "./readouts.js";
import { RunWatcher, staleNote } from "./runs.js";
import { Settings } from "./settings.js";

export function quickPage(kind, display) {
  const settings = new Settings(byId("settings"));
  const refresh = oneAtATime(
    async (outdated) => {
      const result = await compute(kind, settings.values);
      if (outdated()) return;
      settings.showError(null);
      display(result);
    },
    (error) => settings.showError(error),
  );
  settings.addEventListener("change", refresh);
  document.addEventListener("shipchange", refresh);
  refresh();
  return settings;
}

// `display(run)` returns the verdict as [tone, headline, ...details]. With no run in the address, the latest is shown.
export async function runPage(kind, { invitation, display, onProgress = () => null, clear = () => {}, parameters: complete = (values) => values }) {
  const settings = new Settings(byId("settings"));
  const showError = (error) => settings.showError(error);
  const watcher = new RunWatcher({
    onStart({ parameters }) {
      settings.load(Object.fromEntries(Object.entries(parameters).filter(([, value]) => value !== null)));
      showVerdict("", "Calculating…", "You can leave this page; the run goes on.");
    },
    onProgress,
    async onEnd(run) {
      if (run.status !== "done") return showVerdict("bad", run.status === "cancelled" ? "The run was cancelled." : "The run failed.", run.error);
      byId("results").hidden = false;
      showVerdict(...(await display(run)), staleNote(run));
    },
  });
  function startAfresh() {
    watcher.leave();
    showError(null);
    byId("results").hidden = true;
    showVerdict("", ...invitation, !ship.canEdit && "An editor can start it.");
    clear();
  }
  let untouched = true;
  byId("start")?.addEventListener("click", () => {
    untouched = false;
    startAfresh();
    watcher.start(kind, complete(settings.values)).catch(showError);
  });
  settings.addEventListener("change", () => ((untouched = false), startAfresh()));
  const asked = query().get("run");
  startAfresh();
  const runs = asked ? [] : (await api(`runs/?ship=${ship.id}`)).results;
  const fits = ({ parameters }) => Object.entries(settings.values).every(([key, value]) => String(parameters[key]) === String(value));
  const id = asked ?? runs.find((run) => run.kind === kind && !run.stale && !["failed", "cancelled"].includes(run.status) && fits(run))?.id;
  if (id && untouched) await watcher.open(id).catch(showError);
}
