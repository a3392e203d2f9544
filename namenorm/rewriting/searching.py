"""Search an archive for every listed name, and for every guessed one."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

from indexer.progress import Progress, silently
from indexer.text.words import phrase_of
from namenorm.archive.live import Archive
from namenorm.archive.many import find_all, for_each
from namenorm.classes.decisions import holds_any
from namenorm.rewriting.choosing import Hit

if TYPE_CHECKING:
    from namenorm.opinion.second_opinion import SecondOpinion

Guesses = dict[str, dict[str, float]]
"""By name and by folded spelling, the probability that it should be the name."""


def search_all(
    names: Sequence[str],
    archive: Archive,
    min_score: float,
    progress: Progress,
    second_opinion: "SecondOpinion | None" = None,
    noted: Sequence[str] = (),
) -> dict[str, list[Hit]]:
    """The hits by file, with those of the `noted` names, which are folded. Exact matches are left out."""
    if second_opinion:  # one bar at a time: that of the names, if there are several
        second_opinion = replace(second_opinion, reads_all=True, progress=silently if names[1:] else progress)
    hits, names = defaultdict(list), names if archive.snapshot().lexicon.words else []
    listed = set(names)
    for own in find_all(archive, names, min_score, progress, second_opinion=second_opinion, only_noted=noted):
        for one, wrong, _, source in own:
            if not one.exact:
                name = source.written if source and one.query not in listed else one.query
                hits[one.file].append(
                    Hit(name, one.offset, one.text, wrong, source.citation if source else "")
                )
    return hits


def noted_names(archive: Archive, listed: Sequence[str]) -> list[str]:
    """Those that the user has neither listed, nor called no name."""
    decisions = archive.decisions_for_search(archive.snapshot())
    ignored = [phrase for phrase, action in decisions.left_alone.items() if action == "ignore"]
    names = sorted(set(archive.noted().dossier.names()).difference(map(phrase_of, listed)))
    return [name for name in names if not holds_any(name, ignored)]


def search_guesses(guesses: Guesses, archive: Archive, progress: Progress) -> dict[str, list[Hit]]:
    """By file, the places at which a search for each name alone finds its guessed spellings."""
    hits = defaultdict(list)
    with closing(for_each(archive, list(guesses), Archive.mentions)) as each:
        for mention in chain.from_iterable(progress(each, "Searching for guesses", len(guesses))):
            if chance := guesses[mention.query].get(phrase_of(mention.text)):
                hits[mention.file].append(Hit(mention.query, mention.offset, mention.text, chance))
    return hits
