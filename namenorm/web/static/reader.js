// A transcript, opened at a mention, with its recording.

import { address, asked, go } from "./address.js";
import { button, byId, clock, element, isolated, link, marked, notice } from "./dom.js";
import { ask } from "./server.js";

export const LEAD_IN = 1.5;
const [reader, player, lines] = ["reader", "player", "lines"].map(byId);
let opened;

export function withoutReader({ file, recording, offset, text, start, ...rest }) {
  return rest;
}

export function readerLink({ file, recording, offset, text, start }, properties, ...children) {
  const href = address(location.pathname, { ...asked(), file, recording, offset, text, start });
  const onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(href, { state: { isOverItsView: true } });
  };
  return link(href, children, { ...properties, onclick });
}

export function followAddress() {
  const { file, recording, offset = 0, text = "", start } = asked();
  if (!file) reader.close();
  else if (!reader.open) read({ file, recording, offset: Number(offset), text, start: start ? Number(start) : null });
}

reader.addEventListener("click", (event) => event.target === reader && reader.close());
reader.onclose = () => {
  player.replaceChildren();
  if (!asked().file) return;
  if (history.state?.isOverItsView) history.back();
  else go(address(location.pathname, withoutReader(asked())), { replace: true });
};

async function read(mention) {
  opened = mention;
  byId("reader-title").textContent = mention.recording ?? mention.file;
  lines.replaceChildren("Loading…");
  reader.showModal();
  const transcript = await show(mention);
  if (transcript) player.replaceChildren(playerFor(transcript.media, mention));
  lines.querySelector("mark")?.scrollIntoView({ block: "center" });
}

async function show(mention, page) {
  const { file, recording, offset } = mention;
  try {
    const transcript = await ask("transcript", { file, recording, offset, page });
    if (mention !== opened || !reader.open) return;
    const turn = (label, to) => (to >= 1 && to <= transcript.pages
      ? element("div", { className: "pager" }, button(label, () => show(mention, to))) : "");
    lines.replaceChildren(turn("Earlier", transcript.page - 1),
      ...transcript.lines.map((line) => paragraph(line, mention, transcript.media)), turn("Later", transcript.page + 1));
    lines.scrollTop = 0;
    return transcript;
  } catch (error) {
    lines.replaceChildren(notice("The transcript did not open", error.message));
  }
}

function paragraph(line, mention, media) {
  const start = mention.offset - line.offset;
  const stop = start + [...mention.text].length;
  const holdsIt = stop > 0 && start < [...line.text].length;
  const time = line.start === null ? "" : clock(line.start);
  return element("p", { className: holdsIt ? "here" : "" },
    media && time ? button(time, () => play(line.start), { className: "time", ariaLabel: `Play from ${time}` })
      : element("span", { className: "time" }, time),
    element("span", { dir: "auto" },
      line.speaker && element("b", { className: "speaker" }, isolated(line.speaker)),
      holdsIt ? marked(line.text, Math.max(start, 0), stop) : line.text));
}

function playerFor(kind, { file, recording, start }) {
  if (!kind) return element("p", {}, "To listen, put an audio or video file of the same name beside the transcript.");
  return element(kind, {
    controls: true,
    src: address("/api/media", { file, recording }),
    onloadedmetadata: () => start !== null && play(Math.max(start - LEAD_IN, 0)),
    onerror: () => player.replaceChildren(element("p", {}, "This browser cannot play the recording. Convert it to MP3 or MP4.")),
  });
}

function play(seconds) {
  const media = player.querySelector("audio, video");
  if (!media) return;
  media.currentTime = seconds;
  media.play().catch(() => {}); // where the browser forbids it, the controls remain
}
