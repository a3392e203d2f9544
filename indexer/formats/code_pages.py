"""Guess the encoding of text that is not Unicode."""

import codecs
import math
import re
from collections import defaultdict
from functools import cache

from indexer.text.language import common_words

_WESTERN = "cp1252"
_LATIN_PAGES = {
    _WESTERN: ("en", "es", "fr", "de", "pt", "it", "nl", "sv", "da", "fi", "ca", "is"),
    "cp1250": ("pl", "cs", "sk", "hu", "ro", "sl", "sh"),
    "iso8859-2": ("pl", "cs", "sk", "hu", "sl", "sh"),
    "cp1254": ("tr",),
    "cp1257": ("lt", "lv"),
    "mac-roman": ("en", "es", "fr", "de"),
}
_OTHER_PAGES = {
    "cp1251": ("ru", "uk", "bg"),
    "koi8-r": ("ru",),
    "cp866": ("ru",),
    "cp1253": ("el",),
    "cp1255": ("he",),
    "cp1256": ("ar", "fa"),
}
_EAST_ASIAN_PAGES = {
    "cp932": ("ja",),
    "euc_jp": ("ja",),
    "gb18030": ("zh",),
    "cp950": ("zh", "ja"),  # wordfreq's Chinese is simplified, and Japanese has many of the older forms
    "cp949": ("ko",),
}
_EAST_ASIAN_RUN = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3]{2,}")
_EAST_ASIAN_SAMPLE = 1 << 16
_LETTERS_FOR_A_FAULT = 100
_UNKNOWN_LETTER = -1.0
_LINE_BEYOND_ASCII = re.compile(rb"[\x80-\xff][^\r\n]{0,200}")
_WORD = re.compile(r"[^\W\d_]+")
_LAST_LATIN = "\u036f"
_MOST_PIECES = 300
_HEAD_START = 1.0
"""Windows-1252 is by far the commonest, and another page must do clearly better."""


def guess_code_page(content: bytes) -> str:
    """The code page in which the bytes beyond ASCII spell real words; else a general detector's choice.

    Detectors go by letter statistics, which a few names in an English text do not give them.
    """
    pieces: list[bytes] = []
    position = 0
    while len(pieces) < _MOST_PIECES and (found := _LINE_BEYOND_ASCII.search(content, position)):
        pieces.append(content[max(found.start() - 20, position) : found.end()])
        position = found.end()
    sample = b"\n".join(pieces)
    in_runs = (
        sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample))) > len(re.findall(rb"[\x80-\xff]", sample)) / 2
    )
    pages = _LATIN_PAGES | _OTHER_PAGES if in_runs else _LATIN_PAGES
    readings = {page: _words_beyond_ascii(sample.decode(page, "replace")) for page in pages}
    rivals = {page for page in pages if readings[page] != readings[_WESTERN]}
    scores = {
        page: _likelihood(readings[page], pages[page]) for page in pages if page in rivals or page == _WESTERN
    }
    best = max(scores, key=lambda page: scores[page] + _HEAD_START * (page == _WESTERN))
    if eastern := _east_asian_page(content, to_beat=scores[best] + _HEAD_START):
        return eastern
    if in_runs and scores[best] < 2 * len(readings[best]):
        import chardet

        return (chardet.detect(sample)["encoding"] or best).lower()
    return best


def _east_asian_page(content: bytes, to_beat: float) -> str | None:
    """The page in which the bytes are the commonest characters. They are often valid in several."""
    start = content.rfind(b"\n", 0, found.start()) + 1 if (found := _LINE_BEYOND_ASCII.search(content)) else 0
    best = None
    for page, languages in _EAST_ASIAN_PAGES.items():
        text = codecs.getincrementaldecoder(page)("replace").decode(
            content[start : start + _EAST_ASIAN_SAMPLE]
        )
        letters = "".join(_EAST_ASIAN_RUN.findall(text))
        if _LETTERS_FOR_A_FAULT * text.count("\ufffd") < len(letters):
            tables = list(map(_letter_weights, languages))
            score = sum(max(table.get(letter, _UNKNOWN_LETTER) for table in tables) for letter in letters)
            best, to_beat = (page, score) if score > to_beat else (best, to_beat)
    return best


@cache
def _letter_weights(language: str) -> dict[str, float]:
    """On the scale of `_likelihood`: 6 for the two bytes of a letter that is used once in a thousand."""
    shares: dict[str, float] = defaultdict(float)
    for word, share in common_words(language).items():
        for letter in word:
            shares[letter] += share
    return {letter: max(2 * math.log10(share) + 12, _UNKNOWN_LETTER) for letter, share in shares.items()}


def _words_beyond_ascii(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if not word.isascii()]


def _likelihood(words: list[str], languages: tuple[str, ...]) -> float:
    """Known words and likely names count for a reading, and misplaced capitals against it."""
    total = 0.0
    tables = list(map(common_words, languages))
    for word in words:
        if len(word) > 2 and any(word.casefold() in table for table in tables):
            total += 3 * sum(not letter.isascii() for letter in word)
        elif len(word) > 3 and word.istitle() and min(word) > _LAST_LATIN:
            total += 2 * len(word)
        elif not (word.islower() or word.isupper() or word.istitle()):
            total -= 2
    return total
