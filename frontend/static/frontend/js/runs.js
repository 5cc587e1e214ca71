// Starting a run, following its events, and the progress bar with its Cancel button.
import { remember } from "./address.js";
import { api, ship, showProblem } from "./api.js";
import { byId } from "./dom.js";
import { number, percent } from "./format.js";

const RECONNECT_MS = 1000;

export class RunWatcher {
  #id = null;
  #socket = null;
  #turn = 0; // rises whenever what was being awaited stops mattering

  // onStart(run), onProgress(events so far) which may return words on the best so far, and onEnd(run).
  constructor(handlers) {
    this.handlers = handlers;
    this.element = byId("run-progress");
    this.element.querySelector("button")?.addEventListener("click", () => api(`runs/${this.#id}/cancel/`, "POST").catch(showProblem));
  }

  start(kind, parameters, subject = { ship: ship.id }) {
    return this.#follow(api("runs/", "POST", { ...subject, kind, parameters }));
  }

  open(id) {
    return this.#follow(api(`runs/${encodeURIComponent(id)}/`));
  }

  // Stops watching. The run goes on, and stays on the Runs page.
  leave() {
    this.#turn += 1;
    this.#socket?.close();
    this.element.hidden = true;
    remember({ run: null });
  }

  async #follow(request) {
    this.leave();
    const turn = this.#turn;
    const run = await request;
    if (turn !== this.#turn) return;
    if (run.ship !== (ship?.id ?? null)) return location.assign(`/runs/${run.id}/`);
    this.#id = run.id;
    remember({ run: run.id });
    this.handlers.onStart(run);
    if (["queued", "running"].includes(run.status)) this.showProgress(null, "Waiting for a worker");
    this.#listen(turn, []);
  }

  #listen(turn, events) {
    const scheme = location.protocol === "https:" ? "wss" : "ws";
    const socket = (this.#socket = new WebSocket(`${scheme}://${location.host}/ws/runs/${this.#id}/?after=${events.at(-1)?.seq ?? 0}`));
    let [ended, drawing] = [false, false];
    const draw = () => {
      drawing = false;
      if (turn !== this.#turn || !events.length) return;
      const best = this.handlers.onProgress(events);
      if (!ended) this.showProgress(events.at(-1), best);
    };
    socket.onmessage = async ({ data }) => {
      const event = JSON.parse(data);
      if (event.type === "progress") {
        if (event.attempt) events.length = 0; // the run has started, or started again
        events.push(event);
        if (!drawing) requestAnimationFrame(draw);
        drawing = true;
        return;
      }
      ended = true;
      const run = await api(`runs/${this.#id}/`).catch(showProblem);
      if (!run || turn !== this.#turn) return;
      this.#turn += 1;
      this.element.hidden = true;
      this.handlers.onEnd(run);
    };
    socket.onclose = () => {
      if (ended || turn !== this.#turn) return;
      this.showProgress(null, "The connection was lost. Trying again");
      setTimeout(() => turn === this.#turn && this.#listen(turn, events), RECONNECT_MS);
    };
  }

  showProgress(event, words) {
    const left = event?.fraction > 0.05 && event.seconds > 1 && (event.seconds * (1 - event.fraction)) / event.fraction;
    const parts = [event && percent(event.fraction), words, left && `about ${number(Math.ceil(left), 0)} s left`];
    this.element.hidden = false;
    this.element.querySelector("progress").value = event?.fraction ?? 0;
    this.element.querySelector("span").textContent = parts.filter(Boolean).join(" · ");
  }
}

export const staleNote = (run) => run.stale && `This run was made on revision ${run.revision}; the ship has changed since.`;
