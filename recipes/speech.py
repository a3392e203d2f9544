"""The recipe for `speech`: channels of recogniser errors, trigger words, and the scores of search."""

import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from indexer.progress import Progress
from indexer.text.language import DEFAULT_LANGUAGE
from namenorm.channel.rules import Channel
from namenorm.models.model import Model, load_model
from namenorm.models.network import Network
from namenorm.models.scoring import Examples
from namenorm.proposing.models import Models
from namenorm.training.search_score import fetched_examples, fit_scores, fit_span_score, span_examples
from recipes.archives import Plan
from recipes.forks import in_forks
from recipes.parallel_speech import Corpora, held_out_names, read_corpora
from recipes.pronunciation import dictionary, train_pronouncer
from recipes.searches import FOLDS, RECOGNISED_SHARE, Query, Searches, fold_of
from recipes.speech_parts import SpeechParts, coarsened

CALIBRATING_EIGHTH, _SPAN_EIGHTHS = 0, (1, 2, 3)
"""The names are dealt into eighths. The span score has sixty examples for each search, and needs few."""
WEIGHTS = {
    "misheard": 1.5,
    "recognised": 1 / RECOGNISED_SHARE,
    "absent": 1.25,
    "namesake": 4.0,
    "inflection": 1.0,
    "look-alike": 1.0,
    "homophone": 1.0,
    "rare spelling": 4.0,
    "recurring": 2.0,
}
"""How often users are taken to ask each kind of query, against how often it is drawn."""
WEIGHTS_BEYOND_ENGLISH = {kind: weight / 2 for kind, weight in WEIGHTS.items()} | {"absent": 1.5}
"""Those languages have little text, so most of their names are spoken, and few are left to ask as absent."""


class Searched(NamedTuple):
    language: str
    query: Query
    spellings: Examples
    mentions: Examples


def build(data: Path, progress: Progress) -> Model:
    return with_scores(*searched(data, progress))


def searched(data: Path, progress: Progress) -> tuple[Model, Network, list[Searched]]:
    """The model less its scores, the span score, and what that fetches in every training search."""
    corpora = read_corpora(data)
    parts = SpeechParts.of(corpora[DEFAULT_LANGUAGE], data, train_pronouncer(dictionary(), progress))
    searches = searches_in(corpora, parts, data)
    plans = [plan for own in searches.values() for plan in own.archives.plans()]
    whole, *partial = in_forks(parts.trained, [set(), *folds_of(searches)], "Training channels", progress)
    held_out = [Models(model, load_model("spelling"), parts.pronouncer) for model in partial]

    def proposed(plan: Plan) -> list[Examples]:
        return [
            _weighted(span_examples(search), 1 / RECOGNISED_SHARE if query.kind == "recognised" else 1.0)
            for query, search in searches[plan.language].of(plan, held_out)
            if eighth_of(query.meant) in _SPAN_EIGHTHS
        ]

    def fetched(plan: Plan) -> list[Searched]:
        return [
            Searched(plan.language, query, *fetched_examples(search, span_score))
            for query, search in searches[plan.language].of(plan, held_out)
        ]

    spans = in_forks(proposed, plans, "Proposing spans", progress)
    span_score = fit_span_score(Examples.joined([examples for some in spans for examples in some]))
    found = in_forks(fetched, plans, "Fetching mentions", progress)
    coarse = {name: coarsened(part) for name, part in whole.parts.items() if isinstance(part, Channel)}
    return whole.including(**coarse), span_score, [one for some in found for one in some]


def searches_in(corpora: dict[str, Corpora], parts: SpeechParts, data: Path) -> dict[str, Searches]:
    """By language."""
    unasked = held_out_names(data)
    return {
        language: Searches(own, language, unasked, parts.homophones, parts.pronouncer)
        for language, own in corpora.items()
    }


def folds_of(searches: dict[str, Searches]) -> list[set[str]]:
    """The words of each fold's English names."""
    names = searches[DEFAULT_LANGUAGE].names
    return [
        {word for name in names if fold_of(name) == fold for word in name.split()} for fold in range(FOLDS)
    ]


def with_scores(model: Model, span_score: Network, searches: Sequence[Searched]) -> Model:
    spellings: list[Examples] = []
    mentions: list[Examples] = []
    held_out: list[Examples] = []
    for search in searches:
        weights = WEIGHTS if search.language == DEFAULT_LANGUAGE else WEIGHTS_BEYOND_ENGLISH
        weight, calibrates = weights[search.query.kind], eighth_of(search.query.meant) == CALIBRATING_EIGHTH
        spellings += [_weighted(search.spellings, weight)] * (not calibrates)
        (held_out if calibrates else mentions).append(_weighted(search.mentions, weight))
    scores = fit_scores(span_score, *map(Examples.joined, (spellings, mentions, held_out)))
    parts = {"span_score": scores.span, "spelling_score": scores.spelling, "mention_score": scores.mention}
    return Model(model.parts | parts, {"calibration": list(scores.calibration)})


def eighth_of(name: str) -> int:
    return zlib.crc32(name.encode()) % 8


def _weighted(examples: Examples, weight: float) -> Examples:
    return examples._replace(weights=examples.weights * weight)
