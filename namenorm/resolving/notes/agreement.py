"""What a first weighing of a name's other places adds to the evidence on each one."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

import numpy as np

from indexer.arrays import Floats, Integers
from indexer.text.tokens import numbering
from namenorm.models.scoring import sigmoid
from namenorm.resolving.notes.claims import Claims

_NEARBY = 600
"""In characters: a minute or less of speech."""


class Layout(NamedTuple):
    """Where each row's place is. All but its ends are numbers for what rows have in common."""

    name: Integers
    spelling: Integers
    recording: Integers
    before: Integers
    after: Integers
    start: Integers
    stop: Integers

    @classmethod
    def of(cls, claims: Iterable[Claims]) -> Self:
        number: dict[Any, int] = numbering()
        rows = [
            (
                *map(number.__getitem__, (span.name, span.spelling, recording, *one.neighbours)),
                *(one.passage.offset + end for end in one.characters),
            )
            for span, recording, occurrences in claims
            for one in occurrences
        ]
        return cls(*np.array(rows, np.int64).T)


def agreement(layout: Layout, log_odds: Floats) -> Floats:
    """Only places of one name are compared, so its answer is the same whichever others are sought."""
    name, spelling, recording, before, after, start, stop = layout
    chances, here = sigmoid(log_odds), _groups(name, recording)
    overlapping, nearby = _beside(here, start, stop, chances)
    leading = chances * (chances >= overlapping)
    alike_here, alike = _groups(here, spelling), _groups(name, spelling)
    beside = _groups(name, before), _groups(name, after)

    def total(groups: Integers) -> Floats:
        return np.asarray(np.bincount(groups, leading)[groups])

    def best(groups: Integers) -> Floats:
        np.maximum.at(most := np.zeros(groups.max() + 1), groups, chances)
        return most[groups]

    return np.column_stack([
        log_odds,
        overlapping - chances,
        nearby,
        total(alike_here) / np.bincount(alike_here)[alike_here],
        best(alike_here),
        np.log1p(np.abs(total(alike_here) - leading)),
        np.log1p(np.abs(total(here) - total(alike_here))),
        np.log1p(np.abs(total(alike) - total(alike_here))),
        np.log1p(np.abs(total(name) - total(here))),
        best(here),
        best(alike),
        *(np.log1p(np.abs(total(one) - total(_groups(one, spelling)))) for one in beside),
    ]).astype(np.float32)  # fmt: skip


def _groups(first: Integers, second: Integers) -> Integers:
    return np.unique(first * (second.max() + 1) + second, return_inverse=True)[1]


def _beside(groups: Integers, start: Integers, stop: Integers, chances: Floats) -> tuple[Floats, Floats]:
    """For each place, the best chance of those in its group that overlap it, and of the others nearby."""
    order = np.lexsort((start, groups))
    overlapping, nearby = np.zeros((2, len(order)))
    earlier = np.arange(len(order))
    for step in range(1, len(order)):
        earlier = earlier[earlier + step < len(order)]
        first, second = order[earlier], order[earlier + step]
        is_near = (groups[first] == groups[second]) & (start[second] - start[first] <= _NEARBY)
        earlier, first, second = earlier[is_near], first[is_near], second[is_near]
        if not len(earlier):
            break
        overlaps = start[second] < stop[first]
        for best, kept in ((overlapping, overlaps), (nearby, ~overlaps)):
            for ours, theirs in ((first[kept], second[kept]), (second[kept], first[kept])):
                best[ours] = np.maximum(best[ours], chances[theirs])
    return overlapping, nearby
