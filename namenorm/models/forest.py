"""Boosted decision trees: fitted by LightGBM, then kept and run as plain arrays."""

from typing import Any, NamedTuple, Self

import numpy as np

from indexer.arrays import Floats, Integers
from indexer.errors import InputError
from namenorm.channel.kernels import kernel
from namenorm.models.scoring import Examples


class Forest(NamedTuple):
    """An inner node sends a row to `left` if its feature is at most the threshold, else to the next node."""

    roots: Integers
    feature: Integers
    """-1 at a leaf."""
    threshold: Floats
    left: Integers
    value: Floats

    @classmethod
    def fit(
        cls,
        examples: Examples,
        *,
        trees: int,
        leaves: int,
        learning_rate: float = 0.05,
        prior: Floats | None = None,
        **others: Any,
    ) -> Self:
        """Fit log-odds, on top of `prior` if given. `others` are settings of LightGBM's."""
        try:
            import lightgbm
        except OSError as error:
            raise InputError(
                f"LightGBM does not load ({error}); install OpenMP: libgomp1 or libomp"
            ) from error
        settings = {
            "objective": "cross_entropy",
            "learning_rate": learning_rate,
            "num_leaves": leaves,
            "min_data_in_leaf": min(40, 1 + len(examples.truth) // 50),
            "min_sum_hessian_in_leaf": 0.5,
            "lambda_l2": 10.0,
            "max_delta_step": 4.0,
            "feature_fraction": 0.5,
            "max_bin": 127,
            "use_missing": False,
            "deterministic": True,
            "force_row_wise": True,
            "num_threads": 2,
            "verbosity": -1,
            **others,
        }
        data = lightgbm.Dataset(examples.features, examples.truth, weight=examples.weights, init_score=prior)
        fitted = lightgbm.train(settings, data, trees).dump_model()
        return cls._of_trees([tree["tree_structure"] for tree in fitted["tree_info"]])

    @classmethod
    def _of_trees(cls, trees: list[dict[str, Any]]) -> Self:
        nodes = list(trees)
        rows = []
        for node in nodes:  # grows as children are queued
            if "split_feature" in node:
                rows.append((node["split_feature"], node["threshold"], len(nodes), node["internal_value"]))
                nodes += [node["left_child"], node["right_child"]]
            else:
                rows.append((-1, 0.0, 0, node["leaf_value"]))
        feature, threshold, left, value = np.array(rows).T.copy()
        return cls(np.arange(len(trees)), feature.astype(np.int32), threshold, left.astype(np.int32), value)

    def log_odds(self, features: Floats) -> Floats:
        return _log_odds(*self, np.ascontiguousarray(features, np.float32))


@kernel
def _log_odds(
    roots: Integers, feature: Integers, threshold: Floats, left: Integers, value: Floats, rows: Floats
) -> Floats:
    totals = np.zeros(len(rows))
    for block in range(0, len(rows), 256):  # a block of rows stays in the cache from tree to tree
        for root in roots:
            for row in range(block, min(block + 256, len(rows))):
                node = root
                while feature[node] >= 0:
                    node = left[node] + (rows[row, feature[node]] > threshold[node])
                totals[row] += value[node]
    return totals
