"""The recipe for `suspicion`: which words are parts of misheard names, in archives of many sizes."""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from indexer.progress import Progress
from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.passages import Passage
from namenorm.asking.suspicion import Evidence
from namenorm.models.classifier import Classifier
from namenorm.models.forest import Forest
from namenorm.models.scoring import Examples
from namenorm.resolving.answers.running_text import RunningText
from recipes.misheard_names import Corpus, corpora_in
from recipes.parallel_speech import Utterance, by_recording

_WORDS = [(300_000, 1), (40_000, 3), (8_000, 6), (300, 20)]
"""In an archive; and such archives for each recogniser."""
_OF_CORPUS = {"digests": 3.0, "engineers": 2.0, "talks": 1.0, "calls": 1.0, "earnings": 0.3}
_OF_SENTENCES, _OF_FOREIGN = 0.15, 0.05
"""Read sentences are many, come from several recognisers each, and are unlike a recording."""
_HABITUAL, _FAMOUS_ZIPF = 0.04, 4.3
"""The chance that a name which looks right is one that the recogniser always writes for another.
These corpora show few such, since those who corrected them could not see them either."""
_PLANTED, _OF_ITS_MENTIONS = 0.07, 0.7
"""Everyday words that stand for a name again and again are too few to learn from, so more are planted."""
_UNCASED_SHARE, _SHARE_OF_RIGHT = 0.15, 0.1


def build(data: Path, progress: Progress, seed: int = 0) -> Classifier:
    chance, corpora = random.Random(seed), corpora_in(data)
    parts = [
        _examples(corpus, *archive, chance)
        for corpus in progress(corpora, "Reading archives", len(corpora))
        for archive in _archives(corpus, chance)
    ]
    forest = Forest.fit(
        Examples.joined(parts),
        trees=300,
        leaves=31,
        learning_rate=0.06,
        lambda_l2=100.0,
        max_bin=63,
        seed=seed,
    )
    return Classifier(forest)


def _archives(corpus: Corpus, chance: random.Random) -> Iterator[tuple[list[Utterance], str]]:
    for voice in corpus.recognisers:
        recordings = by_recording(one for one in corpus.utterances if voice in one.heard)
        for most, archives in _WORDS if corpus.name in _OF_CORPUS else [(40_000, 1)]:
            for _ in range(archives):
                drawn = [one for own in chance.sample(recordings, len(recordings)) for one in own]
                kept = drawn[: np.cumsum([len(one.said.folded) for one in drawn]).searchsorted(most) + 1]
                is_uncased = most < _WORDS[0][0] and chance.random() < _UNCASED_SHARE
                yield [one.uncased if is_uncased else one for one in kept], voice


def _examples(corpus: Corpus, utterances: list[Utterance], voice: str, chance: random.Random) -> Examples:
    passages, labels = zip(*_labelled(corpus, utterances, voice, chance), strict=True)
    text, truth = RunningText(passages), np.concatenate(labels)
    share = np.where(truth, 1, _SHARE_OF_RIGHT)
    kept = np.flatnonzero(np.random.default_rng(chance.getrandbits(32)).random(len(truth)) < share)
    weight = _OF_CORPUS.get(
        corpus.name, _OF_SENTENCES if corpus.language == DEFAULT_LANGUAGE else _OF_FOREIGN
    )
    return Examples(Evidence(text, corpus.language).rows(kept), truth[kept], weight / share[kept])


def _labelled(
    corpus: Corpus, utterances: list[Utterance], voice: str, chance: random.Random
) -> Iterator[tuple[Passage, list[float]]]:
    """Each passage, with each word's share in a misheard name. The words of a habit count whole."""
    for recording in by_recording(utterances):
        habits = _habits(corpus, [one.heard[voice] for one in recording], chance)
        for one in recording:
            passage, misheard = (
                one.heard[voice],
                {word: 1 / len(own) for _, own in corpus.misheard(one, voice) for word in own},
            )
            pieces, labels, done = list[str](), [], 0
            for number, (word, start, stop) in enumerate(zip(*passage.words, strict=True)):
                if word in habits and chance.random() < _OF_ITS_MENTIONS:
                    pieces, done = [*pieces, passage.text[done:start], habits[word]], stop
                    labels += [1.0] * len(habits[word].split())
                else:
                    labels.append(misheard.get(number, _HABITUAL * _is_little_known(word, corpus)))
            yield replace(passage, text="".join(pieces) + passage.text[done:]), labels


def _habits(corpus: Corpus, passages: list[Passage], chance: random.Random) -> dict[str, str]:
    """Some names that recur in a recording, each with everyday words that were written for another name."""
    counts = Counter(word for one in passages for word in one.folded if _is_little_known(word, corpus))
    return {
        word: chance.choice(corpus.everyday_mishearings)
        for word, count in counts.items()
        if count > 1 and chance.random() < _PLANTED and corpus.everyday_mishearings
    }


def _is_little_known(word: str, corpus: Corpus) -> bool:
    return word in corpus.names and zipf(word, corpus.language) < _FAMOUS_ZIPF
