"""Correct one file."""

import gzip
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from indexer.errors import InputError, describe
from indexer.formats.decoding import read_bytes
from indexer.formats.transcript import parse_transcript
from indexer.progress import log
from namenorm.rewriting.changes import Change
from namenorm.rewriting.choosing import Chooser, Hit
from namenorm.rewriting.corrections import Correction
from namenorm.rewriting.speech import Speech
from namenorm.rewriting.writer import Writer


class Copy(NamedTuple):
    content: bytes
    made: list[Change]
    doubtful: list[Change]


@dataclass(frozen=True)
class Corrector:
    chooser: Chooser
    encoding: str | None
    corrects_speakers: bool

    def __call__(self, job: tuple[Path, Sequence[Hit]]) -> Copy | InputError:
        """A file's copy, given search's hits in it, or why there can be none."""
        try:
            return self._copy(*job)
        except InputError as error:
            return error
        except OSError as error:
            return InputError(f"{job[0]}: cannot read it ({describe(error)}); check the path")

    def _copy(self, path: Path, hits: Sequence[Hit]) -> Copy:
        content = read_bytes(path)
        speech, stored = Speech(parse_transcript(content, path, self.encoding)), path.read_bytes()
        if not all(speech.text.startswith(hit.text, hit.offset) for hit in hits):
            raise InputError(f"{path}: it changed while it was being searched; run again")
        made, doubtful = self.chooser.choice(speech, hits)
        speakers = speech.speakers if self.corrects_speakers else ()
        labels = {old: new for old in speakers if (new := self.chooser.label(old)) != old}
        if not (made or doubtful or labels):
            return Copy(stored, [], [])

        def changes(corrections: list[Correction], lines: dict[Correction, int]) -> list[Change]:
            return [
                Change(str(path), lines.get(one, 0), one.was, one.now).at(
                    speech.times[speech.words_in(one.start, one.stop).start],
                    one.score,
                    speech.around(one.start, one.stop),
                )
                for one in corrections
            ]

        writer = Writer(content, path, self.encoding, speech)
        patched, lines, renamed = writer.rewritten(made, labels) if made or labels else (content, {}, [])
        for one in (unplaced := [one for one in made if one not in lines]):
            log.warning(
                "%s: %r is left, as changing it would spoil the file; correct it by hand", path, one.was
            )
        if lines or renamed:
            stored = patched if stored == content else gzip.compress(patched, mtime=0)
        return Copy(
            stored,
            changes(list(lines), lines) + [Change(str(path), *label) for label in renamed],
            changes(sorted([*doubtful, *unplaced]), writer.lines_of(doubtful)),
        )
