"""Captions in XML: TTML and DFXP, and YouTube's timedtext."""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from indexer.formats.captions import inline_time, spoken
from indexer.formats.places.markup import in_markup
from indexer.formats.places.strands import Strand
from indexer.formats.source import Format, Source
from indexer.formats.speech import without_markup
from indexer.formats.times import seconds
from indexer.formats.xml_tree import BadXmlError, parse_xml
from indexer.text.passages import Cue

_ROOT = re.compile(
    r"(?:\s*+(?:<\?[^>]*>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>))*+\s*<(?:[\w.-]+:)?([\w.-]+)",
    re.DOTALL,
)
_OFFSET = re.compile(r"(\d+(?:\.\d+)?)(h|ms|m|s|f|t)")
_FRAMES = re.compile(r"(\d+:\d\d:\d\d)[:;](\d+)(?:\.\d+)?")
_NOT_SPEECH = ("metadata", "set", "desc", "title", "image")
_RUBY_NOTES = ("text", "textContainer", "delimiter")


def _tree(source: Source) -> Element:
    try:
        return parse_xml(source.text)
    except BadXmlError as error:
        raise source.refusal(str(error), "export it again") from error


class _Ttml:
    def __init__(self, source: Source) -> None:
        self._source, self._root = source, _tree(source)
        numerator, denominator = map(float, re.findall(r"\d+", self._root.get("frameRateMultiplier", "1 1")))
        frame_rate = float(self._root.get("frameRate", 30)) * numerator / denominator
        tick_rate = float(self._root.get("tickRate", frame_rate if "frameRate" in self._root.attrib else 1))
        self._per_second = {"h": 1 / 3600, "m": 1 / 60, "s": 1, "ms": 1000, "f": frame_rate, "t": tick_rate}
        # Apple's word-timed TTML, against the standard, counts every time from the start of the recording.
        self._is_absolute = "timing" in self._root.attrib
        self._ruby_roles = {style.get("id"): style.get("ruby") for style in self._root.iter("style")}
        self._agents = {
            agent.get("id"): " ".join("".join(agent.itertext()).split()) for agent in self._root.iter("agent")
        }

    def cues(self) -> Iterator[Cue]:
        return spoken(self._paragraphs(self._root, 0.0, None))

    def _paragraphs(self, parent: Element, origin: float, inherited: str | None) -> Iterator[Cue]:
        for element in parent:
            start, agent = self._time(element, "begin", origin), element.get("agent") or inherited
            if element.tag in ("body", "div"):
                yield from self._paragraphs(element, start, agent)
            elif element.tag == "p":
                speaker = agent and (self._agents.get(agent) or agent)
                yield Cue(
                    without_markup(self._text(element, start)),
                    start,
                    self._time(element, "end", origin),
                    speaker,
                )

    def _text(self, element: Element, origin: float) -> str:
        parts = [re.sub(r"\s+", " ", element.text or "")]
        for child in element:
            start = self._time(child, "begin", origin)
            if child.tag not in _NOT_SPEECH and not self._is_ruby_note(child):
                parts += [
                    "\n" * (child.tag == "br"),
                    inline_time(start) * ("begin" in child.attrib),
                    self._text(child, start),
                ]
            parts.append(re.sub(r"\s+", " ", child.tail or ""))
        return "".join(parts)

    def _is_ruby_note(self, element: Element) -> bool:
        styles = (self._ruby_roles.get(style) for style in element.get("style", "").split())
        return any(role in _RUBY_NOTES for role in (element.get("ruby"), *styles))

    def _time(self, element: Element, name: str, origin: float) -> float:
        written = element.get(name, "").strip()
        try:
            if offset := _OFFSET.fullmatch(written):
                time = float(offset[1]) / self._per_second[offset[2]]
            elif frames := _FRAMES.fullmatch(written):
                time = (seconds(frames[1]) or 0.0) + int(frames[2]) / self._per_second["f"]
            else:
                time = seconds(written) or 0.0
            return seconds(time if written and self._is_absolute else origin + time) or 0.0
        except (ValueError, ArithmeticError):
            self._source.faults.append(f"the time {written!r:.30} cannot be read; its words are kept")
            return origin


def _timedtext(source: Source) -> Iterator[Cue]:
    def caption(element: Element) -> list[Cue]:
        start, length = ("t", "d") if "t" in element.attrib else ("start", "dur")
        per_second = 1000 if start == "t" else 1
        time = seconds(element.get(start), per_second) or 0.0
        parts = [element.text or ""]
        for word in element:
            offset = seconds(word.get("t"), per_second)
            parts += [
                inline_time(time + offset) if offset else "",
                "\n" * (word.tag == "br"),
                *word.itertext(),
                word.tail or "",
            ]
        return [
            Cue(
                without_markup("".join(parts)), time, time + (seconds(element.get(length), per_second) or 0.0)
            )
        ]

    captions = [element for element in _tree(source).iter() if element.tag in ("text", "p")]
    return spoken(cue for cue in source.each("caption", captions, caption) if cue.text.strip())


def _places(source: Source) -> list[Strand]:
    return in_markup(source.text, within=("p", "text"), hidden=_NOT_SPEECH)


def _has_root(*names: str) -> Callable[[Source], object]:
    return lambda source: (root := _ROOT.match(source.head)) and root[1] in names


FORMATS = [
    Format("TTML", _has_root("tt"), lambda source: _Ttml(source).cues(), _places),
    Format("YouTube timedtext", _has_root("transcript", "timedtext"), _timedtext, _places),
]
