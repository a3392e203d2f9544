"""Notes for speech that has none, made by program from its reference; and short cuts of real notes."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import fold, romanise, spellings_of, words_of
from namenorm.channel.phonetics import metaphone
from namenorm.forms.name_rules import name_rules
from recipes import spelling
from recipes.parallel_speech import Utterance

_COMMONEST_TOPIC_ZIPF, _COMMONEST_NAME_ZIPF = 5.5, 4.5
_MISTYPED_SHARE, _SHORTEST_MISTYPED = 0.04, 5
_NAMESAKES_OF_FULL_NAMES, _NAMESAKES_OF_WORDS = 0.7, 0.1
"""Shares of the spoken names that are not listed. Nothing in the text tells a lone word from its namesake."""
_LOOK_ALIKES_OF_WORDS = 0.05
"""The share of the other words that are spoken for which a name like it is listed, as Marsh is for march."""
_TITLES_WITH_A_LOOK_ALIKE, _WELL_KNOWN_ZIPF = 0.4, 3.5
"""Things are named after well-known ones, which are then spoken of too, as Python is beside Cython."""
_VOWELS, _CONSONANTS = "aeiouy", "bcdfgjklmnprstvz"
_KNOWN_ZIPF, _MOST_EDITS = 2.5, 2


class LookAlikes:
    """Known given names and surnames."""

    def __init__(self, data: Path) -> None:
        sources = ("ancestry-given", "ancestry-surname")
        classes = (own for source in sources for own in spelling.training_classes(data, source))
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for name in sorted(name_rules().given_names.union(*classes)):
            if zipf(name, DEFAULT_LANGUAGE) >= _KNOWN_ZIPF:
                self._by_key[metaphone(name)].append(name)

    def of(self, word: str) -> list[str]:
        """Those with its Metaphone key that differ from it by a letter or two."""
        alike = self._by_key.get(metaphone(romanise(word := fold(word))), ())
        return [name.title() for name in alike if 0 < Levenshtein.distance(name, word) <= _MOST_EDITS]


def listed(
    speech: Sequence[Utterance], others: Sequence[Utterance], like: LookAlikes, chance: random.Random
) -> list[str]:
    """Some names that are spoken, and some that are not: alone, or within sentences on other things."""
    spoken, unspoken = (sorted(set(_names(some))) for some in (speech, others))
    names = chance.sample(spoken, round(len(spoken) * chance.uniform(0.2, 1)))
    unlisted = [name for name in (*spoken, *unspoken) if name not in names]
    names += chance.sample(unspoken, min(round((len(names) + 1) * chance.uniform(0, 2)), len(unspoken)))
    names += _namesakes([name for name in unlisted if name not in names], unspoken, like, chance)
    names += [
        _respelt(name, chance) for name in chance.sample(unspoken, min(len(spoken), len(unspoken)) // 2)
    ]
    words = sorted({word for one in speech for word in spellings_of(one.said.text) if word.islower()})
    alike = (like.of(word) for word in words if chance.random() < _LOOK_ALIKES_OF_WORDS)
    names += [chance.choice(own) for own in alike if own]
    names = [_mistyped(name, chance) for name in chance.sample(names, len(names))]
    if chance.random() < 0.5:
        return names
    lines = []
    for name in names:
        words = chance.choice(others).said.text.split()[: chance.randint(1, 14)]
        words.insert(chance.randint(0, len(words)), name)
        lines.append(" ".join(words))
    return lines


def title(speech: Sequence[Utterance], chance: random.Random) -> str:
    """A few of the words that stand out in what was said, and a few at random."""
    written = [word for one in speech for word in spellings_of(one.said.text)]
    merits = {
        word: count * rarity**2
        for word, count in Counter(map(fold, written)).items()
        if (rarity := _COMMONEST_TOPIC_ZIPF - zipf(word, speech[0].language)) > 0
    }
    topics, as_written = (
        sorted(merits, key=lambda word: -merits[word])[:8],
        {fold(one): one for one in written},
    )
    words = [as_written[word] for word in chance.sample(topics, min(chance.randint(1, 4), len(topics)))]
    words += chance.sample(written, min(chance.randint(0, 3), len(written)))
    known = sorted(
        {word for word in written if word.istitle() and word not in words and _is_well_known(word)}
    )
    if known and chance.random() < _TITLES_WITH_A_LOOK_ALIKE:
        words.append(
            _with_a_letter_changed(chance.choices(known, list(map(written.count, known)))[0], chance)
        )
    return " ".join(_mistyped(word, chance) for word in chance.sample(words, len(words)))


def lines_about(speech: Sequence[Utterance], lines: Sequence[str], chance: random.Random) -> list[str]:
    """A few lines of real notes, as would come with a short clip: on its names, and on others."""
    words = (word for name in _names(speech) for word in words_of(name))
    spoken = {word for word in words if zipf(word, speech[0].language) < _COMMONEST_NAME_ZIPF}
    apt = [line for line in lines if not spoken.isdisjoint(words_of(line))]
    return [one for some in (apt, lines) for one in chance.sample(some, min(chance.randint(1, 6), len(some)))]


def _names(speech: Sequence[Utterance]) -> Iterator[str]:
    for utterance in speech:
        _, starts, stops = utterance.said.words
        yield from (utterance.said.text[starts[run[0]] : stops[run[-1]]] for run in utterance.entities)


def _namesakes(
    names: Sequence[str], strangers: Sequence[str], like: LookAlikes, chance: random.Random
) -> Iterator[str]:
    """Other people, of whose name one word is like that of a spoken one: Bryan Smyth, for John Smith."""
    words = [word for name in strangers for word in name.split()]
    for name in names if words else ():
        parts = name.split()
        known = [place for place, part in enumerate(parts) if like.of(part)]
        if known and chance.random() < (_NAMESAKES_OF_FULL_NAMES if parts[1:] else _NAMESAKES_OF_WORDS):
            place = chance.choice(known)
            pair = [chance.choice(like.of(parts[place])), chance.choice(words)]
            yield " ".join(pair[::-1] if place else pair)


def _is_well_known(word: str) -> bool:
    return (
        len(word) >= _SHORTEST_MISTYPED
        and _WELL_KNOWN_ZIPF <= zipf(fold(word), DEFAULT_LANGUAGE) < _COMMONEST_TOPIC_ZIPF
    )


def _with_a_letter_changed(word: str, chance: random.Random) -> str:
    at = chance.choice([0, chance.randrange(len(word))])
    letters = _VOWELS if word[at].lower() in _VOWELS else _CONSONANTS
    return (word[:at] + chance.choice(letters.replace(word[at].lower(), "")) + word[at + 1 :]).title()


def _respelt(name: str, chance: random.Random) -> str:
    """With a vowel changed or a consonant doubled in each word, as another person may spell that name."""

    def respelt(word: str) -> str:
        at = chance.randrange(len(word) > 1, len(word))
        return (
            word[:at]
            + (chance.choice(_VOWELS.replace(word[at], "")) if word[at] in _VOWELS else word[at] * 2)
            + word[at + 1 :]
        )

    return " ".join(map(respelt, name.split()))


def _mistyped(name: str, chance: random.Random) -> str:
    """Now and then it has lost a letter, or two have changed places."""
    if len(name) < _SHORTEST_MISTYPED or chance.random() > _MISTYPED_SHARE:
        return name
    at = chance.randrange(1, len(name) - 2)
    return name[:at] + name[at + 1] + name[at] * chance.randint(0, 1) + name[at + 2 :]
