"""The places at which the training corpora's recognisers misheard a name."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from indexer.text.language import DEFAULT_LANGUAGE, rarest_zipf
from namenorm.resolving.answers.scopes import MOST_MARKED
from namenorm.training.word_alignment import resemblance
from recipes.parallel_speech import CASELESS, Utterance, names_in, read_corpora
from recipes.trials import whole_archives

_ORDINARY_ZIPF = 3.5
_LEAST_RESEMBLANCE = 0.35
"""Below this, the words are mostly misaligned, or nobody could tell the name from them."""


class Misheard(NamedTuple):
    name: str
    words: range
    """Of the recogniser's text."""


class Corpus:
    def __init__(self, name: str, utterances: list[Utterance]) -> None:
        self.name, self.utterances, self.language = name, utterances, utterances[0].language
        self.recognisers = sorted({voice for one in utterances for voice in one.heard})

    @cached_property
    def names(self) -> set[str]:
        return names_in(self.utterances, self.language)

    @cached_property
    def everyday_mishearings(self) -> list[str]:
        phrases = {
            " ".join(one.heard[voice].folded[words.start : words.stop])
            for one in self.utterances
            for voice in one.heard
            for _, words in self.misheard(one, voice)
        }
        return sorted(one for one in phrases if rarest_zipf(one, self.language) >= _ORDINARY_ZIPF)

    def misheard(self, utterance: Utterance, recogniser: str) -> Iterator[Misheard]:
        """Each with just those of the recogniser's words that are most like it."""
        said, heard = utterance.said.folded, utterance.heard[recogniser].folded
        for ours, theirs in utterance.alignments[recogniser]:
            name, written = [said[n] for n in ours if said[n] in self.names], [heard[n] for n in theirs]
            if name and written and set(name).isdisjoint(written):
                spans = [
                    theirs[first : first + length]
                    for first in range(len(theirs))
                    for length in range(1, MOST_MARKED + 1)
                ]
                alike, words = max(
                    ((resemblance(" ".join(name), " ".join(heard[n] for n in one)), one) for one in spans),
                    key=lambda scored: scored[0],
                )
                yield from [Misheard(" ".join(name), words)] * (alike >= _LEAST_RESEMBLANCE)


def corpora_in(data: Path) -> list[Corpus]:
    corpora = read_corpora(data)
    corpora[DEFAULT_LANGUAGE] |= {folder.name: own for folder, own in whole_archives(data).items()}
    return [
        Corpus(name, utterances)
        for language, own in sorted(corpora.items())
        if language not in CASELESS
        for name, utterances in sorted(own.items())
    ]
