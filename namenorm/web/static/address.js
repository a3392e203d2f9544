// The page keeps its state in its address.

import { element, link } from "./dom.js";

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

function decoded(text) {
  const asByte = (_, digits) => {
    const byte = parseInt(digits, 16);
    return String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
  };
  try {
    return decodeURIComponent(text.replaceAll("+", " "));
  } catch {
    return text.replaceAll("+", " ").replace(/%([0-9a-f]{2})/gi, asByte);
  }
}

export const asked = () =>
  Object.fromEntries(location.search.slice(1).split("&").filter(Boolean).map((pair) => pair.split(/=(.*)/s).map(decoded)));

export const changed = (parameters) => address(location.pathname, { ...asked(), page: null, ...parameters });

export const nameAddress = (name) => address("/", { q: name });

export const redraw = () => dispatchEvent(new Event("redraw"));

export function go(href, { replace = false, state = null } = {}) {
  history[replace || href === location.pathname + location.search ? "replaceState" : "pushState"](state, "", href);
  dispatchEvent(new Event("moved"));
}

export function pager({ page, pages }) {
  const step = (label, to) => (to >= 1 && to <= pages
    ? link(changed({ page: to }), label, { className: "button" }) : element("span", { className: "button off", ariaHidden: "true" }, label));
  return pages > 1 && element("nav", { className: "pager", ariaLabel: "Pages of results" },
    step("Previous", page - 1), `Page ${page} of ${pages}`, step("Next", page + 1));
}
