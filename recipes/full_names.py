"""The recipe for `full-names`: when two words of full names are spellings of one word."""

import random
import string
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from indexer.progress import Progress
from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import phrase_of
from namenorm.channel.language_model import LanguageModel
from namenorm.channel.phonetics import consonants, consonants_of_letters, loosely, syllables
from namenorm.classes.full_names.alignment import Spellings, align
from namenorm.classes.full_names.candidates import WORD_PROPOSALS
from namenorm.classes.full_names.readings import plain_reading
from namenorm.classes.full_names.word_score import ATTESTED_ZIPF, word_features
from namenorm.classes.proposals import Names
from namenorm.forms.kinship import differ_in_sex
from namenorm.forms.parts import parse_name
from namenorm.models.forest import Forest
from namenorm.models.model import Model
from namenorm.models.pronouncer import shipped_pronouncer
from namenorm.models.scoring import Examples
from namenorm.training.channels import train_channel
from namenorm.training.link_score import LabelledClasses
from recipes.pronunciation import dictionary
from recipes.spelling import training_classes

People = Sequence[Sequence[str]]
"""The ways in which each person's name is written."""

_FOLDS = 5
_LETTERS_ORDER = 3
_LEAST_SIMILARITY = 0.3
_ANCESTRY_WEIGHT = 0.3
_KNOWN_WORDS_WEIGHT = 0.3
_KNOWN_ZIPF, _SELDOM_ZIPF = 3.0, 1.5
_SLIPS_WEIGHT = 0.5
_RANDOM_PAIRS_FOR_A_WORD = 3
_SYLLABLES_OF_A_LONG_WORD = 3
_SHORTEST_MISTYPED = 4
_THRESHOLD = 0.2
"""Chosen on the dev set, where F1 hardly moves between 0.02 and 0.4."""


class _Labelled(NamedTuple):
    spellings: Spellings
    are_same: bool
    weight: float


def build(data: Path, progress: Progress) -> Model:
    lines = (data / "classes" / "people" / "train.tsv").read_text("utf-8").splitlines()
    people = [line.split("\t") for line in lines]
    model, variants = _with_channel(people), _variants(people)
    examples = [_examples(_words_of_others(data, model, variants), model)]
    for fold in progress(range(_FOLDS), "Training held-out channels", _FOLDS):
        held_out = _with_channel([names for names in people if _fold(names) != fold])
        own = [names for names in people if _fold(names) == fold]
        examples.append(_examples(_words_of_people(own, variants, held_out), held_out))
    word_score = Forest.fit(Examples.joined(examples), trees=130, leaves=16, learning_rate=0.15)
    return Model(model.including(word=word_score).parts, {"threshold": _THRESHOLD})


def _fold(names: Sequence[str]) -> int:
    """By the sound of the surname, so that look-alikes meet in one fold."""
    surname = plain_reading(parse_name(min(names))).words[-1]
    return zlib.crc32(consonants_of_letters(surname)[:3].encode()) % _FOLDS


def _aligned_words(people: People) -> set[Spellings]:
    """Words that stand in the same place in one person's names. Those too unlike are other names."""
    alignments = (
        align(*pair)
        for names in people
        for pair in combinations(map(plain_reading, map(parse_name, names)), 2)
    )
    return {
        pair
        for alignment in alignments
        for pair in alignment.spellings
        if Levenshtein.normalized_similarity(pair.first, pair.second) >= _LEAST_SIMILARITY
    }


def _with_channel(people: People) -> Model:
    aligned = sorted(_aligned_words(people))
    pairs = {ends: 1.0 for first, second, _ in aligned for ends in ((first, second), (second, first))}
    letters = LanguageModel.train(sorted({target for _, target in pairs}), _LETTERS_ORDER)
    return Model({"channel": train_channel(pairs), "letters": letters})


def _variants(people: People) -> dict[str, set[str]]:
    """Each word with its other spellings, for anybody."""
    variants: dict[str, set[str]] = defaultdict(set)
    for first, second, _ in _aligned_words(people):
        for word in (first, second):
            variants[word] |= {first, second}
    return dict(variants)


def _words_of_people(people: People, variants: dict[str, set[str]], model: Model) -> Iterator[_Labelled]:
    """Two words are one if anybody's names pair them, or pair both with a third."""
    readings = [plain_reading(parse_name(name)) for names in people for name in names]
    aligned = _aligned_words(people)
    for is_last, place in ((False, slice(1)), (False, slice(1, -1)), (True, slice(-1, None))):
        words = {word for reading in readings for word in reading.words[place]}
        own = {pair[:2] for pair in aligned if pair.is_last == is_last and words.issuperset(pair[:2])}
        for first, second in sorted({*_proposed(words, model), *own, *_at_random(words)}):
            are_same = not variants.get(first, set()).isdisjoint(variants.get(second, ()))
            yield _Labelled(Spellings(first, second, is_last), are_same, 1.0)


def _words_of_others(data: Path, model: Model, variants: dict[str, set[str]]) -> Iterator[_Labelled]:
    """Most of those people have Russian names. Lists also have Western names, ordinary words and slips."""
    sounds, chance = dictionary(), random.Random(0)
    known = sorted(word for word in sounds if len(word) > 2 and zipf(word, DEFAULT_LANGUAGE) >= _KNOWN_ZIPF)
    heard = {word: set(map(loosely, sounds[word])) for word in known}
    names = set[str]()
    for name, is_last in (("ancestry-given", False), ("ancestry-surname", True)):
        classes = training_classes(data, name)
        names.update(*classes)
        yield from _of_classes(classes, is_last, heard, model)
    yield from _of_the_world(training_classes(data, "wikidata-name"), variants, model)
    for first, second in [*_proposed(known, model), *_at_random(known)]:
        if not (first in names and second in names) and second not in variants.get(first, ()):
            are_same = _are_said_alike(heard[first], heard[second], _SYLLABLES_OF_A_LONG_WORD)
            yield _Labelled(Spellings(first, second, chance.random() < 0.5), are_same, _KNOWN_WORDS_WEIGHT)
    lines = (data / "pairs" / "wikipedia-misspellings" / "train.tsv").read_text("utf-8").splitlines()
    slips = [
        *(tuple(map(phrase_of, line.split("\t"))) for line in lines),
        *(
            (word, _mistyped(word, chance))
            for word in known
            if word in names and len(word) >= _SHORTEST_MISTYPED
        ),
    ]
    for first, second in map(sorted, slips):
        is_a_slip = min(zipf(first, DEFAULT_LANGUAGE), zipf(second, DEFAULT_LANGUAGE)) < ATTESTED_ZIPF
        if is_a_slip and first != second and (first + second).isalpha():
            yield _Labelled(Spellings(first, second, chance.random() < 0.5), True, _SLIPS_WEIGHT)


def _of_classes(
    classes: LabelledClasses, is_last: bool, heard: dict[str, set[str]], model: Model
) -> Iterator[_Labelled]:
    """Genealogists join Johnson and Johnston. Here two known names are one only if they are said alike."""
    class_of = {name: number for number, members in enumerate(classes) for name in members}
    for first, second in _proposed(class_of, model):
        are_same, weight = class_of[first] == class_of[second], _ANCESTRY_WEIGHT
        if first in heard and second in heard:
            least_syllables = 2 if are_same else _SYLLABLES_OF_A_LONG_WORD
            are_same, weight = _are_said_alike(heard[first], heard[second], least_syllables), 1.0
        yield _Labelled(Spellings(first, second, is_last), are_same, weight)


def _of_the_world(
    classes: LabelledClasses, variants: dict[str, set[str]], model: Model
) -> Iterator[_Labelled]:
    """Names that English seldom has, such as Rajesh and Rakesh. Wikidata also keeps plain variants apart,
    so only pairs that are said differently count as two names."""
    class_of = {name: number for number, members in enumerate(classes) for name in members}
    attested = [name for name in class_of if zipf(name, DEFAULT_LANGUAGE) >= _SELDOM_ZIPF]
    chance, pronouncer = random.Random(0), shipped_pronouncer()
    for first, second in _proposed(attested, model):
        are_same = class_of[first] == class_of[second] or second in variants.get(first, ())
        if are_same or len(set(map(loosely, pronouncer.sounds([first, second])))) > 1:
            yield _Labelled(Spellings(first, second, chance.random() < 0.5), are_same, 1.0)


def _are_said_alike(first: set[str], second: set[str], least_syllables: int) -> bool:
    """With so many syllables, the vowels inside a word may differ. In Tim and Tom they are too much of it."""
    return any(
        one == other
        or (
            (one[0], consonants(one), one[-1]) == (other[0], consonants(other), other[-1])
            and syllables(one) == syllables(other) >= least_syllables
        )
        for one, other in product(first, second)
    )


def _mistyped(word: str, chance: random.Random) -> str:
    """With a letter dropped, doubled, replaced, or swapped with the next. The first is seldom wrong."""
    place = chance.randrange(1, len(word) - 1)
    letter, following = word[place], word[place + 1]
    slips = (
        following,
        letter * 2 + following,
        chance.choice(string.ascii_lowercase) + following,
        following + letter,
    )
    return word[:place] + chance.choice(slips) + word[place + 2 :]


def _proposed(words: Iterable[str], model: Model) -> list[tuple[str, str]]:
    """The pairs that the word score would be asked about."""
    listed = _comparable(words)
    pairs = ((listed[a], listed[b]) for a, b in WORD_PROPOSALS.propose(Names(listed), model).tolist())
    return [pair for pair in pairs if not differ_in_sex(*pair)]


def _at_random(words: Iterable[str]) -> list[tuple[str, str]]:
    """Words in the middle of a name are compared however unlike they are."""
    listed, chance = _comparable(words), random.Random(0)
    pairs = (sorted(chance.sample(listed, 2)) for _ in range(_RANDOM_PAIRS_FOR_A_WORD * len(listed)))
    return [(first, second) for first, second in pairs]


def _comparable(words: Iterable[str]) -> list[str]:
    return sorted(word for word in words if len(word) > 1 and word.isascii() and word.isalpha())


def _examples(labelled: Iterable[_Labelled], model: Model) -> Examples:
    spellings, truth, weights = zip(*labelled, strict=True)
    return Examples(word_features(spellings, model), np.array(truth, float), np.array(weights))
