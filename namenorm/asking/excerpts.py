"""Show some places of a phrase as a question."""

from collections.abc import Sequence

from namenorm.files.questions.sheet import Excerpt, Question
from namenorm.resolving.answers.running_text import RunningText
from namenorm.resolving.answers.scopes import Coder, Scope

_BEFORE, _AFTER = 15, 12
"""In characters. With the words that these cut, that is about three words on each side."""
_MOST_EXCERPTS, _MOST_OF_A_WORD = 3, 5


def question_about(spans: Sequence[range], scope: Scope, guesses: Sequence[str], coder: Coder) -> Question:
    """The most doubtful place comes first. What occurs four times as often gets one more excerpt."""
    count = min((len(spans).bit_length() + 1 + (scope is not Scope.ARCHIVE)) // 2, _MOST_EXCERPTS)
    if scope is Scope.RECORDING and coder.text.written(spans[0]).islower():  # it may well be meant somewhere
        count = min(len(spans), _MOST_OF_A_WORD)
    shown = [spans[number * len(spans) // count] for number in range(count)]
    excerpts, first = [_excerpt(span, coder.text) for span in shown], spans[0]
    return Question(
        coder.code(first, scope), len(spans), excerpts, guesses, coder.label(first.start), first.start
    )


def _excerpt(span: range, text: RunningText) -> Excerpt:
    """It ends with the word that reaches its length, unless that is overlong."""
    starts, stops = text.edges
    start, stop, near = starts[span.start], stops[span.stop - 1], text.around(span, _BEFORE, _AFTER)
    first = max(starts.searchsorted(start - _BEFORE, "right") - 1, near.start)
    last = min(stops.searchsorted(stop + _AFTER), near.stop - 1)
    before, after = text.text[starts[first] : start], text.text[stop : stops[last]]
    return Excerpt(before[-2 * _BEFORE :], text.text[start:stop], after[: 2 * _AFTER])
