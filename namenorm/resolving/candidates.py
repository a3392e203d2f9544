"""An archive's proposed links, on their way to the linker: a prior, a search, and then the evidence."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from indexer.arrays import Floats
from indexer.lexicon import Lexicon
from namenorm.models.forest import Forest
from namenorm.models.scoring import sigmoid
from namenorm.proposing.links import Link, proposed_links
from namenorm.proposing.models import Models
from namenorm.resolving.consensus import consensus_evidence
from namenorm.resolving.link_evidence import Graph, lesser_of_both, search_evidence
from namenorm.resolving.link_priors import Columns, prior_evidence, rows_of
from namenorm.resolving.tallies import Tallies

_WORTH_A_SEARCH = 0.1
"""A search takes a thousand times as long as a prior."""
_WORTH_REMEMBERING = 0.01

Search = Callable[[Sequence[str]], Iterable[Tallies]]
"""Searches for each of some names alone."""
Searches = dict[str, Tallies]
"""By folded name."""


class Candidates:
    def __init__(self, names: Mapping[str, str], lexicon: Lexicon, language: str, models: Models) -> None:
        """`names` gives how each of the archive's is written."""
        self._names, self._archive = names, (lexicon, language, models)
        self.links, self.written = proposed_links(names, lexicon, language, models)

    def columns(self, links: Sequence[Link]) -> Columns:
        return prior_evidence(links, self._names, *self._archive)

    def searched(self, prior: Forest, search: Search) -> Searches:
        """The names that may well have another spelling."""
        if not self.links:
            return {}
        chances = sigmoid(prior.log_odds(rows_of(self.columns(self.links))))
        likely = (link for link, chance in zip(self.links, chances, strict=True) if chance >= _WORTH_A_SEARCH)
        names = sorted({link.name for link in likely})
        return dict(zip(names, search([self.written[name] for name in names]), strict=True))

    def rows(self, found: Sequence[Link], prior: Forest, searches: Searches) -> Floats:
        """For links that the searches found, which need not have been proposed."""
        links = [*found, *sorted(set(self.links).difference(found))]
        rows = rows_of(columns := self.columns(links))
        chances = sigmoid(prior.log_odds(rows))
        kept = [*range(len(found)), *np.flatnonzero(chances >= _WORTH_REMEMBERING).tolist()]
        priors = Graph([links[row] for row in kept], chances[kept].tolist())
        of_searches = search_evidence(found, searches, priors, self._archive[0])
        together = consensus_evidence(found, priors, *self._archive)
        of_both = rows_of(lesser_of_both(columns))[: len(found)]
        return np.hstack([rows[: len(found)], rows_of(of_searches | together), of_both])


def links_in(searches: Searches) -> list[Link]:
    return [
        Link(name, spelling)
        for name, tallies in searches.items()
        for spelling, tally in tallies.items()
        if tally.text and spelling != name
    ]
