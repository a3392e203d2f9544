// Draw the view that the address names.

import { address, asked, go, nameAddress } from "./address.js";
import { copiesView } from "./copies.js";
import { directoryView } from "./directory.js";
import { byId, failure, showProgress } from "./dom.js";
import { nameView } from "./name.js";
import { followAddress, withoutReader } from "./reader.js";
import { reviewView } from "./review.js";
import { dismiss } from "./verdicts.js";

const VIEWS = { directory: directoryView, name: nameView, review: reviewView, copies: copiesView };
const [form, content, status] = ["search", "content", "status"].map(byId);
const box = form.elements[0];
const scrolls = new Map();
let shown = { view: null, state: {}, address: null };
let drawing = new AbortController();

const viewOf = (state) => ({ "/review": "review", "/copies": "copies" })[location.pathname] ?? (state.q ? "name" : "directory");

async function draw({ type }) {
  followAddress();
  const state = withoutReader(asked());
  const next = { view: viewOf(state), state, address: address(location.pathname, state) };
  if (next.address === shown.address && type !== "redraw") return;
  const before = shown;
  scrolls.set(before.address, scrollY);
  shown = next;
  drawing.abort();
  const { signal } = (drawing = new AbortController());
  frame(next, before);
  const onprogress = (stage) => showProgress(status, stage);
  const { title, parts } = await VIEWS[next.view](state, { signal, onprogress })
    .catch((error) => ({ title: "Error", parts: [failure(error)] }));
  if (signal.aborted) return;
  document.title = `${title} · namenorm`;
  const isNew = next.view !== before.view || ["q", "page"].some((key) => state[key] !== before.state[key]);
  replace(parts.filter(Boolean), isNew, !isNew && type !== "popstate");
  if (type === "popstate") scrollTo(0, scrolls.get(next.address) ?? 0);
  else if (isNew) scrollTo(0, 0);
}

// What stands around the content is shown at once.
function frame({ view, state }, before) {
  const typed = state.q ?? state.filter ?? "";
  if (box.value.trim() !== typed) box.value = typed;
  form.hidden = view === "review" || view === "copies";
  if (view === "directory" && !before.view) box.focus();
  if (view !== before.view) dismiss();
  for (const tab of document.querySelectorAll("[data-views]")) {
    tab.ariaCurrent = tab.dataset.views.split(" ").includes(view) ? "page" : null;
  }
  content.ariaBusy = "true";
  status.textContent = "Looking…";
}

// A part in which the user is typing stays as it is. Else the focus goes to the same control, or its row, or the top.
function replace(parts, isNew, keepsTyping) {
  const focused = document.activeElement;
  const ids = isNew ? [] : [focused.id, focused.parentElement?.closest("[id]")?.id];
  const unfolded = isNew ? [] : [...content.querySelectorAll("details[open][id]")].map(({ id }) => id);
  const inUse = keepsTyping && focused.matches("input, select") && focused.closest("#content > [id]");
  const place = inUse ? parts.findIndex(({ id }) => id === inUse.id) : -1;
  if (place < 0) content.replaceChildren(...parts);
  else {
    for (const part of [...content.children]) if (part !== inUse) part.remove();
    inUse.before(...parts.slice(0, place));
    inUse.after(...parts.slice(place + 1));
  }
  for (const id of unfolded) byId(id)?.setAttribute("open", "");
  content.ariaBusy = "false";
  status.textContent = "";
  if (focused === box || byId("reader").open || (focused.isConnected && focused !== document.body && !isNew)) return;
  (ids.map(byId).find((found) => found?.matches("a, button, input, select, [tabindex]")) ?? content).focus({ preventScroll: true });
}

form.onsubmit = (event) => {
  event.preventDefault();
  go(nameAddress(box.value.trim()));
};
box.oninput = () => shown.view === "directory" && go(address("/", { filter: box.value.trim() }), { replace: true });
box.onkeydown = (event) => {
  if (event.key !== "ArrowDown") return;
  event.preventDefault();
  content.querySelector("tbody a")?.focus();
};

addEventListener("click", (event) => {
  const href = event.target.closest("a")?.getAttribute("href");
  const isPlain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (!isPlain || !href || href.startsWith("/api/")) return;
  event.preventDefault();
  go(href);
});
history.scrollRestoration = "manual";
for (const type of ["popstate", "moved", "redraw"]) addEventListener(type, draw);
draw({});
