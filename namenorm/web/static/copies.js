// Corrected copies, after a preview of their changes, and the other things to take away.

import { address, changed, go, nameAddress, pager, redraw } from "./address.js";
import { baseName, button, card, clock, counted, element, figure, heading, isolated, later, link, notice, percent, warnings } from "./dom.js";
import { secondOpinion } from "./opinion.js";
import { ask } from "./server.js";
import { decide, tell } from "./verdicts.js";

const EXPORTS = { tsv: "TSV", json: "JSON", table: "Table", synonyms: "Synonyms", hotwords: "Hotwords" };
const NAMES_SHOWN = 12;

export async function copiesView(state, waiting) {
  const glossary = await ask("glossary", {}, waiting);
  const parts = [
    heading("Corrected copies", "The names that you have vouched for are spelled right in them. Your own files are never changed."),
    glossary.total > 0 && names(glossary, state),
    glossary.total > 0 || glossary.has_notes
      ? later(async (onprogress) => preview(await ask("copies", state, { ...waiting, onprogress }), state))
      : notice("There is nothing to correct yet", link("/review", "Review some spellings"), ", or ", link("/", "open a name"), " and confirm how it is spelled."),
    card("Other downloads", element("p", { className: "chips" }, "The classes of spellings, as",
      Object.entries(EXPORTS).map(([format, label]) => link(address("/api/export", { format }), label, { className: "button" })))),
  ];
  return { title: "Corrected copies", parts };
}

function names({ glossary, total }, state) {
  const onchange = ({ target }) => go(changed({ accepted_only: target.checked ? null : 1, doubtful: null }));
  return card(`Glossary of ${counted(total, "name")}`,
    element("p", { className: "chips" },
      glossary.slice(0, NAMES_SHOWN).map(({ right }) => link(nameAddress(right), isolated(right))),
      total > NAMES_SHOWN && element("span", {}, `and ${figure(total - NAMES_SHOWN)} more`)),
    element("div", { className: "summary" },
      element("label", { className: "check" },
        element("input", { id: "searches", type: "checkbox", checked: !state.accepted_only, onchange }),
        "Also correct other likely misspellings of these names, which I have not reviewed"),
      !state.accepted_only && secondOpinion(state),
      link("/api/glossary.csv", "Download the glossary", { className: "button" })));
}

function preview(found, state) {
  const zip = address("/api/copies.zip", { accepted_only: state.accepted_only, second_opinion: state.second_opinion, id: found.id });
  const onclick = async (event) => {
    event.preventDefault();
    const isCurrent = await fetch(zip, { method: "HEAD", headers: { Prefer: "respond-async" } }).then(({ status }) => status === 200, () => false);
    if (isCurrent) return link(zip, "", { download: "" }).click();
    tell("The decisions or the files have changed, so here is a new preview.");
    return redraw();
  };
  const actions = element("div", { className: "actions" },
    found.files > 0 && link(zip, `Download ${counted(found.files, "copy", "copies")}`, { className: "button primary", onclick }));
  const update = () => (state.doubtful ? go(changed({ doubtful: null })) : redraw());
  // Making the copies takes a while, so several spellings can be settled before they are made again.
  const outdate = () => actions.replaceChildren(button("Update the preview", update, { className: "primary" }));
  const tab = (label, doubtful) => link(changed({ doubtful }), label, { ariaCurrent: !doubtful === !state.doubtful ? "true" : null });
  return [
    element("section", { className: "card preview" },
      element("div", { className: "summary" },
        element("h2", {}, `${counted(found.changes, "change")} in ${counted(found.changed_files, "file")}`), actions),
      warnings(found.warnings),
      found.failed.length > 0 && element("div", { className: "warning", role: "alert" },
        `${counted(found.failed.length, "file")} could not be copied:`, element("ul", {}, found.failed.map((why) => element("li", {}, why)))),
      (found.doubtful > 0 || state.doubtful) && element("nav", { className: "tabs", ariaLabel: "Preview" },
        tab("Changed", null), tab(`Left as doubtful (${figure(found.doubtful)})`, 1)),
      element("ul", {}, found.spellings.map((spelling) => change(spelling, state.doubtful, outdate)))),
    pager(found),
  ];
}

function change({ was, now, name, changes, files, score, examples }, isDoubtful, outdate) {
  const [label, verdict, done] = isDoubtful ? ["Accept", "same", "accepted"] : ["Reject", "different", "rejected"];
  const settle = button(label, async () => {
    if (!await decide(verdict, name, was)) return;
    Object.assign(settle, { textContent: done, ariaLabel: null, ariaDisabled: "true", onclick: null });
    outdate();
  }, { ariaLabel: `${label} ${was}` });
  const example = ({ file, start, was: written, context: [before, after], source }) => element("p", { className: "mention" },
    element("span", { className: "time" }, start === null ? "" : clock(start)),
    element("span", { dir: "auto" }, before, element("del", {}, written), " ", element("ins", {}, now), after,
      element("small", { title: file }, " in ", isolated(baseName(file))),
      source && element("small", { title: source }, "; spelling from ", isolated(baseName(source)))));
  return element("li", { className: "change" },
    element("details", {},
      element("summary", {},
        element("span", { className: "spelling" }, isolated(was), " → ", element("b", {}, isolated(now))),
        element("span", { className: "count" }, `${figure(changes)}× in ${counted(files, "file")}`),
        element("span", { className: `confidence ${score < 1 ? "variant" : "sure"}` }, score < 1 ? percent(score) : "certain")),
      examples.map(example)),
    element("span", { className: "actions" }, name && score < 1 && settle));
}
