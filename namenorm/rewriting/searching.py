"""Search an archive for every listed name, and for every guessed one."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

from indexer.progress import Progress, silently
from indexer.text.words import phrase_of
from namenorm.archive.live import Archive
from namenorm.archive.many import find_all, for_each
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


def with_answers(
    hits: Mapping[str, list[Hit]], archive: Archive, listed: Collection[str], cited: Mapping[str, str]
) -> dict[str, list[Hit]]:
    """The answers' own hits, and the others as the answers bear on them. `cited` has their names."""
    if not (answered := archive.answered()):
        return dict(hits)
    weighed = defaultdict(list)
    for file, own in hits.items():
        for hit in own:
            span = answered.coder.text.span_at(file, hit.offset, len(hit.text))
            score = answered.weighed(hit.name, span, hit.score, is_listed=hit.name in listed)
            weighed[file].append(hit._replace(score=score, source=hit.source or cited.get(hit.name, "")))
    for one, wrong, _, source in answered.findings(archive.decisions_for_search(answered.snapshot)):
        citation = source.citation if source else ""
        weighed[one.file].append(Hit(one.query, one.offset, one.text, wrong, citation, is_an_answer=True))
    return weighed


def search_guesses(guesses: Guesses, archive: Archive, progress: Progress) -> dict[str, list[Hit]]:
    """By file, the places at which a search for each name alone finds its guessed spellings."""
    hits = defaultdict(list)
    with closing(for_each(archive, list(guesses), Archive.mentions)) as each:
        for mention in chain.from_iterable(progress(each, "Searching for guesses", len(guesses))):
            if chance := guesses[mention.query].get(phrase_of(mention.text)):
                hits[mention.file].append(Hit(mention.query, mention.offset, mention.text, chance))
    return hits
