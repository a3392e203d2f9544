// Mentions in their context, and why each was found.

import { button, clock, element, isolated, marked, percent } from "./dom.js";
import { readerLink } from "./reader.js";

export const ACCEPTED = 0.999;

export const confidence = (score) => element("span", { className: `confidence ${score < ACCEPTED ? "variant" : "sure"}` },
  score === 1 ? "exact" : score === ACCEPTED ? "accepted" : percent(score));

export const inContext = (mention, ...after) => readerLink(mention, { className: "mention" },
  element("span", { className: "time" }, mention.start === null ? "read" : clock(mention.start)),
  element("span", { dir: "auto" },
    mention.speaker && element("b", { className: "speaker" }, isolated(mention.speaker)),
    marked(mention.context, ...mention.highlight), after));

// Names a recording, with its folder if another of these has the same name.
export function labeller(recordings) {
  const uses = new Map();
  for (const { recording } of recordings) uses.set(recording, (uses.get(recording) ?? 0) + 1);
  return ({ file, recording }) => (uses.get(recording) > 1 ? file.split(/[\\/]/).slice(-2).join("/") : recording);
}

export function byRecording(mentions, labelOf, explanation) {
  const sections = [];
  mentions.forEach((mention, number) => {
    const before = mentions[number - 1];
    if (mention.file !== before?.file || mention.recording !== before.recording) {
      sections.push(element("section", { className: "card recording" },
        element("h2", { title: mention.file }, isolated(labelOf(mention))), element("ul")));
    }
    sections.at(-1).lastChild.append(mentionRow(mention, () => explanation(number)));
  });
  return sections;
}

function mentionRow(mention, explanation) {
  const reasons = element("div", { className: "why", hidden: true });
  const why = button("Why?", async () => {
    why.ariaExpanded = String(reasons.hidden);
    reasons.hidden = !reasons.hidden;
    reasons.replaceChildren("Looking…");
    reasons.replaceChildren(...await explanation().then(explained, (error) => [error.message]));
  }, { ariaExpanded: "false" });
  return element("li", {}, inContext(mention), confidence(mention.score), why, reasons);
}

function explained({ reason, alignment, evidence }) {
  const shown = (piece) => element("span", {}, piece.replaceAll(" ", "␣") || "∅");
  const pieces = alignment.map(([said, heard]) =>
    element("span", { className: said === heard ? "" : "changed" }, shown(said), shown(heard)));
  const weights = Object.entries(evidence).sort(([, a], [, b]) => b - a).map(([theme, weight]) => element("li", {},
    element("b", { className: weight < 0 ? "against" : "" }, `${weight < 0 ? "−" : "+"}${Math.abs(weight).toFixed(1)}`), theme));
  return [
    element("div", {}, element("div", { className: "alignment", dir: "auto" }, pieces), element("p", { dir: "auto" }, reason)),
    element("ul", { ariaLabel: "Evidence for and against" }, weights),
  ];
}
