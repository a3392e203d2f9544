"""Fit the three scores of search, and their calibration, on searches whose right answers are known."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from indexer.lexicon import Lexicon
from indexer.lexicon.tally import lexicon_of
from indexer.text.language import DEFAULT_LANGUAGE
from indexer.text.passages import Passage
from namenorm.models.calibration import Calibration
from namenorm.models.network import Network
from namenorm.models.scoring import Examples
from namenorm.proposing.features import FEATURES, SPAN_FEATURES, SPELLING_FEATURES
from namenorm.proposing.matcher import likely_spellings
from namenorm.proposing.models import Models, Scores
from namenorm.proposing.occurrences import Occurrence, OverlapFilter, locate
from namenorm.proposing.spans import Spans, propose
from namenorm.training.networks import Schedule, fit_network

_SPAN_SCHEDULE = Schedule(
    members=2, units=(64, 32), epochs=4, learning_rate=0.004, weight_decay=0.1, noise=0.1
)
_SPELLING_SCHEDULE = Schedule(
    members=4, units=(64, 32), epochs=12, learning_rate=0.004, weight_decay=0.1, noise=0.3
)
_MENTION_SCHEDULE = Schedule(
    members=2, units=(16, 8), epochs=1, learning_rate=0.002, weight_decay=0.03, noise=0.1
)
_MOST_OF_A_KIND = 10
"""So many of a spelling's right occurrences, and as many of its wrong ones, stand for them all."""
_SPELLING_WIDTH = len(SPAN_FEATURES) + len(SPELLING_FEATURES)


class PassageList:
    """A collection held in memory."""

    def __init__(self, passages: Sequence[Passage], language: str = DEFAULT_LANGUAGE) -> None:
        self.passages, self.language = passages, language
        self._holding: dict[str, set[int]] = defaultdict(set)
        for number, passage in enumerate(passages):
            for word in passage.folded:
                self._holding[word].add(number)

    @cached_property
    def lexicon(self) -> Lexicon:
        return lexicon_of(self.passages)

    def passages_with(self, phrase: Sequence[str]) -> list[Passage]:
        holding = sorted((self._holding.get(word, set()) for word in phrase), key=len)
        return [self.passages[number] for number in sorted(set.intersection(*holding))]


class LabelledSearch(NamedTuple):
    """One search whose right answers are known."""

    name: list[str]
    collection: PassageList
    spoken_at: list[Occurrence]
    models: Models
    """They must not have been trained on this name, or the scores would trust them too much."""

    def proposals(self) -> Spans:
        return propose(self.name, self.collection.lexicon, self.collection.language, self.models)

    def spoken_words(self) -> set[tuple[str, int]]:
        return {key for occurrence in self.spoken_at for key in occurrence.word_keys()}


def span_examples(search: LabelledSearch) -> Examples:
    """A span's label is the share of its occurrences that are mentions, less those that better spans take."""
    spans, spoken = search.proposals(), search.spoken_words()
    mentioning = PassageList(list({id(one.passage): one.passage for one in search.spoken_at}.values()))

    def at_mentions(phrase: list[str]) -> list[Occurrence]:
        return [one for one in locate(phrase, mentioning) if not spoken.isdisjoint(one.word_keys())]

    overlaps = OverlapFilter()
    overlaps.keep(at_mentions(search.name))
    right, contested = np.zeros((2, len(spans.phrases)))
    for row in np.argsort(-spans.fits, kind="stable"):
        phrase = spans.phrases[row]
        count = spans.counts[row] if len(phrase) <= 2 else len(locate(phrase, search.collection))
        occurrences = at_mentions(phrase)
        right[row] = len(overlaps.keep(occurrences))
        contested[row] = count - len(occurrences) + right[row]
    kept = contested > 0
    return Examples(spans.features[kept], right[kept] / contested[kept], np.ones(kept.sum()))


def fetched_examples(search: LabelledSearch, span_score: Network) -> tuple[Examples, Examples]:
    """Examples of spellings, and of their occurrences. A spelling's repeats are not independent evidence."""
    spans, spoken = search.proposals(), search.spoken_words()
    log_odds = span_score.log_odds(spans.features)
    spellings, mentions = [Examples.none(_SPELLING_WIDTH)], [Examples.none(len(FEATURES))]
    for described in likely_spellings(
        search.name, spans, log_odds, search.collection, search.models, OverlapFilter()
    ):
        truth = np.array(
            [not spoken.isdisjoint(one.word_keys()) for one in described.variant.occurrences], float
        )
        weight = 1 + np.log(len(truth)) / 2
        spellings.append(Examples(described.features[None], truth.mean(keepdims=True), np.array([weight])))
        for alike in (np.flatnonzero(truth == label) for label in np.unique(truth)):
            some = alike[:: -(-len(alike) // _MOST_OF_A_KIND)]
            weights = np.full(len(some), weight * len(alike) / len(truth) / len(some))
            mentions.append(Examples(described.rows[some], truth[some], weights))
    return Examples.joined(spellings), Examples.joined(mentions)


def fit_span_score(examples: Examples) -> Network:
    return fit_network(examples, _SPAN_SCHEDULE)


def fit_scores(span_score: Network, spellings: Examples, mentions: Examples, held_out: Examples) -> Scores:
    """The calibration is fitted on the `held_out` mentions, whose names the scores have not seen."""
    spelling = fit_network(spellings, _SPELLING_SCHEDULE)
    mention = fit_network(mentions, _MENTION_SCHEDULE, prior=spelling.log_odds(mentions.features))
    log_odds = spelling.log_odds(held_out.features) + mention.log_odds(held_out.features)
    return Scores(span_score, spelling, mention, Calibration.fit(log_odds, held_out.truth, held_out.weights))
