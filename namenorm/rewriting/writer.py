"""The one writer: it patches the places that a format's reader reports, and reads the result back."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from indexer.errors import InputError
from indexer.formats.places.containers import container_of
from indexer.formats.places.mapped import Patch
from indexer.formats.source import MALFORMED, Source
from indexer.formats.transcript import detect, parse_transcript
from indexer.text.words import words_of
from namenorm.rewriting.corrections import Correction, Edit
from namenorm.rewriting.locating import Locator, Telling
from namenorm.rewriting.patching import StrandPatcher
from namenorm.rewriting.speech import Speech


class Rewritten(NamedTuple):
    content: bytes
    lines: dict[Correction, int]
    """Where each correction stands. One that the source cuts up, as with a sound in its midst, is missing."""
    labels: list[tuple[int, str, str]]
    """The line of each speaker's label that was changed, with its old and new text."""


class Writer:
    def __init__(self, content: bytes, path: Path, encoding: str | None, speech: Speech) -> None:
        self._path, self._speech = path, speech
        self._container = container_of(content, path, encoding)
        self._source = Source(path, self._container.content.text)
        self._newlines = [found.start() for found in re.finditer("\n", self._source.text)]
        try:
            strands = detect(self._source).places(self._source)
        except MALFORMED as error:
            raise self._refusal(f"the places of its words cannot be told ({error!r:.60})") from error
        self._strands = [StrandPatcher(strand, speech) for strand in strands if strand.fields]

    def lines_of(self, corrections: Sequence[Correction]) -> dict[Correction, int]:
        """The line on which each starts, for those that can be made."""
        return self._located(corrections)[1]

    def rewritten(self, corrections: Sequence[Correction], labels: dict[str, str]) -> Rewritten:
        """The file with these corrections, and with these speakers renamed."""
        tellings, lines = self._located(corrections)
        edits = {edit for correction in lines for edit in correction.edits(self._speech)}
        text = self._source.text
        try:
            for strand, telling in tellings:
                if telling.edit in edits:
                    strand.patch(telling)
            patches = [patch for strand in self._strands for patch in strand.patches(text)]
            renamed = list(self._labels(labels))
            content = self._container.patched([*patches, *(patch for patch, _ in renamed)])
        except UnicodeEncodeError as error:
            encoding = self._container.encoding if error.encoding == "charmap" else error.encoding
            letters = error.object[error.start : error.end]
            raise InputError(
                f"{self._path}: {encoding} cannot hold the {letters!r} of a name, so it is not copied;"
                " save it as UTF-8, in a format such as WebVTT"
            ) from error
        except UnicodeError as error:
            raise self._refusal(str(error)) from error
        self._check(content, sorted(edits, key=lambda edit: edit.words.start))
        return Rewritten(
            content, lines, [(self._line(patch.start), old, labels[old]) for patch, old in renamed]
        )

    def _located(
        self, corrections: Sequence[Correction]
    ) -> tuple[list[tuple[StrandPatcher, Telling]], dict[Correction, int]]:
        edits = {correction: correction.edits(self._speech) for correction in corrections}
        locator = Locator(self._speech.words, [edit for own in edits.values() for edit in own])
        tellings = [
            (strand, telling)
            for strand in self._strands
            for telling in locator.tellings(strand.words)
            if strand.can_patch(telling)
        ]
        origins = {
            number: strand.origin(telling)
            for strand, telling in reversed(tellings)
            for number in telling.spoken
        }
        return tellings, {
            correction: self._line(origins[own[0].words.start])
            for correction, own in edits.items()
            if all(number in origins for edit in own for number in edit.words)
        }

    def _line(self, place: int) -> int:
        return bisect_left(self._newlines, place) + 1

    def _labels(self, labels: dict[str, str]) -> Iterator[tuple[Patch, str]]:
        """A speaker's name, wherever it stands outside the speech."""
        if not (labels and self._strands):
            return
        escape: Callable[[str], str] = self._strands[0].fields[0].syntax.escape
        spoken = sorted(
            (run.start, run.stop)
            for strand in self._strands
            for field in strand.fields
            for run in field.content.runs
        )
        old_of = {written: old for old in labels for written in (old, escape(old))}
        names = "|".join(map(re.escape, sorted(old_of, key=len, reverse=True)))
        for found in re.finditer(rf"(?<![\w./@])(?:{names})(?![\w@]|\.\w)", self._source.text):
            if not (place := bisect_left(spoken, (found.end(),))) or spoken[place - 1][1] <= found.start():
                yield Patch(*found.span(), escape(labels[old_of[found[0]]])), old_of[found[0]]

    def _check(self, content: bytes, edits: list[Edit]) -> None:
        """The copy must say what was meant, with every word at its old time."""
        old, words, times, done = self._speech, list[str](), list[float | None](), 0
        try:
            new = Speech(parse_transcript(content, self._path, self._container.encoding))
        except InputError as error:
            raise self._refusal("its corrected copy could not be read back") from error
        for edit in edits:
            has_possessive = len(edit.words) > 1 and old.words[edit.words.stop : edit.words.stop + 1] == ["s"]
            added = words_of(edit.text) + ["s"] * has_possessive
            words += [*old.words[done : edit.words.start], *added]
            times += old.times[done : edit.words.start + bool(added)]
            times += new.times[len(times) : len(words)]  # the rest of a name shares the time of its start
            done = edit.words.stop + has_possessive
        if [*words, *old.words[done:]] != new.words:
            raise self._refusal("its corrected copy would not read as it should")
        if [*times, *old.times[done:]] != new.times:
            raise self._refusal("a correction would move its times")

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{self._path}: {cause}, so it is not copied; convert it to WebVTT in UTF-8")
