"""NIST's CTM and STM, and TREC's SGML. Where a file offers alternatives, the first is taken."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import groupby

from indexer.formats.places.mapped import Mapped, Patch, decoded
from indexer.formats.places.markup import in_markup
from indexer.formats.places.strands import Field, Strand, Syntax
from indexer.formats.source import Format, Source
from indexer.formats.speech import with_entities_decoded, without_known_sounds, without_sounds
from indexer.formats.times import seconds
from indexer.text.passages import Cue

_TIME = r"(?:\d+(?:\.\d*)?|\.\d+|\*)"
_CTM_LINE = re.compile(
    rf"\s*(\S+)\s+(\S+)\s+({_TIME})\s+({_TIME})\s+(\S+)(?:\s+(?:-?[\d.eE+-]+|NA)(?:\s+\S+){{0,2}})?\s*"
)
_STM_LINE = re.compile(rf"\s*(\S+)\s+(\S+)\s+(\S+)\s+({_TIME})\s+({_TIME})(?:\s+<[^\s>]*>)?(\s.*)?")
_WORD_TAG = re.compile(r"(?<!\\);\S*")
_ALTERNATIVES = re.compile(r"\{([^{}/]*+)[^{}]*\}")
_NON_WORD = re.compile(r"<[^<>\s]*>|IGNORE_TIME_SEGMENT_IN_SCORING|@|%\w+", re.IGNORECASE)
_NOT_SPOKEN = re.compile(rf"{_WORD_TAG.pattern}|{_NON_WORD.pattern}|[()]|/[^{{}}]*(?=\}})", re.IGNORECASE)

_SGML_TAG = re.compile(r"<!--|<(/?)([A-Za-z][\w.-]*)([^<>]*)>")
_SPOKEN_PARTS = {"text", "head", "headline", "hl", "title", "ttl", "lp", "leadpara"}


def _lines(source: Source) -> list[str]:
    return ["" if line.lstrip().startswith(";;") else line.strip() for line in source.text.split("\n")]


def _fields(pattern: re.Pattern[str], line: str) -> tuple[str, ...]:
    if not (found := pattern.fullmatch(line)):
        raise ValueError("its fields are not those of the other lines")
    return found.groups("")


def _words(text: str) -> str:
    return without_sounds(
        _NON_WORD.sub("", _WORD_TAG.sub("", text)).replace("\\;", "").replace("(", "").replace(")", "")
    )


def _ctm(source: Source) -> Iterator[Cue]:
    def word(line: str) -> list[Cue]:
        if not line:
            return []
        recording, channel, start, length, text = _fields(_CTM_LINE, line)
        time = seconds(start.strip("*"))
        return [Cue(text, time, time and time + float(length.strip("*") or 0), channel, recording)]

    cues = sorted(source.each("line", _lines(source), word), key=lambda cue: (cue.recording, cue.speaker))
    has_channels = len({cue.speaker for cue in cues}) > 1
    is_other_reading, last_start = False, None
    for cue in cues:
        if cue.text.upper() in ("<ALT>", "<ALT_END>"):
            is_other_reading = cue.text.upper() == "<ALT>"
        elif not is_other_reading:
            last_start = last_start if cue.start is None else cue.start
            yield cue._replace(
                text=_words(cue.text),
                start=last_start,
                speaker=f"channel {cue.speaker}" if has_channels else None,
            )


def _stm(source: Source) -> Iterator[Cue]:
    def segment(line: str) -> list[Cue]:
        if not line:
            return []
        recording, _, speaker, start, end, text = _fields(_STM_LINE, line)
        return [Cue(_words(_ALTERNATIVES.sub(r"\1", text)), seconds(start), seconds(end), speaker, recording)]

    return source.each("line", _lines(source), segment)


def _matching_lines(pattern: re.Pattern[str], source: Source) -> list[re.Match[str]]:
    lines = (line.span() for line in re.finditer(r"(?m)^(?![ \t]*;;).+", source.text))
    return list(filter(None, (pattern.fullmatch(source.text, *span) for span in lines)))


def _spoken_part(line: re.Match[str], group: int) -> Mapped:
    return Mapped(decoded(line.string, *line.span(group), _NOT_SPOKEN, lambda code: ""))


def _ctm_places(source: Source) -> list[Strand]:
    def strand(lines: list[re.Match[str]]) -> Strand:
        def merged(groups: list[list[int]]) -> Iterator[Patch]:
            for first, *others in ([lines[number] for number in group] for group in groups):
                if "*" not in (times := (others[-1][3], others[-1][4], first[3])):
                    start, length, origin = map(Decimal, times)
                    yield Patch(*first.span(4), f"{start + length - origin:f}")
                yield from (Patch(line.start() - 1, line.end(), "") for line in others)

        syntax = Syntax(lambda text: text.replace(" ", "\0"), _a_line_for_each_word)
        return Strand([Field(_spoken_part(line, 5), syntax, *line.span()) for line in lines], merged)

    lines = sorted(_matching_lines(_CTM_LINE, source), key=lambda line: line.group(1, 2))
    return [strand(list(channel)) for _, channel in groupby(lines, lambda line: line.group(1, 2))]


def _a_line_for_each_word(line: str, before: str) -> str:
    """A word that becomes several gives each its times."""
    words = re.search(r"\S*\0\S*", line)
    return "\n".join(line.replace(words[0], word) for word in words[0].split("\0")) if words else line


def _stm_places(source: Source) -> list[Strand]:
    lines = _matching_lines(_STM_LINE, source)
    return [Strand([Field(_spoken_part(line, 6), Syntax()) for line in lines if line[6]])]


def _most_lines_match(pattern: re.Pattern[str]) -> Callable[[Source], bool]:
    def detects(source: Source) -> bool:
        lines = [
            line[:2000]
            for line in source.head.split("\n")[:300]
            if line.strip() and not line.startswith(";;")
        ][:30]
        return sum(bool(pattern.fullmatch(line)) for line in lines) > len(lines) / 2

    return detects


def _sgml_events(text: str) -> Iterator[tuple[str, str, str]]:
    """Each tag's name, with a slash if it closes; its attributes; and the text that follows it."""
    position = 0
    tag = _SGML_TAG.search(text)
    while tag:
        position = tag.end()
        if tag[0] == "<!--":
            position = end + 3 if (end := text.find("-->", position)) >= 0 else len(text)
        following = _SGML_TAG.search(text, position)
        yield (
            f"{tag[1] or ''}{tag[2] or ''}".lower(),
            tag[3] or "",
            text[position : following.start() if following else None],
        )
        tag = following


def _attribute(name: str, attributes: str) -> str | None:
    found = re.search(rf"""\b{name}\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))""", attributes, re.IGNORECASE)
    return found and (found[1] or found[2] or found[3])


def _trec(source: Source) -> Iterator[Cue]:
    documents: list[tuple[list[str | None], list[str]]] = []
    depth = 0
    for tag, attributes, text in _sgml_events(source.text):
        if tag == "doc" or not documents:
            documents.append(([_attribute("id", attributes)], []))
            depth = 0
        names, parts = documents[-1]
        if tag == "docno":
            names.append(text.strip())
        depth = (
            0
            if tag == "/doc"
            else max(depth + (tag in _SPOKEN_PARTS) - (tag[1:] in _SPOKEN_PARTS and tag[0] == "/"), 0)
        )
        if depth:
            parts.append(text)
    for names, parts in documents:
        if not "".join(parts).strip():
            source.faults.append(f"the document {names[-1]} has no <TEXT>")
        yield Cue(
            without_known_sounds(with_entities_decoded(" ".join(parts))),
            recording=names[-1],
            passage=names[-1],
        )


def _spoken_document(source: Source) -> Iterator[Cue]:
    recording = speaker = None

    def piece(event: tuple[str, str, str]) -> list[Cue]:
        nonlocal recording, speaker
        tag, attributes, text = event
        if tag == "episode":
            recording = _attribute("filename", attributes)
        speaker = _attribute("speaker", attributes) or speaker
        start, end = (seconds(_attribute(name, attributes)) for name in ("s_time", "e_time"))
        return [Cue(text, start, end, speaker, recording)] if text.strip() else []

    return source.each("tag", _sgml_events(source.text), piece)


def _trec_places(source: Source) -> list[Strand]:
    return in_markup(source.text, within=_SPOKEN_PARTS, inline=())


def _spoken_document_places(source: Source) -> list[Strand]:
    return in_markup(source.text, inline=())


def _opens_with(pattern: str) -> Callable[[Source], object]:
    return lambda source: (
        source.head.startswith("<") and re.search(pattern, source.head[:2000], re.IGNORECASE)
    )


FORMATS = [
    Format("TREC SGML", _opens_with(r"<DOC[\s>]"), _trec, _trec_places),
    Format(
        "TREC spoken document",
        _opens_with(r"<(?:Word|Section|Segment)\s[^<>]*S_time"),
        _spoken_document,
        _spoken_document_places,
    ),
    Format("NIST CTM", _most_lines_match(_CTM_LINE), _ctm, _ctm_places),
    Format("NIST STM", _most_lines_match(_STM_LINE), _stm, _stm_places),
]
