"""What all the fitted scores share: their examples, and the step from log-odds to probabilities."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from indexer.arrays import Floats


def sigmoid(log_odds: Floats | float) -> Floats:
    """From log-odds to probabilities."""
    return np.asarray(1 / (1 + np.exp(-log_odds)))


def log_odds_of(probability: float) -> float:
    """Finite even for 0 and 1, to which a score of four places may be rounded."""
    return math.log((probability + 1e-4) / (1 - probability + 1e-4))


class Examples(NamedTuple):
    features: Floats
    truth: Floats
    """Between 0 and 1."""
    weights: Floats

    @classmethod
    def none(cls, width: int) -> Self:
        return cls(np.zeros((0, width), np.float32), np.zeros(0), np.zeros(0))

    @classmethod
    def joined(cls, parts: Sequence["Examples"]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))
