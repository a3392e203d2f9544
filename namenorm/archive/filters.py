"""Narrow a name's mentions by who spoke, in which recording, and near which other name."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from itertools import combinations
from pathlib import PurePath
from typing import Protocol, Self
from unicodedata import normalize

from indexer.engines import Snapshot
from indexer.errors import InputError
from indexer.progress import log
from namenorm.archive.nearness import Neighbourhood, names_near
from namenorm.defaults import WITHIN
from namenorm.files.paths import Where, absolute
from namenorm.files.queries import query_text
from namenorm.resolving.detection import likely_names
from namenorm.results import Mention

_MOST_LISTED = 12
_FILES_READ_FOR_SPEAKERS = 20


@dataclass(frozen=True)
class Filters:
    """A mention must have any of the speakers, match any of the globs, and be near every companion."""

    speakers: tuple[str, ...] = ()
    globs: tuple[str, ...] = ()
    companions: tuple[str, ...] = ()
    within: int = WITHIN

    @classmethod
    def of(
        cls,
        speakers: str | Iterable[str] | None,
        globs: Where | Iterable[Where] | None,
        companions: str | Iterable[str] | None,
        within: int,
    ) -> Self:
        if within < 1:
            raise InputError(f"names cannot be within {within} words; give 1 or more")
        return cls(_several(speakers), _several(globs), tuple(map(query_text, _several(companions))), within)

    def __bool__(self) -> bool:
        return bool(self.speakers or self.globs or self.companions)

    def __str__(self) -> str:
        parts = [
            ("by", " or ", self.speakers),
            ("in", " or ", self.globs),
            (f"within about {self.within:,} words of", " and ", self.companions),
        ]
        return ", ".join(f"{opening} {joint.join(values)}" for opening, joint, values in parts if values)


class Searched(Protocol):
    def snapshot(self) -> Snapshot: ...

    def mentions(self, name: str) -> list[Mention]: ...


class Sieve:
    """Applies filters. A companion is searched for once, however many names pass through."""

    def __init__(self, archive: Searched, filters: Filters) -> None:
        self._archive, self._filters = archive, filters
        self._around = cache(lambda name: Neighbourhood(archive.mentions(name), filters.within))
        self._is_matched = cache(lambda *place: any(_matches(glob, *place) for glob in filters.globs))
        self._speakers = set(map(_plain, filters.speakers))

    def kept(self, mentions: Sequence[Mention]) -> list[Mention]:
        for passes, _ in self._tests():
            mentions = list(filter(passes, mentions))
        return list(mentions)

    def kept_or_explained(self, mentions: Sequence[Mention]) -> list[Mention]:
        """With a warning, if the filters leave none."""
        if not (kept := self.kept(mentions)) and mentions:
            log.warning("%s: %s", mentions[0].query, self.why_none(mentions))
        return kept

    def why_none(self, mentions: Sequence[Mention]) -> str:
        """Which filter left nothing, and the values that there are. It is empty if something is left."""
        for passes, explain in self._tests():
            if mentions and not any(map(passes, mentions)):
                return explain(mentions)
            mentions = list(filter(passes, mentions))
        return ""

    def _tests(self) -> list[tuple[Callable[[Mention], bool], Callable[[Sequence[Mention]], str]]]:
        filters = self._filters
        tests = [
            (filters.globs, self._is_in_a_chosen_place, self._other_places),
            (filters.speakers, self._is_by_a_chosen_speaker, self._other_speakers),
            (filters.companions, self._is_near_the_companions, self._other_companions),
        ]
        return [(passes, explain) for values, passes, explain in tests if values]

    def _is_in_a_chosen_place(self, mention: Mention) -> bool:
        return self._is_matched(mention.file, mention.recording)

    def _is_by_a_chosen_speaker(self, mention: Mention) -> bool:
        return mention.speaker is not None and _plain(mention.speaker) in self._speakers

    def _is_near_the_companions(self, mention: Mention) -> bool:
        return all(mention in self._around(name) for name in self._filters.companions)

    def _other_places(self, mentions: Sequence[Mention]) -> str:
        files, with_it = self._archive.snapshot().catalog.files, {mention.file for mention in mentions}
        others = [record.label for file, record in files.items() if record.words and file not in with_it]
        places = Counter(_place(files[mention.file].label, mention.recording) for mention in mentions)
        return (
            f"no mention is {Filters(globs=self._filters.globs)}; it is spoken in {_counts(places)}"
            + f"; the other files are {_listing(sorted(others))}" * bool(others)
        )

    def _other_speakers(self, mentions: Sequence[Mention]) -> str:
        snapshot, speakers = self._archive.snapshot(), Counter(one.speaker for one in mentions if one.speaker)
        files = list(dict.fromkeys(mention.file for mention in mentions))[:_FILES_READ_FOR_SPEAKERS]
        marks = (mark for file in files for passage in snapshot.passages_of(file) for mark in passage.marks)
        others = sorted({speaker for _, _, speaker in marks if speaker and speaker not in speakers})
        return (
            f"no mention is {Filters(speakers=self._filters.speakers)}; "
            + (f"it is spoken by {_counts(speakers)}" if speakers else "none of its mentions has a speaker")
            + f"; the other speakers there are {_listing(others)}" * bool(others)
        )

    def _other_companions(self, mentions: Sequence[Mention]) -> str:
        snapshot, filters = self._archive.snapshot(), self._filters
        words, lexicon = likely_names(snapshot.lexicon, snapshot.language), snapshot.lexicon
        name_of = {word: lexicon.spelling(lexicon.number(word) or 0) for word in words}
        near = names_near(mentions, name_of, snapshot, _MOST_LISTED, filters.within)
        unheard = [name for name in filters.companions if not self._around(name)]
        return (
            f"{_listing(unheard)} is never mentioned"
            if unheard
            else f"no mention is {Filters(companions=filters.companions, within=filters.within)}"
        ) + (f"; the names near it include {_listing(near)}" if near else "; no other name is near it")


def _several(values: Where | Iterable[Where] | None) -> tuple[str, ...]:
    listed = [values] if isinstance(values, str | os.PathLike) else values or ()
    return tuple(os.fspath(value) for value in listed)


def _plain(text: str) -> str:
    """macOS decomposes the accents in a file's name."""
    return " ".join(normalize("NFC", text).casefold().split())


def _matches(glob: str, file: str, recording: str) -> bool:
    """Names with brackets in them match themselves too.

    The folders above an archive are in every path, so only a glob with a slash is tried on folders.
    """
    path, pattern = PurePath(file), _plain(PurePath(glob).as_posix())
    if glob.startswith(".") and os.sep in glob:
        pattern = _plain(absolute(glob)[0].as_posix())
    names = [recording, path.name]
    if "/" in glob or os.sep in glob:
        runs = combinations(range(len(path.parts) + 1), 2)
        names += [PurePath(*path.parts[start:stop]).as_posix() for start, stop in runs]
    return any(text in (pattern, _plain(glob)) or fnmatchcase(text, pattern) for text in map(_plain, names))


def _place(label: str, recording: str) -> str:
    return label if PurePath(label).name.startswith(f"{recording}.") else recording


def _counts(counts: Counter[str]) -> str:
    return _listing([f"{value} ({count:,})" for value, count in counts.most_common()])


def _listing(values: Sequence[str]) -> str:
    rest = len(values) - _MOST_LISTED
    return ", ".join(values[:_MOST_LISTED]) + f" and {rest:,} more" * (rest > 0)
