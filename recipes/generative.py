"""The recipes for the two channels that only Raghavan and Allan's generative methods use."""

from pathlib import Path

from indexer.progress import Progress
from indexer.text.language import DEFAULT_LANGUAGE
from indexer.text.words import phrase_of
from namenorm.files.lists import read_pairs
from namenorm.models.model import Model
from namenorm.training.channels import train_model
from namenorm.training.link_score import pairs_within
from recipes import spelling
from recipes.parallel_speech import read_corpora
from recipes.speech_parts import errors_in


def misspellings(data: Path, progress: Progress) -> Model:
    return train_model(_misspelled(data), progress)


def combined(data: Path, progress: Progress) -> Model:
    aligned = dict.fromkeys(errors_in(read_corpora(data)[DEFAULT_LANGUAGE]["earnings"]), 1.0)
    listed = pairs_within(spelling.training_classes(data, "ancestry-surname"))
    return train_model({**aligned, **listed, **_misspelled(data)}, progress)


def _misspelled(data: Path) -> dict[tuple[str, str], float]:
    pairs = read_pairs(data / "pairs" / "wikipedia-misspellings" / "train.tsv")
    return {(phrase_of(a), phrase_of(b)): 1.0 for pair in pairs for a, b in (pair, pair[::-1])}
