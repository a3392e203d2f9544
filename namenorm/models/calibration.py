"""Platt scaling: a line through log-odds, fitted on held-out examples so that scores are probabilities."""

from typing import NamedTuple, Self

import numpy as np

from indexer.arrays import Floats
from namenorm.models.scoring import sigmoid


class Calibration(NamedTuple):
    slope: float
    intercept: float

    @classmethod
    def fit(cls, log_odds: Floats, truth: Floats, weights: Floats) -> Self:
        from scipy.optimize import minimize

        def cross_entropy(line: Floats) -> float:
            moved = line[0] * log_odds + line[1]
            return float(np.average(np.logaddexp(0, moved) - truth * moved, weights=weights))

        return cls(*minimize(cross_entropy, [1.0, 0.0], tol=1e-9).x.round(3).tolist())

    def probabilities(self, log_odds: Floats) -> Floats:
        return sigmoid(self.slope * log_odds + self.intercept)
