"""The recipe for `second-opinion`: the weights of the language model's evidence."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import logit

from indexer.arrays import Floats
from indexer.progress import Progress
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions
from namenorm.models.pronouncer import shipped_pronouncer
from namenorm.opinion.doubts import DOUBTFUL_FROM, is_doubtful, sampled
from namenorm.opinion.evidence import Question, evidence_on
from namenorm.opinion.pretrained import LANGUAGE
from namenorm.opinion.reader import Reader
from namenorm.opinion.weights import Weights
from namenorm.proposing.languages import Multilingual
from namenorm.proposing.models import models_with
from namenorm.resolving.finder import Finder
from namenorm.training.search_score import LabelledSearch
from recipes.archives import PLANTED, Plan
from recipes.forks import in_forks
from recipes.parallel_speech import held_out_names, read_corpora
from recipes.searches import FOLDS, Query, Searches
from recipes.speech import CALIBRATING_EIGHTH, WEIGHTS, eighth_of
from recipes.speech_parts import SpeechParts


class Doubt(NamedTuple):
    question: Question
    score: float
    is_right: bool
    weight: float


def build(data: Path, progress: Progress) -> Weights:
    doubts = _doubts(data, progress)
    questions, scores, truth, weights = zip(*doubts, strict=True)
    evidence = evidence_on(questions, Reader(None), progress)
    # Each confusion counts once, or a few much-spoken names would decide.
    confusions = [(question.name, phrase_of(question.written)) for question in questions]
    repeats = Counter(confusions)
    shares = np.array(weights) / [repeats[confusion] for confusion in confusions]

    def regressed(columns: Floats) -> Floats:
        def cross_entropy(fitted: Floats) -> float:
            moved = logit(scores) + columns @ fitted
            return float(np.average(np.logaddexp(0, moved) - np.array(truth) * moved, weights=shares))

        return np.asarray(minimize(cross_entropy, np.zeros(columns.shape[1]), tol=1e-9).x)

    fitted = regressed(evidence)
    # What a constant alone would add comes from how the examples were drawn, and not from the model.
    fitted[:1] -= regressed(evidence[:, :1])
    return Weights(*fitted.round(3).tolist())


def _doubts(data: Path, progress: Progress) -> list[Doubt]:
    """Of the names that neither the scores of `speech` nor these channels have seen."""
    corpora = read_corpora(data)[LANGUAGE]
    parts = SpeechParts.of(corpora, data, shipped_pronouncer())
    searches = Searches(corpora, LANGUAGE, held_out_names(data), parts.homophones, parts.pronouncer)
    unseen = {name for name in searches.names if eighth_of(name) == CALIBRATING_EIGHTH}
    models = models_with(parts.trained({word for name in unseen for word in name.split()}))

    def of_plan(plan: Plan) -> list[Doubt]:
        asked = searches.of(plan, [models] * FOLDS)
        return [
            doubt
            for query, search in asked
            if eighth_of(query.meant) == CALIBRATING_EIGHTH
            for doubt in _doubts_in(query, search)
        ]

    return [
        doubt
        for some in in_forks(of_plan, searches.archives.plans(), "Searching", progress)
        for doubt in some
    ]


def _doubts_in(query: Query, search: LabelledSearch) -> Iterator[Doubt]:
    """A planted mention is left out, since its sentence was made for another name."""
    finder = Finder(
        Multilingual(search.collection, LANGUAGE, is_named=True), Decisions(), search.models.speech
    )
    hits, spoken = finder.hits(query.phrase, DOUBTFUL_FROM), search.spoken_words()
    real = (hit for hit in hits if not hit.place.occurrence.passage.recording.startswith(PLANTED))
    for hit in sampled(hit for hit in real if is_doubtful(query.phrase, hit)):
        is_right = not spoken.isdisjoint(hit.place.occurrence.word_keys())
        yield Doubt(Question.about(query.phrase, hit), hit.score, is_right, WEIGHTS[query.kind])
