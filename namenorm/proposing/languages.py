"""A collection whose passages may be in several languages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from indexer.engines import Snapshot
from indexer.lexicon import Lexicon
from indexer.text.detection import language_of
from indexer.text.passages import Passage
from namenorm.proposing.occurrences import Searchable


@dataclass(frozen=True)
class Multilingual:
    whole: Searchable
    language: str
    """That in which it is read."""
    is_named: bool
    """Whether the user gave the language, which then holds for every passage."""

    @classmethod
    def of(cls, snapshot: Snapshot) -> Self:
        return cls(snapshot, snapshot.language, is_named=snapshot.settings.language is not None)

    @property
    def lexicon(self) -> Lexicon:
        return self.whole.lexicon

    def passages_with(self, phrase: Sequence[str]) -> Iterable[Passage]:
        return self.whole.passages_with(phrase)

    def language_of(self, passage: Passage) -> str:
        return self.language if self.is_named else language_of(passage, self.language)

    def may_be_in(self, passage: Passage, language: str) -> bool:
        """A few words may lean towards a language without proving it."""
        leaning = self.language if self.is_named else language_of(passage, self.language, head_start=0)
        return language in (leaning, self.language_of(passage))
