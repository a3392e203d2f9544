"""Propose a word's transliterations, and describe each by a model's features."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats, Integers, Strings, offsets_of
from namenorm.channel.decoder import FIRST_SYMBOL, Search, decode
from namenorm.channel.language_model import IMPOSSIBLE, LanguageModel
from namenorm.channel.rules import Options
from namenorm.models.model import Model

_DEAREST_UNIT = 8.0
_LEAST_RULE_PROBABILITY = 5e-4


class Candidates(NamedTuple):
    """Those of source `n` are `first[n] : first[n + 1]`."""

    strings: list[str]
    first: Integers
    features: dict[str, Floats]


def candidates(
    sources: Sequence[str], model: Model, count: int, allowed: LanguageModel | None = None
) -> Candidates:
    """Decode each source, and compute the candidates' features. With `allowed`, only its words come out."""
    proposer, parts = model.settings.get("proposer", "rules"), model.parts
    search = _search(model, count, allowed is not None)
    strings: list[str] = []
    sizes = []
    scores: list[Floats] = [np.zeros(0)]
    option_costs: list[Floats] = [np.zeros(0)]
    paths: list[Integers] = [np.zeros(0, np.int64)]
    for source in sources:
        if proposer == "rules":
            options = model.channel.options(source, _LEAST_RULE_PROBABILITY)
            found = decode(options, search, count, allowed or model.letters)
        else:
            options, unit = _unit_options(source, model, _DEAREST_UNIT + 4 * (allowed is not None))
            joint = (parts["joint"], unit) if "joint" in parts else None
            found = decode(options, search, count, allowed or model.letters, joint)
            option_costs.append(options.cost[found.paths].sum(axis=1))
            paths.append(unit[found.paths].ravel())
        strings += found.strings
        sizes.append(len(found.strings))
        scores.append(found.scores)

    owners = np.repeat(np.arange(len(sources)), sizes)
    lengths = np.array(list(map(len, sources)), np.int64)[owners]
    features = _CandidateFeatures(
        model,
        sources,
        owners,
        strings,
        Strings(np.concatenate(paths).astype(np.int32) + FIRST_SYMBOL, offsets_of(lengths)),
    )
    given = {"search": np.concatenate(scores), "context": -np.concatenate(option_costs)}
    names = model.settings.get("weights", ["search"])
    return Candidates(
        strings,
        offsets_of(sizes),
        {name: given[name] if name in given else features.feature(name) for name in names},
    )


def _search(model: Model, count: int, is_confined: bool) -> Search:
    width, margin = (4 * count, 14.0) if is_confined else (count, 9.0)
    has_context, has_joint = "context" in model.settings.get("weights", ()), "joint" in model.parts
    if model.settings.get("proposer", "rules") == "rules":
        uses_letters = "letters" in model.settings.get("weights", ()) and not is_confined
        options_weight, units_weight, letters_weight = 1.0, 0.0, 0.5 * uses_letters
    else:
        options_weight = 0.5 if has_context and has_joint else float(not has_joint)
        units_weight, letters_weight = 1.0 - options_weight, 0.0
    sums_paths = model.settings.get("sums_paths", True)
    return Search(
        width,
        margin,
        options_weight,
        units_weight,
        1.0 if is_confined else letters_weight,
        2 * letters_weight,
        sums_paths,
    )


def _unit_options(source: str, model: Model, dearest: float) -> tuple[Options, Integers]:
    options, unit = model.parts["context"].options(model.parts["units"], [source], dearest)
    if model.settings["proposer"] == "units":
        return options, unit
    kept = options.first[:-1]
    written = options.written[kept]
    if model.settings["proposer"] == "copy":
        written[:, 0], written[:, 1:] = list(map(ord, source)), 0
    return Options(np.arange(len(source) + 1), options.consumed[kept], options.cost[kept], written), unit[
        kept
    ]


class _CandidateFeatures:
    """Computes the features of decoded candidates, on demand."""

    def __init__(
        self, model: Model, sources: Sequence[str], owners: Integers, strings: list[str], paths: Strings
    ) -> None:
        self._parts, self._owners, self._paths = model.parts, owners, paths
        self._targets, self._both = Strings.pack(strings), Strings.pack([*strings, *sources])

    def feature(self, name: str) -> Floats:
        values: Floats
        match name:
            case "joint" | "states":
                values = self._parts[name].log_probabilities(self._paths)
            case "backward":
                codes, offsets = self._paths
                values = self._parts[name].log_probabilities(
                    Strings(codes[::-1].copy(), len(codes) - offsets[::-1])
                )[::-1]
            case "reverse":
                numbers = np.arange(len(self._owners))
                values = self._parts[name].log_likelihoods_among(
                    self._both, numbers, self._owners + len(numbers)
                )
            case "letters":
                values = self._parts[name].log_probabilities(self._targets)
            case "word":
                values = (self._parts["words"].log_probabilities(self._targets) > -IMPOSSIBLE).astype(float)
            case _:
                values = np.diff(self._targets.offsets).astype(float)
        return values
