"""The protocols that a storage engine implements."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Protocol

from indexer.engines.catalog import Catalog
from indexer.engines.notes import Note
from indexer.engines.ranking import Weighting
from indexer.engines.roots import Classification
from indexer.lexicon import Lexicon
from indexer.text.passages import Passage
from indexer.text.tokens import Tokens

MARKER = "namenorm-index.json"
"""The file that marks a folder as an index."""


class Contents(Protocol):
    """An index's files and words."""

    @property
    def catalog(self) -> Catalog: ...

    @property
    def lexicon(self) -> Lexicon: ...

    @property
    def language(self) -> str: ...


@dataclass(frozen=True)
class Pending:
    """The `Contents` that an update is about to commit."""

    catalog: Catalog
    lexicon: Lexicon
    language: str


Classify = Callable[[Pending, Classification], Classification]
"""Given the new contents and the previous classes, returns the new classes."""


class Snapshot(Contents, Hashable, Protocol):
    """A read-only view of an index at one moment. It is thread-safe."""

    @property
    def settings(self) -> Catalog:
        """The catalog's `language`, `keep_duplicates` and `finished`. Its files need not be there."""

    @property
    def classification(self) -> Classification: ...

    @property
    def passages_of(self) -> Callable[[str], list[Passage]]:
        """Gives a file's passages, in order."""

    def passages_with(self, phrase: Sequence[str]) -> Iterable[Passage]:
        """Every passage in which the phrase starts, and possibly others."""

    def ranked(
        self, groups: Sequence[Sequence[str]], weighting: Weighting, limit: int
    ) -> list[tuple[Passage, float]]:
        """The best passages for a query, each of whose groups of words and phrases counts as one term."""

    def is_current(self) -> bool:
        """Whether the index is unchanged since this snapshot was taken."""

    def close(self) -> None: ...


class Update(Protocol):
    """A set of changes to an index. Readers see each file's changes whole or not at all."""

    @property
    def catalog(self) -> Catalog:
        """The catalog as it was when the update started."""

    def remove(self, file: str) -> None: ...

    def add(self, file: str, tokens: Tokens, packed: list[bytes]) -> None: ...

    def checkpoint(self, catalog: Catalog, classify: Classify) -> None:
        """Save the changes so far, if the engine finds that worthwhile."""

    def commit(self, catalog: Catalog, classify: Classify) -> None: ...


class Engine(Protocol):
    """The storage of one index, in a folder or a cluster."""

    @property
    def host(self) -> str | None:
        """This machine's name, if others may write to the index too."""

    def exists(self) -> bool: ...

    def snapshot(self) -> Snapshot:
        """The latest state."""

    def note(self, name: str) -> Note:
        """The note of this name, which need not exist yet."""

    def updating(self, *, afresh: bool = False) -> AbstractContextManager[Update]:
        """Makes the index if there is none. If `afresh`, the update starts from nothing."""

    @property
    def pack(self) -> Callable[[Sequence[Passage]], list[bytes]]:
        """A picklable function that serialises a file's passages for `Update.add`."""
