"""What the server keeps between requests. No result outlasts the text, notes and decisions behind it."""

from functools import cache, cached_property, lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from indexer.engines import Snapshot
from indexer.engines.catalog import Stamp
from indexer.progress import Progress, collected_warnings
from indexer.text.words import phrase_of
from namenorm.archive.gatherer import Gathering
from namenorm.archive.index import Index, archive_of, gatherer_of
from namenorm.archive.noted import Noted
from namenorm.archive.review import Glossary, Question, Review, questions
from namenorm.archive.summary import hits_and_near_misses
from namenorm.defaults import MIN_SCORE
from namenorm.files.queries import query_words
from namenorm.gathering.directory import Directory
from namenorm.opinion import asked_for
from namenorm.results import Mention, Name
from namenorm.rewriting.bundle import Bundle
from namenorm.web.work import Work

_SEARCHES_KEPT = 32
_MOST_PREPARED, _MENTIONS_WORTH_PREPARING = 6, 500

Edition = tuple[Noted, str]


class Found(NamedTuple):
    hits: list[Mention]
    near_misses: list[Mention]
    warnings: list[str]


class Listing:
    """The directory, as the decisions have left it."""

    def __init__(self, directory: Directory) -> None:
        self.names = directory.names

    @cached_property
    def questions(self) -> list[Question]:
        return questions(self.names)

    def matching(self, typed: str) -> list[Name]:
        """Those with a word that starts so, and then those that hold it anywhere."""
        if not (wanted := phrase_of(typed)):
            return self.names if not typed.strip() else []
        found = [
            (name, words) for name, words in zip(self.names, self._words, strict=True) if wanted in words
        ]
        return [name for name, _ in sorted(found, key=lambda one: f" {wanted}" not in one[1])]

    @cached_property
    def name_of(self) -> dict[str, str]:
        """By the phrase of each spelling."""
        return {phrase_of(spelling.text): name.name for name in self.names for spelling in name.spellings}

    @cached_property
    def _words(self) -> list[str]:
        return [
            "|".join(f" {phrase_of(text)}" for text in (name.name, *(one.text for one in name.spellings)))
            for name in self.names
        ]


class Desk:
    def __init__(self, index: Index, second_opinion_model: Path | None = None) -> None:
        self.index, self.archive = index, archive_of(index)
        self._gatherer = gatherer_of(index)
        self._second_opinion = second_opinion_model or True
        self._gathering, self._bundles = Work[Gathering](), cache(lambda *settings: Work[Bundle]())
        self._reconsidering = lru_cache(_SEARCHES_KEPT)(lambda *search: Work[Found]())
        self._review = lru_cache(1)(partial(Review, joined_by=self._gatherer.joined_by))
        self._mentions = lru_cache(_SEARCHES_KEPT)(self._mentions_in)
        self._listing, self._glossary = lru_cache(1)(self._listing_of), lru_cache(1)(self._glossary_of)

    def prepare(self) -> None:
        """Load what searches need, so that a fault shows now, and start on the directory."""
        self.archive.mentions("namenorm")
        self._gathering.start(self.archive.noted(), self._gathering_of)

    def snapshot(self) -> Snapshot:
        return self.archive.snapshot()

    def mentions(self, name: str, *, min_score: float = MIN_SCORE, explain: bool = False) -> list[Mention]:
        """They are kept until the index changes, or a decision touches this name."""
        return self._mentions(self._edition_for(name), name, min_score, explain)

    def found(self, name: str, min_score: float, explain: bool) -> Found:
        return Found(*hits_and_near_misses(partial(self.mentions, name, explain=explain), min_score), [])

    def reconsidered(self, name: str, min_score: float, explain: bool, patience: float | None) -> Found:
        """As `found`, with a second opinion."""

        def make(progress: Progress) -> Found:
            opinion = asked_for(self._second_opinion, progress)
            find = partial(self.archive.mentions, name, explain=explain, second_opinion=opinion)
            with collected_warnings() as warnings:
                return Found(*hits_and_near_misses(find, min_score), warnings)

        return self._reconsidering(name, min_score, explain).result(self._edition_for(name), make, patience)

    def listing(self, patience: float | None) -> Listing:
        noted, decided = self._edition()
        gathering = self._gathering.result(noted, self._gathering_of, patience)
        return self._listing(gathering, decided)

    def review(self) -> Review:
        return self._review(self.snapshot())

    def glossary(self) -> Glossary:
        return self._glossary(self._edition())

    def bundle(self, searches: bool, reconsiders: bool, patience: float | None) -> Bundle:
        edition, opinion = self._edition(), reconsiders and self._second_opinion
        make = partial(Bundle, self.archive, self.glossary(), searches, opinion)
        stamps = tuple(map(_stamp, edition[0].snapshot.catalog.files))
        return self._bundles(searches, reconsiders).result((edition, stamps), make, patience)

    def _edition(self) -> Edition:
        return (noted := self.archive.noted()), self.archive.decisions_for_search(noted.snapshot).fingerprint

    def _edition_for(self, name: str) -> Edition:
        noted = self.archive.noted()
        return noted, repr(self.archive.decisions_for_search(noted.snapshot).on_name(query_words(name)))

    def _mentions_in(self, edition: Edition, name: str, min_score: float, explain: bool) -> list[Mention]:
        return self.archive.mentions(name, min_score=min_score, explain=explain)

    def _listing_of(self, gathering: Gathering, decided: str) -> Listing:
        return Listing(gathering.directory(self.archive.decisions()))

    def _glossary_of(self, edition: Edition) -> Glossary:
        return self.review().glossary(self.archive.decisions_for_search(edition[0].snapshot))

    def _gathering_of(self, progress: Progress) -> Gathering:
        """Its first names are the slowest to search and the likeliest to be opened, so that is done now."""
        gathering = self._gatherer.gathering(progress)
        first = gathering.directory(self.archive.decisions()).names[:_MOST_PREPARED]
        common = [name.name for name in first if name.mentions >= _MENTIONS_WORTH_PREPARING]
        for name in progress(common, "Searching for the commonest names", len(common)):
            self.found(name, MIN_SCORE, explain=False)
        return gathering


def _stamp(file: str) -> Stamp | None:
    try:
        return Stamp.of(Path(file))
    except OSError:
        return None
