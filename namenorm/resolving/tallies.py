"""What a search for a name finds, spelling by spelling."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from statistics import fmean, mode
from typing import NamedTuple

from indexer.text.language import zipf
from indexer.text.passages import Passage
from indexer.text.words import phrase_of, words_of
from namenorm.forms.punctuation import is_one_name
from namenorm.resolving.capitals import is_a_function_word
from namenorm.resolving.finder import Hit

_COMMONEST_CONTENT_ZIPF = 5.5
_POSSESSIVE = re.compile(r"['’][sS]$")


class Tally(NamedTuple):
    """The hits that have one spelling."""

    text: str
    """As it is mostly written. It is empty if the hits are scraps of a sentence, and no spelling."""
    places: int
    recordings: frozenset[str]
    score: float
    """The mean probability that the name was spoken."""
    misspelt: float
    """The mean probability that the text is then wrong."""
    by_rule: float
    """The share that a rule of language found."""
    neighbours: dict[str, int]
    """The content words beside it, each with a space on the side where the spelling stands."""


Tallies = dict[str, Tally]
"""By folded spelling. The name's own is among them, if it occurs."""


def recording_key(passage: Passage) -> str:
    """What tells a recording from all others in an index."""
    return f"{passage.file}\0{passage.recording}"


def file_of(key: str) -> str:
    return key.partition("\0")[0]


def tallies_of(name: str, hits: Iterable[Hit], language: str) -> Tallies:
    by_phrase = defaultdict(list)
    for hit in hits:
        by_phrase[phrase_of(_text(hit))].append(hit)
    return {phrase: _tally(name, own, language) for phrase, own in sorted(by_phrase.items())}


def is_a_spelling(text: str, name: str, language: str) -> bool:
    """It runs over no pause. It ends in no possessive, and no word such as "and", unless the name does."""
    *opening, last = words_of(text)
    trails_off = opening and (_POSSESSIVE.search(text) or is_a_function_word(last, language))
    return is_one_name(text, name) and (not trails_off or last == words_of(name)[-1])


def _text(hit: Hit) -> str:
    return hit.place.occurrence.passage.running_text[slice(*hit.place.characters)]


def _tally(name: str, hits: list[Hit], language: str) -> Tally:
    occurrences = [hit.place.occurrence for hit in hits]
    neighbours = Counter(
        pattern.format(word)
        for one in occurrences
        for word, pattern in zip(one.neighbours, ("{} ", " {}"), strict=True)
        if word and zipf(word, language) < _COMMONEST_CONTENT_ZIPF
    )
    texts = sorted(_text(hit) for hit in hits if hit.is_certain or is_a_spelling(_text(hit), name, language))
    return Tally(
        mode(texts) if 2 * len(texts) > len(hits) else "",
        len(hits),
        frozenset(recording_key(one.passage) for one in occurrences),
        fmean(hit.score for hit in hits),
        fmean(hit.misspelt for hit in hits),
        fmean(hit.is_by_rule for hit in hits),
        dict(neighbours),
    )
