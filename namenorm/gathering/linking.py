"""Link the spellings of a batch by search's own evidence.

A search for every name would take minutes. So narrow walks propose, the channel keeps the promising pairs,
and only those take search's three steps, on a sample of their occurrences.
"""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, groupby
from operator import attrgetter
from typing import NamedTuple

from indexer.text.language import EVERYDAY_ZIPF, zipf
from namenorm.classes.decisions import holds_any
from namenorm.gathering.batch import Batch
from namenorm.gathering.candidates import Candidate, Pair, promising, proposed
from namenorm.gathering.likelihood import Likelihoods
from namenorm.gathering.look_alikes import LookAlikes
from namenorm.gathering.sightings import Sightings, runs_in
from namenorm.models.scoring import sigmoid
from namenorm.proposing.languages import Multilingual
from namenorm.proposing.matcher import LIKELY, match, probabilities
from namenorm.proposing.models import Models
from namenorm.proposing.occurrences import OverlapFilter
from namenorm.proposing.proposals import Proposal
from namenorm.proposing.spans import span_features
from namenorm.proposing.spellings import Described, FetchedSpan, describe

_SAMPLE, _SAMPLE_OF_NAME = 6, 200
_NAMES_AT_ONCE = 500

_Shortlist = tuple[list[str], list[Proposal]]


class Link(NamedTuple):
    """Two folded phrases, and how each is written."""

    name: str
    spelling: str
    score: float
    """The mean score of the spelling's occurrences, in a search for the name."""
    written: tuple[str, str]


@dataclass
class Earlier:
    """What earlier batches have done, so that the work follows an archive's names and not its length."""

    compared: set[str]
    """Two words that were both in an earlier batch, of any run, are not compared again."""
    walked: set[str] = field(default_factory=set)
    """A walk gives the same phrases throughout a run, so each name takes one."""
    waiting: set[Pair] = field(default_factory=set)
    """The pairs that those gave, whose spelling is yet to come and will take no walk of its own."""


class Linker:
    def __init__(self, batch: Batch, likelihoods: Likelihoods, models: Models) -> None:
        self._batch, self._likelihoods, self._models = batch, likelihoods, models
        self._lexicon = batch.lexicon
        self._look_alikes = LookAlikes(batch, likelihoods, models.pronouncer, self._written)
        self._links_of: dict[tuple[Candidate, ...], list[Link]] = {}

    def among_names(self, earlier: Earlier, *, is_last: bool) -> list[Link]:
        """Those of the batch's names. It adds to what is known of the earlier batches."""
        count = self._batch.count
        tried = {pair for pair in earlier.waiting if count(pair[1])}
        candidates = self._plausible(self._worth_comparing(tried, earlier.compared)) if tried else []
        earlier.waiting -= tried

        def seeks(name: str) -> bool:
            return name not in earlier.walked and count(name) > 0

        for pairs, ends_words in proposed(
            self._likelihoods.names, lambda: self._full_names, seeks, self._batch, self._models
        ):
            alike = self._look_alikes.alike_at_all(self._worth_comparing(pairs, earlier.compared))
            new = {self._directed(*pair) for pair in alike} - tried
            tried |= new
            candidates += self._plausible(pair for pair in new if count(pair[1]))
            if not is_last:
                absent = (pair for pair in new if not count(pair[1]) and pair[1] not in self._names)
                earlier.waiting.update(one[:2] for one in self._plausible(absent))
            if ends_words:  # these seldom gain another candidate, so they are scored while the threads walk
                self._links([one for one in candidates if " " not in one.name])
        earlier.walked.update(filter(count, self._names))
        earlier.compared.update(filter(count, self._likelihoods.names))
        return self._links(candidates)

    def _worth_comparing(self, pairs: Iterable[Pair], compared: Container[str]) -> list[Pair]:
        names, fragments, is_ordinary = self._names, self._fragments, self._look_alikes.is_an_ordinary_word
        return [
            (first, second)
            for first, second in set(pairs)
            if (second in names or not is_ordinary(second))
            and (first not in compared or second not in compared)
            and not (first in fragments or second in fragments or _is_either_a_part(first, second))
        ]

    def of_listed(self, listed: Collection[str]) -> list[Link]:
        """Those of the user's right spellings, which need not occur. Each has a full search."""
        collection, links = Multilingual(self._batch, self._batch.language, is_named=True), []
        for name in sorted(listed):
            totals: dict[str, float] = defaultdict(float)
            for found in match(name.split(), collection, self._models, LIKELY):
                if found.probability >= LIKELY:
                    totals[found.occurrence.phrase] += found.probability
            links += [
                Link(
                    name,
                    spelling,
                    round(total / self._batch.count(spelling), 3),
                    (name, self._written(spelling)),
                )
                for spelling, total in totals.items()
                if spelling not in listed
                and self._batch.count(spelling)
                and self._look_alikes.may_be_listed(name, spelling)
            ]
        return links

    @cached_property
    def _sightings(self) -> Sightings:
        return Sightings(
            runs_in(self._batch.passages, self._batch.language), self._lexicon, self._batch.language
        )

    @cached_property
    def _full_names(self) -> list[str]:
        return [
            phrase for phrase in self._sightings.anywhere if " " in phrase and self._may_be_misspelt(phrase)
        ]

    @cached_property
    def _names(self) -> set[str]:
        return {*self._likelihoods.names, *self._full_names}

    @cached_property
    def _fragments(self) -> set[str]:
        return {
            word for word, count in self._sightings.fragments.items() if 2 * count > self._batch.count(word)
        }

    def _may_be_misspelt(self, full_name: str) -> bool:
        """Everyday words that stand together once are mostly a title, and seldom worth a walk."""
        rarest = min(zipf(word, self._batch.language) for word in full_name.split())
        return self._batch.count(full_name) > (rarest >= EVERYDAY_ZIPF)

    def _directed(self, first: str, second: str) -> Pair:
        """The likelier root is the name, unless the other is not in the batch to be judged."""
        of_root = self._likelihoods.of_root
        is_turned = second in self._names and (
            (of_root(second), second) > (of_root(first), first) or not self._batch.count(second)
        )
        return (second, first) if is_turned and self._batch.count(first) else (first, second)

    def _plausible(self, pairs: Iterable[Pair]) -> list[Candidate]:
        candidates = promising(pairs, self._likelihoods.names, self._batch, self._models)
        return [one for one in candidates if self._look_alikes.may_be_one(one.name, one.spelling)]

    def _links(self, candidates: list[Candidate]) -> list[Link]:
        """A name's candidates are scored together, as rivals, and again only if they have changed."""
        of_name = {name: tuple(own) for name, own in groupby(sorted(candidates), attrgetter("name"))}
        new = [own for own in of_name.values() if own not in self._links_of]
        self._links_of.update((own, []) for own in new)
        for start in range(0, len(new), _NAMES_AT_ONCE):
            for link in self._scored(list(map(self._shortlist, new[start : start + _NAMES_AT_ONCE]))):
                self._links_of[of_name[link.name]].append(link)
        return [link for own in of_name.values() for link in self._links_of[own]]

    def _shortlist(self, candidates: Sequence[Candidate]) -> _Shortlist:
        proposals = []
        for _, spelling, cost in candidates:
            words, numbers = spelling.split(), self._batch.numbers(spelling)
            zipfs = [zipf(word, self._batch.language) for word in words]
            proposals.append(
                Proposal(0.0, cost, words, numbers, self._lexicon.count_numbered(numbers), zipfs)
            )
        return candidates[0].name.split(), proposals

    def _scored(self, shortlists: Sequence[_Shortlist]) -> Iterator[Link]:
        batch, models = self._batch, self._models
        _, features = span_features(shortlists, self._lexicon, batch.language, models)
        chances = sigmoid(models.scores.span.log_odds(features)).tolist()
        pairs, described = list[Pair](), list[Described]()
        for (words, proposals), stop in zip(
            shortlists, accumulate(len(own) for _, own in shortlists), strict=True
        ):
            name, overlaps, fetched = " ".join(words), OverlapFilter(), []
            for row, proposal in sorted(
                enumerate(proposals, stop - len(proposals)), key=lambda one: -chances[one[0]]
            ):
                spelling = " ".join(proposal.words)
                sample = batch.occurrences(spelling, _SAMPLE) if chances[row] >= LIKELY else []
                if kept := overlaps.keep(sample):
                    fetched.append(FetchedSpan(kept, len(sample), chances[row], features[row]))
                    pairs.append((name, spelling))
            if fetched:
                described += describe(
                    batch.occurrences(name, _SAMPLE_OF_NAME), fetched, batch, models.triggers
                )
        for (name, spelling), own, scores in zip(
            pairs, described, probabilities(described, models.scores), strict=True
        ):
            score = round(float(scores.sum()) / own.variant.lexicon_count, 3)
            yield Link(name, spelling, score, (self._written(name), self._written(spelling)))

    def _written(self, phrase: str) -> str:
        numbers = self._batch.numbers(phrase)
        if len(numbers) == 1:
            return self._lexicon.spelling(numbers[0])
        if written := self._sightings.written(phrase):
            return written
        first = self._batch.occurrences(phrase, 1)
        return first[0].passage.running_text[slice(*first[0].characters)] if first else phrase


def _is_either_a_part(first: str, second: str) -> bool:
    shorter, longer = (first, second) if len(first) < len(second) else (second, first)
    return shorter in longer and holds_any(longer, [shorter])
