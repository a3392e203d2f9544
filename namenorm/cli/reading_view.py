"""Search results as a person reads them in a terminal."""

import os
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

import click

from indexer.text.words import phrase_of
from namenorm.archive.summary import MOST_OFFERED, SpellingFound, spellings_found
from namenorm.cli.console import counted
from namenorm.files.escaping import printable
from namenorm.results import Excerpt, Mention

_MOST_SPELLINGS = 20
_LONG_RESULT = 30


def mention_lines(
    name: str, mentions: Sequence[Mention], near: Sequence[SpellingFound], shown: int | None, scope: str
) -> Iterator[str]:
    """A long result is grouped by spelling, and closes with its summary, which has scrolled away by then."""
    if not mentions:
        advice = f" Nearest spellings: {_offers(near)}. Search for one, or lower --min-score."
        yield f"{printable(name)}: no mentions{printable(scope)}.{advice if near else ''}"
        return
    summary, listed = list(_summary(name, mentions, near, scope)), mentions[:shown]
    yield from summary
    yield from _by_spelling(listed) if len(listed) > _LONG_RESULT else _by_recording(listed)
    if len(listed) < len(mentions):
        yield f"\nand {counted(len(mentions) - len(listed), 'more mention')}"
    if len(listed) > _LONG_RESULT:
        yield from ["", *summary]
        if near or not all(mention.exact for mention in mentions):
            yield _styled("To accept or reject a spelling for good, see `namenorm decide --help`.", dim=True)


def _summary(
    name: str, mentions: Sequence[Mention], near: Sequence[SpellingFound], scope: str
) -> Iterator[str]:
    recordings = {(mention.file, mention.recording) for mention in mentions}
    exact = sum(mention.exact for mention in mentions)
    yield _styled(printable(name), bold=True) + (
        f": {counted(len(mentions), 'mention')} in {counted(len(recordings), 'recording')}"
        f"{printable(scope and f',{scope}')}"
        f"; an exact search finds {'them all' if exact == len(mentions) > 1 else exact or 'none'}"
    )
    spellings = spellings_found(mentions)
    width = max(len(spelling.text) for spelling in spellings[:_MOST_SPELLINGS])
    for text, count, score in spellings[:_MOST_SPELLINGS]:
        yield f"  {printable(text):<{width}}  {count:>4}×  {_score(score)}"
    if rest := spellings[_MOST_SPELLINGS:]:
        total = sum(spelling.mentions for spelling in rest)
        yield f"  and {counted(len(rest), 'more spelling')}, with {counted(total, 'mention')}"
    if near:
        yield _styled(f"  Below --min-score: {_offers(near)}", dim=True)


def _offers(near: Sequence[SpellingFound]) -> str:
    offers = [f"{text} ({count}×, {score:.2f})" for text, count, score in near[:MOST_OFFERED]]
    return printable(", ".join(offers + [f"and {len(near) - len(offers)} more"] * (len(near) > len(offers))))


def _by_spelling(mentions: Sequence[Mention]) -> Iterator[str]:
    groups = defaultdict(list)
    for mention in mentions:
        groups[phrase_of(mention.text)].append(mention)
    for text, count, score in spellings_found(mentions):
        title = _styled(printable(text), bold=True)
        yield f"\n== {title}: {counted(count, 'mention')}, {_score(score).strip()}"
        yield from filter(None, _by_recording(groups[phrase_of(text)]))


def _by_recording(mentions: Sequence[Mention]) -> Iterator[str]:
    first_seen = {key: n for n, key in reversed(list(enumerate(map(_heading, mentions))))}
    for heading, run in groupby(
        sorted(mentions, key=lambda m: (first_seen[_heading(m)], m.offset)), _heading
    ):
        yield ""
        yield _styled(heading, fg="magenta")
        for mention in run:
            yield from _mention(mention)


def excerpt_lines(topic: str, excerpts: Sequence[Excerpt]) -> Iterator[str]:
    yield _styled(printable(topic), bold=True) + f": {counted(len(excerpts), 'passage')}"
    for rank, excerpt in enumerate(excerpts, 1):
        heading = _styled(_heading(excerpt), fg="magenta")
        yield f"\n{rank}. {heading}  {_place(excerpt)}  score {excerpt.score:.2f}"
        yield f"   {printable(excerpt.text)}"


def _mention(mention: Mention) -> Iterator[str]:
    context, (start, stop) = printable(mention.context), mention.highlight
    found = (
        _styled(context[start:stop], fg="red", bold=True) if _is_coloured() else f"«{context[start:stop]}»"
    )
    speaker = _styled(f"{printable(mention.speaker)}: ", fg="cyan") if mention.speaker else ""
    place = _styled(f"{_place(mention):>7}", fg="green")
    yield f"  {place}  {_score(mention.score)}  {speaker}{context[:start]}{found}{context[stop:]}"
    if why := mention.explanation:
        yield _styled(f"{'':17}{printable(why.reason)}", dim=True)
        if why.evidence:
            weights = ", ".join(f"{theme} {weight:+z.1f}" for theme, weight in why.evidence.items())
            yield _styled(f"{'':17}evidence: {weights}", dim=True)


def _heading(hit: Mention | Excerpt) -> str:
    path = Path(hit.file)
    shown = path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
    return printable(
        str(shown)
        if path.name.startswith(f"{hit.recording}.") or path.name == hit.recording
        else f"{shown}, {hit.recording}"
    )


def _place(hit: Mention | Excerpt) -> str:
    if hit.start is None:
        return printable(f"#{hit.passage.rpartition('#')[2]}" if "#" in hit.passage else hit.passage)
    return clock(hit.start)


def clock(time: float) -> str:
    minutes, seconds = divmod(int(time), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}" if minutes >= 60 else f"{minutes}:{seconds:02}"


def _score(score: float) -> str:
    return "exact" if score == 1 else f"{min(score, 0.99):5.2f}"


def _is_coloured() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def _styled(text: str, fg: str | None = None, bold: bool | None = None, dim: bool | None = None) -> str:
    return click.style(text, fg=fg, bold=bold, dim=dim) if _is_coloured() else text
