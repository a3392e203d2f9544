"""Corrected copies of all of an index's files, in one zip. No transcript is written to."""

import os
import secrets
import tempfile
import threading
import weakref
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, takewhile
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from indexer.engines import Snapshot
from indexer.errors import InputError, describe
from indexer.progress import Progress, collected_warnings
from namenorm.archive.indexing import index_on_demand
from namenorm.archive.live import Archive
from namenorm.archive.review import Glossary
from namenorm.defaults import MIN_SCORE_TO_CORRECT
from namenorm.files.paths import Where
from namenorm.opinion import asked_for
from namenorm.rewriting.changes import Changes
from namenorm.rewriting.choosing import LEAST_SOUGHT, Chooser, Hit
from namenorm.rewriting.copying import Corrector, Original
from namenorm.rewriting.listed import Listed
from namenorm.rewriting.searching import search_all
from namenorm.rewriting.tables import tables_of

_CHUNK = 1 << 20


class Bundle:
    """The zip is an unnamed temporary file, so not even a crash leaves transcripts behind."""

    def __init__(
        self,
        archive: Archive,
        glossary: Glossary,
        searches: bool,
        second_opinion: bool | Where,
        progress: Progress,
    ) -> None:
        """With `searches`, the names' other spellings are corrected too, as by `normalize --names`."""
        snapshot = archive.snapshot()
        entries = ([name, *wrong] for name, wrong in glossary.items())
        listed = Listed.of_glossary(entries, archive.decisions_for_search(snapshot))
        with collected_warnings() as self.warnings:
            hits = _hits(listed.names, archive, snapshot, second_opinion, progress) if searches else {}
        self.name_of = {
            hit.text: hit.name for hit in sorted(chain(*hits.values()), key=lambda hit: hit.score)
        }
        """The name for which search proposed each text."""
        originals = [
            Original(Path(file), hits.get(file, []), record.encoding)
            for file, record in sorted(snapshot.catalog.files.items())
            if record.format or record.duplicate_of
        ]
        self.changes, self.files, self._lock = Changes(), 0, threading.Lock()
        try:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
            weakref.finalize(self, self._file.close)
            self._fill(
                Corrector(Chooser(listed, MIN_SCORE_TO_CORRECT, snapshot.language)), originals, progress
            )
        except OSError as error:
            raise InputError(
                f"{tempfile.gettempdir()}: cannot write the copies ({describe(error)}); free some space there"
            ) from error
        self.size, self.id = self._file.tell(), secrets.token_hex(8)

    def chunks(self) -> Iterator[bytes]:
        for start in range(0, self.size, _CHUNK):
            with self._lock:
                self._file.seek(start)
                chunk = self._file.read(_CHUNK)
            yield chunk

    def _fill(self, corrector: Corrector, originals: list[Original], progress: Progress) -> None:
        names = _names_in_a_zip([original.path for original in originals])
        with (
            ZipFile(self._file, "w", ZIP_DEFLATED) as zipped,
            closing(corrector.copies(originals, progress)) as copies,
        ):
            for path, copy in copies:
                if isinstance(copy, InputError):
                    self.changes.failed[str(path)] = str(copy)
                    continue
                zipped.writestr(names[path], copy.content)
                self.changes += copy.made
                self.changes.doubtful += copy.doubtful
                self.files += 1
            for name, table in tables_of(self.changes).items():
                zipped.writestr(name, table)


def _hits(
    names: list[str], archive: Archive, snapshot: Snapshot, second_opinion: bool | Where, progress: Progress
) -> dict[str, list[Hit]]:
    """By file. The index holds only the richest format of each recording, so the others need their own."""
    opinion = asked_for(second_opinion, progress)
    hits, twins = search_all(names, archive, LEAST_SOUGHT, progress, opinion), defaultdict(list)
    for file, record in snapshot.catalog.files.items():
        if record.duplicate_of and Path(file).is_file():
            twins[record.encoding].append(Path(file))
    for encoding, paths in twins.items():
        index = index_on_demand(paths, encoding, snapshot.catalog.language, True, progress)
        with closing(Archive(index, archive.note, archive.model)) as others:
            hits |= search_all(names, others, LEAST_SOUGHT, progress, opinion)
    return hits


def _names_in_a_zip(paths: list[Path]) -> dict[Path, str]:
    """Below the folder that they share. A zip's names are UTF-8, so any other byte is spelt out."""
    levels = zip(*(path.parent.parts for path in paths), strict=False)
    shared = len(list(takewhile(lambda folders: len(set(folders)) == 1, levels)))
    names = ("/".join(path.parts[shared:]).replace(":\\/", "/") for path in paths)  # as in C:\ and D:\
    return {
        path: os.fsencode(name).decode(errors="backslashreplace").replace("\\", "%")
        for path, name in zip(paths, names, strict=True)
    }
