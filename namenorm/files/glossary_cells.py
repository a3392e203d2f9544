"""The spellings in one cell of a glossary, among the marks and notes that people add."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from rapidfuzz.distance import Indel

from indexer.text.language import DEFAULT_LANGUAGE, EVERYDAY_ZIPF, zipf
from indexer.text.words import phrase_of, words_of

ARROW = re.compile(r"(?P<both><[-=]+>|[↔⇔])|(?P<back><-+|←|⟵|⇐)|[-–—]+>|=+>|(?<= )>(?= )|[→⟶⇒➔➜]")
COLON = re.compile(r":(?:\s|$)|：")
IN_QUOTES = re.compile(r'"(?:[^"]|"")++"')
"""As `quoted` writes it."""
QUOTED = re.compile(rf"""{IN_QUOTES.pattern}|(["'`])[^"`]*\1|“[^”]*”""")
_NOTE = re.compile(
    r"^\[[ xX]\] +|\*\*|__|(?<=\S)(?: +\(.*\)| +// .*| +[-–—] +[a-z].*|(?<=[^\W\d]):\d+(?:\.\d+)?|[*?]+)$"
)
"""A check box, emphasis, a remark, a recogniser's boost, or a mark of doubt."""
_NO_NAME = re.compile(r"\W*|#?n/a|#\w+[!?/].*|[(\[].*[)\]]|.*\|.*", re.IGNORECASE)
_ALIKE = 0.6


def bare(cell: str) -> str:
    """A name in quotes is taken as it stands."""
    return unquoted(cell) if QUOTED.fullmatch(cell.strip()) else _NOTE.sub("", cell.strip()).strip()


def is_no_name(cell: str) -> bool:
    """Such as a spreadsheet's error, "(delete)", or a choice of two."""
    return bool(_NO_NAME.fullmatch(cell))


def is_a_category(heading: str, items: Sequence[str]) -> bool:
    """An everyday word that heads names unlike itself, as in `Hosting: Vercel`."""
    return (
        bool(items)
        and is_everyday(heading)
        and not any(item.islower() or has_twins([heading, item]) for item in items)
    )


def is_everyday(text: str) -> bool:
    return all(zipf(word, DEFAULT_LANGUAGE) >= EVERYDAY_ZIPF for word in words_of(text))


def spellings_in(cell: str, right: str) -> Iterator[str]:
    """A comma parts two spellings, unless they are more like the right one together than apart."""
    for listed in re.split(r"[|\n]|;(?<!&amp;)", re.sub(r"^\[(.*)\]$", r"\1", cell.strip())):
        parts = listed.split(",")
        is_one = likeness(listed, right) > max(_ALIKE, *(likeness(part, right) for part in parts))
        spellings = [listed] if is_one or QUOTED.fullmatch(listed.strip()) else parts
        yield from filter(phrase_of, map(bare, spellings))


def has_twins(spellings: Sequence[str]) -> bool:
    return any(likeness(*pair) >= _ALIKE for pair in combinations(spellings[:100], 2))


def likeness(first: str, second: str) -> float:
    return Indel.normalized_similarity(phrase_of(first), phrase_of(second))


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1].replace('""', '"').strip() if QUOTED.fullmatch(text) else text
