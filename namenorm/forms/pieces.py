"""Cut a name into numbers, letters, symbols and words, each with the ways in which it is said and written."""

from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import Literal, NamedTuple, Self

import regex

from indexer.text.words import WORD, fold
from namenorm.forms.form import Way
from namenorm.forms.numbers import Number, as_cardinal, as_ordinal, as_roman, may_hold_a_number, number_at
from namenorm.forms.rules import rules_of, with_english

_NUMBER = "a number in another form"
_LETTERS = "letters spelt out or run together"
_SYMBOL = "a symbol as it is said or written"
_ABBREVIATION = "an abbreviation, or its full form"
_SPACING = "a space added or left out"

_CHANGE_OF_KIND = regex.compile(
    r"(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu}{2})(?=\p{Lu}\p{Ll}{2})"
)
_OPENING_DOT = regex.compile(r"(?<!\.)\.$")
_CLOSING_SYMBOLS = regex.compile(r" ?([+#]+)")
_LONGEST_ACRONYM = 6


class Piece(NamedTuple):
    """A stretch of a name, with all its ways. Two of them are the usual ones."""

    ways: list[Way]
    said: Way
    written: Way

    @classmethod
    def of(
        cls, own: str, others: Iterable[str] = (), rule: str = "", said: str = "", written: str = ""
    ) -> Self:
        def way(text: str) -> Way:
            return Way(text, () if text == own else (rule,))

        return cls(list(map(way, dict.fromkeys([own, *others]))), way(said or own), way(written or own))

    @classmethod
    def naming(cls, rule: str) -> Self:
        """It has no text, and only says that a rule has applied to the whole."""
        way = Way("", (rule,))
        return cls([way], way, way)


class _Token(NamedTuple):
    spelling: str
    gap: str
    """What stands before it."""

    @property
    def is_letter(self) -> bool:
        return len(self.spelling) == 1 and self.spelling.upper() != self.spelling.lower()


def symbols_at_ends(name: str) -> tuple[str, str]:
    """Those that are said before a name's first word and after its last, as in .NET and C#."""
    words = list(WORD.finditer(name))
    closing = _CLOSING_SYMBOLS.match(name, words[-1].end())
    return "." * bool(_OPENING_DOT.search(name[: words[0].start()])), closing[1] if closing else ""


class Pieces:
    """Cuts names by the rules of one language, and of English."""

    def __init__(self, language: str, *, has_capitals: bool) -> None:
        """A name that is typed with no capitals may be an acronym all the same."""
        self._language, self._languages, self._has_capitals = language, with_english(language), has_capitals

    def of(self, name: str) -> list[Piece]:
        tokens, (opening, closing) = list(self._tokens(name)), symbols_at_ends(name)
        words = [fold(token.spelling) for token in tokens]
        pieces, place, was_cardinal = list(map(self._symbol, opening)), 0, False
        while place < len(tokens):
            number = self._number_at(tokens, words, place)
            is_cardinal = number is not None and number.kind == "cardinal"
            if place:
                pieces.append(self._gap(tokens[place].gap, was_cardinal, is_cardinal))
            if number:
                length = number.length
                piece = self._number(number, words[place : place + length], opens_name=not place)
            else:
                piece, length = self._letters(tokens[place:]) or (self._word(words, place), 1)
            pieces.append(piece)
            place, was_cardinal = place + length, is_cardinal
        return [*pieces, *map(self._symbol, closing)]

    def related(self, text: str, table: Literal["abbreviations", "symbols"]) -> list[str]:
        """What an abbreviation or a symbol stands for, and what stands for a word."""
        tables = [getattr(rules_of(language), table) for language in self._languages]
        return [
            *(full for entries in tables for full in entries.get(text, ())),
            *(short for entries in tables for short, fulls in entries.items() if text in fulls),
        ]

    def _tokens(self, name: str) -> Iterator[_Token]:
        """Its words, cut where a number or an acronym begins or ends, as in n8n and ChatGPT."""
        stop = 0
        for word in WORD.finditer(name):
            parts = _CHANGE_OF_KIND.split(word[0])
            is_cut = len(parts) > 1 and any(map(self._stands_out, parts)) and not self._is_number(word[0])
            for number, part in enumerate(parts if is_cut else [word[0]]):
                yield _Token(part, "" if number else name[stop : word.start()] or " ")
            stop = word.end()

    def _stands_out(self, part: str) -> bool:
        return (part.isupper() and len(part) > 1) or self._is_number(part)

    def _is_number(self, spelling: str) -> bool:
        return number_at([fold(spelling)], 0, self._language) is not None

    def _number_at(self, tokens: list[_Token], words: list[str], place: int) -> Number | None:
        """An initial is no Roman numeral. Nor is Xi."""
        number = number_at(words, place, self._language) if may_hold_a_number(words) else None
        if number is None or number.kind != "roman":
            return number
        if not (token := tokens[place]).is_letter:
            return None if token.spelling.istitle() else number
        has_full_stop = any("." in after.gap for after in tokens[place + 1 : place + 2])
        return None if has_full_stop or token.gap != " " or tokens[place - 1].is_letter else number

    def _number(self, number: Number, words: list[str], *, opens_name: bool) -> Piece:
        own, digits = " ".join(words), number.digits
        cardinals = [way for language in self._languages for way in as_cardinal(digits, language)]
        numerals = [] if opens_name else [f" {numeral} " for numeral in as_roman(digits)]
        if number.kind == "cardinal":
            said = cardinals[0] if own.isdigit() and cardinals else own
            others = [digits, *cardinals, *numerals, *self._in_groups(words, digits)]
            return Piece.of(own, others, _NUMBER, said, written=digits)
        ordinals = [
            f" {article} {ordinal} "
            for language in self._languages
            for article in [*([] if opens_name else rules_of(language).ordinal_articles), ""]
            for ordinal in as_ordinal(digits, language)
        ]
        others = [digits, *cardinals] if number.kind == "roman" else []
        return Piece.of(own, [*ordinals, *numerals, *others], _NUMBER)

    def _in_groups(self, words: list[str], digits: str) -> Iterator[str]:
        """Seven Eleven is 7-Eleven, and twenty four seven is 24/7."""
        for cut in range(1, len(words)):
            first, second = (number_at(side, 0, self._language) for side in (words[:cut], words[cut:]))
            if first and second and first.digits + second.digits == digits:
                yield from (f"{first.digits} {rest}" for rest in (second.digits, " ".join(words[cut:])))

    def _letters(self, tokens: list[_Token]) -> tuple[Piece, int] | None:
        """A run of single letters, or an acronym, with how many tokens it takes."""
        first, following = (
            tokens[0],
            takewhile(lambda one: one.is_letter and not one.gap.strip(" .-"), tokens[1:]),
        )
        letters = [fold(token.spelling) for token in (first, *following)]
        if first.is_letter and len(letters) > 1:
            joined = "".join(letters)
            return Piece.of(" ".join(letters), [joined], _LETTERS, written=joined), len(letters)
        word, may_be_capitals = letters[0], first.spelling.isupper() or not self._has_capitals
        has_a_rule = self.related(word, "symbols") or self.related(word, "abbreviations")
        if may_be_capitals and 1 < len(word) <= _LONGEST_ACRONYM and not has_a_rule:
            return Piece.of(word, [" ".join(word)], _LETTERS), 1
        return None

    def _word(self, words: list[str], place: int) -> Piece:
        """Alone, "Saint" or "Plus" is only itself."""
        word = words[place]
        if len(words) == 1:
            return Piece.of(word)
        if self._is_a_decimal_point(words, place):
            return Piece.of(word, [" . "], _SYMBOL)
        if symbols := [one for one in self.related(word, "symbols") if place or one == "."]:
            return Piece.of(word, [f" {symbol} " for symbol in symbols], _SYMBOL)
        return Piece.of(word, self.related(word, "abbreviations"), _ABBREVIATION)

    def _is_a_decimal_point(self, words: list[str], place: int) -> bool:
        is_a_point = any(words[place] in rules_of(one).decimal_points for one in self._languages)
        return (
            is_a_point
            and 0 < place < len(words) - 1
            and all(map(self._is_number, words[place - 1 : place + 2 : 2]))
        )

    def _symbol(self, symbol: str) -> Piece:
        said = [f" {word} " for word in self.related(symbol, "symbols")]
        return Piece.of(f" {symbol} ", said, _SYMBOL, said[0])

    def _gap(self, gap: str, follows_number: bool, precedes_number: bool) -> Piece:
        """A symbol between two words need not be written, since the exact name ignores it."""
        if gap == "." and follows_number and precedes_number:
            points = [f" {word} " for one in self._languages for word in rules_of(one).decimal_points]
            return Piece.of(" . ", points, _SYMBOL, points[0])
        if gap == "." or gap.strip() in ("&", "+", "#"):
            said = [way.text for way in self._symbol(gap.strip()).ways[1:]]
            return (
                Piece.of(" ", [*said, ""], _SYMBOL) if gap == "." else Piece.of(" ", said, _SYMBOL, said[0])
            )
        if not gap:
            spaced = Way(" ", (_SPACING,))
            return Piece([Way(""), spaced], spaced, spaced)
        return Piece.of(" ", [""] if follows_number != precedes_number else [], _SPACING)
