"""What is known of a place, for finding and for correcting."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from namenorm.results import Mention


class Source(NamedTuple):
    """A name as some notes write it, and where."""

    written: str
    citation: str


class Finding(NamedTuple):
    mention: Mention
    """Its score is the probability that the name was spoken there."""
    wrong: float
    """The probability that the text there is wrong, and that the name is what it should be."""
    is_certain: bool
    """It is an exact match, or the user's decision."""
    source: Source | None = None
    """If it is the notes that make it likely."""


def best_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda one: (-one.mention.score, one.mention.file, one.mention.offset))


def merged(findings: Sequence[Finding], noted: Sequence[Finding]) -> list[Finding]:
    """One name's, from a search alone and by its notes. Of two that overlap, the surer stays."""
    if not noted:
        return list(findings)
    kept, taken = [], set[tuple[str, int]]()
    for one in sorted([*findings, *noted], key=lambda one: (not one.is_certain, -one.mention.score)):
        mention = one.mention
        characters = [(mention.file, mention.offset + step) for step in range(len(mention.text))]
        if taken.isdisjoint(characters):
            taken.update(characters)
            kept.append(one)
    by_place = {_place(one): one for one in noted}
    return best_first(
        one._replace(wrong=other.wrong, source=other.source)
        if (other := by_place.get(_place(one))) and other.wrong > one.wrong
        else one
        for one in kept
    )


def _place(finding: Finding) -> tuple[str, int, str]:
    return finding.mention.file, finding.mention.offset, finding.mention.text
