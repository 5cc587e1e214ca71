// A map on which clicks flood, plug or lock rooms.
import { ApiError, compute, showProblem } from "../api.js";
import { byId, chosen } from "../dom.js";
import { CompartmentMap } from "./map.js";
import { entryOf } from "./rooms.js";

export async function damageMap(theCase) {
  async function plug(name) {
    if (theCase.plugged.has(name)) return theCase.plug(name);
    if (!theCase.flooded.has(name)) throw new ApiError(`${name} is not flooded, so there is nothing to plug.`);
    const { flood_water: water } = await compute("stability", { ...theCase.parameters, heels: [] });
    theCase.plug(name, Number((entryOf(water, name)?.fill ?? 1).toFixed(4)));
  }

  const map = await CompartmentMap.open(({ name }) => {
    if (chosen("tool") === "plug") plug(name).catch(showProblem);
    else if (chosen("tool") === "lock") theCase.lock(name);
    else theCase.flood(name);
  });
  byId("scenario").addEventListener("change", () => map.cutThrough(theCase.flooded));
  return map;
}

export const marksOf = ({ flooded, plugged, locked }) => ({ flooded, plugged, locked });
