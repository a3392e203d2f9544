"""The pairs of a name and another spelling that are worth search's full score."""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from indexer.arrays import Strings
from indexer.text.language import zipf
from indexer.text.words import romanise
from namenorm.channel.rules import Channel
from namenorm.channel.threads import in_chunks
from namenorm.channel.walk import nearest_phrases
from namenorm.classes.methods import DEFAULT
from namenorm.classes.proposals import Names
from namenorm.gathering.batch import Batch
from namenorm.matching.models import Models
from namenorm.matching.proposals import RAREST, log_probability

_WALKED, _MOST_WORDS = 8, 3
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


def proposed(seekers: Sequence[str], names: Sequence[str], batch: Batch, models: Models) -> set[Pair]:
    """Each seeker, with the phrases that are nearest to it by the channels, edit distance and Soundex.

    Both lists are sorted, and the names include the seekers.
    """
    pool = Names(names, np.searchsorted(np.array(names, object), seekers))
    pairs = {
        *_walked(seekers, seekers, models.speech.channel, batch),
        *_walked(
            seekers, models.pronouncer.sounds(list(map(romanise, seekers))), models.dictation_channel, batch
        ),
        *((names[a], names[b]) for a, b in DEFAULT.propose(pool, models.spelling).tolist()),
    }
    return {(a, b) for a, b in pairs if f" {a} " not in f" {b} " and f" {b} " not in f" {a} "}


def promising(pairs: Iterable[Pair], likely: Container[str], batch: Batch, models: Models) -> list[Candidate]:
    """Those that the channel finds near enough, given the spelling's rarity and any shared recording."""
    if not (listed := sorted(pairs)):
        return []
    phrases = list({phrase for pair in listed for phrase in pair})
    number_of = {phrase: number for number, phrase in enumerate(phrases)}
    names, spellings = np.array([(number_of[a], number_of[b]) for a, b in listed]).T
    texts = list(map(romanise, phrases))
    strings, channel = Strings.pack(texts), models.speech.channel
    unchanged = np.arange(len(texts))
    own, costs = (
        -in_chunks(lambda rows: channel.log_likelihoods_among(strings, *rows.T), np.column_stack(ends))
        for ends in ((unchanged, unchanged), (names, spellings))
    )
    commonness = np.array(
        [log_probability([zipf(word, batch.language) for word in one.split()]) for one in phrases]
    )
    weights = np.array([_COMMONNESS_OF_A_NAME if one in likely else _COMMONNESS for one in phrases])
    allowed = np.maximum(_MOST_LOSS, _MOST_LOSS_PER_LETTER * np.minimum(np.diff(strings.offsets), 8))
    excesses = (
        costs - (own + allowed)[names] + (weights * (np.maximum(commonness, RAREST) - RAREST))[spellings]
    )
    return [
        Candidate(*pair, cost)
        for pair, cost, excess in zip(listed, costs.tolist(), excesses.tolist(), strict=True)
        if excess <= 0
        or (excess <= _TOGETHER and not batch.recordings(pair[0]).isdisjoint(batch.recordings(pair[1])))
    ]


def _walked(seekers: Sequence[str], sources: Sequence[str], channel: Channel, batch: Batch) -> Iterator[Pair]:
    strings, graph, words = Strings.pack(sources), batch.lexicon.graph, batch.lexicon.words
    rows = in_chunks(
        lambda chunk: nearest_phrases(strings, chunk, channel, graph, _WALKED, _MOST_WORDS),
        np.flatnonzero(np.diff(strings.offsets)),
    )
    return ((seekers[first], " ".join([words[n] for n in rest if n >= 0])) for first, *rest in rows.tolist())
