// What every page does: menus, the theme, CSV buttons and forms that call the API.
import "./actions.js";
import { byId } from "./dom.js";
import { downloadCsv } from "./tables.js";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const announceTheme = () => document.dispatchEvent(new Event("themechange"));

prefersDark.addEventListener("change", announceTheme);

byId("switch-theme")?.addEventListener("click", () => {
  const settings = document.documentElement.dataset;
  settings.theme = (settings.theme ?? (prefersDark.matches ? "dark" : "light")) === "dark" ? "light" : "dark";
  document.cookie = `theme=${settings.theme}; path=/; max-age=31536000; samesite=lax`;
  announceTheme();
});

document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") document.querySelector(".menu[open], .settings[open]")?.removeAttribute("open");
});

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open], .settings[open]")) menu.open = menu.contains(target);
  if (target.dataset?.csv) download(target.closest(".card"), target.dataset.csv);
});

// The file's name says so if it could not have the rows of every page.
async function download(shown, name) {
  const card = shown.querySelector(".pager") ? await wholeCard(name).catch(() => shown) : shown;
  const source = card.querySelector("table");
  if (source) downloadCsv(source, card.querySelector(".pager") ? `${name}-${source.tBodies[0].rows.length}-rows-only` : name);
}

async function wholeCard(name) {
  const address = new URL(location);
  address.searchParams.set("whole", "");
  const page = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  return page.querySelector(`[data-csv="${name}"]`).closest(".card");
}
