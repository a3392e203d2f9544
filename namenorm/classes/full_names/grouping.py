"""Merge full names: first those with the same parts, then each short form with the name it stands for."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from namenorm.classes.full_names.linking import NameLinks
from namenorm.classes.groups import Groups, Linkage

_LEAST_SHARE_OF_THE_BEST = 0.5
"""A fuller name whose link is weaker than this, beside the best one's, is no rival to it."""


def merge_names(groups: Groups, links: NameLinks, linkage: Linkage, threshold: float) -> dict[int, list[int]]:
    """Returns a name of each ambiguous short form, with one of each group that it could stand for.

    A short form is ambiguous if two of its fuller names are not themselves linked. Such a one joins nothing,
    and so no path of links is left between two names that differ.
    """
    are_whole = ~links.is_short.any(axis=1)
    for first, second in links.pairs[links.scores == 0].tolist():
        groups.separate(first, second)
    groups.merge(links.among(np.flatnonzero(are_whole & (links.scores > 0))), linkage, threshold)
    fuller = _fuller_names(groups, links, threshold)

    def are_linked(first: int, second: int) -> bool:
        return first in fuller.get(second, ()) or second in fuller.get(first, ())

    ambiguous = {
        short: names
        for short, names in fuller.items()
        if not all(are_linked(*two) for two in combinations(names, 2))
    }
    for short, names in sorted(fuller.items()):
        for name in names:
            if short not in ambiguous and name not in ambiguous:
                groups.join(short, name)
    return {
        short: [name for name in names if name not in ambiguous] or list(names)
        for short, names in ambiguous.items()
    }


def _fuller_names(groups: Groups, links: NameLinks, threshold: float) -> dict[int, dict[int, float]]:
    """For each group, those that it may be short for, with its best link to each."""
    fuller: dict[int, dict[int, float]] = defaultdict(dict)
    for side in (0, 1):
        pairs, scores = links.among(
            links.is_short[:, side] & (links.scores >= threshold) & (links.scores > 0)
        )
        for pair, score in zip(pairs.tolist(), scores.tolist(), strict=True):
            short, full = groups.leader(pair[side]), groups.leader(pair[1 - side])
            if short != full:
                fuller[short][full] = max(score, fuller[short].get(full, 0.0))
    best = {short: max(names.values()) for short, names in fuller.items()}
    return {
        short: {
            name: score
            for name, score in sorted(names.items())
            if score >= _LEAST_SHARE_OF_THE_BEST * best[short]
        }
        for short, names in fuller.items()
    }
