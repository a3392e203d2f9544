"""Sum up a search by the spellings that it found."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from statistics import fmean
from typing import NamedTuple

from indexer.text.words import phrase_of
from namenorm.results import Mention

MOST_OFFERED = 5
"""Of the spellings below the threshold. Whoever shows them says how many more there are."""
_NEAR, _NEAREST = 0.05, 0.01


class SpellingFound(NamedTuple):
    text: str
    mentions: int
    score: float
    """The mean of its mentions'."""


def spellings_found(mentions: Iterable[Mention]) -> list[SpellingFound]:
    """The exact spelling first, then the commonest. Case, accents and punctuation make no new spelling."""
    by_phrase = defaultdict(list)
    for mention in mentions:
        by_phrase[phrase_of(mention.text)].append(mention)
    spellings = [
        SpellingFound(
            Counter(m.text for m in same).most_common(1)[0][0],
            len(same),
            round(fmean(m.score for m in same), 4),
        )
        for same in by_phrase.values()
    ]
    return sorted(spellings, key=lambda found: (found.score < 1, -found.mentions, -found.score, found.text))


def hits_and_near_misses(
    search: Callable[..., list[Mention]], min_score: float
) -> tuple[list[Mention], list[Mention]]:
    """The hits, and the places just below the threshold."""
    listed = search(min_score=least_offered(min_score))
    return [mention for mention in listed if mention.score >= min_score], near_misses(
        listed, min_score, search
    )


def least_offered(min_score: float) -> float:
    return _NEAR if _NEAR < min_score <= 1 else min_score


def near_misses(
    listed: list[Mention], min_score: float, search: Callable[..., list[Mention]]
) -> list[Mention]:
    """Of the mentions down to `least_offered`. If there are none at all, `search` looks further."""
    if listed or min_score <= _NEAREST:
        return [mention for mention in listed if mention.score < min_score]
    return search(min_score=_NEAREST)


def worth_offering(near_misses: Iterable[Mention]) -> list[SpellingFound]:
    """Their spellings, with those that would add the most first."""
    return sorted(spellings_found(near_misses), key=lambda found: -found.score * found.mentions**0.5)
