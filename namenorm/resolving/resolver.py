"""The fitted model that says of each claim whether the name was spoken, and whether the text is wrong."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from indexer.arrays import Floats
from namenorm.models.forest import Forest
from namenorm.models.model import SHIPPED
from namenorm.models.model_file import map_model, write_model
from namenorm.models.network import Network
from namenorm.models.scoring import sigmoid
from namenorm.proposing.claims import Claim
from namenorm.proposing.features import FEATURES
from namenorm.proposing.models import Models
from namenorm.proposing.occurrences import Occurrence
from namenorm.resolving.evidence import COLUMNS, Evidence, is_worth_resolving
from namenorm.resolving.inventory import Inventory

_FILE = SHIPPED / "resolver.model"
"""It has no channel, so it is no model that a user can name."""
_OF_MATCHING = (
    "fit speech_loss sound_loss spelling_loss edits edit_similarity loose_sound_edits any_reading_edits"
    " any_reading_similarity consonant_edits shared_start shared_end worst_part name_words extra_words"
    " added_letters lost_letters adds_ending drops_ending inflected commoner_than_name rarest_new_word"
    " commonest_new_word is_english surprise usually_capitalised proper_name behind_best mean_capitalised"
    " capitalised cuts_a_word broken_by_punctuation mean_triggers triggers mean_neighbour_of_exact"
    " neighbour_of_exact exact_in_recording kept_share exact_recordings_shared"
)
_UNUSED = {feature.name for feature in FEATURES}.difference(_OF_MATCHING.split())
NETWORK_COLUMNS = [number for number, column in enumerate(COLUMNS) if column not in _UNUSED]
"""Given all that matching found, a network learns the few frequent names of its examples by heart."""


class Resolver(NamedTuple):
    """The first two each add to the log-odds that a claim's source gave. They err apart, so are averaged."""

    network: Network
    forest: Forest
    misspelt: Forest
    """The log-odds that the text is wrong, if the name was spoken."""

    @classmethod
    @cache
    def shipped(cls) -> Self:
        parts: dict[str, Any] = map_model(_FILE)[0]
        return cls(**parts)

    def save(self, path: Path) -> None:
        write_model(path, self._asdict(), {})

    def verdicts(
        self,
        name: Sequence[str],
        certain: Sequence[Occurrence],
        claims: Sequence[Claim],
        inventory: Inventory,
        models: Models,
    ) -> Iterator[tuple[Claim, float, float]]:
        """Each claim, with its two probabilities."""
        yield from ((claim, claim.chance, 1.0) for claim in claims if not is_worth_resolving(claim))
        if weighed := list(filter(is_worth_resolving, claims)):
            spoken, misspelt = self.probabilities(Evidence(name, certain, weighed, models).rows(inventory))
            yield from zip(weighed, spoken.tolist(), misspelt.tolist(), strict=True)

    def probabilities(self, rows: Floats) -> tuple[Floats, Floats]:
        """That the name was spoken, and that the text is then wrong."""
        added = (self.network.log_odds(rows[:, NETWORK_COLUMNS]) + self.forest.log_odds(rows)) / 2
        return sigmoid(prior_of(rows) + added), sigmoid(self.misspelt.log_odds(rows))


def prior_of(rows: Floats) -> Floats:
    return np.asarray(rows[:, COLUMNS.index("log_odds")], float)
