"""A form of a name, and the lattices from which forms are drawn."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

from indexer.lexicon import Lexicon
from namenorm.results import Explanation

PLAIN_SYMBOLS = str.maketrans("♯＃＋＆，", "##+&,")
_SYMBOLS = tuple("&+#.,")
"""Those that a form may require between its words, or at either end."""
_MOST_PATHS = 200


class Form(NamedTuple):
    """Words that stand for a name."""

    words: tuple[str, ...]
    rules: tuple[str, ...] = ()
    """What made it from the name, in words for the user."""
    symbols: tuple[tuple[int, str], ...] = ()
    """What must be written in a gap. Gap `n` is before word `n`."""
    clitics: tuple[int, int] = (0, 0)
    """How many letters at its start and at its end are no part of the name."""
    language: str | None = None
    """The language of the passages in which it counts, if not any."""
    is_inflected: bool = False

    @property
    def reason(self) -> str:
        return "; ".join(self.rules)

    def explained(self, name: Sequence[str]) -> Explanation:
        return Explanation(self.reason, [(" ".join(name), " ".join(self.words))], {})

    @classmethod
    def of(cls, path: "Way") -> Self:
        words: list[str] = []
        symbols: dict[int, str] = {}
        for token in path.text.split():
            if token in _SYMBOLS:
                symbols[len(words)] = symbols.get(len(words), "") + token
            else:
                words.append(token)
        return cls(tuple(words), path.rules, tuple(symbols.items()))


class Way(NamedTuple):
    """One way to write a piece of a name: folded words and symbols, with a space wherever one must end."""

    text: str
    rules: tuple[str, ...] = ()

    def then(self, other: "Way") -> "Way":
        return Way(self.text + other.text, tuple(dict.fromkeys(self.rules + other.rules)))


Lattice = Sequence[Sequence[Way]]
"""The ways to write each piece of a name in turn. The first of each is the name's own."""


def forms_in(lattice: Lattice, lexicon: Lexicon) -> Iterator[Form]:
    """The paths whose words occur in a lexicon. A path is dropped as soon as it leaves it."""
    paths = [Way("")]
    for ways in lattice:
        longer = (path.then(way) for path in paths for way in ways)
        paths = [path for path in longer if _may_go_on(path, lexicon)][:_MOST_PATHS]
    return (form for form in map(Form.of, paths) if form.words and lexicon.count(form.words))


def _may_go_on(path: Way, lexicon: Lexicon) -> bool:
    words = [token for token in path.text.split() if token not in _SYMBOLS]
    if words and not path.text.endswith(" ") and not lexicon.starting_with(words.pop()):
        return False
    return not words or lexicon.count(words[-2:]) > 0
