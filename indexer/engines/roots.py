"""Classes as an index keeps them, and the terms that they add to a passage."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from indexer.arrays import Integers
from indexer.storage import StoredKeys
from indexer.text.language import DEFAULT_LANGUAGE

_CLASSIFICATION_KEYS = StoredKeys(
    found="found",
    applied="applied",
    decisions="decisions",
    lexicon="lexicon",
    words="words",
    language="language",
    signature="names",
    files="files",
    listed="listed",
)


class Member(NamedTuple):
    """One spelling in a class. Stored in field order."""

    phrase: str
    """Folded."""
    spelling: str
    score: float | None
    """How surely it belongs to its class, or None if the user put it there."""


Classes = list[list[Member]]
"""A list of classes, each with its root first."""


@dataclass(frozen=True)
class Classification:
    """The classes of name variants stored in an index, and what they were computed from."""

    found: Classes = field(default_factory=list)
    """The classes from clustering or a reviewed file, kept so that a decision can be undone."""
    applied: Classes = field(default_factory=list)
    """The classes after the user's decisions. Their roots are in the index."""
    decisions: str = ""
    """A fingerprint of those decisions."""
    lexicon: str = ""
    """A fingerprint of the lexicon that was classified."""
    words: int = 0
    language: str = DEFAULT_LANGUAGE
    signature: str = ""
    """Of the text and the models from which the classes were gathered. Earlier releases kept words here."""
    files: str = ""
    """A fingerprint of each file whose classes the user has reviewed, with spaces between."""
    listed: list[str] = field(default_factory=list)
    """The user's right spellings."""

    @cached_property
    def reviewed(self) -> list[list[str]]:
        """The spellings of each class that the user supplied."""
        spellings = (
            [member.spelling for member in members if member.score is None] for members in self.found
        )
        return [members for members in spellings if len(members) > 1]

    @cached_property
    def root_of(self) -> dict[str, str]:
        """Each member's phrase, with that of its class's root."""
        return {member.phrase: members[0].phrase for members in self.applied for member in members}

    def to_json(self) -> dict[str, Any]:
        return _CLASSIFICATION_KEYS.dump(self, applied=None if self.applied == self.found else self.applied)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        fields = _CLASSIFICATION_KEYS.load(stored, allow_missing=True)
        found, applied = (
            [list(map(Member._make, members)) for members in fields[name] or ()]
            for name in ("found", "applied")
        )
        return cls(**{**fields, "found": found, "applied": found if fields["applied"] is None else applied})


class Roots:
    """Maps each variant to the root of its class, under which it is indexed too."""

    def __init__(self, classes: Classes) -> None:
        self._root_of = {member.phrase: root.phrase for root, *others in classes for member in others}

    def changed_since(self, earlier: "Roots") -> Iterable[list[str]]:
        """The phrases whose passages must be indexed again."""
        changes = self._root_of.items() ^ earlier._root_of.items()
        return [phrase.split() for phrase in sorted({phrase for phrase, _ in changes})]

    def variants_under(self, word: str) -> list[str]:
        """The variants whose root is this word, or contains it."""
        return [phrase for phrase, root in self._root_of.items() if word in root and word in root.split()]

    def root_terms(
        self, terms: Integers, passages: Integers, number_of: defaultdict[str, int]
    ) -> tuple[Integers, Integers]:
        """The roots to add to a run of numbered terms, and the place at which each one's variant starts."""
        known = [phrase for phrase in self._root_of if all(word in number_of for word in phrase.split())]
        variants = [[number_of[word] for word in phrase.split()] for phrase in known]
        opens = np.flatnonzero(
            np.isin(terms, [words[0] for words in variants], kind="table" if known else None)
        )
        opens = opens[np.argsort(terms[opens], kind="stable")]
        bounds = np.searchsorted(terms[opens], [(words[0], words[0] + 1) for words in variants]).tolist()
        added, found = [np.zeros(0, np.int32)], [np.zeros(0, np.int64)]
        for phrase, words, (start, stop) in zip(known, variants, bounds, strict=True):
            places = opens[start:stop]
            if len(words) > 1:
                places = places[places + len(words) <= len(terms)]
                for ahead, word in enumerate(words[1:], 1):
                    places = places[terms[places + ahead] == word]
                places = places[passages[places + len(words) - 1] == passages[places]]
            for root in self._root_of[phrase].split() if len(places) else ():
                added.append(np.full(len(places), number_of[root], np.int32))
                found.append(places)
        return np.concatenate(added), np.concatenate(found)
