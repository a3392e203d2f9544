"""Which hits are doubtful, and how much better their sentences suit the name than the written words."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np

from indexer.arrays import Floats
from indexer.progress import Progress
from indexer.text.words import differ_in_script
from namenorm.matching.finder import Hit
from namenorm.matching.mentions import mention_at
from namenorm.opinion.memory import Pair
from namenorm.opinion.reader import Reader

DOUBTFUL_FROM, _SURE_FROM = 0.08, 0.95
READ_OF_A_SPELLING = 3
"""Its other places move by the mean of these, so the time does not grow with the archive."""
_STRONGEST = 20.0
"""Larger log-ratios are too rare in training to be taken at their word."""
_NEXT_WORDS = re.compile(r"\S*(?:\s+\S+){0,3}")
_NEUTRAL_OPENING = "and "


class Question(NamedTuple):
    """Was it the name that was spoken here, or the written words?"""

    name: str
    written: str
    before: str
    after: str
    is_cased: bool

    @classmethod
    def about(cls, name: str, hit: Hit) -> Self:
        """The case in which the name was typed does not count. Text in capitals is read in lower case."""
        mention, is_cased = mention_at(name, hit.place, hit.score), hit.place.occurrence.passage.is_cased
        start, stop = mention.highlight
        parts = mention.text, mention.context[:start], _NEXT_WORDS.findall(mention.context, stop)[0]
        written, before, after = parts if is_cased else map(str.lower, parts)
        return cls(name.title(), written, before, after, is_cased)

    @property
    def pairs(self) -> tuple[Pair, Pair]:
        """In context, and out of it."""
        return (
            (self.before + self.name + self.after, self.before + self.written + self.after),
            (_NEUTRAL_OPENING + self.name, _NEUTRAL_OPENING + self.written),
        )


def is_doubtful(name: str, hit: Hit) -> bool:
    """A form by rule, or in another script, is no rival to the name."""
    is_a_form = hit.is_by_rule or differ_in_script(name, hit.place.occurrence.phrase)
    return DOUBTFUL_FROM <= hit.score < _SURE_FROM and not is_a_form


def by_spelling(hits: Iterable[Hit]) -> list[list[Hit]]:
    """Each spelling's best first."""
    groups = defaultdict(list)
    for hit in sorted(hits, key=lambda hit: (-hit.score, hit.place.occurrence.word_keys())):
        groups[hit.place.occurrence.phrase].append(hit)
    return list(groups.values())


def evidence_on(questions: Sequence[Question], reader: Reader, progress: Progress) -> Floats:
    """A row for each question, and a column for each of the `Weights`."""
    ratios = reader.log_ratios([pair for question in questions for pair in question.pairs], progress)
    in_context, out_of_context = np.clip(ratios, -_STRONGEST, _STRONGEST).reshape(-1, 2).T
    is_cased = np.array([question.is_cased for question in questions])
    return np.column_stack(
        [np.ones(len(questions)), in_context, out_of_context, (in_context - out_of_context) * is_cased]
    )
