"""With no list, or with a directory's guesses: the corrections that the archive itself suggests."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from indexer.progress import Progress
from indexer.text.words import phrase_of
from namenorm.archive.gatherer import Gatherer
from namenorm.archive.live import Archive
from namenorm.archive.review import Review
from namenorm.files.glossaries import Entry
from namenorm.rewriting.searching import Guesses


class Suggested(NamedTuple):
    entries: list[Entry]
    """What the user has listed in the index, or decided."""
    guesses: Guesses


def suggested(
    archive: Archive, right: Sequence[str], only: Iterable[Entry] | None, least: float, progress: Progress
) -> Suggested:
    """`right` holds the listed names. With `only`, a guess must be in those entries too.

    A file's guesses are scored anew, so each is just as sure as it would be with no file.
    """
    allowed = (
        None if only is None else {(phrase_of(name), phrase_of(one)) for name, *own in only for one in own}
    )
    gatherer, guesses = Gatherer(archive), Guesses()
    for name, spelling, chance in gatherer.directory(right, progress).guesses():
        if chance >= least and (allowed is None or (phrase_of(name), spelling) in allowed):
            guesses.setdefault(name, {})[spelling] = chance
    if only is not None:
        return Suggested([], guesses)
    snapshot, listed = archive.snapshot(), set(map(phrase_of, right))
    glossary = Review(snapshot, gatherer.joined_by).glossary(
        archive.decisions_for_search(snapshot), as_gathered=True
    )
    return Suggested(
        [
            [name, *wrong]
            for name, wrong in glossary.items()
            if listed.isdisjoint(map(phrase_of, (name, *wrong)))
        ],
        guesses,
    )
