// The form names a compartment or a run, never both; a click on the map chooses the compartment.
import { query } from "../address.js";
import { byId } from "../dom.js";
import { CompartmentMap } from "../map/map.js";

const { compartment, run, text } = byId("new-comment").elements;

function chooseRoom(name) {
  [compartment.value, run.value] = [name, "null"];
  map.show({ selected: name });
}

const map = await CompartmentMap.open(({ name }) => {
  chooseRoom(name === compartment.value ? "" : name);
  text.focus();
});
compartment.addEventListener("change", () => chooseRoom(compartment.value));
run.addEventListener("change", () => ((compartment.value = ""), map.show({})));
byId("new-comment").addEventListener("answered", () => map.show({}));
byId("main").addEventListener("pointerover", ({ target }) => target.closest(".map") || map.light([target.closest(".comment")?.dataset.about]));
if ([...run.options].some(({ value }) => value === query().get("about-run"))) run.value = query().get("about-run");
map.show({});
