"""Helpers for the readers of JSON formats."""

from collections.abc import Callable
from typing import Any

from indexer.formats.source import Source
from indexer.formats.speech import without_known_sounds, without_markup
from indexer.formats.times import seconds
from indexer.text.passages import Cue

MILLISECONDS = 1000
TEXT_KEYS = (
    *("predtext", "punctuatedword", "display", "displaytext", "text", "transcript", "transcription"),
    *("utterance", "sentence", "content", "contents", "caption", "body", "word", "segment", "value"),
    *("lexical", "token", "punct"),
)
"""Where an object holds its speech, best first. All keys here are as `tables.heading` gives them."""
SPEECH_KEYS = frozenset(TEXT_KEYS) | {"utf8", "itn", "maskeditn", "timestamps", "wordconfidence", "partial"}
"""Where speech or a repeat of it stands, as a string or in lists."""
ALTERNATIVES_KEYS = frozenset({"alternatives", "nbest", "hypotheses"})


def first_of(record: Any, *names: str) -> Any:
    """The value of the first of these keys that is present and not empty, or None."""
    return next((record[name] for name in names if record.get(name) not in (None, "")), None)


def cue(
    text: object, start: object = None, end: object = None, speaker: object = None, per_second: float = 1
) -> Cue:
    """A cue from raw JSON values, without markup. Times are in units of which `per_second` make a second."""
    if not isinstance(text, str):
        raise ValueError("it has no text")
    speech = without_known_sounds(without_markup(text))
    return Cue(
        speech,
        seconds(start, per_second),
        seconds(end, per_second),
        None if speaker in (None, "") else str(speaker),
    )


def word_cues(words: Any, per_second: float = 1) -> list[Cue]:
    """A cue for each item in a JSON list of timed words."""
    return [
        cue(
            first_of(word, "punctuated_word", "word", "text") or "",
            word.get("start"),
            word.get("end"),
            word.get("speaker"),
            per_second,
        )
        for word in words or ()
    ]


def has(*path: str | int) -> Callable[[Source], bool]:
    """A test for a value at a path in the JSON. A number stands for any of a list's first few items."""

    def reaches(value: Any, steps: tuple[str | int, ...]) -> bool:
        if not steps:
            return value is not None
        if isinstance(steps[0], int):
            return isinstance(value, list) and any(reaches(item, steps[1:]) for item in value[:20])
        return isinstance(value, dict) and reaches(value.get(steps[0]), steps[1:])

    return lambda source: reaches(source.document, path)


def either(*tests: Callable[[Source], bool]) -> Callable[[Source], bool]:
    """A test that passes if any of these does."""
    return lambda source: any(test(source) for test in tests)
