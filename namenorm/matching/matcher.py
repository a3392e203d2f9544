"""Score a name's mentions in three steps.

1. The span score needs only the lexicon, and says which phrases are worth fetching.
2. The spelling score decides on each of those over the whole collection, from all its occurrences.
3. The mention score corrects those log-odds for each occurrence, from the text there.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats
from indexer.text.language import EVERYDAY_ZIPF, zipf
from namenorm.matching.languages import Multilingual
from namenorm.matching.models import Models, Scores
from namenorm.matching.occurrences import NEVER_CERTAIN, Occurrence, OverlapFilter, Searchable, locate
from namenorm.matching.spans import Spans, propose
from namenorm.matching.spellings import Described, FetchedSpan, describe
from namenorm.models.scoring import sigmoid

LIKELY = 0.005
"""Spans this likely take all three steps, whatever the threshold. The rest keep their span score."""
_FEW, _ALWAYS_FETCHED = 100, 0.04
_WORTH_ITS_LANGUAGE = 0.05
"""A hit this likely, in a passage of another language, has the search run again in that language."""
_LEAST_LISTED = 0.0002
"""Even a threshold of 0 must not fetch every "the"."""


class Scored(NamedTuple):
    occurrence: Occurrence
    probability: float
    features: Floats
    """Those of the steps that it took."""


def match(name: list[str], collection: Multilingual, models: Models, min_score: float) -> list[Scored]:
    """The variants that reach a score, each scored in its passage's language."""

    def language(found: Scored) -> str:
        return collection.language_of(found.occurrence.passage)

    found = _match(name, collection, models, min_score)
    others = {language(one) for one in found if one.probability >= _WORTH_ITS_LANGUAGE} - {
        collection.language
    }
    if others:
        found = [one for one in found if language(one) not in others]
    for other in sorted(others):
        anew = _match(name, replace(collection, language=other), models, min_score)
        found += [one for one in anew if language(one) == other]
    return [one for one in found if one.probability >= min_score]


def _match(name: list[str], collection: Searchable, models: Models, min_score: float) -> list[Scored]:
    """The likely variants, and any others that reach a score. None overlaps another, or an exact match."""
    spans, overlaps = propose(name, collection.lexicon, collection.language, models), OverlapFilter()
    log_odds = models.scores.span.log_odds(spans.features)
    chances = sigmoid(log_odds)
    is_fetched = chances >= _least_to_fetch(spans, collection.language)
    spellings = likely_spellings(
        name, spans, np.where(is_fetched, log_odds, -np.inf), collection, models, overlaps
    )
    found = list(_scored(spellings, models.scores))
    for row in np.argsort(-log_odds, kind="stable"):
        if not is_fetched[row] and (chance := round(float(chances[row]), 4)) >= max(min_score, _LEAST_LISTED):
            occurrences = overlaps.keep(locate(spans.phrases[row], collection))
            found += [Scored(occurrence, chance, spans.features[row]) for occurrence in occurrences]
    return found


def _least_to_fetch(spans: Spans, language: str) -> Floats:
    """An everyday phrase must be likelier the commoner it is, or a search for Dan reads every "than"."""
    is_everyday = [min(zipf(word, language) for word in phrase) >= EVERYDAY_ZIPF for phrase in spans.phrases]
    return np.clip(LIKELY * np.multiply(spans.counts, is_everyday) / _FEW, LIKELY, _ALWAYS_FETCHED)


def likely_spellings(
    name: list[str],
    spans: Spans,
    log_odds: Floats,
    collection: Searchable,
    models: Models,
    overlaps: OverlapFilter,
) -> list[Described]:
    """Fetch and describe the likely spans. Of two occurrences that overlap, the likelier is kept."""
    exact, chances = overlaps.keep(locate(name, collection)), sigmoid(log_odds)
    fetched = [
        FetchedSpan(occurrences, spans.counts[row], float(chances[row]), spans.features[row])
        for row in np.argsort(-log_odds, kind="stable")
        if chances[row] >= LIKELY and (occurrences := overlaps.keep(locate(spans.phrases[row], collection)))
    ]
    return describe(exact, fetched, collection, models.triggers)


def probabilities(spellings: list[Described], scores: Scores) -> list[Floats]:
    """Those of each spelling's occurrences."""
    if not spellings:
        return []
    sizes = [len(one.contexts) for one in spellings]
    whole = scores.spelling.log_odds(np.stack([one.features for one in spellings]))
    log_odds = np.repeat(whole, sizes) + scores.mention.log_odds(np.vstack([one.rows for one in spellings]))
    return np.split(
        np.minimum(scores.calibration.probabilities(log_odds), NEVER_CERTAIN), np.cumsum(sizes)[:-1]
    )


def _scored(spellings: list[Described], scores: Scores) -> Iterator[Scored]:
    for spelling, own in zip(spellings, probabilities(spellings, scores), strict=True):
        yield from map(Scored, spelling.variant.occurrences, own.round(4).tolist(), spelling.rows)
