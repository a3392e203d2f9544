"""What a word is, and the folded form under which it is indexed and searched.

Transcripts and queries both pass through here, so they always agree:

1. A word is a run of letters and digits. All punctuation separates, so "O'Keeffe", "O Keeffe" and
   "O-Keeffe" are the same two words, and "Darwin's" holds "Darwin".
2. An English negation stays whole, or "don't" would be a mention of Don.
3. In scripts that are written without spaces, each character is a word.
4. Folding drops case, accents and optional vowel points, but no mark that is a letter in its script.
"""

import re
import unicodedata
from functools import lru_cache

import regex
from anyascii import anyascii

_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]"
_LETTER = rf"[[\p{{L}}\p{{N}}]--{_UNSPACED}--\u02bc]"
_INVISIBLE = r"\u00ad\u200c\u200d\u2060"
WORD = regex.compile(
    rf"[0-9A-Za-z]++(?![^\x00-\x26\x28-\x7f])"  # the usual word, which needs none of the slower classes
    rf"|{_LETTER}[{_LETTER}\p{{M}}{_INVISIBLE}]*+(?:(?<=[nN])['’\u02bc][tT](?!{_LETTER}))?"
    rf"|{_UNSPACED}\p{{M}}*",
    regex.V1,
)
_ASCII_WORD = re.compile(r"[0-9A-Za-z]+(?:(?<=[nN])'[tT](?![0-9A-Za-z]))?")
"""`WORD` for ASCII text, at twice the speed."""
_OPTIONAL_MARK = regex.compile(
    r"(?<!и)[\u0300-\u036f]|(?<=и)[\u0300-\u0305\u0307-\u036f]"  # accents; the breve makes й a letter
    r"|[\u0591-\u05c7\u064b-\u0655\u0670\u0640]"  # Hebrew and Arabic points, and the tatweel
    rf"|[^\p{{L}}\p{{N}}\p{{M}}]|[\u02b9-\u02bf{_INVISIBLE}]"
)
_LATIN_BEYOND_ASCII = regex.compile(r"[\p{Latin}--\p{ASCII}]", regex.V1)
_ASCII_SEPARATORS = {code: code if chr(code).isalnum() else ord(" ") for code in range(128)}
_PERSIAN_TO_ARABIC = str.maketrans("کیى", "كيي")


@lru_cache(maxsize=1 << 16)
def fold(spelling: str) -> str:
    """The form of one word that ignores case and accents. Never empty for a word."""
    if spelling.isascii():
        return spelling.lower().replace("'", "")
    decomposed = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", spelling).casefold())
    bare = _OPTIONAL_MARK.sub("", decomposed).translate(_PERSIAN_TO_ARABIC)
    bare = _LATIN_BEYOND_ASCII.sub(lambda letter: romanise(letter[0]) or letter[0], bare)
    return unicodedata.normalize("NFC", bare) or spelling


def spellings_of(text: str) -> list[str]:
    """The words of a text, as written."""
    if not text.isascii():
        return WORD.findall(text)
    if "'t" in text or "'T" in text:
        return _ASCII_WORD.findall(text)
    return text.translate(_ASCII_SEPARATORS).split()


def spans_of(text: str) -> list[tuple[int, int]]:
    """Where each word of a text starts and stops."""
    if text.isascii():
        return list(map(re.Match.span, _ASCII_WORD.finditer(text)))
    return [word.span() for word in WORD.finditer(text)]


def words_of(text: str) -> list[str]:
    """The words of a text, folded."""
    if text.isascii():
        return phrase_of(text).split()
    return list(map(fold, spellings_of(text)))


def phrase_of(text: str) -> str:
    """The folded words of a text, with one space between them."""
    if text.isascii():
        return " ".join(spellings_of(text)).lower().replace("'", "")
    return " ".join(words_of(text))


def romanise(phrase: str) -> str:
    """A rough Latin reading of folded text in any script."""
    if phrase.isascii():
        return phrase
    return "".join(letter for letter in anyascii(phrase).lower() if letter.isalnum() or letter == " ")


def is_cased(text: str) -> bool:
    """Whether a text mixes upper and lower case. Many recognisers write in one case only."""
    return not (text.islower() or text.isupper())
