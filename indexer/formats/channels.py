"""Merge a recording's channels into one course of speech."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator

from indexer.text.passages import Cue
from indexer.text.words import phrase_of

_PAUSE = 2.0
"""Seconds between two starts, after which another channel may cut in without splitting a name."""
_ECHO = 0.5
"""Seconds within which the same words on two channels were spoken once."""


def merged(channels: dict[str | None, list[Cue]]) -> list[Cue]:
    """In order of time, with what several channels heard given once. A channel stands in for a speaker."""
    if len(channels) == 1:
        ((channel, cues),) = channels.items()
        return cues if channel is None or channel.isdigit() else _spoken_on(channel, cues)
    heard: defaultdict[str, list[float]] = defaultdict(list)
    voices: dict[str | None, list[Cue]] = {}
    rests: list[list[Cue]] = []
    for channel, cues in channels.items():
        said = [(phrase, cue) for cue in cues if (phrase := phrase_of(cue.text))]
        new = [cue for phrase, cue in said if not _is_among(cue.start or 0.0, heard[phrase])]
        if len(new) < len(said) / 2:
            rests.append(new)
        elif said:
            voices[channel] = cues
        for phrase, cue in said:
            insort(heard[phrase], cue.start or 0.0)
    named = [_spoken_on(channel, cues) if len(voices) > 1 else cues for channel, cues in voices.items()]
    turns = sorted((turn for cues in named + rests for turn in _turns(cues)), key=lambda turn: turn[0])
    return [cue for _, turn in turns for cue in turn]


def _is_among(time: float, others: list[float]) -> bool:
    place = bisect_left(others, time - _ECHO)
    return place < len(others) and others[place] <= time + _ECHO


def _spoken_on(channel: str | None, cues: list[Cue]) -> list[Cue]:
    name = f"channel {channel}" if channel and channel.isdigit() else channel
    return [cue if cue.speaker else cue._replace(speaker=name) for cue in cues]


def _turns(cues: list[Cue]) -> Iterator[tuple[float, list[Cue]]]:
    turn: list[Cue] = []
    start = last = 0.0
    for cue in cues:
        time = last if cue.start is None else cue.start
        if not turn or time - last > _PAUSE:
            yield start, turn
            start, turn = time, []
        turn.append(cue)
        last = time
    yield start, turn
