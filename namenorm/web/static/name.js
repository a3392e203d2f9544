// One name: its spellings, where and near whom it is spoken, and its mentions.

import { address, changed, go, nameAddress, pager, redraw } from "./address.js";
import { card, counted, element, failure, figure, heading, isolated, later, link, notice, percent, sentence, warnings } from "./dom.js";
import { ACCEPTED, byRecording, confidence, labeller } from "./mentions.js";
import { plot } from "./plot.js";
import { secondOpinion } from "./opinion.js";
import { ask } from "./server.js";
import { decide, verdictButton } from "./verdicts.js";

const USUAL = { min_score: "0.3", within: "50" };
const SPELLINGS_SHOWN = 6;

export async function nameView(state, waiting) {
  const found = await ask("search", state, waiting).catch((error) => ({ error }));
  if (found.error) return { title: "Error", parts: [filters({ query: state.q, speakers: [] }, state), failure(found.error)] };
  const { page, ...unpaged } = state;
  let explained;
  const explanation = async (number) =>
    (await (explained ??= ask("search", { ...state, explain: 1 }))).mentions[number].explanation;
  const parts = [
    heading(isolated(found.query), summary(found),
      found.total > 0 && link(address("/api/search.csv", unpaged), "Download CSV", { className: "button" })),
    filters(found, state),
    ...warnings(found.warnings),
    !found.total && nothing(found),
    element("div", { className: "overview" },
      found.total + found.nearest.length + found.rejected.length > 0 && spellings(found),
      found.total > 0 && element("div", { className: "stack" }, plot(found, state), nearby(unpaged, waiting))),
    ...byRecording(found.mentions, labeller(found.spread), explanation),
    pager(found),
  ];
  return { title: found.query, parts };
}

function summary({ total, unfiltered, recordings, missed_by_exact: missed }) {
  const exact = missed === total ? "An exact search would have missed every one."
    : missed ? `An exact search would have missed ${figure(missed)} of them.`
    : "An exact search finds them all.";
  const mentions = total < unfiltered ? `${figure(total)} of ${counted(unfiltered, "mention")}` : counted(total, "mention");
  return total > 0 && [element("b", {}, `${mentions} in ${counted(recordings, "recording")}.`), ` ${exact}`];
}

function nothing(found) {
  if (found.notice) return notice("The filters leave nothing", sentence(found.notice));
  return notice(["No mention of ", isolated(found.query)], found.nearest.length
    ? "These spellings come nearest. Accept one, or lower the least confidence to see them in context."
    : "Check the spelling, or try the surname alone.");
}

function filters({ query, speakers }, state) {
  const control = (tag, name, properties, ...children) => Object.assign(
    element(tag, { id: `filter-${name}`, name, ...properties }, children), { value: state[name] ?? USUAL[name] ?? "" });
  const field = (label, ...controls) => element("label", {}, element("span", {}, label), controls);
  const text = { type: "search", dir: "auto", autocomplete: "off", spellcheck: false };
  const choices = new Map(speakers.map(({ speaker, mentions }) => [speaker, `${speaker} (${figure(mentions)})`]));
  if (state.speaker && !choices.has(state.speaker)) choices.set(state.speaker, state.speaker);
  const least = element("span", {}, percent(state.min_score ?? USUAL.min_score));
  const oninput = ({ target }) => (least.textContent = percent(target.value));
  const onchange = ({ target: { name, value, type } }) =>
    go(changed({ [name]: value === USUAL[name] ? null : value.trim() }), { replace: type === "range" });
  return element("div", { id: "filters", className: "filters", role: "group", ariaLabel: "Filters", onchange },
    choices.size > 0 && field("Speaker", control("select", "speaker", {}, element("option", { value: "" }, "Anyone"),
      [...choices].map(([value, label]) => element("option", { value }, label)))),
    field("In", control("input", "in", { ...text, placeholder: "A file, or 2019-*" })),
    field("Near", control("input", "with", { ...text, placeholder: "Another name" })),
    field("Within words", control("input", "within", { type: "number", min: 1 })),
    field(["Least confidence ", least], control("input", "min_score", { type: "range", min: 0.01, max: 0.99, step: 0.01, oninput })),
    secondOpinion(state),
    link(nameAddress(query), "Clear filters", { className: "button" }));
}

const accept = (query, text) => verdictButton("Accept", `Accept ${text}`, "same", query, text);

function spellings({ query, spellings: found, nearest, more_nearest: unlisted, rejected, right_spelling: right }) {
  const reject = (text) => verdictButton("Reject", `Reject ${text}`, "different", query, text);
  const row = ({ text, mentions, score }) => element("li", { id: address("spelling", { text }), tabIndex: -1 },
    element("span", { className: "spelling" }, isolated(text)),
    element("span", { className: "count" }, `${figure(mentions)}×`),
    confidence(score),
    element("span", { className: "actions" }, score < ACCEPTED && accept(query, text), score < 1 && reject(text)));
  const barred = (text) => element("li", { id: address("spelling", { text }), tabIndex: -1 },
    element("s", { className: "spelling" }, isolated(text)), element("span"),
    element("span", { className: "count" }, "rejected"), element("span", { className: "actions" }, accept(query, text)));
  const list = (className, rows) => element("ul", { className: `spellings ${className}` }, rows);
  const folded = (id, label, rows, ...after) => rows.length > 0 &&
    element("details", { id, className: "more", open: !found.length }, element("summary", {}, label), list(id, rows), after);
  const rest = found.slice(SPELLINGS_SHOWN);
  return card("Spellings",
    list("found", found.slice(0, SPELLINGS_SHOWN).map(row)),
    folded("found", counted(rest.length, "more spelling"), rest.map(row)),
    folded("nearest", `${figure(nearest.length + unlisted)} less sure, and not counted`, nearest.map(row),
      unlisted > 0 && element("p", { className: "aside" }, `Lower the least confidence to see the other ${unlisted}.`)),
    list("rejected", rejected.map(barred)),
    rightSpelling(found.find(({ score }) => score === 1)?.text ?? query, right));
}

function rightSpelling(query, right) {
  const typed = element("input", { id: "right", value: right ?? query, required: true, dir: "auto", spellcheck: false });
  const onsubmit = async (event) => {
    event.preventDefault();
    const name = typed.value.trim();
    if (!await decide("right", name, query)) return;
    if (name === query) redraw();
    else go(changed({ q: name }));
  };
  return element("form", { className: "right", onsubmit },
    element("label", { htmlFor: "right" }, right ? "Copies spell it" : "To correct it in copies, spell it"),
    typed, element("button", {}, right ? "Change" : "Confirm"));
}

function nearby(state, { signal }) {
  const chip = (name) => link(changed({ with: name }), isolated(name), { className: "button" });
  return card("Spoken near", later(async (onprogress) => {
    const { names } = await ask("nearby", state, { signal, onprogress });
    return [element("p", { className: names.length ? "chips" : "aside" }, names.length ? names.map(chip) : "No other name.")];
  }));
}
