// The picker of a tear, and the tear's form in an address.
import { byId, html, show } from "../dom.js";

const USUAL = [
  ["None", null],
  ["Collision, port", { kind: "collision", side: "port" }],
  ["Collision, starboard", { kind: "collision", side: "starboard" }],
  ["Grounding, worst place", { kind: "grounding" }],
];

const given = (tear) => (tear && typeof tear === "object" && !Array.isArray(tear) ? Object.fromEntries(Object.entries(tear).filter(([, value]) => value != null)) : tear);
export const tearText = (tear) => (tear ? JSON.stringify(given(tear)) : null);

export function tearOf(text) {
  try {
    const tear = JSON.parse(text || "null");
    return typeof tear === "string" ? { kind: tear } : tear;
  } catch {
    return null;
  }
}

export function showTear(tear) {
  if (!byId("tear")) return;
  const own = { collision: `Collision${tear?.side ? `, ${tear.side}` : ""}`, grounding: "Grounding" }[tear?.kind] ?? "A box";
  const where = tear?.extent ? ` at ${tear.extent[0]}–${tear.extent[1]} m` : "";
  const options = USUAL.some(([, usual]) => tearText(usual) === tearText(tear)) ? USUAL : [...USUAL, [own + where, tear]];
  show(byId("tear"), options.map(([words, option]) => html("option", { value: tearText(option) ?? "", selected: tearText(option) === tearText(tear) }, words)));
}

export const onTear = (act) => byId("tear")?.addEventListener("change", ({ target }) => act(tearOf(target.value)));
