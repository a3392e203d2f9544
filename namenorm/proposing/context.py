"""The features of one occurrence by itself: its capitals and punctuation, and the words around it."""

import math
import re

from indexer.text.language import EVERYDAY_ZIPF, zipf
from namenorm.models.trigger_words import TriggerWords
from namenorm.proposing.occurrences import Occurrence, Searchable

_UNKNOWN = 0.5
_SENTENCE_END = re.compile(r"[.!?]")
_PAUSE = re.compile(r"[.!?,;:]")
_JOINERS = ("'", "’", "-")
_TRIGGERS = ("trigger_before", "trigger_after", "triggers")


def context_of(occurrence: Occurrence, collection: Searchable, triggers: TriggerWords) -> dict[str, float]:
    return _writing(occurrence, collection.language) | _setting(occurrence, collection, triggers)


def _writing(occurrence: Occurrence, language: str) -> dict[str, float]:
    passage, first, last = occurrence
    text, (words, starts, _) = passage.running_text, passage.words

    def gap_before(word: int) -> str:
        return occurrence.gap(word - first)

    def capital(word: int) -> float:
        if not (passage.is_cased and 0 <= word < len(starts)):
            return _UNKNOWN
        letter = text[starts[word]]
        if letter.islower():
            return 0.0
        proves_nothing = word == 0 or words[word] == "i" or _SENTENCE_END.search(gap_before(word))
        return _UNKNOWN if proves_nothing or not letter.isupper() else 1.0

    def commonness(word: int) -> float:
        return zipf(words[word], language) if 0 <= word < len(words) else 6.0

    def pause(gap: str) -> float:
        return bool(_PAUSE.search(gap)) if passage.is_cased else _UNKNOWN

    before, after = gap_before(first), gap_before(last + 1)
    possessive = after in _JOINERS and words[last + 1 : last + 2] == ["s"]
    return {
        "capitalised": sum(map(capital, range(first, last + 1))) / (last + 1 - first),
        "last_capitalised": capital(last),
        "opens_sentence": bool(_SENTENCE_END.search(before)),
        "broken_by_punctuation": any(_PAUSE.search(gap_before(word)) for word in range(first + 1, last + 1)),
        "cuts_a_word": -1 if possessive else (before in _JOINERS) + (after in _JOINERS),
        "punctuation_before": pause(before),
        "punctuation_after": pause(after),
        "capital_before": 0.0 if _PAUSE.search(before) else capital(first - 1),
        "capital_after": 0.0 if _PAUSE.search(after) else capital(last + 1),
        "word_before": commonness(first - 1),
        "word_after": commonness(last + 1),
    }


def _setting(occurrence: Occurrence, collection: Searchable, triggers: TriggerWords) -> dict[str, float]:
    passage, first, last = occurrence
    words = passage.folded

    def everyday_pair(own: int, start: int) -> float:
        """An everyday word that was really said is seen beside the same neighbour elsewhere."""
        is_telling = 0 <= start < len(words) - 1 and zipf(words[own], collection.language) >= EVERYDAY_ZIPF
        return math.log1p(collection.lexicon.count(words[start : start + 2]) if is_telling else 1)

    return {
        "everyday_pair_before": everyday_pair(first, first - 1),
        "everyday_pair_after": everyday_pair(last, last),
        **dict(zip(_TRIGGERS, triggers.around(words, first, last), strict=True)),
    }
