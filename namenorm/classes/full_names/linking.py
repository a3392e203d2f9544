"""Score the links between full names, part by part."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats, Integers
from namenorm.classes.full_names.alignment import Alignment, Spellings, align
from namenorm.classes.full_names.candidates import candidates
from namenorm.classes.full_names.entries import Entry
from namenorm.classes.full_names.readings import Reading
from namenorm.classes.full_names.word_score import word_scores
from namenorm.classes.groups import Links
from namenorm.classes.proposals import as_pairs, pair_keys
from namenorm.models.model import Model


class NameLinks(NamedTuple):
    """Between the first phrases of entries. A pair that a rule keeps apart scores 0."""

    pairs: Integers
    scores: Floats
    is_short: Integers
    """For each end of each pair, whether it lacks or shortens a part of the other."""

    def among(self, chosen: Integers) -> Links:
        return Links(self.pairs[chosen], self.scores[chosen])


def link_entries(entries: Sequence[Entry], model: Model) -> NameLinks:
    """Two entries are as alike as their best two readings. Two single words are not this module's to link."""
    owners, readings, are_plain = _to_compare(entries)
    pairs = candidates(readings, are_plain, model) if readings else as_pairs([])
    is_one_word = np.array([reading.is_one_word for reading in readings], bool)
    pairs = pairs[(owners[pairs[:, 0]] != owners[pairs[:, 1]]) & ~is_one_word[pairs].all(axis=1)]
    scores, is_short = score_alignments((align(readings[a], readings[b]) for a, b in pairs.tolist()), model)
    keys = pair_keys(owners[pairs])
    order = np.lexsort((is_short.sum(axis=1), -scores, keys))
    best = order[np.flatnonzero(np.diff(keys[order], prepend=-1))]
    return NameLinks(owners[pairs[best]], scores[best], is_short[best])


def score_alignments(alignments: Iterable[Alignment], model: Model) -> tuple[Floats, Integers]:
    """The chance that all the words that differ are only spelt differently."""
    numbers, rows, columns, flags = dict[Spellings, int](), [], [], []
    for row, (spellings, (ours, theirs), conflict) in enumerate(alignments):
        flags.append((not conflict, bool(ours), bool(theirs)))
        for pair in () if conflict else spellings:
            rows.append(row)
            columns.append(numbers.setdefault(pair, len(numbers)))
    table = np.array(flags, bool).reshape(-1, 3)
    scores = table[:, 0].astype(float)
    np.multiply.at(scores, rows, word_scores(list(numbers), model)[columns])
    return scores, table[:, 1:]


def _to_compare(entries: Sequence[Entry]) -> tuple[Integers, list[Reading], Integers]:
    """A single word takes part only where another name is that word with a mark, as "Mercury (planet)" is."""
    every = [
        (entry.phrases[0], reading, is_plain)
        for entry in entries
        for readings, is_plain in ((entry.plain, True), (entry.others, False))
        for reading in readings
        if reading.words
    ]
    marked = {reading.words for _, reading, _ in every if any(reading.marks)}
    kept = [row for row in every if not row[1].is_one_word or row[1].words in marked]
    return (
        np.array([owner for owner, _, _ in kept], np.int64),
        [reading for _, reading, _ in kept],
        np.array([is_plain for _, _, is_plain in kept], bool),
    )
