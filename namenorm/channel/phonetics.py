"""Phonetic keys, which are equal for spellings that sound alike.

A pronunciation is a string with one character for each phoneme.
"""

import re
from collections.abc import Callable, Sequence

import jellyfish
import numpy as np
from rapidfuzz.process import cpdist

from indexer.arrays import Floats

VOWELS = "ɑæəɔãîɛɚeɪioøʊu"
_NO_VOWELS = str.maketrans("", "", VOWELS)
# Voicing, the kind of hiss and the kind of nasal are what recognisers confuse most.
_BROAD_CONSONANTS = str.maketrans("bdgvðθzʃʒʤčmŋɚ", "ptkfttsssssnnr", VOWELS.replace("ɚ", "") + "hwj")
_METAPHONE_PHONEMES = str.maketrans("ABEFGHIJKLMNOPRSTUVWXYZ0", "æbɛfghɪʤklmnɔprstuvwʃjzθ")
_REDUCED = str.maketrans({"ɪ": "ə", "ɔ": "ɑ", "ɚ": "ər", "ʊ": "u"})
_DOUBLED = re.compile(r"(.)(?=\1)")


def metaphone(romanised: str) -> str:
    """The Metaphone key of a phrase, with no spaces between its words."""
    return jellyfish.metaphone(romanised).replace(" ", "")


def phonemes_of_metaphone(key: str) -> str:
    """A Metaphone key as a pronunciation, which lacks all vowels but an opening one."""
    return key.translate(_METAPHONE_PHONEMES)


def consonant_skeleton(pronunciation: str) -> str:
    """The consonants of a pronunciation, each as its broad class."""
    return pronunciation.translate(_BROAD_CONSONANTS)


def consonants_of_letters(romanised: str) -> str:
    """The consonant skeleton of a spelling, by its Metaphone key."""
    return consonant_skeleton(phonemes_of_metaphone(metaphone(romanised)))


def loosely(pronunciation: str) -> str:
    """A pronunciation without the differences that a listener hardly hears."""
    return without_doubles(pronunciation.translate(_REDUCED))


def without_doubles(sounds: str) -> str:
    return _DOUBLED.sub("", sounds)


def consonants(pronunciation: str) -> str:
    return pronunciation.translate(_NO_VOWELS)


def syllables(pronunciation: str) -> int:
    return len(pronunciation) - len(consonants(pronunciation))


def compare(measure: Callable[..., float], firsts: Sequence[str], seconds: Sequence[str]) -> Floats:
    """One of RapidFuzz's measures, pair by pair."""
    return np.asarray(cpdist(firsts, seconds, scorer=measure), np.float32)
