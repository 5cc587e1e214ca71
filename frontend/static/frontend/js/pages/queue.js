// Keeps the administrator's queue page up to date.
import { byId } from "../dom.js";

const REFRESH_MS = 2000;

async function refresh() {
  const text = await fetch(location.pathname).then((response) => response.text()).catch(() => "");
  const fresh = new DOMParser().parseFromString(text, "text/html").getElementById("queue");
  byId("queue-offline").hidden = Boolean(fresh);
  // Rows must not move under a pointer that is about to cancel one of them.
  if (!fresh || byId("queue").querySelector("button:hover")) return;
  const focused = document.activeElement.id;
  byId("queue").replaceWith(fresh);
  if (focused.startsWith("cancel-")) byId(focused)?.focus();
}

async function keepFresh() {
  if (!document.hidden) await refresh();
  setTimeout(keepFresh, REFRESH_MS);
}

setTimeout(keepFresh, REFRESH_MS);
