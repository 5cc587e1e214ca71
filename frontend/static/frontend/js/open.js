// Loads a ship page's module. Until then the page is inert, so that no click is lost.
import { showProblem } from "./api.js";

const main = document.querySelector("main");
await import(`./pages/${main.dataset.page}.js`).catch(showProblem);
main.inert = false;
