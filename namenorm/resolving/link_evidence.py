"""What the searches say of each link that they found, and what the other links say of its two ends."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from indexer.arrays import Floats
from indexer.lexicon import Lexicon
from namenorm.models.scoring import log_odds_of
from namenorm.proposing.links import Link
from namenorm.resolving.link_priors import Columns, columns_of, core_of
from namenorm.resolving.tallies import Tallies, Tally

_NOT_SEARCHED = -1.0
_WELL_KNOWN_ZIPF = 2.8


class Graph:
    """Links, each with a probability."""

    def __init__(self, links: Iterable[Link], chances: Iterable[float]) -> None:
        self._spellings_of: dict[str, dict[str, float]] = defaultdict(dict)
        self._names_of: dict[str, dict[str, float]] = defaultdict(dict)
        for (name, spelling), chance in zip(links, chances, strict=True):
            self._spellings_of[name][spelling] = self._names_of[spelling][name] = chance

    def names_of(self, spelling: str) -> dict[str, float]:
        return self._names_of[spelling]

    def beside(self, phrase: str) -> dict[str, float]:
        """The phrases that are linked with it either way, each with the likelier link."""
        names, spellings = self._names_of[phrase], self._spellings_of[phrase]
        return names | {other: max(chance, names.get(other, 0)) for other, chance in spellings.items()}

    def around(self, link: Link, lexicon: Lexicon) -> dict[str, float]:
        (name, spelling), core = link, core_of(link)
        others, rivals = _but(self._spellings_of[name], spelling), _but(self._names_of[spelling], name)
        own, like = self._spellings_of[name].get(spelling, 0.0), self._spellings_of[spelling] | rivals
        absent = [chance for rival, chance in rivals.items() if not lexicon.count(rival.split())]
        return {
            "own": log_odds_of(own),
            "reverse": self._spellings_of[spelling].get(name, 0.0),
            "of_cores": self._spellings_of[core.name].get(core.spelling, 0.0),
            "share": own / (own + sum(rivals.values()) + 1e-9),
            "lead": own - max(rivals.values(), default=0),
            "best_absent_rival": max(absent, default=0),
            "other_spellings": sum(others.values()),
            "best_other_spelling": max(others.values(), default=0),
            "shared_spellings": sum(chance * like.get(other, 0) for other, chance in others.items()),
            "name_is_a_spelling": max(_but(self._names_of[name], spelling).values(), default=0),
            "spelling_is_a_name": sum(_but(self._spellings_of[spelling], name).values()),
        }


def _but(chances: dict[str, float], phrase: str) -> dict[str, float]:
    return {other: chance for other, chance in chances.items() if other != phrase}


def search_evidence(
    links: Sequence[Link], searches: Mapping[str, Tallies], priors: Graph, lexicon: Lexicon
) -> Columns:
    """Each of the links was found by the search for its name."""
    scores = Graph(links, (searches[name][spelling].score for name, spelling in links))
    rows = [
        _of_tallies(link, searches, lexicon)
        | {f"prior_{column}": value for column, value in priors.around(link, lexicon).items()}
        | {f"score_{column}": value for column, value in scores.around(link, lexicon).items()}
        for link in links
    ]
    return columns_of(rows)


def lesser_of_both(columns: Columns) -> Columns:
    """Two spellings that are both well known, or both steady, are more often two names."""

    def lesser(fact: str) -> Floats:
        return np.asarray(np.minimum(columns[f"name_{fact}"], columns[f"spelling_{fact}"]), np.float32)

    return {
        "lesser_zipf": lesser("zipf"),
        "both_well_known": np.maximum(lesser("zipf") - _WELL_KNOWN_ZIPF, 0),
        **{f"lesser_{fact}": lesser(fact) for fact in ("abroad", "count", "letters")},
    }


def _of_tallies(link: Link, searches: Mapping[str, Tallies], lexicon: Lexicon) -> dict[str, float]:
    name, spelling = link
    tallies = searches[name]
    own, exact = tallies[spelling], tallies.get(name)
    others = [tally for phrase, tally in tallies.items() if phrase != spelling]
    reverse = searches.get(spelling, {}).get(name)
    misheard = sum(tally.places * tally.score for phrase, tally in tallies.items() if phrase != name)
    return {
        "misspelt": log_odds_of(own.misspelt),
        "reverse_misspelt": log_odds_of(reverse.misspelt) if reverse else _NOT_SEARCHED,
        "by_rule": own.by_rule,
        "found_share": own.places / max(lexicon.count(spelling.split()), own.places),
        "recordings": math.log(len(own.recordings)),
        "name_recordings": math.log1p(len(exact.recordings) if exact else 0),
        "recordings_with_name": _recordings_shared(own, [exact] if exact else []),
        "recordings_of_name": _recordings_shared(exact, [own]) if exact else 0,
        "recordings_with_others": _recordings_shared(own, others),
        "neighbours_of_name": _neighbours_shared(own, [exact] if exact else [], lexicon),
        "neighbours_of_others": _neighbours_shared(own, others, lexicon),
        "name_fixed_neighbour": max(exact.neighbours.values(), default=0) / (exact.places + 1)
        if exact
        else 0,
        "fixed_neighbour": max(own.neighbours.values(), default=0) / (own.places + 1),
        "misheard_share": misheard / (misheard + (exact.places if exact else 0)),
    }


def _recordings_shared(own: Tally, others: list[Tally]) -> float:
    shared = own.recordings & frozenset().union(*(other.recordings for other in others))
    return len(shared) / len(own.recordings)


def _neighbours_shared(own: Tally, others: list[Tally], lexicon: Lexicon) -> float:
    """How much of the use of any word is beside both."""
    shares = (
        min(count + beside, 2 * count, 2 * beside) / max(lexicon.count(word.split()), 1)
        for word, count in own.neighbours.items()
        if (beside := sum(other.neighbours.get(word, 0) for other in others))
    )
    return max(shares, default=0)
