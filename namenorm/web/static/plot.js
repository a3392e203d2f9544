// Where a name's mentions fall: a bar for each of many recordings, or a track for each of a few.

import { changed } from "./address.js";
import { card, clock, counted, element, figure, isolated, link } from "./dom.js";
import { labeller } from "./mentions.js";
import { readerLink } from "./reader.js";

const MOST_TRACKS = 8;

export function plot({ spread, chart, recordings }, state) {
  const labelOf = labeller(spread);
  return card("Where it is spoken",
    spread.length > MOST_TRACKS && bars(spread, labelOf, state.in),
    recordings <= MOST_TRACKS && tracks(chart, labelOf),
    element("p", { className: "legend" },
      element("i", { className: "sure" }), "exact", element("i", { className: "variant" }), "other spellings"));
}

// The `in` filter that picks out one recording.
const filterFor = (row, labelOf) => (labelOf(row) === row.recording ? row.recording : row.file);

function bars(spread, labelOf, chosen) {
  const most = spread.reduce((greatest, { mentions }) => Math.max(greatest, mentions), 0);
  const first = `${counted(spread.length, "recording")}, with up to ${counted(most, "mention")}. Choose one.`;
  const caption = element("p", { className: "caption" }, first);
  const part = (className, count) => {
    const piece = element("i", { className });
    piece.style.height = `${(100 * count) / most}%`;
    return count > 0 && piece;
  };
  const bar = (row, number) => {
    const [filter, label] = [filterFor(row, labelOf), `${labelOf(row)}: ${counted(row.mentions, "mention")}`];
    const tell = () => caption.replaceChildren(isolated(label));
    return link(changed({ in: filter === chosen ? null : filter }), [part("variant", row.mentions - row.exact), part("sure", row.exact)],
      { id: `bar-${number}`, ariaLabel: label, ariaCurrent: filter === chosen ? "true" : null, onpointerenter: tell, onfocus: tell });
  };
  const onpointerleave = () => caption.replaceChildren(first);
  return [oneTabStop(element("div", { className: "bars", role: "group", ariaLabel: "Mentions by recording", onpointerleave }, spread.map(bar))), caption];
}

function tracks(rows, labelOf) {
  const ticks = rows.flatMap((row) => row.ticks);
  const isTimed = ticks.every((tick) => tick.start !== null);
  const place = (tick) => (isTimed ? tick.start : tick.offset);
  const last = Math.max(1, ...ticks.map(place), ...rows.map(({ seconds }) => (isTimed ? seconds : 0)));
  const drawn = (row, tick) => {
    const title = tick.start === null ? tick.text : `${tick.text} at ${clock(tick.start)}`;
    const line = readerLink({ ...row, ...tick }, { className: tick.exact ? "sure" : "variant", title, ariaLabel: title });
    line.style.left = `${(100 * place(tick)) / last}%`;
    return line;
  };
  return element("div", { className: "chart" },
    rows.map((row) => [
      link(changed({ in: filterFor(row, labelOf) }), isolated(labelOf(row)), { title: row.file }),
      oneTabStop(element("span", { className: "track" }, row.ticks.map((tick) => drawn(row, tick)))),
      element("span", { className: "count" }, figure(row.mentions))]),
    element("span", { className: "axis" },
      element("span", {}, isTimed ? clock(0) : "start"), element("span", {}, isTimed ? clock(last) : "last mention")));
}

// Tab enters the group once, and the arrow keys move within it.
function oneTabStop(group) {
  const links = [...group.children];
  const stopAt = (chosen) => links.forEach((one) => (one.tabIndex = one === chosen ? 0 : -1));
  stopAt(links.find((one) => one.ariaCurrent) ?? links[0]);
  group.addEventListener("focusin", ({ target }) => stopAt(target));
  group.onkeydown = (event) => {
    const place = links.indexOf(event.target);
    const next = links[{ ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: links.length - 1 }[event.key]];
    if (!next || event.altKey) return;
    event.preventDefault();
    next.focus();
  };
  return group;
}
