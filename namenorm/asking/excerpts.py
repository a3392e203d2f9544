"""Show some places of a phrase as a question."""

from collections.abc import Sequence

from namenorm.files.questions.sheet import Excerpt, Question
from namenorm.resolving.answers.running_text import RunningText
from namenorm.resolving.answers.scopes import Coder, Scope

_BEFORE, _AFTER = 15, 12
"""In characters. With the words that these cut, that is about three words on each side."""


def question_about(
    shown: Sequence[range], occurrences: int, scope: Scope, guesses: Sequence[str], coder: Coder
) -> Question:
    excerpts, first = [_excerpt(span, coder.text) for span in shown], shown[0]
    return Question(
        coder.code(first, scope), occurrences, excerpts, guesses, coder.label(first.start), first.start
    )


def _excerpt(span: range, text: RunningText) -> Excerpt:
    """It ends with the word that reaches its length, unless that is overlong."""
    starts, stops = text.edges
    start, stop, near = starts[span.start], stops[span.stop - 1], text.around(span, _BEFORE, _AFTER)
    first = max(starts.searchsorted(start - _BEFORE, "right") - 1, near.start)
    last = min(stops.searchsorted(stop + _AFTER), near.stop - 1)
    before, after = text.text[starts[first] : start], text.text[stop : stops[last]]
    return Excerpt(before[-2 * _BEFORE :], text.text[start:stop], after[: 2 * _AFTER])
