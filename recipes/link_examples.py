"""Gather the names of a training archive with no list, and note what each link's spelling stands for."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats
from namenorm.classes.decisions import Decisions
from namenorm.defaults import MIN_SCORE
from namenorm.models.forest import Forest
from namenorm.models.model import Model
from namenorm.models.scoring import Examples
from namenorm.proposing.languages import Multilingual
from namenorm.proposing.links import Link
from namenorm.proposing.models import models_with
from namenorm.proposing.occurrences import locate
from namenorm.resolving.candidates import Candidates, links_in
from namenorm.resolving.capitals import runs_in
from namenorm.resolving.detection import Detector
from namenorm.resolving.finder import Finder
from namenorm.resolving.link_priors import facts_of, rows_of
from namenorm.resolving.tallies import Tallies, tallies_of
from recipes.archives import Archive
from recipes.unlisted_archives import Design, UnlistedArchives

_MOST_PLACES = 30
_ONE_IN = 7
"""Nearly all proposed links are wrong, so one in so many stands for those."""


class Found(NamedTuple):
    """The links that the searches of one archive found."""

    setting: str
    rows: Floats
    facts: Floats
    """Of each one's spelling."""
    truths: Floats
    """As `Truth.of` gives them."""


class Truth:
    """What was said where an archive has each phrase."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._said_for = cache(self._sample)

    def of(self, link: Link) -> tuple[float, float, bool, bool, int]:
        """The share of the spelling's places that stand for the same as the name, and for the name as it is;
        whether the spelling is right; whether the name occurs; and how often the spelling does."""
        name, spelling = link
        said = self._said_for(spelling)
        same, total = said[self._mostly_said(name)], max(said.total(), 1)
        return (
            same / total,
            min(said[name], same) / total,
            self._mostly_said(spelling) == spelling,
            bool(self._said_for(name)),
            self._archive.heard.lexicon.count(spelling.split()),
        )

    def _mostly_said(self, phrase: str) -> str:
        """A phrase that does not occur stands for itself."""
        said = self._said_for(phrase)
        return max(said, key=said.__getitem__, default=phrase)

    def _sample(self, phrase: str) -> Counter[str]:
        places = locate(phrase.split(), self._archive.heard)
        said = map(self._archive.said_at, places[:: len(places) // _MOST_PLACES + 1])
        return Counter(" ".join(one.said.folded[words.start : words.stop]) for one, words in said)


def proposed_links(archives: UnlistedArchives, design: Design) -> Examples | None:
    archive = archives.built(design)
    candidates = _candidates(archive, archives.model_for(design))
    if not candidates.links:
        return None
    truth = Truth(archive)
    same = np.array([truth.of(link)[0] for link in candidates.links])
    kept = (same > 0) | (np.arange(len(same)) % _ONE_IN == design.number % _ONE_IN)
    rows = rows_of(candidates.columns(candidates.links))
    return Examples(rows[kept], same[kept], np.where(same[kept] > 0, 1.0, _ONE_IN))


def found_links(archives: UnlistedArchives, design: Design, prior: Forest) -> Found | None:
    archive, model = archives.built(design), archives.model_for(design)
    candidates, heard = _candidates(archive, model), archive.heard
    finder = Finder(Multilingual(heard, heard.language, is_named=True), Decisions(), model)

    def search(names: Sequence[str]) -> list[Tallies]:
        return [tallies_of(name, finder.hits(name, MIN_SCORE), heard.language) for name in names]

    searches = candidates.searched(prior, search)
    if not (links := links_in(searches)):
        return None
    facts = facts_of([link.spelling for link in links], heard.lexicon, heard.language, models_with(model))
    truths = np.array(list(map(Truth(archive).of, links)), float)
    return Found(design.setting, candidates.rows(links, prior, searches), rows_of(facts), truths)


def _candidates(archive: Archive, model: Model) -> Candidates:
    heard = archive.heard
    names = Detector(heard.lexicon, heard.language, runs_in(heard.passages, heard.language)).names()
    return Candidates(names.possible, heard.lexicon, heard.language, models_with(model))
