"""Cluster folded names by a method: propose pairs, score them, merge."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from indexer.engines.roots import Classes, Member
from indexer.text.language import DEFAULT_LANGUAGE
from namenorm.classes.groups import Groups, Linkage, Links
from namenorm.classes.links import score_links
from namenorm.classes.methods import DEFAULT, Method
from namenorm.classes.proposals import Names, distinct
from namenorm.classes.vetoes import vetoed
from namenorm.models.model import Model, load_model

_LONGEST_KNOWN_LIST = 5000
"""The longest list that `spelling` is calibrated for. In a longer one, the odds of a link fall with size."""


@dataclass(frozen=True)
class Clusterer:
    """A clustering method with its settings."""

    method: Method = DEFAULT
    model: Model | None = None
    linkage: Linkage | None = None
    threshold: float | None = None
    examples: Sequence[tuple[str, str]] = ()
    language: str = DEFAULT_LANGUAGE

    def classes(self, counts: Mapping[str, int]) -> Classes:
        """Those of two or more. Each member's spelling is still its folded phrase."""
        links = self.links(phrases := sorted(counts))
        return classes_of(self.merged(phrases, links, counts), links, phrases)

    def links(self, phrases: Sequence[str]) -> Links:
        if len(phrases) < 2:
            return Links(distinct(), np.zeros(0))
        proposed = self.method.propose(Names(phrases), self._proposer, self.examples)
        if not self.method.scored or not len(proposed):
            return Links(proposed, np.ones(len(proposed)))
        size = len(phrases)
        known_size = min(size, _LONGEST_KNOWN_LIST) if self._scorer is load_model("spelling") else size
        return score_links(phrases, proposed, self._scorer, known_size, math.log(size / known_size))

    def merged(self, phrases: Sequence[str], links: Links, counts: Mapping[str, int]) -> Groups:
        groups = Groups(len(phrases))
        for first, second in (
            vetoed(links.pairs, phrases, counts, self.language) if self.method.scored else ()
        ):
            groups.separate(first, second)
        groups.merge(links, self.chosen_linkage, self.chosen_threshold)
        return groups

    @property
    def compares_parts(self) -> bool:
        """A model that the user fitted on classes has learned whole names, and judges them so."""
        return self.method.scored and self._scorer is load_model("spelling")

    @property
    def _proposer(self) -> Model:
        return self.model or load_model(self.method.model)

    @property
    def _scorer(self) -> Model:
        """The model that scores links. One trained on pairs cannot, so the shipped one stands in."""
        return self.model if self.model and "link" in self.model.parts else load_model("spelling")

    @property
    def chosen_linkage(self) -> Linkage:
        return self.linkage or ("average" if self.method.scored else "single")

    @property
    def chosen_threshold(self) -> float:
        if self.threshold is not None:
            return self.threshold
        if not self.method.scored:
            return 0.5
        fitted: float = self._scorer.settings[f"{self.chosen_linkage}_link_threshold"]
        return fitted


def classes_of(groups: Groups, links: Links, phrases: Sequence[str]) -> Classes:
    """The groups of two or more, each member with its mean link to the others."""
    leaders = np.array([groups.leader(n) for n in range(len(phrases))], np.int64)
    inside = leaders[links.pairs[:, 0]] == leaders[links.pairs[:, 1]]
    ends = links.pairs[inside].ravel()
    totals = np.bincount(ends, np.repeat(links.scores[inside], 2), len(phrases))
    means = (totals / np.maximum(np.bincount(ends, minlength=len(phrases)), 1)).round(3).tolist()
    return [
        [Member(phrases[n], phrases[n], means[n]) for n in group]
        for group in groups.members()
        if len(group) > 1
    ]
