"""Word frequencies for each language.

They are read from wordfreq's data files, because importing wordfreq would slow every search by a tenth or
more. The files' layout is not public, so wordfreq's version is bounded and a test compares the two readings.
"""

import gzip
import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import chain, filterfalse, islice, repeat
from pathlib import Path
from typing import Any
from zlib import crc32

import msgpack
import numpy as np
from numpy.typing import NDArray

from indexer.arrays import Arrays, Floats, Integers, code_points
from indexer.derived import Derived, derived
from indexer.errors import InputError
from indexer.text.words import fold

DEFAULT_LANGUAGE = "en"
EVERYDAY_ZIPF = 4.0
"""That of a word which is used ten times in a million."""
_COMMONEST_FROM_ZIPF = 4.4
_CODE = (Path(__file__), Path(__file__).with_name("words.py"))


def languages() -> list[str]:
    return list(_lists())


def check_language(language: str) -> None:
    """Raise InputError unless there are word frequencies for this language code."""
    if language not in (known := languages()):
        raise InputError(f"no word frequencies for the language {language!r}; choose from {', '.join(known)}")


@lru_cache(maxsize=1 << 16)
def zipf(word: str, language: str) -> float:
    """The logarithm of a folded word's uses per billion: 7 for "the", 3 for "gaddafi", 0 if unknown."""
    frequency = _share(word, language)
    if word.endswith("nt"):  # folding takes the apostrophe from "didn't"
        frequency += _share(f"{word[:-1]}'t", language)
    if word.isdigit():  # wordfreq pools numbers by their length
        frequency = _share("0" * len(word), language) or frequency
    return math.log10(frequency) + 9 if frequency else 0.0


def rarest_zipf(phrase: str, language: str) -> float:
    """That of a folded phrase's rarest word."""
    return min(zipf(word, language) for word in phrase.split())


def zipfs(words: Sequence[str], language: str) -> Floats:
    """As `zipf`, for a whole vocabulary."""
    table, keys, places = _folded_frequencies(language), _keys(words), np.zeros(len(words), np.int64)
    order = np.argsort(keys)  # a search in order stays in the processor's cache
    places[order] = np.minimum(table["keys"].searchsorted(keys[order]), len(table["keys"]) - 1)
    levels: Floats = np.log10(np.where(table["keys"][places] == keys, table["values"][places], 1e-9)) + 9
    for number, word in enumerate(words):
        if word.isdigit() or word.endswith("nt"):
            levels[number] = zipf(word, language)
    return levels


def rarest_listed_zipf(language: str) -> float:
    """A word that is rarer than this counts as unknown. Half of the languages have a short list only."""
    return 1.0 if len(_lists()[language]) > 1 else 3.0


def summed_zipfs(words: Sequence[str], least: float) -> dict[str, float]:
    """For each language. A word that is not among its few thousand commonest counts as `least`."""
    table, keys = _commonest_of_all(), _keys(words)
    starts, stops = (table["keys"].searchsorted(keys, side).tolist() for side in ("left", "right"))
    rows = np.fromiter(chain.from_iterable(map(range, starts, stops)), np.int64)
    gains = np.bincount(table["languages"][rows], table["values"][rows] - least, len(_lists()))
    return dict(zip(_lists(), (gains + least * len(words)).tolist(), strict=True))


@cache
def _commonest_of_all() -> Arrays:
    def make() -> Derived:
        tables = list(map(_commonest_words, _lists()))
        return {}, _sorted_table(
            list(chain(*tables)),
            values=np.array([level for table in tables for level in table.values()]),
            languages=np.repeat(np.arange(len(tables), dtype=np.uint8), list(map(len, tables))),
        )

    return derived("commonest-words", [_lists()[DEFAULT_LANGUAGE][-1], *_CODE], make)[1]


def _commonest_words(language: str) -> dict[str, float]:
    bands = islice(_bands(_lists()[language][-1]), round(100 * (9 - _COMMONEST_FROM_ZIPF)))
    levels = {word: 9 - centibels / 100 for centibels, words in enumerate(bands) for word in words}
    return {folded: levels[word] for word, folded in reversed(_accented(levels))} | levels


def word_list_file(language: str) -> Path:
    """wordfreq's longest list."""
    return _lists()[language][0]


def frequencies(language: str) -> dict[str, float]:
    """Each word's share of the language, as `wordfreq.get_frequency_dict(language)` gives it."""
    return _table(word_list_file(language))


def common_words(language: str) -> dict[str, float]:
    """The shares of the words of wordfreq's small list: those used at least once in a million."""
    return _table(_lists()[language][-1])


def _share(word: str, language: str) -> float:
    table, key = _folded_frequencies(language), _key(word)
    keys = table["keys"].data
    place = bisect_left(keys, key)
    return float(table["values"][place]) if place < len(keys) and keys[place] == key else 0.0


@cache
def _folded_frequencies(language: str) -> Arrays:
    """Words that differ only in their accents are one in an index, so their shares add up."""

    def make() -> Derived:
        table = _shares(_bands(word_list_file(language)))
        for word, folded in _accented(table):
            table[folded] = table.get(folded, 0.0) + table.pop(word)
        return {}, _sorted_table(table, values=np.fromiter(table.values(), float))

    return derived(f"words-{language}", [word_list_file(language), *_CODE], make)[1]


def _sorted_table(words: Iterable[str], **columns: NDArray[Any]) -> Arrays:
    """By the words' hashes, which are long enough to stand for them."""
    order = np.argsort(keys := _keys(words))
    return {name: column[order] for name, column in {"keys": keys, **columns}.items()}


def _keys(words: Iterable[str]) -> Integers:
    return np.fromiter(map(_key, words), np.uint64)


def _key(word: str) -> int:
    """Two checksums, forwards and backwards, are several times quicker than a digest as long."""
    encoded = word.encode("utf-8", "surrogatepass")
    return crc32(encoded) << 32 | crc32(encoded[::-1])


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
