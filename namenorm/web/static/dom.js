// Pieces of the page. Strings only ever become text nodes, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return made;
}

export const isolated = (text) => element("bdi", {}, text);

export const baseName = (path) => path.split(/[\\/]/).at(-1);

export const button = (label, onclick, properties = {}) =>
  element("button", { type: "button", onclick, ...properties }, label);

export const link = (href, label, properties = {}) => element("a", { href, ...properties }, label);

export const card = (heading, ...children) =>
  element("section", { className: "card" }, element("h2", {}, heading), children);

export const heading = (title, summary, ...actions) => element("div", { className: "summary" },
  element("div", {}, element("h1", {}, title), element("p", {}, summary)),
  element("div", { className: "actions" }, actions));

export const notice = (title, ...advice) =>
  element("div", { className: "notice" }, element("h2", {}, title), element("p", {}, advice));

export const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;

export const failure = (error) => notice("That did not work", sentence(error.message));

export const warnings = (texts) => texts.map((text) => element("p", { className: "warning", role: "status" }, sentence(text)));

export const figure = (number) => number.toLocaleString("en");

export const counted = (number, one, many = `${one}s`) => `${figure(number)} ${number === 1 ? one : many}`;

export const percent = (share) => `${Math.min(Math.round(100 * share), 99)}%`;

export function clock(seconds) {
  const two = (number) => String(Math.floor(number)).padStart(2, "0");
  const minutes = Math.floor(seconds / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${two(minutes % 60)}`}:${two(seconds % 60)}`;
}

// The server counts code points, where JavaScript's strings count halves of some.
export function marked(text, start, stop) {
  const letters = [...text];
  const part = (from, to) => letters.slice(from, to).join("");
  return [part(0, start), element("mark", {}, part(start, stop)), part(stop)];
}

export function showProgress(place, { task, done, total }) {
  if (!place.querySelector("progress")) {
    place.replaceChildren(element("label", { className: "progress" }, element("span"), element("progress")));
  }
  const [label, bar] = place.querySelector("label").children;
  const isCounted = done < total;
  label.textContent = isCounted ? `${task}: ${figure(done)} of ${figure(total)}` : `${task}…`;
  if (isCounted) bar.value = done / total;
  else bar.removeAttribute("value");
}

// A part of a view that takes longer than the rest. `make` is given a function that shows its progress.
export function later(make) {
  const place = element("div", { className: "later", ariaBusy: "true" });
  make((stage) => showProgress(place, stage)).catch((error) => [failure(error)]).then((parts) => {
    place.replaceChildren(...parts.filter(Boolean));
    place.ariaBusy = "false";
  });
  return place;
}
