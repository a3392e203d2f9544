"""Find and read the documents that a user names as notes."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from indexer.engines import MARKER, Snapshot
from indexer.engines.catalog import Catalog
from indexer.errors import InputError, describe
from indexer.formats.media import MEDIA_SUFFIXES
from indexer.progress import Progress, log, no_warnings
from indexer.text.words import words_of
from indexer.update.duplicates import are_alike, family
from indexer.update.survey import OWN_TABLES
from namenorm.files.notes.document import Document, Notes
from namenorm.files.notes.isolation import Reader
from namenorm.files.paths import Where, absolute, identity, lies_within

_CLUTTER = re.compile(r"\..*|~\$.*|__MACOSX|desktop\.ini|Thumbs\.db|.*\.(?:part|live_chat\.json)", re.DOTALL)
_PICTURES = ".gif .heic .jpeg .jpg .png .svg .webp"
_CAPTIONS = ".ass .dfxp .json3 .sbv .scc .srt .ssa .ttml .vtt"
_NO_NOTES = MEDIA_SUFFIXES.union(f"{_PICTURES} {_CAPTIONS} .css .js".split())
"""They lie beside notes, and are passed over in a folder. Captions would vouch for their own mistakes."""


def paths_of_notes(notes: Where | Iterable[Where] | None) -> list[Path]:
    """Absolute, once each is known to be there."""
    for path in (paths := absolute(notes or ())):
        try:
            path.stat()
        except OSError as error:
            raise InputError(f"{path}: {describe(error)}; give the notes as a file or a folder") from error
        if not (path.is_file() or path.is_dir()):
            raise InputError(f"{path}: is a pipe or a device; save the notes as a file")
    return paths


def notes_inside(sources: Sequence[Path], notes: Iterable[Path]) -> list[Path]:
    """Those in a folder of transcripts, which must not be taken for some."""
    return [
        path
        for path in notes
        if any(lies_within(path, source) for source in sources)
        and not any(lies_within(source, path) for source in sources)
    ]


def files_of_notes(paths: Sequence[Path]) -> list[Path]:
    """No output may take the place of one."""
    with no_warnings():
        return [file for path in paths for file in _files_in(path, Catalog())]


def read_notes(paths: Sequence[Path], snapshot: Snapshot, progress: Progress) -> Notes:
    """The transcripts that a folder holds too are passed over, in whichever format."""
    files = [(path, file) for path in dict.fromkeys(paths) for file in _files_in(path, snapshot.catalog)]
    spoken = {family(Path(file)): file for file, record in snapshot.catalog.files.items() if record.words}
    notes: dict[str, list[Document]] = {str(path): [] for path in paths}
    with closing(Reader()) as reader:
        for path, file in progress(files, "Reading notes", len(files)):
            documents, twin = reader.documents_in(file), spoken.get(family(file))
            if not (twin and path != file and _tell_the_same(documents, snapshot, twin)):
                notes[str(path)] += documents
    for path in sorted(set(paths).difference(path for path, _ in files)):
        log.warning(
            "%s: no notes are there, or only what may be transcripts; name those that are notes one by one",
            path,
        )
    return notes


def _tell_the_same(documents: Sequence[Document], snapshot: Snapshot, transcript: str) -> bool:
    ours = (text for document in documents for _, text in document.lines)
    theirs = (passage.text for passage in snapshot.passages_of(transcript))
    return are_alike(*(Counter(words_of(" ".join(texts))) for texts in (ours, theirs)))


def _files_in(path: Path, catalog: Catalog) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = list(_files_under(path))
    if not any(lies_within(Path(source), path) for source in catalog.sources):
        return files
    spoken = {identity(file) for file, record in catalog.files.items() if record.is_transcript}
    return [file for file in files if identity(file) not in spoken]


def _files_under(folder: Path) -> Iterator[Path]:
    """But for those of an index, and corrected copies. Links are followed."""

    def warn(error: OSError) -> None:
        log.warning("%s: cannot read it (%s); check its permissions", error.filename, describe(error))

    seen = set()
    for parent, folders, names in os.walk(folder, onerror=warn, followlinks=True):
        is_ours = MARKER in names or (Path(parent) != folder and not set(OWN_TABLES).isdisjoint(names))
        is_wanted = (real := os.path.realpath(parent)) not in seen and not is_ours
        seen.add(real)
        folders[:] = sorted(name for name in folders if is_wanted and not _CLUTTER.fullmatch(name))
        for path in (Path(parent, name) for name in sorted(names) if is_wanted and name not in OWN_TABLES):
            is_a_file = path.is_file() or not path.exists()  # a pipe would never end; a broken link is told
            if is_a_file and not (_CLUTTER.fullmatch(path.name) or path.suffix.lower() in _NO_NOTES):
                yield path
