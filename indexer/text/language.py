"""Word frequencies for each language.

They are read from wordfreq's data files, because importing wordfreq would slow every search by a tenth or
more. The files' layout is not public, so wordfreq's version is bounded and a test compares the two readings.
"""

import gzip
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import filterfalse, islice, repeat
from pathlib import Path

import msgpack
import numpy as np

from indexer.arrays import Floats, code_points
from indexer.errors import InputError
from indexer.text.words import fold

DEFAULT_LANGUAGE = "en"
EVERYDAY_ZIPF = 4.0
"""That of a word which is used ten times in a million."""
_COMMONEST_FROM_ZIPF = 4.4


def languages() -> list[str]:
    return list(_lists())


def check_language(language: str) -> None:
    """Raise InputError unless there are word frequencies for this language code."""
    if language not in (known := languages()):
        raise InputError(f"no word frequencies for the language {language!r}; choose from {', '.join(known)}")


@lru_cache(maxsize=1 << 16)
def zipf(word: str, language: str) -> float:
    """The logarithm of a folded word's uses per billion: 7 for "the", 3 for "gaddafi", 0 if unknown."""
    table = _folded_frequencies(language)
    frequency = table.get(word, 0.0)
    if word.endswith("nt"):  # folding takes the apostrophe from "didn't"
        frequency += table.get(f"{word[:-1]}'t", 0.0)
    if word.isdigit():  # wordfreq pools numbers by their length
        frequency = table.get("0" * len(word), frequency)
    return math.log10(frequency) + 9 if frequency else 0.0


def zipfs(words: Sequence[str], language: str) -> Floats:
    """As `zipf`, for a whole vocabulary."""
    shares = np.fromiter(map(_folded_frequencies(language).get, words, repeat(1e-9)), float, len(words))
    levels: Floats = np.log10(shares) + 9
    for number, word in enumerate(words):
        if word.isdigit() or word.endswith("nt"):
            levels[number] = zipf(word, language)
    return levels


def rarest_listed_zipf(language: str) -> float:
    """A word that is rarer than this counts as unknown. Half of the languages have a short list only."""
    return 1.0 if len(_lists()[language]) > 1 else 3.0


@cache
def commonest_words(language: str) -> dict[str, float]:
    """A few thousand, folded, on the Zipf scale. They are much quicker to read than the whole list."""
    bands = islice(_bands(_lists()[language][-1]), round(100 * (9 - _COMMONEST_FROM_ZIPF)))
    levels = {word: 9 - centibels / 100 for centibels, words in enumerate(bands) for word in words}
    return {folded: levels[word] for word, folded in reversed(_accented(levels))} | levels


def frequencies(language: str) -> dict[str, float]:
    """Each word's share of the language, as `wordfreq.get_frequency_dict(language)` gives it."""
    return _table(_lists()[language][0])


def common_words(language: str) -> dict[str, float]:
    """The shares of the words of wordfreq's small list: those used at least once in a million."""
    return _table(_lists()[language][-1])


@cache
def _folded_frequencies(language: str) -> dict[str, float]:
    """Words that differ only in their accents are one in an index, so their shares add up."""
    table = _shares(_bands(_lists()[language][0]))
    for word, folded in _accented(table):
        table[folded] = table.get(folded, 0.0) + table.pop(word)
    return table


def _accented(words: Iterable[str]) -> list[tuple[str, str]]:
    """Those that folding changes, with what they become. Letter by letter is far quicker than `fold`."""
    words = list(filterfalse(str.isascii, words))
    letters = filterfalse(str.isascii, map(chr, np.flatnonzero(np.bincount(code_points("".join(words))))))
    changes = {letter: bare for letter in letters if (bare := fold(f"0{letter}")[1:]) != letter}
    has_change, table = re.compile(f"[\0{''.join(changes)}]").search, str.maketrans(changes)
    return [(word, word.translate(table)) for word in filter(has_change, words)]


@cache
def _table(path: Path) -> dict[str, float]:
    return _shares(_bands(path))


def _shares(bands: Iterable[list[str]]) -> dict[str, float]:
    table: dict[str, float] = {}
    for centibels, words in enumerate(bands):
        table.update(zip(words, repeat(10 ** (-centibels / 100))))
    return table


@cache
def _lists() -> dict[str, list[Path]]:
    """wordfreq's files for each language, the longest first."""
    package, found = find_spec("wordfreq"), defaultdict(list)
    assert package and package.origin
    for path in sorted(Path(package.origin).parent.glob("data/[ls]*_*.msgpack.gz")):
        found[path.name.split(".")[0].partition("_")[2]].append(path)
    return dict(sorted(found.items()))


def _bands(path: Path) -> Iterator[list[str]]:
    """A file's words by frequency: those of band `n` have a share of `10 ** (-n / 100)`."""
    with gzip.open(path) as file:
        unpacker = msgpack.Unpacker(file, read_size=1 << 16)
        yield from islice(unpacker, 1, unpacker.read_array_header())
