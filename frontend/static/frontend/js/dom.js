// Building elements. Strings always become text nodes, so users' words are never read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child != null && child !== false);

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const byId = (id) => document.getElementById(id);

export const show = (element, ...children) => element.replaceChildren(...present(children));

export const empty = (words) => html("p", { class: "empty" }, words);

export const chosen = (name) => document.querySelector(`input[name="${name}"]:checked`)?.value;

export function onChoice(name, act) {
  for (const input of document.getElementsByName(name)) input.addEventListener("change", () => act(input.value));
}

export const bar = (fraction, colour = "accent") =>
  html("span", { class: "bar" }, html("span", { style: `width:${100 * fraction}%;background:var(--${colour})` }));
