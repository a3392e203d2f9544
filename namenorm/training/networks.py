"""Fit an ensemble of small networks by AdamW, on the cross-entropy of weighted examples."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats, Integers
from namenorm.models.network import Network
from namenorm.models.scoring import Examples, sigmoid

_BATCH = 256
_WARM_UP_STEPS = 100
_CLIPPED_SHARE = 0.001


class Schedule(NamedTuple):
    members: int
    units: tuple[int, int]
    epochs: int
    learning_rate: float
    weight_decay: float
    noise: float
    """The standard deviation of what is added to each standardised feature, which keeps the fit smooth."""


def fit_network(
    examples: Examples, schedule: Schedule, prior: Floats | None = None, seed: int = 0
) -> Network:
    """Fit log-odds, on top of `prior` if it is given."""
    chance = np.random.default_rng(seed)
    network = _untrained(examples.features, schedule, chance)
    inputs = network.standardised(examples.features)
    truth, weights, offsets = (
        np.asarray(column, np.float32)[:, None]
        for column in (
            examples.truth,
            examples.weights / examples.weights.mean(),
            np.zeros(len(inputs)) if prior is None else prior,
        )
    )
    parameters = list(network[4:])
    means, squares = ([np.zeros_like(one) for one in parameters] for _ in range(2))
    steps = schedule.epochs * (len(inputs) // _BATCH)
    for step, rows in enumerate(_batches(len(inputs), schedule, chance), 1):
        noisy = inputs[rows] + schedule.noise * chance.standard_normal(
            (*rows.shape, inputs.shape[1]), np.float32
        )
        first, second, log_odds = network.activations(noisy)
        errors = (sigmoid((log_odds + offsets[rows]).clip(-30, 30)) - truth[rows]) * weights[rows] / _BATCH
        rate = schedule.learning_rate * min(step / _WARM_UP_STEPS, 1 - step / (steps + 1))
        for number, slope in enumerate(_gradients(network, [noisy, first, second], errors)):
            means[number] += 0.1 * (slope - means[number])
            squares[number] += 0.01 * (slope**2 - squares[number])
            decay = schedule.weight_decay * parameters[number] if number % 2 == 0 else 0.0
            parameters[number] -= rate * (means[number] / (np.sqrt(squares[number]) + 1e-7) + decay)
    return network


def _untrained(features: Floats, schedule: Schedule, chance: np.random.Generator) -> Network:
    low, high = np.quantile(features, [_CLIPPED_SHARE, 1 - _CLIPPED_SHARE], axis=0)
    clipped = features.clip(low, high)
    arrays = [low, high, clipped.mean(axis=0), clipped.std(axis=0) + 1e-3]
    for fan_in, fan_out in pairwise([features.shape[1], *schedule.units, 1]):
        arrays.append(chance.normal(0, (0.5 / fan_in) ** 0.5, (schedule.members, fan_in, fan_out)))
        arrays.append(np.zeros((schedule.members, 1, fan_out)))
    return Network(*(array.astype(np.float32) for array in arrays))


def _batches(size: int, schedule: Schedule, chance: np.random.Generator) -> Iterator[Integers]:
    """A row of example numbers for each member, which goes through them in an order of its own."""
    for _ in range(schedule.epochs):
        orders = np.stack([chance.permutation(size) for _ in range(schedule.members)])
        yield from (orders[:, start : start + _BATCH] for start in range(0, size - _BATCH + 1, _BATCH))


def _gradients(network: Network, layers: list[Floats], errors: Floats) -> list[Floats]:
    """By back-propagation, in the order of the network's weights and biases. `layers` are their inputs."""
    gradients: list[Floats] = []
    for inputs, weights in zip(
        layers[::-1], (network.output_weights, network.second_weights, None), strict=True
    ):
        gradients[:0] = inputs.swapaxes(1, 2) @ errors, errors.sum(axis=1, keepdims=True)
        if weights is not None:
            errors = errors @ weights.swapaxes(1, 2) * (inputs > 0)
    return gradients
