"""Questions about words that are right, each with a wrong guess. Whoever changes those cannot be trusted."""

from collections.abc import Iterator

import numpy as np

from indexer.arrays import Floats
from indexer.text.language import EVERYDAY_ZIPF, zipfs
from namenorm.asking.excerpts import question_about
from namenorm.files.questions.sheet import Question
from namenorm.resolving.answers.scopes import Coder, Scope

_SHORTEST = 6
_SURELY_RIGHT = 0.01
"""The most doubt at any place of the word. With less, that place alone would never be asked about."""


def checks_in(coder: Coder, doubt: Floats, language: str) -> Iterator[Question]:
    """Well-known words, and first those that are names, as the other questions are."""
    text = coder.text
    worst = np.zeros(len(text.vocabulary))
    np.maximum.at(worst, text.words, doubt)
    sure = np.flatnonzero((worst < _SURELY_RIGHT) & (zipfs(text.vocabulary, language) >= EVERYDAY_ZIPF))
    words = [
        word
        for number in sure.tolist()
        if len(word := text.vocabulary[number]) >= _SHORTEST and word.isalpha()
    ]
    spans = [text.spans_with([word])[-1] for word in words]
    for span in sorted(spans, key=lambda one: (not _is_proper(coder, one), coder.code(one, Scope.CHECK))):
        written = text.written(span)
        misspelt = written[:-2] + written[-1] if written[-3] == written[-2] else written[:-1] + written[-2:]
        yield question_about([span], 1, Scope.CHECK, [misspelt.capitalize()], coder)


def _is_proper(coder: Coder, span: range) -> bool:
    before = coder.text.text[max(coder.text.edges[0, span.start] - 2, 0)]
    return coder.text.written(span).istitle() and before.isalpha()
