// The switch for a language model's second opinion.

import { changed, go } from "./address.js";
import { element } from "./dom.js";

export function secondOpinion(state) {
  const onchange = (event) => {
    event.stopPropagation();
    go(changed({ second_opinion: event.target.checked ? 1 : null }));
  };
  const title = "A language model on this machine reconsiders the doubtful places. It is downloaded the first time.";
  return element("label", { className: "check", title },
    element("input", { id: "second-opinion", type: "checkbox", checked: state.second_opinion === "1", onchange }), "Second opinion");
}
