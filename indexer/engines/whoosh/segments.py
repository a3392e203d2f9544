"""Whoosh's tables of contents and segments, with postings read a block at a time, as arrays.

The index is an ordinary one of Whoosh 2.7.4, with a schema of stock types that opens without namenorm.
"""

import io
import os
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from indexer.arrays import Integers
from indexer.storage import sync

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # its source predates today's syntax checks
    from whoosh import analysis, columns, fields
    from whoosh.codec import whoosh3 as codec
    from whoosh.filedb.filestore import FileStorage
    from whoosh.filedb.structfile import StructFile
    from whoosh.index import TOC, FileIndex
    from whoosh.util import filelock

Filter, FileLock, whoosh3, whoosh_columns = analysis.Filter, filelock.FileLock, codec, columns

INDEX_NAME = "MAIN"


def _schema() -> Any:
    analyser = analysis.RegexTokenizer(r"[^\W_]+") | analysis.LowercaseFilter()
    return fields.Schema(
        text=fields.TEXT(analyser, phrase=False, stored=True),
        following=fields.TEXT(analyser, phrase=False, stored=True),
        file_key=fields.KEYWORD(),
        **dict.fromkeys(("id", "file", "recording", "offset", "marks"), fields.STORED),
    )


class _OwnPosition(io.RawIOBase):
    """A file that is read by position. Processes that fork would otherwise share one, and misread."""

    def __init__(self, file: io.FileIO) -> None:
        self._file, self._position, self._size = file, 0, os.fstat(file.fileno()).st_size

    def readable(self) -> bool:
        return True

    seekable = readable

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._size)[whence]
        return self._position

    def readinto(self, buffer: Any) -> int:
        content = os.pread(self._file.fileno(), len(buffer), self._position)
        buffer[: len(content)] = content
        self._position += len(content)
        return len(content)

    def close(self) -> None:
        self._file.close()
        super().close()


class _SyncedStorage(FileStorage):  # type: ignore[misc]
    """Whoosh commits by renaming its table of contents into place, and never syncs."""

    def open_file(self, name: str, **settings: Any) -> Any:
        if not (name.endswith(".seg") and hasattr(os, "fork")):
            return super().open_file(name, **settings)
        return StructFile(
            io.BufferedReader(_OwnPosition(io.FileIO(Path(self.folder, name)))), name, **settings
        )

    def rename_file(self, oldname: str, newname: str, safe: bool = False) -> None:
        for name in self.list():
            if name == oldname or name.endswith(".seg"):
                sync(Path(self.folder, name))
        sync(Path(self.folder))
        super().rename_file(oldname, newname, safe)
        sync(Path(self.folder))


def storage_in(folder: Path) -> Any:
    """Whoosh's file storage for a folder, with commits that reach the disk.

    If Whoosh maps a segment, it copies each part of it whole into memory on opening that.
    """
    return _SyncedStorage(os.fspath(folder), supports_mmap=False)


def commit(folder: Path, segments: Sequence[Any], generation: int) -> None:
    """Write a generation's table of contents, which makes it the current one."""
    TOC(_schema(), list(segments), generation).write(storage_in(folder), INDEX_NAME)


def segments_of(folder: Path, generation: int) -> list[Any]:
    return list(TOC.read(storage_in(folder), INDEX_NAME, gen=generation).segments)


def latest_generation(folder: Path) -> int:
    """The number of the current generation, or -1 if there is no table of contents."""
    return int(TOC._latest_generation(storage_in(folder), INDEX_NAME))


def files_of(folder: Path, generation: int) -> set[str]:
    """The names of the Whoosh files that a generation needs."""
    segments = segments_of(folder, generation)
    return {TOC._filename(INDEX_NAME, generation), *(segment.make_filename(".seg") for segment in segments)}


class Reader:
    """Reads postings and stored fields from some segments. It is not thread-safe."""

    def __init__(self, folder: Path, segments: Sequence[Any], generation: int) -> None:
        self._reader = FileIndex._reader(storage_in(folder), _schema(), segments, generation)
        self._leaves = [
            (leaf, base, _live(leaf.segment()))
            for leaf, base in (self._reader.leaf_readers() if segments else [])
        ]
        self.size: int = self._reader.doc_count()

    def postings(self, field: str, term: str) -> tuple[Integers, Integers]:
        """The live documents that hold a term, in order, and how often each does."""
        documents, counts = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for leaf, base, is_live in self._leaves:
            if (field, encoded := term.encode()) in leaf._terms:
                blocks = list(_blocks(leaf._terms.matcher(field, encoded, leaf.schema[field].format)))
                numbers = np.concatenate([np.cumsum(gaps, dtype=np.int64) for gaps, _ in blocks])
                live = is_live[numbers]
                documents.append(base + numbers[live])
                counts.append(np.frombuffer(b"".join(values for _, values in blocks), ">u4")[live])
        return np.concatenate(documents), np.concatenate(counts)

    def stored(self, document: int) -> dict[str, Any]:
        return dict(self._reader.stored_fields(document))

    def length(self, document: int) -> int:
        return int(self._reader.doc_field_length(document, "text") or 0)

    def close(self) -> None:
        self._reader.close()


def _live(segment: Any) -> NDArray[np.bool_]:
    is_live = np.ones(segment.doc_count_all(), bool)
    is_live[list(segment.deleted_docs())] = False
    return is_live


def _blocks(matcher: Any) -> Iterator[tuple[tuple[int, ...], bytes]]:
    while matcher.is_active():
        matcher._read_data()
        gaps, _, values = matcher._data
        yield gaps, values
        matcher._next_block()
