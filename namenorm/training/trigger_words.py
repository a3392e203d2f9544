"""Fit the trigger words on text that people wrote, where a capital in mid-sentence marks a name."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from indexer.arrays import Floats, Integers
from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.passages import Passage
from namenorm.models.scoring import sigmoid
from namenorm.models.trigger_words import (
    REACH,
    SLOTS,
    TriggerWords,
    capital_slot,
    context_slots,
    has_capital_slot,
)

_COMMONEST_NAME_ZIPF = 5.0
_L2 = 3.0
_WEIGHT_STEP = 1 / 16


class TriggerExamples:
    """Each word in mid-sentence, with its context and whether it is a name."""

    def __init__(self, passages: Sequence[Passage], known_names: Iterable[str]) -> None:
        self._capitals = _capitals(passages, known_names)
        word_class = cache(TriggerWords(np.zeros(0), self._capitals).word_class)
        slots, self._words, is_name = [], [], []
        for passage in passages:
            classes = list(map(word_class, passage.folded))
            for number, word, is_capitalised in _in_mid_sentence(passage):
                slots.append(
                    context_slots(
                        classes[max(number - REACH, 0) : number], classes[number + 1 : number + 1 + REACH]
                    )
                )
                is_name.append(is_capitalised and zipf(word, DEFAULT_LANGUAGE) < _COMMONEST_NAME_ZIPF)
                self._words.append(word)
        self._slots, self._is_name = np.array(slots, np.int32), np.array(is_name)

    def fitted(self, left_out: set[str]) -> TriggerWords:
        kept = np.array([word not in left_out for word in self._words])
        weights = _logistic_regression(self._slots[kept], self._is_name[kept])
        return TriggerWords(
            ((weights / _WEIGHT_STEP).round() * _WEIGHT_STEP).astype(np.float32), self._capitals
        )


def _in_mid_sentence(passage: Passage) -> Iterator[tuple[int, str, bool]]:
    text, (words, starts, _) = passage.running_text, passage.words
    for number, (word, start) in enumerate(zip(words, starts, strict=True)):
        if number and text[max(start - 2, 0)] not in ".?!":
            yield number, word, text[start].isupper()


def _capitals(passages: Sequence[Passage], known_names: Iterable[str]) -> Floats:
    """Smoothed log-odds of a capital. Being in a list of names counts as one sighting with a capital."""
    sightings = [(word, capital) for passage in passages for _, word, capital in _in_mid_sentence(passage)]
    counts = np.zeros((2, SLOTS))
    for word, is_capitalised in [*sightings, *((name, True) for name in known_names)]:
        if has_capital_slot(word):
            counts[int(is_capitalised), capital_slot(word)] += 1
    odds: Floats = np.log((counts[1] + 0.4) / (counts[0] + 0.4)).clip(-3, 3)
    return ((odds * 4).round() / 4).astype(np.float32)


def _logistic_regression(slots: Integers, truth: NDArray[np.bool_]) -> Floats:
    """With the base rate as a fixed intercept."""
    from scipy.optimize import minimize
    from scipy.sparse import csr_array

    rows = np.arange(0, slots.size + 1, slots.shape[1])
    features = csr_array((np.ones(slots.size), slots.ravel(), rows), (len(slots), SLOTS))
    intercept = np.log(truth.sum() / (~truth).sum())
    scale = (1 + 0.02 * features.sum(axis=0)) ** -0.5  # common n-grams would otherwise slow the descent

    def loss(scaled: Floats) -> tuple[float, Floats]:
        weights = scaled * scale
        log_odds = features @ weights + intercept
        total = (np.logaddexp(0, log_odds) - truth * log_odds).sum() + _L2 / 2 * (weights**2).sum()
        return total, (features.T @ (sigmoid(log_odds) - truth) + _L2 * weights) * scale

    found = minimize(loss, np.zeros(SLOTS), jac=True, method="L-BFGS-B", options={"maxiter": 40})
    return np.asarray(found.x * scale)
