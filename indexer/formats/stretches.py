"""Make one account of some speech from the several that recognisers give: as text, segments and words."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from indexer.formats.speech import is_one_word, whole_words
from indexer.formats.timing import timed
from indexer.text.passages import Cue

_SAMPLED = 50
_PROBE = 12


class Stretch(NamedTuple):
    """Speech on one channel: a word or a segment by itself, or a segment that is cut into its words."""

    cues: list[Cue]
    channel: str | None = None
    is_cut: bool = False


def cues_of(stretches: Iterable[Stretch]) -> list[Cue]:
    return [cue for stretch in stretches for cue in stretch.cues]


def size(stretches: list[Stretch]) -> int:
    """About how many characters they would make as a text."""
    return sum([len(cue.text.strip()) + 1 for stretch in stretches for cue in stretch.cues])


def is_timed(stretches: list[Stretch]) -> bool:
    return any(cue.start is not None for stretch in stretches for cue in stretch.cues)


def are_words(stretches: list[Stretch]) -> bool:
    """Whether they are loose words or tokens, and not segments."""
    sample = stretches[:: len(stretches) // _SAMPLED + 1]
    single = sum([not is_cut and is_one_word(cues[0].text) for cues, _, is_cut in sample])
    return single > 0.7 * len(sample)


def repeats(some: list[Stretch], others: list[Stretch]) -> bool:
    """Whether the first are speech that the others hold too, however each is cut and punctuated."""
    part, whole = (
        "".join(filter(str.isalpha, "".join(cue.text for cue in cues_of(side)).lower()))
        for side in (some, others)
    )
    probes = [
        part[place : place + _PROBE] for place in range(0, len(part), max(_PROBE, len(part) // _SAMPLED))
    ]
    return sum(probe in whole for probe in probes) >= len(probes) / 2


def joined(whole: Cue, words: list[Stretch]) -> list[Stretch]:
    """Loose words as running speech. They give the times, and `whole` the wording if it has any."""
    channels: dict[str | None, list[Cue]] = {}
    for word in words:
        channels.setdefault(word.channel, []).extend(word.cues)
    if len(channels) == 1 and whole.text.strip() and (cues := _aligned(whole, words)):
        return [Stretch(cues, words[0].channel, True)]
    bare = whole._replace(text="")
    return [Stretch(list(timed(bare, _spaced(cues))), channel, True) for channel, cues in channels.items()]


def _aligned(whole: Cue, words: list[Stretch]) -> list[Cue] | None:
    """None if the text is not of these words, or is so long and so unlike them that it loses step."""
    spoken, cues = size(words), cues_of(words)
    if spoken > 40 + 5 * len(whole.text):
        return None
    pieces = list(timed(whole if whole.end else whole._replace(end=cues[-1].end), cues))
    if len(whole.text) > 500 and spoken > 0.9 * len(whole.text) and is_timed(words):
        longest = max(len(piece.text) for piece in pieces)
        return pieces if longest < 100 else None
    return pieces


def _spaced(words: list[Cue]) -> Iterable[Cue]:
    """Where words carry their own spaces, one that has none goes on from the one before."""
    spaced = sum(word.text != word.text.strip() for word in words)
    return whole_words(words) if spaced >= len(words) / 4 else words


def with_turns(stretches: list[Stretch], turns: list[Cue]) -> list[Stretch]:
    """Give speakers to the cues that have none, from a list of who spoke when."""
    turns = sorted((turn for turn in turns if turn.start is not None), key=lambda turn: turn.start or 0.0)
    starts = [turn.start or 0.0 for turn in turns]

    def named(cue: Cue) -> Cue:
        if cue.speaker or cue.start is None or not turns:
            return cue
        place = max(bisect_right(starts, cue.start) - 1, 0)
        turn = turns[place]
        # A word that starts between two turns belongs to the nearer.
        if turn.end and place + 1 < len(turns) and starts[place + 1] - cue.start <= cue.start - turn.end:
            turn = turns[place + 1]
        return Cue(cue.text, cue.start, cue.end, turn.speaker, cue.recording, cue.passage)

    return [Stretch(list(map(named, cues)), channel, is_cut) for cues, channel, is_cut in stretches]
