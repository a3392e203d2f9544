"""English pronunciations, guessed from spelling."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from namenorm.channel.context import ContextModel
from namenorm.channel.decoder import Search, decode
from namenorm.channel.language_model import LanguageModel
from namenorm.channel.units import Units
from namenorm.models.model import load_model

_MOST_REMEMBERED = 200_000
_MOST_READINGS = 6
_SEARCH = Search(width=12, margin=5.0)
_NO_PHONOTACTICS = LanguageModel.train(["a"])
"""The decoder must have a model of its targets, though it is given no weight."""


@dataclass(frozen=True, eq=False)
class Pronouncer:
    """A grapheme-to-phoneme model. A pronunciation has one character for each phoneme."""

    units: Units
    context: ContextModel
    _known: dict[str, str] = field(default_factory=dict)

    def sounds(self, phrases: Sequence[str]) -> list[str]:
        """The pronunciation of each romanised phrase, with no pause between its words."""
        words = [phrase.split() for phrase in phrases]
        known = {word: self._known.get(word) for phrase in words for word in phrase}
        new = [word for word, sound in known.items() if sound is None]
        found = dict(zip(new, self.context.likeliest(self.units, new), strict=True)) if new else {}
        if len(self._known) < _MOST_REMEMBERED:
            self._known.update(found)
        return ["".join([known[word] or found.get(word, "") for word in phrase]) for phrase in words]

    def readings(self, phrase: str) -> dict[str, float]:
        """The likeliest ways to say a phrase, with their log-probabilities. A name often has several."""
        readings = {"": 0.0}
        for word in phrase.split():
            options, _ = self.context.options(self.units, word, _SEARCH.margin)
            ways = decode(options, _SEARCH, _MOST_READINGS, _NO_PHONOTACTICS)
            longer = Counter(
                {
                    start + sound: so_far + own
                    for start, so_far in readings.items()
                    for sound, own in zip(ways.strings, ways.scores.tolist(), strict=True)
                }
            )
            readings = dict(longer.most_common(_MOST_READINGS))
        return readings


@cache
def shipped_pronouncer() -> Pronouncer:
    parts = load_model("speech").parts
    return Pronouncer(parts["sound_units"], parts["sound_context"])
