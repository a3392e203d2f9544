"""What each of the resolver's examples teaches, and how much it counts."""

from collections.abc import Sequence

import numpy as np

from indexer.arrays import Floats, Integers
from namenorm.models.scoring import Examples, sigmoid
from namenorm.resolving.evidence import COLUMNS
from namenorm.resolving.resolver import prior_of
from recipes.claim_examples import Search
from recipes.outcomes import Outcome
from recipes.speech import WEIGHTS, WEIGHTS_BEYOND_ENGLISH

_SPOKEN = {
    Outcome.MISHEARD: 1.0,
    Outcome.MISHEARD_WITH_ENDING: 1.0,
    Outcome.FORM: 1.0,
    Outcome.OVERRUN: 0.7,
}
"""How far each outcome counts as a mention."""
_SPOKEN_UNLESS_LISTED = {
    Outcome.RESPELT: 1.0,
    Outcome.MISHEARD_AND_RESPELT: 1.0,
    Outcome.HOMOPHONE: 0.4,
    Outcome.RESPACED: 0.3,
}
"""Of two names that sound the same, either may have been meant. One who lists both tells them apart."""
_MISSPELT = {
    Outcome.MISHEARD: 1.0,
    Outcome.MISHEARD_WITH_ENDING: 1.0,
    Outcome.FORM: 1.0,
    Outcome.OVERRUN: 0.0,
    Outcome.RESPELT: 0.0,
    Outcome.HOMOPHONE: 0.0,
    Outcome.RESPACED: 0.0,
}
"""Whether the listed name should be written there. The other outcomes leave that open."""

_OF_LISTS = {
    "spoken": 1.0,
    "absent": 2.0,
    "look-alike": 1.0,
    "surname": 0.8,
    "word": 0.8,
    "kin": 2.0,
    "namesake": 1.0,
    "homophone": 0.6,
}
_KINDS = {
    "archive": _OF_LISTS,
    "crowd": _OF_LISTS,
    "forms": {"usual": 0.6, "lesser": 2.2},
    "relatives": {"derived": 1.5, "coined": 1.0, "rare": 3.0, "possessive": 2.0},
    "unlearned": {"spoken": 1.0, "look-alike": 0.5},
    "queries": WEIGHTS | {"absent": 3.6, "recurring": 1.3, "rare spelling": 0.5},
    "foreign": WEIGHTS_BEYOND_ENGLISH | {"rare spelling": 0.5},
}
_LISTINGS = {
    "archive": {"whole": 2.5, "part": 1.5, "mixed": 0.2, "alone": 0.3},
    "crowd": {"whole": 0.3, "part": 0.3, "mixed": 0.1, "alone": 0.4},
    "forms": {"alone": 0.35},
    "relatives": {"alone": 0.4},
    "unlearned": {"alone": 0.2},
    "queries": {"mixed": 0.3, "alone": 2.6},
    "foreign": {"mixed": 0.4, "alone": 2.0},
}
"""How often users are taken to make each kind of search, against how often it is drawn."""
_STRAY = 0.15
"""A keeper's list seldom has a name that nobody spoke."""
_REPEATS = 0.8
"""A spelling's places weigh together as this power of their number, since they are not independent."""
_MOST_TAUGHT_BY_MATCHING = {"queries": 4, "foreign": np.inf, "archive": 2, "crowd": 2}
"""For a rare spelling of a name that is sought alone, the estimate of matching stands in for the answer.

Matching was fitted on ten times as many such searches as are made here, so it is the less noisy teacher.
"""
_LEAST_KEPT = 0.03


def examples_of(searches: Sequence[Search], seed: int) -> tuple[Examples, Examples]:
    """Of whether the name was spoken, and of whether the text is then wrong."""
    chance = np.random.default_rng(seed)
    spoken, misspelt = zip(*(_examples(one, chance) for one in searches if _weight_of(one)), strict=True)
    return Examples.joined(spoken), Examples.joined(misspelt)


def _examples(search: Search, chance: np.random.Generator) -> tuple[Examples, Examples]:
    """Most claims are plainly wrong. Few of those are kept, and they weigh the more."""
    rows, outcomes, sizes = search.rows, search.outcomes, search.spelling_places
    estimates = sigmoid(prior_of(rows))
    shares = np.where(outcomes == Outcome.OTHER, np.minimum((_LEAST_KEPT + 2 * estimates) * sizes**0.5, 1), 1)
    is_kept = chance.random(len(rows)) < shares
    weights = _weight_of(search) * search.places * sizes ** (_REPEATS - 1) / shares
    is_unlisted = rows[:, COLUMNS.index("is_listed")] == 0
    spoken = _looked_up(_SPOKEN, outcomes, 0) + _looked_up(_SPOKEN_UNLESS_LISTED, outcomes, 0) * is_unlisted
    taught = np.where(sizes <= _most_taught_by_matching(search), estimates, spoken)
    misspelt = _looked_up(_MISSPELT, outcomes, np.nan)
    is_told = (spoken > 0) & ~np.isnan(misspelt)
    return (
        Examples(rows[is_kept], taught[is_kept], weights[is_kept]),
        Examples(rows[is_told], misspelt[is_told], (weights * spoken)[is_told]),
    )


def _weight_of(search: Search) -> float:
    is_stray = search.listing in ("whole", "part") and search.kind != "spoken"
    weight = _KINDS[search.setting][search.kind] * _LISTINGS[search.setting].get(search.listing, 0.0)
    return weight * (_STRAY if is_stray else 1)


def _most_taught_by_matching(search: Search) -> float:
    is_of_its_kind = search.setting in ("queries", "foreign") or (
        search.listing == "alone" and search.kind in ("spoken", "absent")
    )
    return _MOST_TAUGHT_BY_MATCHING.get(search.setting, 0) if is_of_its_kind else 0


def _looked_up(table: dict[Outcome, float], outcomes: Integers, missing: float) -> Floats:
    return np.array([table.get(outcome, missing) for outcome in Outcome])[outcomes]
