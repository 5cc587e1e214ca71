// Saving the damage on the map as one of the ship's scenarios.
import { saveShip, ship } from "../api.js";
import { byId } from "../dom.js";

export function offerToSave(theCase) {
  const [button, dialog] = [byId("save-scenario"), byId("save-dialog")];
  if (!button) return () => {};
  const update = () => (button.hidden = !theCase.damaged || theCase.scenario !== null);
  button.addEventListener("click", () => dialog.showModal());
  dialog.addEventListener("submit", async (event) => {
    if (event.submitter.formMethod === "dialog") return;
    event.preventDefault();
    const name = new FormData(event.target).get("name").trim();
    try {
      await saveShip({ ...ship.document, scenarios: [...theCase.scenarios, { name, ...theCase.damage }] }, `Added the scenario ${name}`);
    } catch (error) {
      dialog.querySelector(".field-error").textContent = error.problems?.[0]?.cause ?? error.message;
      return;
    }
    theCase.load({ condition: theCase.condition, scenario: name, locked: [...theCase.locked] });
    dialog.querySelector(".field-error").textContent = "";
    dialog.close();
    update();
  });
  return update;
}
