"""Passages that wait to be written, kept on disk so that an update's size does not decide its memory."""

import pickle
import tempfile
from pathlib import Path
from typing import NamedTuple

from indexer.text.tokens import Tokens


class FilePart(NamedTuple):
    """Some or all of a file's passages, ready for a segment."""

    file: str
    tokens: Tokens
    packed: list[bytes]


class Spool:
    """An unnamed file beside the index, since the folder for temporary files may be in memory."""

    def __init__(self, folder: Path) -> None:
        self._file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
        self._places: dict[str, int] = {}
        self.words = 0

    def add(self, part: FilePart) -> None:
        self._places[part.file] = self._file.seek(0, 2)
        pickle.dump(part, self._file)
        self.words += part.tokens.words

    @property
    def files(self) -> list[str]:
        return list(self._places)

    def __contains__(self, file: str) -> bool:
        return file in self._places

    def read(self, file: str) -> FilePart:
        self._file.seek(self._places[file])
        part: FilePart = pickle.load(self._file)
        return part

    def close(self) -> None:
        self._file.close()
