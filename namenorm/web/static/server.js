// Talk to the API, and keep the page's state in its address.

import { button, byId, element } from "./dom.js";

export function address(path, parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => (value ?? "") !== "");
  return given.length ? `${path}?${given.map(([name, value]) => `${name}=${encoded(value)}`).join("&")}` : path;
}

// A byte of a file's name that is not UTF-8 comes as a lone surrogate, and must go back as that byte.
function encoded(value) {
  const pieces = String(value).split(/([\udc80-\udcff])/u);
  const asByte = (piece) => `%${(piece.charCodeAt(0) & 0xff).toString(16)}`;
  const asText = (piece) => String(new URLSearchParams({ "": piece })).slice(1);
  return pieces.map((piece, number) => (number % 2 ? asByte(piece) : asText(piece))).join("");
}

export async function ask(path, parameters, options) {
  const response = await fetch(address(`/api/${path}`, parameters), options).catch(() => {
    throw new Error("the server does not answer; start `namenorm serve` again, then reload");
  });
  const answer = await response.json().catch(() => ({ error: "the answer was cut short; try again" }));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

export const asked = () => Object.fromEntries(new URLSearchParams(location.search));

const redraw = () => dispatchEvent(new Event("redraw"));

export function go(parameters, { replace = false } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", address(location.pathname, parameters));
  redraw();
}

export function turnTo(page) {
  go({ ...asked(), page });
  scrollTo(0, 0);
}

export async function decide(action, spellings, ...outcome) {
  const body = JSON.stringify({ action, spellings });
  try {
    await ask("decisions", {}, { method: "POST", headers: { "Content-Type": "application/json" }, body });
    tell(outcome, action !== "undo" && button("Undo", undo));
  } catch (error) {
    tell(`Not saved: ${error.message}.`);
  }
  redraw();
}

export const undo = () => decide("undo", [], "The last decision is undone.");

function tell(message, offer) {
  const dismiss = button("×", () => byId("toast").replaceChildren(), { ariaLabel: "Dismiss" });
  byId("toast").replaceChildren(element("div", {}, element("span", {}, message), offer, dismiss));
}
