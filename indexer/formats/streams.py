"""The messages of a live recogniser, which say the same speech again as they grow surer of it."""

from collections.abc import Sequence
from typing import Any

from indexer.formats.fields import Layout

INTERIM = {
    "final": False,
    "isfinal": False,
    "ispartial": True,
    "messagetype": "PartialTranscript",
    "message": "AddPartialTranscript",
    "type": "partial",
}
_TURN_NUMBERS = {"turn_order": "end_of_turn", "turn_index": "audio_window_end"}
"""With a key that shows that each message holds its whole turn so far, and not just a part of it."""
_RECAPITULATIONS = ("transcript.text.done", "post_transcript", "post_final_transcript")


def is_interim(record: dict[str, Any], layout: Layout) -> bool:
    return not INTERIM.keys().isdisjoint(layout.named) and any(
        record[layout.named[name]] == value for name, value in INTERIM.items() if name in layout.named
    )


def is_a_notice(record: dict[str, Any]) -> bool:
    """Whether an object with no speech is a message that needs none."""
    return not record.keys().isdisjoint(("partial", "type", "message", "message_type"))


def latest_of_each_turn(lines: Sequence[tuple[int, Any]]) -> list[tuple[int, Any]]:
    turns = [_turn_of(value) for _, value in lines]
    if not any(turns):
        return list(lines)
    kept, later = [], None
    for line, turn in zip(reversed(lines), reversed(turns), strict=True):
        kept += [line] * (turn is None or turn != later)
        later = turn or later
    return kept[::-1]


def is_a_recapitulation(value: Any) -> bool:
    """Whether it closes a stream by giving all of it again."""
    return isinstance(value, dict) and value.get("type") in _RECAPITULATIONS


def _turn_of(value: Any) -> str | None:
    keys = (
        key
        for key, sign in _TURN_NUMBERS.items()
        if isinstance(value, dict) and key in value and sign in value
    )
    return next((f"{key} {value[key]}" for key in keys), None)
