// The REST API, and the ship that the page is about.
import { byId } from "./dom.js";

export const ship = JSON.parse(byId("ship-data")?.textContent ?? "null");

export class ApiError extends Error {
  constructor(message, problems = []) {
    super(message);
    this.problems = problems;
  }
}

export async function api(path, method = "GET", body = undefined) {
  const headers = { "X-CSRFToken": document.cookie.match(/csrftoken=([^;]+)/)?.[1] ?? "" };
  if (body !== undefined && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const response = await fetch(`/api/${path}`, { method, headers, body }).catch(() => {
    throw new ApiError("The server does not answer. Check that it is running, then try again.");
  });
  const content = await response.json().catch(() => null);
  if (response.ok) return content;
  if (response.status === 401) throw new ApiError("You have been signed out. Reload the page to sign in.");
  throw new ApiError(content?.detail ?? `The server failed (status ${response.status}).`, content?.problems);
}

export const compute = (kind, parameters) => api(`ships/${ship.id}/compute/`, "POST", { kind, parameters });

export async function saveShip(shipFile, note, revision = ship.revision) {
  const saved = await api(`ships/${ship.id}/`, "PUT", { document: shipFile, revision, note });
  Object.assign(ship, { document: saved.document, revision: saved.revision });
  byId("revision").textContent = `Revision ${saved.revision}`;
}

export function showProblem(error) {
  byId("problem").hidden = !error;
  byId("problem").textContent = error?.message ?? "";
  if (error && !(error instanceof ApiError)) console.error(error);
}

// Runs one `task` at a time. Calls made meanwhile collapse into one more run, and `outdated()` tells the first so.
export function oneAtATime(task, onError = showProblem) {
  let [running, again] = [null, false];
  async function work() {
    do {
      again = false;
      await task(() => again).catch((error) => again || onError(error));
    } while (again);
    running = null;
  }
  return () => {
    again = true;
    return (running ??= work());
  };
}
