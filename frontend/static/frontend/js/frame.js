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
  const source = target.dataset?.csv && target.closest(".card").querySelector("table");
  if (source) downloadCsv(source, target.dataset.csv);
});
