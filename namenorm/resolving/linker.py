"""The fitted model that stands in for a list.

The resolver takes a name to be right. With no list, any name may be misspelt itself, or be a mere look-alike
of the right one. The linker weighs what the resolver found for each name by that.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from indexer.lexicon import Lexicon
from namenorm.models.blend import Blend
from namenorm.models.forest import Forest
from namenorm.models.model import SHIPPED
from namenorm.models.model_file import map_model, write_model
from namenorm.models.scoring import sigmoid
from namenorm.proposing.models import Models
from namenorm.resolving.candidates import Candidates, Searches, links_in
from namenorm.resolving.link_priors import facts_of, rows_of

_FILE = SHIPPED / "linker.model"
_BLENDS = ("same", "name_is_right", "spelling_is_right", "mend")


class ScoredLink(NamedTuple):
    """A folded name, a spelling that its search finds, and four probabilities."""

    name: str
    spelling: str
    same: float
    """That they stand for one name."""
    name_is_right: float
    spelling_is_right: float
    """Both of these hold if they do. Neither need be right."""
    mend: float
    """That to write the name for the spelling mends a mistake."""


class Linker(NamedTuple):
    prior: Forest
    """That a link's ends are one name, from the lexicon alone. It says which names are worth a search."""
    same: Blend
    name_is_right: Blend
    spelling_is_right: Blend
    mend: Blend
    is_right: Forest
    """That one of a name's spellings is the right one, from that spelling alone."""

    @classmethod
    @cache
    def shipped(cls) -> Self:
        parts: dict[str, Any] = map_model(_FILE)[0]
        blends = {name: Blend(parts.pop(f"{name}_forest"), parts.pop(f"{name}_network")) for name in _BLENDS}
        return cls(**parts, **blends)  # type: ignore[arg-type]

    def save(self, path: Path) -> None:
        parts = self._asdict()
        for name in _BLENDS:
            parts[f"{name}_forest"], parts[f"{name}_network"] = parts.pop(name)
        write_model(path, parts, {})

    def scored(self, candidates: Candidates, searches: Searches) -> list[ScoredLink]:
        """If each of two names finds the other, both links speak of the same pair, and are averaged."""
        if not (links := links_in(searches)):
            return []
        rows, row_of = candidates.rows(links, self.prior, searches), {one: n for n, one in enumerate(links)}
        same, ours, theirs, mend = (
            blend.log_odds(rows)
            for blend in (self.same, self.name_is_right, self.spelling_is_right, self.mend)
        )
        turned = np.array([row_of.get(link[::-1], -1) for link in links])  # type: ignore[call-overload]
        same, ours, theirs = (
            sigmoid(np.where(turned < 0, own, (own + other[turned]) / 2))
            for own, other in ((same, same), (ours, theirs), (theirs, ours))
        )
        occurs = np.array([name in searches[name] for name, _ in links])
        scores = np.column_stack([same, np.where(occurs, ours, 1), theirs * occurs, sigmoid(mend)])
        return [ScoredLink(*link, *own) for link, own in zip(links, scores.round(3).tolist(), strict=True)]

    def rightness(
        self, phrases: Sequence[str], lexicon: Lexicon, language: str, models: Models
    ) -> list[float]:
        rows = rows_of(facts_of(list(phrases), lexicon, language, models))
        return list(sigmoid(self.is_right.log_odds(rows)).tolist())
