"""How much better a hit's sentence suits the name than the written words."""

import re
from collections.abc import Sequence
from string import capwords
from typing import NamedTuple, Self

import numpy as np

from indexer.arrays import Floats
from indexer.progress import Progress
from indexer.text.words import is_cased
from namenorm.opinion.memory import Pair
from namenorm.opinion.reader import Reader
from namenorm.resolving.finder import Hit
from namenorm.resolving.mentions import mention_at

_STRONGEST = 20.0
"""Larger log-ratios are too rare in training to be taken at their word."""
_NEXT_WORDS = re.compile(r"\S*(?:\s+\S+){0,3}")
_NEUTRAL_OPENING = "and "
_LONGEST_ACRONYM = 5


class Question(NamedTuple):
    """Was it the name that was spoken here, or the written words?"""

    name: str
    written: str
    before: str
    after: str
    is_cased: bool

    @classmethod
    def about(cls, name: str, hit: Hit) -> Self:
        """Text in capitals is read in lower case."""
        mention, passage = mention_at(name, hit.place, hit.score), hit.place.occurrence.passage
        start, stop = mention.highlight
        parts = mention.text, mention.context[:start], _NEXT_WORDS.findall(mention.context, stop)[0]
        written, before, after = parts if passage.is_cased else map(str.lower, parts)
        return cls(_as_printed(name), written, before, after, passage.is_cased)

    @property
    def pairs(self) -> tuple[Pair, Pair]:
        """In context, and out of it."""
        return (
            (self.before + self.name + self.after, self.before + self.written + self.after),
            (_NEUTRAL_OPENING + self.name, _NEUTRAL_OPENING + self.written),
        )


def evidence_on(questions: Sequence[Question], reader: Reader, progress: Progress) -> Floats:
    """A row for each question, and a column for each of the `Weights`."""
    ratios = reader.log_ratios([pair for question in questions for pair in question.pairs], progress)
    in_context, out_of_context = np.clip(ratios, -_STRONGEST, _STRONGEST).reshape(-1, 2).T
    cased = np.array([question.is_cased for question in questions])
    return np.column_stack(
        [np.ones(len(questions)), in_context, out_of_context, (in_context - out_of_context) * cased]
    )


def _as_printed(name: str) -> str:
    """A name that was typed in one case is given capitals, unless it may be an acronym."""
    return name if is_cased(name) or (name.isupper() and len(name) <= _LONGEST_ACRONYM) else capwords(name)
