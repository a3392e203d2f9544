"""The resolver's evidence on each claim: a row of what matching found, and of what only the resolver sees."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from rapidfuzz.distance import Levenshtein, Prefix

from indexer.arrays import Floats
from indexer.text.language import zipf
from namenorm.channel.phonetics import without_doubles
from namenorm.forms.inflection import are_kin, plurals_of
from namenorm.proposing.claims import Claim
from namenorm.proposing.features import FEATURES
from namenorm.proposing.models import Models
from namenorm.proposing.occurrences import Occurrence
from namenorm.resolving.inventory import Inventory
from namenorm.resolving.rivals import listing, rivalries
from namenorm.resolving.usage import Usage

_OF_CLAIM = (
    "log_odds source is_misheard is_inflected has_capital is_in_capitals has_inner_capital is_cased"
    " is_possessive written_rarest_word rarer_of_both shared_stem is_kin is_singular is_plural"
    " edits_but_for_doubling"
)
_OF_SPELLING = (
    "places name_places places_over_name recordings recordings_with_name spelling_chance other_spellings"
    " likeliest_other_spelling misheard_share like_other_spellings"
)
_OF_PLACE = (
    "places_in_recording places_over_name_in_recording other_spellings_in_recording"
    " name_bond_before name_bond_after"
)
_AVERAGED = "has_capital name_bond_before name_bond_after"
_OF_INVENTORY = (
    "is_listed listed_words form_of_listed list_presence list_coverage closeness"
    " listed_rival_lead listed_rival_lead_by_count listed_rival_commonness listed_rival_like_name"
    " steady_rival_lead steady_rival_lead_by_count steady_rival_commonness steady_rival_like_name"
)
_OF_LISTED_NEIGHBOURS = "completes_listed_name inside_listed_name"
_MATCHED = [number for number, feature in enumerate(FEATURES) if feature.name != "fixed_neighbour"]
"""Matching has weighed that one already, and a text that repeats itself would be judged for it twice."""
_OWN = f"{_OF_CLAIM} {_OF_SPELLING} {_OF_PLACE}".split()
COLUMNS = [
    *_OWN,
    *(f"mean_{name}" for name in _AVERAGED.split()),
    *(FEATURES[number].name for number in _MATCHED),
    *_OF_INVENTORY.split(),
    *_OF_LISTED_NEIGHBOURS.split(),
]
"""In the order in which the model knows them. Counts are logarithms."""
_OF_CAPITALS = list(
    map(COLUMNS.index, ("has_capital", "mean_has_capital", "is_in_capitals", "has_inner_capital"))
)
"""They say nothing in a passage that is all in one case."""

_LEAST_CHANCE = 0.001
"""It spares the cost of evidence on claims that are far below any usual threshold."""
_SUREST = 0.99
"""A rule may estimate 1, and no evidence could move infinite log-odds."""


def is_worth_resolving(claim: Claim) -> bool:
    """The others are too faint to become hits, and keep their source's estimate."""
    return claim.chance >= _LEAST_CHANCE and (claim.features is None or len(claim.features) == len(FEATURES))


class Evidence:
    """On one name's claims, all of which are worth resolving."""

    def __init__(
        self, name: Sequence[str], exact: Sequence[Occurrence], claims: Sequence[Claim], models: Models
    ) -> None:
        self._name, self._exact, self._claims, self._models = name, exact, claims, models
        self._rows_of: dict[tuple[str, str], list[int]] = defaultdict(list)
        """By the form that was sought and the spelling that was found."""
        for row, claim in enumerate(claims):
            self._rows_of[" ".join(claim.form.words), claim.place.occurrence.phrase].append(row)

    def rows(self, inventory: Inventory) -> Floats:
        return np.hstack([self.without_list(inventory), self.of_list(inventory)])

    def without_list(self, inventory: Inventory) -> Floats:
        """The opening columns, which are the same whichever names are listed."""
        usage = Usage(self._name, self._exact, self._by_spelling, inventory.lexicon)
        own = np.zeros((len(self._claims), len(_OWN)), np.float32)
        means = np.zeros((len(own), len(averaged := list(map(_OWN.index, _AVERAGED.split())))), np.float32)
        for (form, spelling), rows in self._rows_of.items():
            shared = usage.of_spelling(spelling) | relation(
                form.split(), spelling.split(), inventory.language
            )
            for row in rows:
                claim = self._claims[row]
                values = shared | _of_claim(claim) | usage.of_place(spelling, claim.place.occurrence)
                own[row] = [values[column] for column in _OWN]
            means[rows] = own[rows][:, averaged].mean(axis=0)
        matched = np.zeros((len(own), len(FEATURES)), np.float32)
        for row, claim in enumerate(self._claims):
            if claim.features is not None:
                matched[row] = claim.features
        columns = np.hstack([own, means, matched[:, _MATCHED]])
        columns[:, _OF_CAPITALS] *= columns[:, [COLUMNS.index("is_cased")]]
        return columns

    def of_list(self, inventory: Inventory) -> Floats:
        """The closing columns."""
        name, columns = " ".join(self._name), _OF_INVENTORY.split()
        shared = np.zeros((len(self._claims), len(columns)), np.float32)
        rivals = rivalries(name, list(self._rows_of), inventory, self._models)
        for ((_, spelling), rows), values in zip(self._rows_of.items(), rivals, strict=True):
            values |= listing(name, spelling, inventory)
            shared[rows] = [values[column] for column in columns]
        beside = [self._listed_neighbours(claim.place.occurrence, inventory) for claim in self._claims]
        return np.hstack([shared, np.array(beside, np.float32).reshape(-1, 2)])

    @cached_property
    def _by_spelling(self) -> dict[str, list[Claim]]:
        """Where several forms led to a spelling, the claims of that which finds it likeliest."""
        groups = ([self._claims[row] for row in rows] for rows in self._rows_of.values())
        ranked = sorted(groups, key=lambda claims: sum(claim.chance for claim in claims))
        return {claims[0].place.occurrence.phrase: claims for claims in ranked}

    def _listed_neighbours(self, occurrence: Occurrence, inventory: Inventory) -> tuple[bool, bool]:
        """Whether a word beside it makes a listed name with this one, and whether it does so as written."""
        (passage, first, last), pairs = occurrence, inventory.word_pairs
        words, (before, after) = passage.folded, occurrence.neighbours
        return (
            (before, self._name[0]) in pairs or (self._name[-1], after) in pairs,
            (before, words[first]) in pairs or (words[last], after) in pairs,
        )


def _of_claim(claim: Claim) -> dict[str, float]:
    passage = claim.place.occurrence.passage
    written, chance = passage.running_text[slice(*claim.place.characters)], min(claim.chance, _SUREST)
    return {
        "log_odds": np.log(chance / (1 - chance)),
        "source": claim.source,
        "is_misheard": claim.features is not None,
        "is_inflected": claim.form.is_inflected,
        "has_capital": written != written.lower(),
        "is_in_capitals": written.isupper(),
        "has_inner_capital": any(word[1:] != word[1:].lower() for word in written.split()),
        "is_cased": passage.is_cased,
        "is_possessive": written.lower().endswith(("'s", "’s")),
    }


def relation(form: list[str], written: list[str], language: str) -> dict[str, float]:
    """Whether the written words are related to the name as right words are."""
    return {
        "written_rarest_word": min(zipf(word, language) for word in written),
        "rarer_of_both": min(zipf(word, language) for word in (*form, *written)),
        "shared_stem": Prefix.similarity(form[-1], written[-1]),
        "is_kin": len(form) == len(written)
        and any(are_kin(*pair, language) for pair in zip(written, form, strict=True)),
        "is_singular": form[-1] in plurals_of(written[-1], language),
        "is_plural": written[-1] in plurals_of(form[-1], language),
        "edits_but_for_doubling": Levenshtein.distance(
            without_doubles("".join(form)), without_doubles("".join(written))
        ),
    }
