"""Corrected copies of all of an index's files, in one zip. No transcript is written to."""

import os
import secrets
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from indexer.errors import InputError
from indexer.progress import Progress, collected_warnings
from namenorm.archive.live import Archive
from namenorm.archive.review import Glossary
from namenorm.defaults import MIN_SCORE, MIN_SCORE_TO_CORRECT
from namenorm.files.paths import Where
from namenorm.opinion import asked_for
from namenorm.rewriting.changes import Changes
from namenorm.rewriting.choosing import Chooser
from namenorm.rewriting.copying import Corrector, Original
from namenorm.rewriting.layout import layout_of
from namenorm.rewriting.listed import Listed
from namenorm.rewriting.originals import Search
from namenorm.rewriting.passes import settled_originals
from namenorm.rewriting.scratch import writing_temporary_copies
from namenorm.rewriting.sweeping import warn_of_sweeping_rules
from namenorm.rewriting.tables import tables_of

_CHUNK = 1 << 20


class Bundle:
    """The zip is an unnamed temporary file, so not even a crash leaves it behind."""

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
        self.changes, self.files, self._lock = Changes(), 0, threading.Lock()
        with collected_warnings() as self.warnings:
            opinion = asked_for(searches and second_opinion, progress)
            search = (
                Search.of(archive, listed.names, MIN_SCORE)._replace(opinion=opinion) if searches else None
            )
            corrector = Corrector(Chooser(listed, MIN_SCORE_TO_CORRECT, snapshot.language))
            originals = settled_originals(archive, search, corrector, progress)
            with writing_temporary_copies():
                self._file = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, self._file.close)
                self._fill(corrector, originals, layout_of(snapshot.catalog), progress)
            warn_of_sweeping_rules(self.changes, listed, snapshot.language)
        hits = (hit for original in originals for hit in (*original.hits, *original.later_hits))
        self.name_of = {hit.text: hit.name for hit in sorted(hits, key=lambda hit: hit.score)}
        """The name for which search proposed each text."""
        self.size, self.id = self._file.tell(), secrets.token_hex(8)

    def chunks(self) -> Iterator[bytes]:
        for start in range(0, self.size, _CHUNK):
            with self._lock:
                self._file.seek(start)
                chunk = self._file.read(_CHUNK)
            yield chunk

    def _fill(
        self,
        corrector: Corrector,
        originals: list[Original],
        place: Callable[[Path], Path],
        progress: Progress,
    ) -> None:
        with (
            ZipFile(self._file, "w", ZIP_DEFLATED) as zipped,
            closing(corrector.copies(originals, progress)) as copies,
        ):
            for path, copy in copies:
                if isinstance(copy, InputError):
                    self.changes.failed[str(path)] = str(copy)
                    continue
                zipped.writestr(_name_in_a_zip(place(path)), copy.content)
                self.changes += copy.made
                self.changes.doubtful += copy.doubtful
                self.files += 1
            for name, table in tables_of(self.changes).items():
                zipped.writestr(name, table)


def _name_in_a_zip(place: Path) -> str:
    """A zip's names are UTF-8, so any other byte is spelt out."""
    return os.fsencode(place.as_posix()).decode(errors="backslashreplace").replace("\\", "%")
