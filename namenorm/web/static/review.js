// The queue of doubtful spellings, one at a time, with a key for each verdict.

import { address, go, nameAddress } from "./address.js";
import { baseName, button, byId, card, counted, element, figure, heading, isolated, link, notice } from "./dom.js";
import { inContext } from "./mentions.js";
import { LEAD_IN } from "./reader.js";
import { ask } from "./server.js";
import { decide, undo } from "./verdicts.js";

const [UP_NEXT, CLIP] = [6, 12];
const examples = new Map();

// The next question's are fetched while this one is being read.
function examplesOf(text) {
  if (!examples.has(text)) {
    examples.set(text, ask("examples", { q: text }).then(({ mentions }) => mentions));
    examples.get(text).catch(() => examples.delete(text));
  }
  return examples.get(text);
}

const reviewAddress = (question) => address("/review", { spelling: question?.text });

export async function reviewView({ spelling }, waiting) {
  const { questions, total, page, pages } = await ask("review", { spelling }, waiting);
  if (!total) return { title: "Review", parts: finished(waiting.signal) };
  const place = Math.max(questions.findIndex(({ text }) => text === spelling), 0);
  const [question, ...following] = questions.slice(place);
  if (!following.length && page < pages) following.push(...(await ask("review", { page: page + 1 }, waiting)).questions);
  const { name, text } = question;
  const [ours, theirs] = await Promise.all([text, name.name].map(examplesOf));
  if (waiting.signal.aborted) return {};
  history.replaceState(history.state, "", spelling === text ? location.href : reviewAddress(question));
  if (following.length) [following[0].text, following[0].name.name].forEach(examplesOf);
  const parts = [
    heading("Review", `${counted(total, "doubtful spelling")} left, with the most mentions at stake first.`,
      link("/copies", "Take corrected copies", { className: "button" })),
    element("section", { className: "card question" },
      element("h2", { ariaLive: "polite" }, "Is ", element("mark", {}, isolated(text)), " a spelling of ", link(nameAddress(name.name), isolated(name.name)), "?"),
      element("p", { className: "aside" }, `${counted(question.count, "mention")}. If it is the same, copies will spell it `, isolated(name.name), ".",
        name.source && [" That spelling is from ", isolated(baseName(name.source)), "."]),
      verdicts(question, following[0], [...ours, ...theirs].filter(({ media }) => media), waiting.signal),
      element("div", { className: "overview" }, lines(text, ours, name), theirs.length > 0 && lines(name.name, theirs, name))),
    following.length > 0 && card("Up next", element("ul", { className: "queue" }, following.slice(0, UP_NEXT).map(waitingRow))),
  ];
  return { title: "Review", parts };
}

function finished(signal) {
  return [
    heading("Review", "No doubtful spelling is left.", keyed(signal, ["u", "Undo", undo])),
    notice("There is nothing to review", "What you have accepted is corrected in the ", link("/copies", "copies"), "."),
  ];
}

function lines(text, mentions, { spellings }) {
  const count = spellings.find((one) => one.text === text)?.count;
  const source = (mention) => element("small", {}, "in ", isolated(mention.recording));
  return element("div", {},
    element("h3", {}, isolated(text), count && element("small", {}, ` ${figure(count)}×`)),
    element("ul", {}, mentions.map((mention) => element("li", {}, inContext(mention, source(mention))))));
}

const waitingRow = (question) => element("li", {},
  link(reviewAddress(question), [isolated(question.text), element("small", {}, " as "), isolated(question.name.name)]),
  element("span", { className: "count" }, `${figure(question.count)}×`));

function verdicts({ name: { name }, text }, next, playable, signal) {
  const onward = () => go(reviewAddress(next), { replace: true });
  const giving = (...verdict) => async () => (await decide(...verdict)) && onward();
  const typed = element("input", { ariaLabel: "The right spelling", placeholder: "The right spelling", required: true, dir: "auto", spellcheck: false });
  const onsubmit = (event) => {
    event.preventDefault();
    giving("right", typed.value.trim(), name, text)();
  };
  const form = element("form", { className: "right", hidden: true, onsubmit }, typed, element("button", {}, "Save"));
  form.addEventListener("keydown", ({ key }) => {
    form.hidden = key === "Escape";
    if (form.hidden) byId("content").focus();
  });
  const type = () => {
    form.hidden = false;
    typed.focus();
  };
  return [
    element("div", { className: "verdicts" },
      keyed(signal,
        ["s", "Same", giving("same", name, text)],
        ["d", "Different", giving("different", name, text)],
        ["r", [isolated(text), " is right"], giving("right", text, name)],
        ["t", "Neither: type it", type],
        playable.length > 0 && ["p", "Play", player(playable, signal)],
        ["n", "Skip", onward],
        ["u", "Undo", undo])),
    form,
  ];
}

// Each press plays the next of the examples.
function player(mentions, signal) {
  const audio = element("audio", { id: "clip" });
  let presses = 0;
  signal.addEventListener("abort", () => audio.pause());
  return () => {
    const { file, recording, start } = mentions[presses++ % mentions.length];
    const from = Math.max((start ?? 0) - LEAD_IN, 0);
    byId("content").append(audio);
    audio.src = `${address("/api/media", { file, recording })}#t=${from},${from + CLIP}`;
    audio.play().catch(() => {});
  };
}

// Buttons with keys. Until one's work is done the others do nothing, so no verdict falls on an unseen spelling.
function keyed(signal, ...commands) {
  let isBusy = false;
  const buttons = new Map(commands.filter(Boolean).map(([key, label, act]) => {
    const onclick = async () => {
      if (isBusy || signal.aborted) return;
      isBusy = true;
      await act();
      isBusy = false;
    };
    return [key, button([element("kbd", { ariaHidden: "true" }, key.toUpperCase()), label], onclick, { ariaKeyShortcuts: key })];
  }));
  addEventListener("keydown", (event) => {
    const isPlain = !(event.repeat || event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input, dialog"));
    const pressed = isPlain && buttons.get(/^[ -~]$/.test(event.key) ? event.key.toLowerCase() : event.code.replace("Key", "").toLowerCase());
    if (!pressed) return;
    event.preventDefault();
    pressed.click();
  }, { signal });
  return [...buttons.values()];
}
