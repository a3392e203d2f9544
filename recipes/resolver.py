"""The recipe for `resolver`: the network and the forests that weigh a claim among its rivals."""

from collections.abc import Sequence
from pathlib import Path

from indexer.progress import Progress
from namenorm.models.forest import Forest
from namenorm.resolving.evidence import COLUMNS
from namenorm.resolving.resolver import NETWORK_COLUMNS, Resolver, prior_of
from namenorm.training.networks import Schedule, fit_network
from recipes.claim_examples import ExampleMaker, Search
from recipes.forks import in_forks
from recipes.weighting import examples_of

_SCHEDULE = Schedule(members=6, units=(96, 32), epochs=5, learning_rate=0.004, weight_decay=0.1, noise=0.2)
_RISING = "log_odds spelling_chance closeness completes_listed_name name_bond_before name_bond_after"
_FALLING = (
    "is_listed listed_words inside_listed_name is_kin listed_rival_lead listed_rival_lead_by_count"
    " steady_rival_lead steady_rival_lead_by_count"
)
"""The evidence that can only speak for the name, and that which can only speak against it."""


def build(data: Path, progress: Progress, seed: int = 0) -> Resolver:
    maker = ExampleMaker(data, progress)
    searches = in_forks(maker.searches, maker.jobs(seed), "Searching", progress)
    return fitted([one for some in searches for one in some], seed)


def fitted(searches: Sequence[Search], seed: int) -> Resolver:
    spoken, misspelt = examples_of(searches, seed)
    prior = prior_of(spoken.features)
    slopes = [(column in _RISING.split()) - (column in _FALLING.split()) for column in COLUMNS]
    return Resolver(
        fit_network(spoken._replace(features=spoken.features[:, NETWORK_COLUMNS]), _SCHEDULE, prior, seed),
        Forest.fit(
            spoken,
            trees=300,
            leaves=31,
            learning_rate=0.08,
            prior=prior,
            monotone_constraints=slopes,
            feature_fraction=0.2,
            lambda_l2=30.0,
            max_bin=63,
            seed=seed,
        ),
        Forest.fit(
            misspelt,
            trees=100,
            leaves=15,
            learning_rate=0.06,
            feature_fraction=0.6,
            lambda_l2=30.0,
            seed=seed,
        ),
    )
