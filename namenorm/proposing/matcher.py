"""Match a name with the phrases that a recogniser may have made of it, in three steps.

1. The span score needs only the lexicon, and says which phrases are worth fetching.
2. The spelling score judges each of those over the whole collection, from all its occurrences.
3. The mention score corrects those log-odds for each occurrence, from the text there.

The result weighs one name alone. It is evidence for the resolver, which knows the name's rivals.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats
from indexer.text.language import EVERYDAY_ZIPF, zipf
from namenorm.models.scoring import sigmoid
from namenorm.proposing.languages import Multilingual
from namenorm.proposing.models import Models, Scores
from namenorm.proposing.occurrences import NEVER_CERTAIN, Occurrence, OverlapFilter, Searchable, locate
from namenorm.proposing.spans import Spans, propose
from namenorm.proposing.spellings import Described, FetchedSpan, describe

LIKELY = 0.005
"""Spans this likely take all three steps, whatever the threshold. The rest keep their span score."""
_FEW, _ALWAYS_FETCHED = 100, 0.04
_FAINTEST, _MOST_OF_A_FAINT_SPAN, _SURE = 0.0005, 30, 0.5
"""Fainter spans, if they are rare, are fetched too, for the recordings in which the name is sure to be."""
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
    """The likely variants, and any others that reach a score. Each is scored in its passage's language."""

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
    return found


def _match(name: list[str], collection: Searchable, models: Models, min_score: float) -> list[Scored]:
    """None overlaps another, or an exact match."""
    spans, overlaps = propose(name, collection.lexicon, collection.language, models), OverlapFilter()
    log_odds = models.scores.span.log_odds(spans.features)
    chances = sigmoid(log_odds)
    is_fetched = chances >= _least_to_fetch(spans, collection.language)
    exact = overlaps.keep(locate(name, collection))
    fetched = _fetched(spans, np.where(is_fetched, log_odds, -np.inf), collection, overlaps)
    fetched += _faint(
        spans, np.where(is_fetched, 0, chances), [*exact, *_sure(fetched)], collection, overlaps
    )
    found = list(_scored(describe(exact, fetched, collection, models.triggers), models.scores))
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
    """Fetch and describe the likely spans."""
    exact = overlaps.keep(locate(name, collection))
    return describe(exact, _fetched(spans, log_odds, collection, overlaps), collection, models.triggers)


def _fetched(
    spans: Spans, log_odds: Floats, collection: Searchable, overlaps: OverlapFilter
) -> list[FetchedSpan]:
    """Of two occurrences that overlap, the likelier is kept."""
    chances = sigmoid(log_odds)
    return [
        FetchedSpan(occurrences, spans.counts[row], float(chances[row]), spans.features[row])
        for row in np.argsort(-log_odds, kind="stable")
        if chances[row] >= LIKELY and (occurrences := overlaps.keep(locate(spans.phrases[row], collection)))
    ]


def _sure(fetched: list[FetchedSpan]) -> list[Occurrence]:
    return [one for span in fetched if span.span_probability >= _SURE for one in span.occurrences]


def _faint(
    spans: Spans, chances: Floats, sure: list[Occurrence], collection: Searchable, overlaps: OverlapFilter
) -> Iterator[FetchedSpan]:
    recordings = {one.recording for one in sure}
    for row in np.argsort(-chances, kind="stable") if recordings else ():
        if chances[row] >= _FAINTEST and spans.counts[row] <= _MOST_OF_A_FAINT_SPAN:
            nearby = (one for one in locate(spans.phrases[row], collection) if one.recording in recordings)
            if occurrences := overlaps.keep(nearby):
                yield FetchedSpan(occurrences, len(occurrences), float(chances[row]), spans.features[row])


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
