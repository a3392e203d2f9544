"""The recipe for `linker`: the forests and networks that weigh an archive's links when there is no list."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from indexer.arrays import Floats
from indexer.progress import Progress
from namenorm.models.blend import Blend
from namenorm.models.forest import Forest
from namenorm.models.scoring import Examples
from namenorm.resolving.linker import Linker
from namenorm.training.networks import Schedule, fit_network
from recipes.forks import in_forks
from recipes.link_examples import Found, found_links, proposed_links
from recipes.unlisted_archives import UnlistedArchives

_REAL = {
    "digests": 6,
    "engineers": 2,
    "talks": 1.5,
    "earnings": 0.7,
    "lectures": 1,
    "sentences": 2,
    "foreign": 1,
}
_PLANTED = {"crowd": 0.7, "cast": 0.5, "well-heard cast": 0.7}
_SOWN = {"forms": 2, "habits": 1.5, "unlearned": 0.8, "relatives": 0.3, "namesakes": 2.5}
WEIGHTS: dict[str, float] = {**_REAL, **_PLANTED, **_SOWN}
"""Of each setting's examples. The earnings calls come four times over, from recognisers that are now old."""
_SCHEDULE = Schedule(members=6, units=(48, 24), epochs=5, learning_rate=0.004, weight_decay=0.5, noise=0.4)
_MADE_UP = 0.12
"""Their share in the question of which spelling is right. They make an unknown one wrong too often."""
_HARM = 10
"""How much more a pair of right names counts in the question of whether to change one."""
_NO_MISTAKES = "forms"
"""Hizbullah is one name with Hezbollah, and yet no mistake."""


def build(data: Path, progress: Progress, seed: int = 0) -> Linker:
    archives = UnlistedArchives(data, progress, seed)
    designs = archives.designs()
    proposed = in_forks(lambda design: proposed_links(archives, design), designs, "Proposing", progress)
    prior = _fit(
        Examples.joined([
            examples._replace(weights=examples.weights * WEIGHTS[design.setting])
            for design, examples in zip(designs, proposed, strict=True)
            if examples
        ]),
        seed, trees=200, learning_rate=0.1,
    )  # fmt: skip
    found = in_forks(lambda design: found_links(archives, design, prior), designs, "Searching", progress)
    return fitted(prior, list(filter(None, found)), seed)


def fitted(prior: Forest, found: Sequence[Found], seed: int) -> Linker:
    rows, facts = np.vstack([one.rows for one in found]), np.vstack([one.facts for one in found])
    same, mend, spelling_is_right, name_occurs, places = np.vstack([one.truths for one in found]).T
    settings = [one.setting for one in found for _ in one.rows]
    weights = np.array([WEIGHTS[setting] for setting in settings], float)
    realism = np.array([1.0 if setting in _REAL else _MADE_UP for setting in settings])
    of_one_name = (same > 0) & (name_occurs > 0)

    def if_same(features: Floats, truth: Floats) -> Examples:
        return Examples(features[of_one_name], truth[of_one_name], (weights * same * realism)[of_one_name])

    mistakes, stakes = mend * np.not_equal(settings, _NO_MISTAKES), weights * np.sqrt(places)
    stakes *= np.where(np.equal(settings, "namesakes"), _HARM, 1)
    return Linker(
        prior,
        _blend(Examples(rows, same, weights), seed, trees=400),
        _blend(if_same(rows, mend / np.maximum(same, 1e-9)), seed, trees=300, leaves=15),
        _blend(if_same(rows, spelling_is_right), seed, trees=300, leaves=15),
        _blend(Examples(rows, mistakes, stakes * weights.mean() / stakes.mean()), seed, trees=400),
        _fit(if_same(facts, spelling_is_right), seed, trees=100, leaves=7, learning_rate=0.1),
    )


def _blend(examples: Examples, seed: int, *, trees: int, leaves: int = 31) -> Blend:
    return Blend(
        _fit(examples, seed, trees=trees, leaves=leaves), fit_network(examples, _SCHEDULE, seed=seed)
    )


def _fit(
    examples: Examples, seed: int, *, trees: int, leaves: int = 31, learning_rate: float = 0.06
) -> Forest:
    return Forest.fit(
        examples,
        trees=trees,
        leaves=leaves,
        learning_rate=learning_rate,
        feature_fraction=0.25,
        bagging_fraction=0.5,
        bagging_freq=1,
        lambda_l2=30.0,
        max_bin=63,
        seed=seed,
    )
