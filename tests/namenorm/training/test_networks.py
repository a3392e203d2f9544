"""The networks and the calibration recover functions that are known."""

import numpy as np
import pytest

from namenorm.models.calibration import Calibration
from namenorm.models.scoring import Examples, sigmoid
from namenorm.training.networks import Schedule, fit_network

SCHEDULE = Schedule(members=2, units=(32, 16), epochs=10, learning_rate=0.01, weight_decay=0.01, noise=0.0)


def drawn(log_odds_of):
    chance = np.random.default_rng(0)
    features = chance.normal(size=(20_000, 4)).astype(np.float32)
    truth = chance.random(len(features)) < sigmoid(log_odds_of(features))
    return Examples(features, truth.astype(float), np.ones(len(features)))


def interaction(features):
    return 2 * features[:, 0] * features[:, 1] - 1


def test_a_network_learns_an_interaction_and_credits_the_features_in_it():
    network = fit_network(examples := drawn(interaction), SCHEDULE)
    found, true = sigmoid(network.log_odds(examples.features)), sigmoid(interaction(examples.features))
    assert np.abs(found - true).mean() < 0.04
    row = np.ones(4, np.float32)
    moved = network.contributions(row)
    assert moved.sum() == pytest.approx(np.diff(network.log_odds(np.stack([network.mean, row])))[0], abs=0.1)
    assert min(moved[:2]) > 3 * max(abs(moved[2:]))


def test_a_network_adds_nothing_to_a_prior_that_is_right():
    examples = drawn(interaction)
    network = fit_network(examples, SCHEDULE, prior=interaction(examples.features))
    assert np.abs(network.log_odds(examples.features)).mean() < 0.2


def test_calibration_undoes_overconfidence():
    features, truth, weights = drawn(lambda features: 0.5 * 3 * features[:, 0] - 1)
    assert Calibration.fit(3.0 * features[:, 0], truth, weights) == pytest.approx((0.5, -1), abs=0.06)
