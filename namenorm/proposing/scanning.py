"""Compare names with every phrase of one recording.

A walk keeps an archive's few likeliest phrases. Where a name is known to be likely, a fainter likeness
counts, and one recording has few enough phrases to try them all.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from indexer.arrays import Floats
from indexer.text.language import zipf
from indexer.text.passages import Passage
from indexer.text.words import romanise
from namenorm.channel.phonetics import consonant_skeleton, loosely
from namenorm.models.pronouncer import Pronouncer
from namenorm.proposing.occurrences import Occurrence

_MOST_WORDS, _LONGEST_OF_MANY = 4, 16
"""Four words stand for one name only if they are short, as spelt letters are."""
_KEPT, _LEAST_SIMILARITY = 16, 0.45
"""They only bound what is weighed. Half of any two short words' letters may agree by chance."""
_COMMONNESS_COST, _WORD_COST = 0.02, 0.02
"""For each step on the Zipf scale, and each word, or runs of everyday words would crowd out the rest."""
_NAMES_AT_ONCE = 256
_PAUSE = re.compile(r"[.!?,;:] ")


class Keys:
    """Some folded phrases by their letters, their sounds and their consonants."""

    def __init__(self, phrases: Sequence[str], pronouncer: Pronouncer) -> None:
        texts = list(map(romanise, phrases))
        words = sorted(set(" ".join(texts).split()))
        loose = dict(zip(words, map(loosely, pronouncer.sounds(words)), strict=True))
        sounds = ["".join([loose[word] for word in text.split()]) for text in texts]
        self._keys = [text.replace(" ", "") for text in texts], sounds, list(map(consonant_skeleton, sounds))

    def similarities(self, others: "Keys") -> Floats:
        """From 0 to 1, with a row for each of these."""
        letters, sounds, consonants = (
            cdist(ours, theirs, scorer=Indel.normalized_similarity, dtype=np.float32)
            for ours, theirs in zip(self._keys, others._keys, strict=True)
        )
        return np.asarray(0.4 * letters + 0.4 * sounds + 0.2 * consonants)


class Scanner:
    def __init__(self, passages: Sequence[Passage], language: str, pronouncer: Pronouncer) -> None:
        self._pronouncer = pronouncer
        self._places: dict[str, list[tuple[Passage, int, int]]] = defaultdict(list)
        commonness: dict[str, float] = {}
        for passage in passages:
            words = passage.folded
            levels = [zipf(word, language) for word in words]
            for first, stop in _stretches(passage):
                self._places[phrase := " ".join(words[first:stop])].append((passage, first, stop - 1))
                if phrase not in commonness:
                    commonness[phrase] = _COMMONNESS_COST * min(levels[first:stop]) + _WORD_COST * (
                        stop - first
                    )
        self._phrases, self._costs = list(commonness), np.array(list(commonness.values()), np.float32)
        self._keys = Keys(self._phrases, pronouncer)

    def nearest(self, names: Sequence[str]) -> Iterator[list[str]]:
        """For each folded name, the phrases that are most like it."""
        for start in range(0, len(names), _NAMES_AT_ONCE):
            some = Keys(names[start : start + _NAMES_AT_ONCE], self._pronouncer)
            for similarities in some.similarities(self._keys):
                near = np.flatnonzero(similarities >= _LEAST_SIMILARITY)
                best = np.argsort(self._costs[near] - similarities[near], kind="stable")[:_KEPT]
                yield [self._phrases[number] for number in near[best].tolist()]

    def occurrences(self, phrase: str) -> list[Occurrence]:
        return list(map(Occurrence._make, self._places[phrase]))


def _stretches(passage: Passage) -> Iterator[tuple[int, int]]:
    """The runs of a few words that start in a passage, and have no pause in them."""
    (words, starts, stops), text = passage.words, passage.running_text
    pauses = [False, *(bool(_PAUSE.search(text, *gap)) for gap in zip(stops, starts[1:], strict=False))]
    for first in range(len(words)):
        if starts[first] >= len(passage.text):
            return
        yield first, first + 1
        for last in range(first + 1, min(first + _MOST_WORDS, len(words))):
            if pauses[last] or (
                last + 1 - first == _MOST_WORDS and stops[last] - starts[first] > _LONGEST_OF_MANY
            ):
                break
            yield first, last + 1
