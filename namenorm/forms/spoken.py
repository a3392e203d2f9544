"""The forms in which a whole name is said and written. Each rule works in both directions."""

from collections.abc import Iterator
from functools import cached_property, reduce

from indexer.lexicon import Lexicon
from indexer.text.words import words_of
from namenorm.forms.form import PLAIN_SYMBOLS, Form, Way, forms_in
from namenorm.forms.kinship import with_other_given_names
from namenorm.forms.parts import TRIMMINGS, FullName, parse_name
from namenorm.forms.pieces import Piece, Pieces, symbols_at_ends

_TRIMMINGS = "the name without its title, legal form or other trimmings"
_NICKNAME = "a nickname, or the name that it stands for"
_ORDER = "the surname at the other end"
_AS_AN_ACRONYM = "the name as an acronym is said"
_MOST_WORDS_TO_TURN = 4
_FEWEST_LETTERS = 3


class SpokenForms:
    """Those of one name, as the user typed it, for transcripts in one language."""

    def __init__(self, name: str, language: str) -> None:
        self._name = name.translate(PLAIN_SYMBOLS).strip()
        self._pieces = Pieces(language, has_capitals=not name.islower())

    @cached_property
    def literal(self) -> Form:
        """The name's own words. A symbol at either end is part of it, or C++ would be C."""
        words = tuple(words_of(self._name))
        symbols = zip((0, len(words)), symbols_at_ends(self._name), strict=True)
        return Form(words, symbols=tuple((gap, symbol) for gap, symbol in symbols if symbol))

    def occurring_in(self, lexicon: Lexicon) -> Iterator[Form]:
        """The forms other than the name's own, of which the lexicon has the words."""
        for pieces in (
            self._in_own_order,
            self._as_said,
            self._bare,
            self._turned,
            *self._with_other_given_names(),
        ):
            yield from (form for form in forms_in([piece.ways for piece in pieces], lexicon) if form.rules)

    def usual(self) -> list[Form]:
        """The name as typed, as said and as written, where those differ: what a recogniser may mishear."""
        ways = [
            reduce(Way.then, own)
            for pieces in filter(None, (self._as_said or self._in_own_order, self._bare))
            for own in ([piece.said for piece in pieces], [piece.written for piece in pieces])
        ]
        forms: dict[tuple[str, ...], Form] = {}
        for form in (self.literal, *map(Form.of, ways)):
            if form.words and not form.symbols:
                forms.setdefault(form.words, form)
        return list(forms.values())

    def acronym_readings(self) -> list[Form]:
        """Letter by letter, or a letter and then a word, as RDOF is "R-dof". Its own letters are neither."""
        words = self.literal.words
        if len(words) > 1 or not (self._name.isupper() and self._name.isalpha()):
            return []
        ways = [way.text.split() for piece in self._in_own_order for way in piece.ways if way.rules]
        return [
            Form(reading, (_AS_AN_ACRONYM,))
            for letters in ways
            if len(letters) >= _FEWEST_LETTERS
            for reading in [tuple(letters), (letters[0], "".join(letters[1:]))][
                : 1 + (len(letters) > _FEWEST_LETTERS)
            ]
        ]

    @cached_property
    def _in_own_order(self) -> list[Piece]:
        return self._pieces.of(self._name)

    @cached_property
    def _parsed(self) -> FullName | None:
        """A single word has no parts, and the symbols of C++ are none."""
        return parse_name(self._name) if len(self.literal.words) > 1 and not self.literal.symbols else None

    @cached_property
    def _as_said(self) -> list[Piece]:
        """Of "Lovelace, Ada". With no comma, a last letter is as likely that of "Plan B" as an initial."""
        if not (self._parsed and self._parsed.is_inverted and "," in self._name):
            return []
        return self._named(_ORDER, self._parsed.said("note"))

    @cached_property
    def _bare(self) -> list[Piece]:
        if not (self._parsed and self._parsed.texts(*TRIMMINGS)):
            return []
        return self._named(_TRIMMINGS, self._parsed.said(*TRIMMINGS))

    def _with_other_given_names(self) -> Iterator[list[Piece]]:
        return (
            self._named(_NICKNAME, name)
            for name in (with_other_given_names(self._parsed) if self._parsed else ())
        )

    @cached_property
    def _turned(self) -> list[Piece]:
        """With the surname first, and a comma after it."""
        if not self._parsed or len(self.literal.words) > _MOST_WORDS_TO_TURN or "," in self._name:
            return []
        first, _, last = self._name.rpartition(" ")
        if not (words_of(first) and words_of(last)):
            return []
        return [*self._named(_ORDER, last), Piece.of(" , "), *self._pieces.of(first)]

    def _named(self, rule: str, text: str) -> list[Piece]:
        return [Piece.naming(rule), *self._pieces.of(text)]
