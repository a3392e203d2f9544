"""The pairs of a name and another spelling that are worth search's full score."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from indexer.arrays import Strings, sorted_set
from indexer.lexicon import WordGraph
from indexer.text.language import zipf
from indexer.text.tokens import numbering
from indexer.text.words import romanise
from namenorm.channel.rules import Channel
from namenorm.channel.threads import in_threads
from namenorm.channel.walk import nearest_phrases
from namenorm.classes.methods import DEFAULT
from namenorm.classes.proposals import Names
from namenorm.gathering.batch import Batch
from namenorm.proposing.models import Models, models_with
from namenorm.proposing.proposals import RAREST, log_probability

_WALKED, _MOST_WORDS, _BEAM_MARGIN = 6, 3, 13.0
_AMONG_NAMES = DEFAULT._replace(nearest=5)
_SEEKERS_AT_ONCE = 500
_MOST_LOSS, _MOST_LOSS_PER_LETTER, _TOGETHER = 9.0, 1.6, 12.0
"""How much less likely than no change a rewriting may be, and how much more if the two share a recording."""
_COMMONNESS, _COMMONNESS_OF_A_NAME = 2.0, 0.3
"""What the spelling's log-probability in the language counts for against it."""

Pair = tuple[str, str]


class Candidate(NamedTuple):
    name: str
    spelling: str
    cost: float
    """Of rewriting the name as the spelling."""


class Proposed(NamedTuple):
    pairs: list[Pair]
    ends_words: bool = False
    """Whether only the walks of full names are still to come."""


def load_kernels() -> None:
    """Those that threads will use. Loading takes thousands of calls, each of which would wait for the GIL."""
    models = models_with("speech")
    words = models.pronouncer.sounds(["a"])
    nearest_phrases(Strings.pack(words), np.arange(1), models.speech.channel, WordGraph.of(words), _WALKED)
    Names(words).within_edits(1)


def proposed(
    words: Collection[str],
    full_names: Callable[[], Collection[str]],
    seeks: Callable[[str], bool],
    batch: Batch,
    models: Models,
) -> Iterator[Proposed]:
    """Each name that seeks, with the phrases nearest to it by the channels, edit distance and Soundex.

    The pairs come in parts, as they are found. The words are under way while the full names are sought.
    """

    def among(names: list[str]) -> Proposed:
        pool = Names(names, np.flatnonzero(list(map(seeks, names))))
        pairs = _AMONG_NAMES.propose(pool, models.spelling).tolist()
        return Proposed([(names[a], names[b]) for a, b in pairs], ends_words=True)

    def walked(seekers: Sequence[str]) -> Proposed:
        sounds = models.pronouncer.sounds(list(map(romanise, seekers)))
        by_letters = _walked(seekers, seekers, models.speech.channel, batch)
        return Proposed([*by_letters, *_walked(seekers, sounds, models.dictation_channel, batch)])

    def walks(names: Collection[str]) -> Iterator[Callable[[], Proposed]]:
        seekers = sorted(filter(seeks, names))
        for start in range(0, len(seekers), _SEEKERS_AT_ONCE):
            yield partial(walked, seekers[start : start + _SEEKERS_AT_ONCE])

    def jobs() -> Iterator[Callable[[], Proposed]]:
        yield from walks(words)
        if any(map(seeks, names := sorted({*words, *full_names()}))):
            yield partial(among, names)
        yield from walks(full_names())

    return in_threads(lambda job: job(), jobs())


def promising(pairs: Iterable[Pair], likely: Container[str], batch: Batch, models: Models) -> list[Candidate]:
    """Those that the channel finds near enough, given the spelling's rarity and any shared recording.

    A spelling that the batch lacks may yet share one.
    """
    if not (listed := sorted(pairs)):
        return []
    number_of = numbering()
    names, spellings = np.fromiter(map(number_of.__getitem__, chain(*listed)), np.int64).reshape(-1, 2).T
    strings, channel = Strings.pack(list(map(romanise, number_of))), models.speech.channel
    own, distinct = np.zeros(len(number_of)), sorted_set(names)
    own[distinct] = -channel.log_likelihoods_among(strings, distinct, distinct)
    costs = -channel.log_likelihoods_among(strings, names, spellings)
    allowed = np.maximum(_MOST_LOSS, _MOST_LOSS_PER_LETTER * np.minimum(np.diff(strings.offsets), 8))
    handicaps = np.array([_handicap(phrase, phrase in likely, batch.language) for phrase in number_of])
    excesses = costs - (own + allowed)[names] + handicaps[spellings]
    return [
        Candidate(*listed[row], float(costs[row]))
        for row in np.flatnonzero(excesses <= _TOGETHER).tolist()
        if excesses[row] <= 0
        or not batch.count(listed[row][1])
        or not batch.recordings(listed[row][0]).isdisjoint(batch.recordings(listed[row][1]))
    ]


@lru_cache(maxsize=1 << 16)
def _handicap(spelling: str, is_a_name: bool, language: str) -> float:
    commonness = max(log_probability([zipf(word, language) for word in spelling.split()]), RAREST) - RAREST
    return commonness * (_COMMONNESS_OF_A_NAME if is_a_name else _COMMONNESS)


def _walked(seekers: Sequence[str], sources: Sequence[str], channel: Channel, batch: Batch) -> Iterator[Pair]:
    strings, words = Strings.pack(sources), batch.lexicon.words
    spoken = np.flatnonzero(np.diff(strings.offsets))
    for seeker, first, *rest in nearest_phrases(
        strings, spoken, channel, batch.lexicon.graph, _WALKED, _MOST_WORDS, _BEAM_MARGIN
    ).tolist():
        yield (
            seekers[seeker],
            words[first] if rest[0] < 0 else " ".join([words[n] for n in (first, *rest) if n >= 0]),
        )
