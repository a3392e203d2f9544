"""How an archive uses a name and the spellings proposed for it: how often, where, and beside which words."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache

from rapidfuzz.distance import Indel

from indexer.lexicon import Lexicon
from namenorm.files.notes.recordings import Recording
from namenorm.models.scoring import log_odds_of
from namenorm.proposing.claims import Claim
from namenorm.proposing.occurrences import Occurrence

_UNSEEN = 0.5
"""Added to counts, so that the ratios for a name that never occurs are finite."""
_LIKENESS_POWER = 4


class Usage:
    """Of one name, from its exact occurrences and the claims of each of its spellings."""

    def __init__(
        self,
        name: Sequence[str],
        exact: Sequence[Occurrence],
        claims: dict[str, list[Claim]],
        lexicon: Lexicon,
    ) -> None:
        self._name, self._exact_count = name, len(exact)
        self._count = cache(lambda *words: lexicon.count(words))
        self._exact = Counter(one.recording for one in exact)
        self._counts = {
            spelling: Counter(claim.place.occurrence.recording for claim in own)
            for spelling, own in claims.items()
        }
        self._expected: dict[Recording, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for spelling, own in claims.items():
            for claim in own:
                self._expected[claim.place.occurrence.recording][spelling] += claim.chance
        self._totals = {spelling: sum(claim.chance for claim in own) for spelling, own in claims.items()}
        self._chances = {spelling: total / len(claims[spelling]) for spelling, total in self._totals.items()}

    def of_spelling(self, spelling: str) -> dict[str, float]:
        counts = self._counts[spelling]
        others = {other: chance for other, chance in self._chances.items() if other != spelling}
        elsewhere = sum(self._totals.values()) - self._totals[spelling]
        return {
            "places": math.log(counts.total()),
            "name_places": math.log1p(self._exact_count),
            "places_over_name": math.log(counts.total() / (self._exact_count + _UNSEEN)),
            "recordings": math.log(len(counts)),
            "recordings_with_name": sum(one in self._exact for one in counts) / len(counts),
            "spelling_chance": log_odds_of(self._chances[spelling]),
            "other_spellings": sum(others.values()),
            "likeliest_other_spelling": max(others.values(), default=0),
            "misheard_share": (elsewhere + _UNSEEN) / (elsewhere + self._exact_count + 2 * _UNSEEN),
            "like_other_spellings": sum(
                chance * Indel.normalized_similarity(spelling, other) ** _LIKENESS_POWER
                for other, chance in others.items()
            ),
        }

    def of_place(self, spelling: str, occurrence: Occurrence) -> dict[str, float]:
        recording = occurrence.recording
        expected = self._expected[recording]
        count = self._counts[spelling][recording] or 1
        return {
            "places_in_recording": math.log(count),
            "places_over_name_in_recording": math.log(count / (self._exact[recording] + _UNSEEN)),
            "other_spellings_in_recording": math.log1p(max(sum(expected.values()) - expected[spelling], 0)),
            **name_bonds(self._name, occurrence, self._count),
        }


def name_bonds(name: Sequence[str], occurrence: Occurrence, count: Callable[..., int]) -> dict[str, float]:
    """How much of each neighbour's use elsewhere is beside the name. `count` takes a phrase's words."""
    (passage, first, last), (before, after) = occurrence, occurrence.neighbours

    def bond(pair: tuple[str, str], neighbour: str, *, is_here: bool) -> float:
        seen = count(*pair) - is_here if neighbour else 0
        return math.log1p(100 * seen / (count(neighbour) + 1)) if seen > 0 else 0.0

    return {
        "name_bond_before": bond((before, name[0]), before, is_here=passage.folded[first] == name[0]),
        "name_bond_after": bond((name[-1], after), after, is_here=passage.folded[last] == name[-1]),
    }
