"""Follow transcripts that were moved or copied along with their index. An index holds absolute paths."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from indexer.engines.catalog import Catalog

_FILES_TRIED = 20


class Relocation:
    """Where each source of an index is now, if that is not where it was."""

    def __init__(self, moves: dict[str, str]) -> None:
        self._moves, self._back = moves, {new: old for old, new in moves.items()}

    @classmethod
    def of(cls, catalog: Catalog, old_home: str | None, home: Path) -> "Relocation":
        """`old_home` is where the index was when it was written. The first release did not record that."""
        moves = {}
        for source in catalog.sources:
            for place in _places(source, old_home, home):
                if _holds_its_files(place, source, catalog):
                    moves[source] = os.fspath(place)
                    break
        return cls(moves)

    def __bool__(self) -> bool:
        return bool(self._moves)

    def now(self, stored: str) -> str:
        return _moved(stored, self._moves)

    def stored(self, path: str) -> str:
        return _moved(path, self._back)

    def applied_to(self, catalog: Catalog) -> Catalog:
        files = {
            self.now(file): record._replace(
                duplicate_of=record.duplicate_of and self.now(record.duplicate_of)
            )
            for file, record in catalog.files.items()
        }
        sources = {self.now(source): inode for source, inode in catalog.sources.items()}
        return replace(
            catalog, files=files, sources=sources, forgotten=sorted(map(self.now, catalog.forgotten))
        )


def places_near(lost: Path, home: Path) -> Iterator[Path]:
    """Where a path may be if a folder above both it and the index was moved: the longest tails first."""
    for start in range(1, len(lost.parts) + 1):
        yield from (folder.joinpath(*lost.parts[start:]) for folder in home.parents)


def _places(source: str, old_home: str | None, home: Path) -> Iterator[Path]:
    is_there = os.access(source, os.F_OK)
    with suppress(ValueError, OSError):  # it is on another drive, or nothing is in that place
        if old_home:
            beside = Path(os.path.normpath(home / os.path.relpath(source, old_home)))
            if not (is_there and beside.samefile(source)):
                yield beside
    if not is_there:
        yield from places_near(Path(source), home)


def _holds_its_files(place: Path, source: str, catalog: Catalog) -> bool:
    """A folder of the same name is not enough: it must have one of the files, of the same size."""
    if not os.access(place, os.F_OK):
        return False
    opening = source.rstrip(os.sep) + os.sep
    files = (
        [source] if source in catalog.files else (file for file in catalog.files if file.startswith(opening))
    )
    for file in islice(files, _FILES_TRIED):
        with suppress(OSError):
            moved = place / file[len(opening) :]
            if moved.is_file() and moved.stat().st_size == catalog.files[file].stamp.size:
                return True
    return False


def _moved(path: str, moves: dict[str, str]) -> str:
    folder = path
    while moves and folder:
        if folder in moves:
            return moves[folder] + path[len(folder) :]
        folder = folder.rpartition(os.sep)[0]
    return path
