"""Podcasting 2.0's HTML: a speaker in <cite>, a time in <time>, then speech. Other pages give their text."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from indexer.formats.places.markup import in_markup
from indexer.formats.places.strands import Strand
from indexer.formats.source import Format, Source
from indexer.formats.speech import with_speakers, without_known_sounds
from indexer.formats.times import CLOCK, clock_seconds
from indexer.text.passages import Cue

_NOT_SPEECH = ("script", "style", "title", "nav", "template")
_RUBY_NOTES = ("rt", "rp")
WITHIN_A_LINE = (
    "a",
    "b",
    "i",
    "u",
    "em",
    "strong",
    "span",
    "mark",
    "font",
    "sub",
    "sup",
    "ruby",
    "rb",
    *_RUBY_NOTES,
)


class _Page(HTMLParser):
    def __init__(self, source: Source) -> None:
        super().__init__()
        self.cues: list[Cue] = []
        self._source, self._state, self._hidden_by = source, Cue(""), ""
        self._pieces: list[str] = []
        self._in_ruby_note = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._in_ruby_note = tag in _RUBY_NOTES
        if tag in _NOT_SPEECH and not self._hidden_by:
            self._hidden_by = tag
        if tag not in WITHIN_A_LINE:
            self.end_line("")

    def handle_endtag(self, tag: str) -> None:
        self._in_ruby_note = False
        if tag == self._hidden_by:
            self._hidden_by = ""
        if tag not in WITHIN_A_LINE:
            self.end_line(tag)

    def handle_data(self, data: str) -> None:
        if not self._hidden_by and not self._in_ruby_note:
            self._pieces.append(data)

    def end_line(self, tag: str) -> None:
        text, self._pieces = " ".join("".join(self._pieces).split()), []
        if tag == "cite":
            self._state = self._state._replace(speaker=text.rstrip(": ") or None)
        elif tag == "time" and (time := re.search(CLOCK, text)):
            self._state = self._state._replace(start=clock_seconds(time[0]))
        elif tag == "time":
            self._source.faults.append(f"the time {text!r:.30} cannot be read; its words are kept")
        elif text:
            self.cues.append(self._state._replace(text=without_known_sounds(text)))


def _read(source: Source) -> Iterator[Cue]:
    page = _Page(source)
    page.feed(source.text)
    page.close()
    page.end_line("")
    return with_speakers(page.cues)


def _places(source: Source) -> list[Strand]:
    return in_markup(source.text, inline=WITHIN_A_LINE, hidden=(*_NOT_SPEECH, *_RUBY_NOTES, "cite", "time"))


def _is_html(source: Source) -> object:
    return source.head.startswith("<") and re.search(
        r"<(?:html|body|cite|time|p|div)[\s>]", source.head, re.IGNORECASE
    )


FORMATS = [Format("HTML", _is_html, _read, _places)]
