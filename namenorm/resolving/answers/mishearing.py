"""Whether a recogniser could have written some words for a name. An answer that fails this was invented."""

from collections.abc import Collection, Sequence

import numpy as np
from rapidfuzz.distance import Indel

from indexer.arrays import Floats
from indexer.text.words import romanise
from namenorm.forms.spoken import SpokenForms
from namenorm.models.classifier import Classifier
from namenorm.proposing.likeness import likeness
from namenorm.proposing.models import models_with

Pair = tuple[str, str]

_OF_LIKENESS = (
    "edit_similarity",
    "jaro_winkler",
    "metaphone_similarity",
    "consonant_similarity",
    "consonant_edits",
    "loose_sound_similarity",
    "loose_sound_edits",
    "any_reading_similarity",
    "any_reading_per_phoneme",
    "sound_over_chance",
    "sound_reversed",
    "shared_start",
    "shared_end",
    "worst_part",
    "name_letters",
    "added_letters",
    "lost_letters",
    "added_syllables",
    "lost_syllables",
)
"""Not the scores of the letters' channels, which have seen the pairs that this is fitted on."""


def plausibilities(pairs: Collection[Pair], language: str) -> dict[Pair, float]:
    """From even odds, for each name and the folded phrase that was written. Flake8 is said "flake eight"."""
    said = [
        (pair, (" ".join(form.words), pair[1]))
        for pair in pairs
        for forms in [SpokenForms(pair[0], language)]
        for form in (forms.literal, *forms.usual(), *forms.acronym_readings())
    ]
    if not said:
        return {}
    chances = Classifier.shipped("mishearing").probabilities(rows_of([own for _, own in said]))
    return {pair: chance for chance, (pair, _) in sorted(zip(chances.tolist(), said, strict=True))}


def rows_of(pairs: Sequence[Pair]) -> Floats:
    names, phrases = ([romanise(text).strip() or "x" for text in side] for side in zip(*pairs, strict=True))
    alike = likeness(names, np.arange(len(names)), phrases, models_with("speech"))
    spare = [list(map(_most_spare, *sides)) for sides in ((names, phrases), (phrases, names))]
    return np.column_stack([*(alike[key] for key in _OF_LIKENESS), *spare]).astype(np.float32)


def _most_spare(phrase: str, other: str) -> float:
    """How far the words at either end answer to nothing in the other, from -1 to 1."""
    words, letters = phrase.split(), other.replace(" ", "")
    whole = "".join(words)
    rests = ("".join(rest) for cut in range(1, len(words)) for rest in (words[cut:], words[:cut]))
    edits = Indel.distance(whole, letters)
    return max(
        ((edits - Indel.distance(rest, letters)) / (len(whole) - len(rest)) for rest in rests), default=-1
    )
