"""English pronunciations, guessed from spelling."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial, reduce
from itertools import accumulate, pairwise
from typing import TypeVar

from namenorm.channel.context import ContextModel
from namenorm.channel.decoder import Search, decode
from namenorm.channel.language_model import LanguageModel
from namenorm.channel.units import Units
from namenorm.models.model import load_model

Value = TypeVar("Value")

_MOST_SOUNDS_REMEMBERED, _MOST_WAYS_REMEMBERED = 150_000, 10_000
_MOST_READINGS = 6
_SEARCH = Search(width=12, margin=5.0)
_NO_PHONOTACTICS = LanguageModel.train(["a"])
"""The decoder must have a model of its targets, though it is given no weight."""


@dataclass(frozen=True, eq=False)
class Pronouncer:
    """A grapheme-to-phoneme model. A pronunciation has one character for each phoneme."""

    units: Units
    context: ContextModel
    _sounds: dict[str, str] = field(default_factory=dict)
    _ways: dict[str, dict[str, float]] = field(default_factory=dict)

    def sounds(self, phrases: Sequence[str]) -> list[str]:
        """The pronunciation of each romanised phrase, with no pause between its words."""
        sounds = _recalled(
            self._sounds, _MOST_SOUNDS_REMEMBERED, phrases, partial(self.context.likeliest, self.units)
        )
        return ["".join(map(sounds.__getitem__, phrase.split())) for phrase in phrases]

    def readings(self, phrases: Sequence[str]) -> list[dict[str, float]]:
        """The likeliest ways to say each phrase, with their log-probabilities. A name often has several."""
        ways = _recalled(self._ways, _MOST_WAYS_REMEMBERED, phrases, self._ways_to_say)
        return [reduce(_followed_by, map(ways.__getitem__, phrase.split()), {"": 0.0}) for phrase in phrases]

    def _ways_to_say(self, words: list[str]) -> Iterator[dict[str, float]]:
        options, _ = self.context.options(self.units, words, _SEARCH.margin)
        for start, stop in pairwise(accumulate(map(len, words), initial=0)):
            own = options._replace(first=options.first[start : stop + 1])
            ways = decode(own, _SEARCH, _MOST_READINGS, _NO_PHONOTACTICS)
            yield dict(zip(ways.strings, ways.scores.tolist(), strict=True))


def _recalled(
    memory: dict[str, Value], most: int, phrases: Sequence[str], make: Callable[[list[str]], Iterable[Value]]
) -> dict[str, Value]:
    """A value for each word of the phrases. Those that the memory lacks are made together."""
    words = set(" ".join(phrases).split())
    known = {word: value for word in words if (value := memory.get(word)) is not None}
    if new := list(words.difference(known)):
        known.update(zip(new, make(new), strict=True))
        if len(memory) > most:
            memory.clear()
        memory.update(known)
    return known


def _followed_by(openings: dict[str, float], ways: dict[str, float]) -> dict[str, float]:
    longer = {
        start + sound: so_far + own for start, so_far in openings.items() for sound, own in ways.items()
    }
    return dict(sorted(longer.items(), key=lambda reading: -reading[1])[:_MOST_READINGS])


@cache
def shipped_pronouncer() -> Pronouncer:
    parts = load_model("speech").parts
    return Pronouncer(parts["sound_units"], parts["sound_context"])
