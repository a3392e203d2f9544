"""The recipe for `notes`: the forests and the network that weigh a name which a recording's notes hold."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from indexer.arrays import Floats
from indexer.progress import Progress
from indexer.text.language import DEFAULT_LANGUAGE
from namenorm.models.forest import Forest
from namenorm.models.pronouncer import shipped_pronouncer
from namenorm.models.scoring import Examples
from namenorm.proposing.models import models_with
from namenorm.resolving.notes.agreement import agreement
from namenorm.resolving.notes.weigher import Weigher
from namenorm.training.networks import Schedule, fit_network
from recipes.forks import in_forks
from recipes.noted_archives import Design, NotedArchives
from recipes.noted_examples import FOLDS, Claimed, claimed_in
from recipes.parallel_speech import names_in, read_corpora
from recipes.speech_parts import SpeechParts
from recipes.unlisted_archives import halves_of

_OF_CORPUS = {
    "earnings": 0.5,
    "digests": 1.5,
    "engineers": 1.0,
    "talks": 1.0,
    "sentences": 0.5,
    "people": 1.2,
}
"""The calls come five times over, from old recognisers. Harm to other people's names is the worst."""
_OF_NOTES = {"title": 1.5, "lines": 0.6}
"""A title gives few examples, and a clip's lines are cut from notes that count already."""
_SCHEDULE = Schedule(members=6, units=(64, 32), epochs=3, learning_rate=0.004, weight_decay=0.1, noise=0.2)
_FAINT_SPAN, _FAINT_PLACE, _SHARE_OF_FAINT = -4.5, -5.5, 0.15
"""Log-odds. Nearly all fainter places are wrong, so a sample stands for those."""
_REPEATS_POWER = 0.3
"""The places of one spelling are not independent evidence."""


def build(data: Path, progress: Progress, seed: int = 0) -> Weigher:
    return fitted(examples(data, progress, seed), seed)


def examples(data: Path, progress: Progress, seed: int) -> list[tuple[Design, Claimed]]:
    corpora = read_corpora(data)
    english, archives = corpora[DEFAULT_LANGUAGE], NotedArchives(data, corpora, seed)
    halves = halves_of({name for own in english.values() for name in names_in(own, DEFAULT_LANGUAGE)})
    parts, designs = SpeechParts.of(english, data, shipped_pronouncer()), archives.designs()
    models = list(map(models_with, in_forks(parts.trained, halves, "Training", progress)))
    found = in_forks(lambda one: claimed_in(*archives.built(one), models), designs, "Searching", progress)
    return [(design, own) for design, own in zip(designs, found, strict=True) if own]


def fitted(found: Sequence[tuple[Design, Claimed]], seed: int) -> Weigher:
    """The second weighing learns from first ones that have not seen the recording."""
    rows, truth, folds = (
        np.concatenate(column) for column in zip(*(one[:3] for _, one in found), strict=True)
    )
    weights = np.concatenate([_weights(design, one) for design, one in found])
    draws = np.random.default_rng(seed).random(len(truth))

    def sample(
        features: Floats, is_faint: NDArray[np.bool_], among: NDArray[np.bool_] | bool = True
    ) -> Examples:
        share = np.where(is_faint & (truth == 0), _SHARE_OF_FAINT, 1)
        kept = (draws < share) & among
        return Examples(features[kept], truth[kept], (weights / share / weights[truth > 0].mean())[kept])

    is_faint, first = rows[:, 0] < _FAINT_SPAN, np.zeros(len(truth))
    for fold in range(FOLDS):
        first[folds == fold] = _fit(sample(rows, is_faint, folds != fold), seed, 150, 0.12).log_odds(
            rows[folds == fold]
        )
    each = np.split(first, np.cumsum([len(one.truth) for _, one in found])[:-1])
    agreed = np.vstack([agreement(one.layout, own) for (_, one), own in zip(found, each, strict=True)])
    informed = sample(np.hstack([rows, agreed]), first < _FAINT_PLACE)
    return Weigher(
        _fit(sample(rows, is_faint), seed, 150, 0.12),
        _fit(informed, seed, 400, 0.05),
        fit_network(informed, _SCHEDULE, seed=seed),
    )


def _weights(design: Design, claimed: Claimed) -> Floats:
    _, pair, repeats = np.unique(
        np.array(claimed.layout[:2]), axis=1, return_inverse=True, return_counts=True
    )
    own = _OF_CORPUS[design.corpus] * _OF_NOTES.get(design.notes, 1)
    return np.asarray(own / repeats[pair.ravel()] ** _REPEATS_POWER)


def _fit(examples: Examples, seed: int, trees: int, learning_rate: float) -> Forest:
    return Forest.fit(
        examples,
        trees=trees,
        leaves=31,
        learning_rate=learning_rate,
        feature_fraction=0.25,
        lambda_l2=30.0,
        max_bin=63,
        seed=seed,
    )
