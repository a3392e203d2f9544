"""The recipes for the transliteration models."""

from pathlib import Path

from indexer.progress import Progress
from namenorm.files.lists import read_pairs
from namenorm.models.model import Model
from namenorm.training.examples import train_on_pairs
from namenorm.transliteration.presets import PRESETS

SETS = {
    "ar-en": "wd-ar-en",
    "en-ar": "wd-ar-en",
    "en-ru": "wd-en-ru",
    "ru-en": "wd-en-ru",
    "de-en": "ru-names-de-en",
    "fr-en": "ru-names-fr-en",
    "nl-en": "ru-names-nl-en",
}
PRESET = PRESETS["compact"]._replace(pruned_above=0)
"""Small sets are pruned too, or their names could be read back out of the n-grams."""


def build(name: str, data: Path, progress: Progress) -> Model:
    return train_on_pairs(training_pairs(name, data), PRESET, progress)


def training_pairs(name: str, data: Path) -> list[tuple[str, str]]:
    pairs = read_pairs(data / "pairs" / SETS[name] / "train.tsv")
    return pairs if SETS[name].endswith(name) else [(target, source) for source, target in pairs]
