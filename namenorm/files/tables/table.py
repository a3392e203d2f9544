"""What all tables of names share: which cells hold names, and where the roots go."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from indexer.errors import InputError
from indexer.formats.tables import heading
from indexer.progress import log
from indexer.storage import replacing
from namenorm.files.escaping import inert
from namenorm.files.list_rows import name_in
from namenorm.files.queries import LONGEST_NAME
from namenorm.files.tables.header import Header, Rows, filled

Roots = Mapping[str, str]
"""By the name, as `NameTable.names` has it."""


class NameTable(ABC):
    def __init__(self, path: Path, rows: Rows, header: Header) -> None:
        self._path, self._rows, self._header = path, rows, header
        self._width = max(map(len, rows[header.row :]))
        self._name_in_row = {
            row: name
            for row in range(header.row + 1, len(rows))
            if (name := name_in("".join(rows[row][header.column : header.column + 1])))
        }
        self.names = Counter(self._name_in_row.values())
        if overlong := [row for row, name in self._name_in_row.items() if len(name) > LONGEST_NAME]:
            raise InputError(
                f"{path}, row {overlong[0] + 1}: it has over {LONGEST_NAME} characters; choose a name column"
            )
        if not self.names:
            log.warning("%s: the column %r holds no names", path, rows[header.row][header.column])

    def rows_with(self, roots: Roots) -> list[list[str]]:
        added = self._added(roots)
        return [
            [*cells, *[""] * (self._width - len(cells)), added[row]] if row in added else list(cells)
            for row, cells in enumerate(self._rows)
        ]

    @abstractmethod
    def text_with(self, roots: Roots) -> str:
        """The table as CSV or TSV."""

    def save(self, roots: Roots, output: Path) -> None:
        content = self._content_with(roots, output)
        with replacing(output) as file:
            file.write(content)

    @abstractmethod
    def _content_with(self, roots: Roots, output: Path) -> bytes: ...

    def _added(self, roots: Roots) -> dict[int, str]:
        """The new cell of each row that gets one. A title or a blank line gets none."""
        taken = set(map(heading, self._rows[self._header.row]))
        headings = (f"root {number}" if number > 1 else "root" for number in count(1))
        added = {row: "" for row, cells in enumerate(self._rows) if len(cells) == self._width > 1}
        added |= {row: "" for row in range(self._header.row, len(self._rows)) if filled(self._rows[row])}
        added |= {row: inert(roots[name]) for row, name in self._name_in_row.items()}
        return added | {self._header.row: next(text for text in headings if heading(text) not in taken)}
