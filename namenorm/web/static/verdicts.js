// Record what the user decides about a spelling, say so, and undo it.

import { redraw } from "./address.js";
import { button, byId, element, isolated } from "./dom.js";
import { send } from "./server.js";

// A verdict may be two decisions, and others may decide meanwhile. So each tab remembers its own.
const given = {
  read: () => JSON.parse(sessionStorage.verdicts ?? "[]"),
  write: (verdicts) => (sessionStorage.verdicts = JSON.stringify(verdicts)),
};

const OUTCOMES = {
  same: (name, [spelling]) => [isolated(spelling), " now counts as ", isolated(name), "."],
  different: (name, [spelling]) => [isolated(spelling), " no longer counts as ", isolated(name), "."],
  right: (name) => [isolated(name), " is now the right spelling."],
};

// Returns whether it was saved.
export async function decide(verdict, name, ...spellings) {
  try {
    const { decisions } = await send("review", { verdict, name, spellings });
    given.write([...given.read(), { decisions, where: location.pathname + location.search }]);
    tell(OUTCOMES[verdict](decisions[0].spellings[0], spellings), button("Undo", undo));
    return true;
  } catch (error) {
    tell(`Not saved: ${error.message}.`);
    return false;
  }
}

export const verdictButton = (label, described, ...verdict) =>
  button(label, () => decide(...verdict).then(redraw), { ariaLabel: described });

// With no verdict of this tab's left, the last decision is undone, whoever made it.
export async function undo() {
  const verdicts = given.read();
  const last = verdicts.pop();
  given.write(verdicts);
  try {
    const { decisions } = await send("review/undo", { decisions: last?.decisions ?? [] });
    const named = decisions[0].spellings.map((text, number) => [number > 0 && " and ", isolated(text)]);
    tell(["The decision on ", named, " is undone."]);
  } catch (error) {
    tell(`Not undone: ${error.message.split(";")[0]}.`);
  }
  if (location.pathname === "/review" && last?.where.startsWith("/review")) history.replaceState(null, "", last.where);
  return redraw();
}

export const dismiss = () => byId("toast").replaceChildren();

export function tell(message, offer) {
  byId("toast").replaceChildren(
    element("div", {}, element("span", {}, message), offer, button("×", dismiss, { ariaLabel: "Dismiss" })));
}
