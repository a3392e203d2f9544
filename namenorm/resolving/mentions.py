"""Show a place in a passage as a mention, with its time and the words around it."""

from namenorm.proposing.forms import Place
from namenorm.results import Explanation, Mention


def mention_at(
    name: str, place: Place, score: float, explanation: Explanation | None = None, context: int = 60
) -> Mention:
    """`context` is the most characters on each side."""
    passage, (start, stop) = place.occurrence.passage, place.characters
    text, mark = passage.running_text, passage.mark_at(start)
    left, right = max(start - context, 0), stop + context
    if left and (space := text.find(" ", left, start)) >= 0:
        left = space + 1
    if right < len(text) and (space := text.rfind(" ", stop, right)) >= 0:
        right = space
    return Mention(
        query=name,
        file=passage.file,
        recording=passage.recording,
        passage=passage.id,
        text=text[start:stop],
        start=mark.start,
        speaker=mark.speaker,
        score=score,
        context=text[left:right],
        highlight=(start - left, stop - left),
        offset=passage.offset + start,
        exact=score == 1,
        explanation=explanation,
    )
