"""What the inventory says of a spelling: whether it is a name itself, and which others explain it better."""

import math
from collections.abc import Sequence

import numpy as np

from indexer.arrays import Floats
from indexer.text.language import zipf
from indexer.text.words import romanise
from namenorm.forms.inflection import paradigm_of, plurals_of
from namenorm.proposing.models import Models
from namenorm.resolving.inventory import Inventory, agree

_NO_RIVAL = -40.0
"""The evidence where there is no rival. It is also the least closeness, so that every column is finite."""
_UNSEEN_COUNT = 0.5
"""Added to counts, so that a name that never occurs can still be a rival."""

Pair = tuple[str, str]
"""A name, and a spelling that may stand for it. Both are folded."""


def rivalries(
    name: str, pairs: Sequence[Pair], inventory: Inventory, models: Models
) -> list[dict[str, float]]:
    """For each form of a name, with a spelling that is proposed for it."""
    pools = {"listed": inventory.listed, "steady": inventory.steady}
    rivals = {
        (kind, spelling): [one for one in pool.nearest(spelling) if _is_a_rival(one, name, spelling)]
        for kind, pool in pools.items()
        for _, spelling in pairs
    }
    compared = {*pairs, *((one, spelling) for (_, spelling), some in rivals.items() for one in some)}
    compared |= {(name, one) for some in rivals.values() for one in some}
    closeness = dict(zip(listed := list(compared), _closeness(listed, models).tolist(), strict=True))

    def weight(phrase: str) -> float:
        return math.log(inventory.lexicon.count(phrase.split()) + _UNSEEN_COUNT)

    def against(kind: str, form: str, spelling: str) -> dict[str, float]:
        own, some = closeness[form, spelling], rivals[kind, spelling]
        leads = {one: closeness[one, spelling] - own for one in some}
        weighted = {one: lead + weight(one) - weight(name) for one, lead in leads.items()}
        best = max(some, key=weighted.__getitem__, default="")
        return {
            f"{kind}_rival_lead": max(leads.values(), default=_NO_RIVAL),
            f"{kind}_rival_lead_by_count": weighted.get(best, _NO_RIVAL),
            f"{kind}_rival_commonness": zipf(best, inventory.language) if best else _NO_RIVAL,
            f"{kind}_rival_like_name": closeness[name, best] if best else _NO_RIVAL,
        }

    return [
        {"closeness": closeness[pair], **against("listed", *pair), **against("steady", *pair)}
        for pair in pairs
    ]


def listing(name: str, spelling: str, inventory: Inventory) -> dict[str, float]:
    """How the list bears on the words as they are written."""
    own = name.split()
    new = [word for word in spelling.split() if word not in own] or [""]
    return {
        "is_listed": spelling in inventory.names and not agree(own, spelling.split()),
        "listed_words": sum(word in inventory.words for word in new) / len(new),
        "form_of_listed": any(
            base in inventory.words and base not in own for base in _bases(new[-1], inventory.language)
        ),
        "list_presence": inventory.presence,
        "list_coverage": inventory.coverage,
    }


def _is_a_rival(other: str, name: str, spelling: str) -> bool:
    return other != spelling and not agree(other.split(), name.split())


def _bases(word: str, language: str) -> set[str]:
    """The words of which it may be the plural, the singular or another case."""
    singulars = {word[:cut] for cut in (-1, -2) if word in plurals_of(word[:cut], language)}
    return {*singulars, *plurals_of(word, language), *paradigm_of(word, language)} - {word}


def _closeness(pairs: Sequence[Pair], models: Models) -> Floats:
    """How much less likely than no change it is that the name is written so, by its letters and its sound."""
    if not pairs:
        return np.zeros(0)
    losses = channel_losses(pairs, models, unchanged=0)
    return np.asarray(np.maximum(np.nan_to_num(losses, nan=_NO_RIVAL), _NO_RIVAL).mean(axis=0))


def channel_losses(pairs: Sequence[Pair], models: Models, *, unchanged: int) -> list[Floats]:
    """By letters and by sound: each pair's log-likelihood, less that of leaving one side of it as it is."""
    letters = [list(map(romanise, side)) for side in zip(*pairs, strict=True)]
    sounds = list(map(models.pronouncer.sounds, letters))
    return [
        channel.log_likelihoods(*sides) - channel.log_likelihoods(sides[unchanged], sides[unchanged])
        for channel, sides in ((models.speech.channel, letters), (models.sound_channel, sounds))
    ]
