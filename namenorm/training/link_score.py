"""Fit a channel, the link scores and their threshold on classes that people have labelled."""

import random
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations, repeat
from typing import NamedTuple, get_args

import numpy as np
from rapidfuzz.distance import Levenshtein

from indexer.arrays import Floats, Integers
from indexer.errors import InputError
from indexer.progress import Progress, silently
from namenorm.classes.groups import Groups, Linkage, Links
from namenorm.classes.links import LinkFeatures
from namenorm.classes.merges import count_merges
from namenorm.classes.methods import DEFAULT
from namenorm.classes.proposals import Names
from namenorm.models.forest import Forest
from namenorm.models.model import Model
from namenorm.models.scoring import Examples, sigmoid
from namenorm.training.channels import WeightedPairs, train_model

LabelledClasses = Sequence[Sequence[str]]
"""Of folded names."""

_FOLDS = 3
_LEAST_CLASSES = 30
_LEAST_SIMILARITY = 0.5
_LARGEST_CLASS = 60
_THINNED_SHARES = (0.05, 0.1, 0.2, 0.5)
_THRESHOLDS = [step / 20 for step in range(3, 20)]


class _LabelledList(NamedTuple):
    """A list of names to cluster, whose classes the channel has not seen."""

    truth: Integers
    evidence: LinkFeatures
    proposed: Integers
    weight: float

    def examples(self, pairs: Integers, features: Floats) -> Examples:
        same = self.truth[pairs[:, 0]] == self.truth[pairs[:, 1]]
        return Examples(features, same.astype(float), np.full(len(pairs), self.weight))


def pairs_within(classes: LabelledClasses) -> WeightedPairs:
    """Weighted pairs of similar classmates. The weights of each name's pairs sum to at most one."""
    pairs: dict[tuple[str, str], float] = defaultdict(float)
    for members in classes:
        for source, target in permutations(members[:_LARGEST_CLASS], 2):
            if Levenshtein.normalized_similarity(source, target) >= _LEAST_SIMILARITY:
                pairs[source, target] += 1 / (min(len(members), _LARGEST_CLASS) - 1)
    return pairs


def fit_on_classes(sets: Sequence[tuple[LabelledClasses, float]], progress: Progress = silently) -> Model:
    """Train a channel on all the sets, and fit the link scores on each set apart, by its weight."""
    every_class = [members for classes, _ in sets for members in classes]
    if sum(len(members) > 1 for members in every_class) < _LEAST_CLASSES:
        raise InputError(
            f"too few classes to fit a score on; give at least {_LEAST_CLASSES} with two names or more"
        )
    trials: list[_LabelledList] = []
    for fold in progress(range(_FOLDS), "Training held-out channels", _FOLDS):
        held_out = train_model(pairs_within([members for members in every_class if _fold(members) != fold]))
        for classes, weight in sets:
            trials += _trials([members for members in classes if _fold(members) == fold], held_out, weight)

    examples = Examples.joined(
        [trial.examples(trial.proposed, trial.evidence.of_pairs(trial.proposed)) for trial in trials]
    )
    pair_score = Forest.fit(examples, trees=120, leaves=16, learning_rate=0.1)
    contexts = [
        trial.evidence.second_pass(trial.proposed, pair_score)
        for trial in progress(trials, "Fitting links", len(trials))
    ]
    examples = Examples.joined(
        [trial.examples(*context) for trial, context in zip(trials, contexts, strict=True)]
    )
    link_score = Forest.fit(examples, trees=150, leaves=16, learning_rate=0.1, prior=examples.features[:, 0])

    links = [Links(pairs, sigmoid(rows[:, 0] + link_score.log_odds(rows))) for pairs, rows in contexts]
    settings = {
        f"{linkage}_link_threshold": _best_threshold(trials, links, linkage) for linkage in get_args(Linkage)
    }
    model = train_model(pairs_within(every_class), progress)
    return Model(model.including(pair=pair_score, link=link_score).parts, settings)


def _fold(members: Sequence[str]) -> int:
    return zlib.crc32(min(members).encode()) % _FOLDS


def _trials(classes: LabelledClasses, model: Model, weight: float) -> Iterator[_LabelledList]:
    """The whole list, its halves, and thinned lists in which most names have no classmate.

    The longer and thinner a list, the more of its likenesses are chance.
    """
    chance = random.Random(0)
    shuffled = chance.sample(list(classes), len(classes))
    thinned = [
        [
            chance.sample(members, min(len(members), 3 if chance.random() < share else 1))
            for members in shuffled
        ]
        for share in _THINNED_SHARES
    ]
    parts: list[LabelledClasses] = [shuffled, shuffled[::2], shuffled[1::2], *thinned]
    for part in parts:
        class_of = {name: number for number, members in enumerate(part) for name in members}
        if names := sorted(class_of):
            truth = np.array([class_of[name] for name in names])
            yield _LabelledList(
                truth, LinkFeatures(names, model, len(names)), DEFAULT.propose(Names(names), model), weight
            )


def _best_threshold(trials: Sequence[_LabelledList], links: Sequence[Links], linkage: Linkage) -> float:
    def f1(trial: _LabelledList, found: Links, threshold: float) -> float:
        groups = Groups(len(trial.truth))
        groups.merge(found, linkage, threshold)
        return (
            trial.weight * count_merges(trial.truth.tolist(), map(groups.leader, range(len(trial.truth)))).f1
        )

    return max(_THRESHOLDS, key=lambda threshold: sum(map(f1, trials, links, repeat(threshold))))
