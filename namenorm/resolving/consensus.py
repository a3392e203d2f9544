"""Several wrong spellings together point to one name: that which would be written as all of them."""

from collections.abc import Sequence

import numpy as np

from indexer.arrays import Floats
from indexer.lexicon import Lexicon
from indexer.text.language import rarest_zipf
from namenorm.proposing.links import Link
from namenorm.proposing.models import Models
from namenorm.resolving.link_evidence import Graph
from namenorm.resolving.link_priors import Columns, columns_of
from namenorm.resolving.rivals import channel_losses

_MOST_FELLOWS, _MOST_RIVALS = 5, 8
_LEAST_FELLOW = 0.2
_WORST_LOSS = -12.0
_NO_RIVAL = 20.0


def consensus_evidence(
    links: Sequence[Link], priors: Graph, lexicon: Lexicon, language: str, models: Models
) -> Columns:
    """A spelling's fellows are those that are likely the same name. Each candidate must explain them all."""
    fellows_of = {spelling: _fellows(spelling, priors, lexicon) for _, spelling in links}
    candidates = {spelling: _candidates(fellows, priors) for spelling, fellows in fellows_of.items()}
    for name, spelling in links:
        candidates[spelling].add(name)
    pairs = sorted(
        {(name, one) for key, own in candidates.items() for name in own for one in fellows_of[key]}
    )
    loss_of = dict(zip(pairs, _losses(pairs, models).tolist(), strict=True))

    def row(name: str, spelling: str) -> dict[str, float]:
        fellows = fellows_of[spelling]
        joint = {
            one: sum(weight * loss_of[one, fellow] for fellow, weight in fellows.items())
            for one in candidates[spelling]
        }
        own, total = joint.pop(name), sum(fellows.values())
        known = {one: loss + level for one, loss in joint.items() if (level := rarest_zipf(one, language))}
        merit, others = own + rarest_zipf(name, language), fellows.keys() - {name, spelling}
        places = sum(weight * lexicon.count(one.split()) for one, weight in fellows.items())
        return {
            "fellows": total,
            "fellows_loss": own / total,
            "fellows_lead": own - max(joint.values(), default=-_NO_RIVAL),
            "fellows_known_lead": min((merit - other for other in known.values()), default=_NO_RIVAL),
            "fellows_best_loss": max(loss_of[name, one] for one in fellows if one != name),
            "fellows_count": np.log(places + 0.5),
            "fellows_known": max((fellows[one] * rarest_zipf(one, language) for one in others), default=0),
        }

    return columns_of([row(*link) for link in links])


def _fellows(spelling: str, priors: Graph, lexicon: Lexicon) -> dict[str, float]:
    """With the spelling itself."""
    near = [
        (-chance, other)
        for other, chance in priors.beside(spelling).items()
        if chance >= _LEAST_FELLOW and lexicon.count(other.split())
    ]
    return {spelling: 1.0} | {other: -chance for chance, other in sorted(near)[:_MOST_FELLOWS]}


def _candidates(fellows: dict[str, float], priors: Graph) -> set[str]:
    ranked = sorted((-chance, name) for one in fellows for name, chance in priors.names_of(one).items())
    return {*fellows, *list(dict.fromkeys(name for _, name in ranked if name not in fellows))[:_MOST_RIVALS]}


def _losses(pairs: Sequence[tuple[str, str]], models: Models) -> Floats:
    """How much less likely it is that the name is written so than that the spelling stays as it is."""
    losses = channel_losses(pairs, models, unchanged=1)
    return np.asarray(np.maximum(np.nan_to_num(losses, nan=_WORST_LOSS), 2 * _WORST_LOSS).mean(axis=0))
