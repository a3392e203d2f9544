"""The recipe for `spelling`: written variants of names, in one script and across scripts."""

from pathlib import Path

from indexer.progress import Progress
from indexer.text.words import phrase_of
from namenorm.models.model import Model
from namenorm.training.link_score import LabelledClasses, fit_on_classes
from recipes.scripts import fit_script_score

_WEIGHTS = {"ancestry-surname": 1.0, "ancestry-given": 0.3, "wikidata-name": 0.1}
"""Wikidata's classes are noisy, and keep many plain variants apart."""


def training_classes(data: Path, name: str) -> LabelledClasses:
    lines = (data / "classes" / name / "train.tsv").read_text("utf-8").splitlines()
    return [sorted(set(map(phrase_of, line.split("\t"))) - {""}) for line in lines]


def build(data: Path, progress: Progress) -> Model:
    weighted = [(training_classes(data, name), weight) for name, weight in _WEIGHTS.items()]
    model = fit_on_classes(weighted, progress)
    return model.including(script_score=fit_script_score(model.channel, data, progress))
