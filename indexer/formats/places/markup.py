"""Speech that stands between the tags of XML, HTML or SGML."""

import re
from collections.abc import Container, Iterator
from html import unescape
from typing import NamedTuple

from indexer.formats.places.lines import ENTITY, ESCAPED, markup_meaning
from indexer.formats.places.mapped import Mapped, Run, decoded
from indexer.formats.places.strands import Field, Strand, Syntax

_MARK = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[(?P<data>.*?)(?:\]\]>|\Z)|<[!?][^<>]*>"
    r"""|<(?P<closes>/?)(?:[\w.-]++:)?(?P<name>[A-Za-z][\w.-]*+)(?:"[^"<]*"|'[^'<]*'|[^<>])*+>""",
    re.DOTALL,
)
_ESCAPED_MARKUP = re.compile(rf"&lt;/?(?:[biu]|font\b[^<>]{{0,80}}?)&gt;|{ENTITY}")
_ENTITY = re.compile(r"&#?\w{2,10};")


class Event(NamedTuple):
    """A tag, or the text between two."""

    name: str
    """A tag's, without its prefix and in lower case. Empty for text."""
    depth: int
    """+1 for a tag that opens, -1 for one that closes, and 0 for one that does both."""
    start: int
    stop: int
    is_literal: bool = False

    def runs(self, source: str) -> list[Run]:
        if self.is_literal:
            return [Run(source[self.start : self.stop], self.start, self.stop)]
        return list(decoded(source, self.start, self.stop, _ENTITY, unescape))


def events(source: str, hidden: Container[str] = ()) -> Iterator[Event]:
    """All but comments, and the hidden elements with their content."""
    start, hidden_by, depth = 0, "", 0
    for mark in _MARK.finditer(source):
        if start < mark.start() and not depth:
            yield Event("", 0, start, mark.start())
        start, name = mark.end(), (mark["name"] or "").lower()
        step = -1 if mark["closes"] else 0 if mark[0].endswith("/>") else 1
        if depth or (name in hidden and step > 0):
            hidden_by = hidden_by if depth else name
            depth += step * (name == hidden_by)
        elif mark["data"]:
            yield Event("", 0, *mark.span("data"), is_literal=True)
        elif name:
            yield Event(name, step, *mark.span())
    if start < len(source) and not depth:
        yield Event("", 0, start, len(source))


def in_markup(
    source: str,
    *,
    within: Container[str] | None = None,
    inline: Container[str] | None = None,
    hidden: Container[str] = (),
) -> list[Strand]:
    """A field for each stretch of text that no tag breaks.

    Args:
        source: The markup.
        within: The elements that hold speech. By default, all do.
        inline: The tags that do not break a field. By default, those are all but `within`.
        hidden: The elements that never hold speech.
    """
    fields, runs, depth, syntax = [], list[Run](), 0, ESCAPED
    for event in [*events(source, hidden), Event(">", 0, len(source), len(source))]:
        holds_speech = within is not None and event.name in within
        depth = max(depth + event.depth * holds_speech, 0)
        if event.is_literal and (depth or within is None):
            runs += event.runs(source)
            syntax = Syntax()
        elif not event.name and (depth or within is None):
            runs += decoded(source, event.start, event.stop, _ESCAPED_MARKUP, _meaning)
        elif event.name == "br":
            runs.append(Run("\n", event.start, event.start))
        elif event.name and (
            holds_speech or event.name == ">" or (inline is not None and event.name not in inline)
        ):
            fields += [Field(Mapped(runs), syntax)] * any(run.text.strip() for run in runs)
            runs, syntax = [], ESCAPED
    return [Strand(fields)]


def _meaning(code: str) -> str:
    return markup_meaning(code) if code.count(";") == 1 or code.startswith("&amp;") else ""
