"""Find and read the documents that a user names as notes."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from indexer.engines import MARKER
from indexer.engines.catalog import Catalog
from indexer.errors import InputError, describe
from indexer.formats.media import MEDIA_SUFFIXES
from indexer.progress import Progress, log, no_warnings
from indexer.update.survey import OWN_TABLES
from namenorm.files.notes.document import Document, Notes
from namenorm.files.notes.isolation import Reader
from namenorm.files.paths import identity, lies_within

_CLUTTER = re.compile(r"\..*|~\$.*|__MACOSX|desktop\.ini|Thumbs\.db", re.DOTALL)
_PICTURES = ".gif .heic .jpeg .jpg .png .svg .webp"
_CAPTIONS = ".ass .dfxp .json3 .sbv .scc .srt .ssa .ttml .vtt"
_NO_NOTES = MEDIA_SUFFIXES.union(f"{_PICTURES} {_CAPTIONS} .css .js".split())
"""They lie beside notes, and are passed over in a folder. Captions would vouch for their own mistakes."""


def check_notes(paths: Sequence[Path]) -> None:
    for path in paths:
        try:
            path.stat()
        except OSError as error:
            raise InputError(f"{path}: {describe(error)}; give the notes as a file or a folder") from error


def files_of_notes(paths: Sequence[Path]) -> list[Path]:
    """No output may take the place of one."""
    with no_warnings():
        return [file for path in paths for file in _files_in(path, Catalog())]


def read_notes(paths: Sequence[Path], catalog: Catalog, progress: Progress) -> Notes:
    """If a folder is that of the transcripts too, those are passed over."""
    check_notes(paths)
    files = [(path, file) for path in dict.fromkeys(paths) for file in _files_in(path, catalog)]
    notes: dict[str, list[Document]] = {str(path): [] for path in paths}
    with closing(Reader()) as reader:
        for path, file in progress(files, "Reading notes", len(files)):
            notes[str(path)] += reader.documents_in(file)
    for path in sorted(set(paths).difference(path for path, _ in files)):
        log.warning("%s: no notes are there; give a folder of documents", path)
    return notes


def _files_in(path: Path, catalog: Catalog) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = list(_files_under(path))
    if not any(lies_within(Path(source), path) for source in catalog.sources):
        return files
    spoken = {identity(file) for file, record in catalog.files.items() if record.is_transcript}
    return [file for file in files if identity(file) not in spoken]


def _files_under(folder: Path) -> Iterator[Path]:
    def warn(error: OSError) -> None:
        log.warning("%s: cannot read it (%s); check its permissions", error.filename, describe(error))

    seen = set()
    for parent, folders, names in os.walk(folder, onerror=warn, followlinks=True):
        is_new = (real := os.path.realpath(parent)) not in seen and MARKER not in names
        seen.add(real)
        folders[:] = sorted(name for name in folders if is_new and not _CLUTTER.fullmatch(name))
        for path in (Path(parent, name) for name in sorted(names) if is_new and name not in OWN_TABLES):
            is_a_file = path.is_file() or not path.exists()  # a pipe would never end; a broken link is told
            if is_a_file and not (_CLUTTER.fullmatch(path.name) or path.suffix.lower() in _NO_NOTES):
                yield path
