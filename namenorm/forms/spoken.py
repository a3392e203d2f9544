"""The forms in which a whole name is said and written. Each rule works in both directions."""

from collections.abc import Iterator
from functools import cached_property, reduce

from indexer.lexicon import Lexicon
from indexer.text.words import fold, words_of
from namenorm.forms.form import PLAIN_SYMBOLS, Form, Way, forms_in
from namenorm.forms.pieces import Piece, Pieces, symbols_at_ends
from namenorm.forms.rules import rules_of, with_english

_TITLE = "the name without its title"
_ORDER = "the surname at the other end"
_MOST_WORDS_TO_TURN = 4


class SpokenForms:
    """Those of one name, as the user typed it, for transcripts in one language."""

    def __init__(self, name: str, language: str) -> None:
        self._name, self._language = name.translate(PLAIN_SYMBOLS).strip(), language
        self._pieces = Pieces(language, has_capitals=not name.islower())

    @cached_property
    def literal(self) -> Form:
        """The name's own words. A symbol at either end is part of it, or C++ would be C."""
        words = tuple(words_of(self._name))
        symbols = zip((0, len(words)), symbols_at_ends(self._name), strict=True)
        return Form(words, symbols=tuple((gap, symbol) for gap, symbol in symbols if symbol))

    def occurring_in(self, lexicon: Lexicon) -> Iterator[Form]:
        """The forms other than the name's own, of which the lexicon has the words."""
        for pieces in (self._in_own_order, self._without_title, self._turned):
            yield from (form for form in forms_in([piece.ways for piece in pieces], lexicon) if form.rules)

    def usual(self) -> list[Form]:
        """The name as typed, as said and as written, where those differ: what a recogniser may mishear."""
        pieces = ("," in self._name and self._turned) or self._in_own_order
        said = reduce(Way.then, (piece.said for piece in pieces))
        written = reduce(Way.then, (piece.written for piece in pieces))
        forms: dict[tuple[str, ...], Form] = {}
        for form in (self.literal, Form.of(said), Form.of(written)):
            if form.words and not form.symbols:
                forms.setdefault(form.words, form)
        return list(forms.values())

    @cached_property
    def _in_own_order(self) -> list[Piece]:
        return self._pieces.of(self._name)

    @cached_property
    def _without_title(self) -> list[Piece]:
        """A surname alone is too little to go by."""
        first, _, rest = self._name.partition(" ")
        has_title = any(
            fold(first.rstrip(".")) in rules_of(one).titles for one in with_english(self._language)
        )
        return [Piece.naming(_TITLE), *self._pieces.of(rest)] if has_title and len(words_of(rest)) > 1 else []

    @cached_property
    def _turned(self) -> list[Piece]:
        """What follows the comma of "Acme, Inc." is no given name."""
        if len(self.literal.words) > _MOST_WORDS_TO_TURN or self.literal.symbols or self._name.count(",") > 1:
            return []
        first, _, second = self._name.rpartition("," if "," in self._name else " ")
        if not (words_of(first) and words_of(second)):
            return []
        if "," not in self._name:
            return [Piece.naming(_ORDER), *self._pieces.of(second), Piece.of(" , "), *self._pieces.of(first)]
        if self._pieces.related(" ".join(words_of(second)), "abbreviations"):
            return []
        return [Piece.naming(_ORDER), *self._pieces.of(f"{second} {first}")]
