"""CSV and TSV. The roots are patched into the file's own text, so nothing else can change."""

import re
from collections import Counter
from itertools import islice
from pathlib import Path

from indexer.errors import InputError
from indexer.formats.places.containers import container_of
from indexer.formats.places.mapped import Patch
from indexer.formats.source import suffix_of
from indexer.formats.tables import cell_text, cells_by_row
from indexer.progress import log
from namenorm.files.paths import refuse_workbook
from namenorm.files.tables.header import HEADER_WITHIN, Header, Rows, filled, find_header
from namenorm.files.tables.table import NameTable, Roots

_EXCEL_HINT = re.compile(r"sep=([,;\t|]) *\n")


class DelimitedTable(NameTable):
    def __init__(self, path: Path, content: bytes, column: str | None, encoding: str | None) -> None:
        self._container = container_of(content, path, encoding)
        text = self._container.content.text
        hint = _EXCEL_HINT.match(text)
        start, usual = hint.end() if hint else 0, "\t,;|" if suffix_of(path) == ".tsv" else ",;\t|"
        self._delimiter, header = _layout(text, start, hint[1] if hint else usual, column, path)
        rows, self._ends = [], []
        for cells in cells_by_row(text, self._delimiter, start):
            if cells[0].start() < len(text):
                rows.append(list(map(cell_text, cells)))
                self._ends.append(cells[-1].start(3))
        super().__init__(path, rows, header)
        width = len(rows[header.row])
        if wider := [row for row in range(header.row, len(rows)) if filled(rows[row][width:])]:
            log.warning(
                "%s, row %d: it has more cells than the header; if a cell holds %r, put it in quotes",
                path,
                wider[0] + 1,
                self._delimiter,
            )

    def text_with(self, roots: Roots) -> str:
        return self._patched(roots).decode(self._container.encoding or "utf-8", "replace").lstrip("\ufeff")

    def _content_with(self, roots: Roots, output: Path) -> bytes:
        refuse_workbook(output)
        return self._patched(roots)

    def _patched(self, roots: Roots) -> bytes:
        patches = []
        for row, root in self._added(roots).items():
            padding = self._delimiter * (self._width + 1 - len(self._rows[row]))
            patches.append(Patch(self._ends[row], self._ends[row], padding + _quoted(root, self._delimiter)))
        try:
            return self._container.patched(patches)
        except UnicodeError as error:
            raise InputError(
                f"{self._path}: cannot be written as {self._container.encoding} ({error}); save it as UTF-8"
            ) from error


def _layout(text: str, start: int, delimiters: str, column: str | None, path: Path) -> tuple[str, Header]:
    """The likeliest delimiter gives the most rows one width. If the header has none, no row has: "Doe, John"
    is then one cell, quoted or not."""
    openings: dict[str, Rows] = {
        mark: [list(map(cell_text, row)) for row in islice(cells_by_row(text, mark, start), HEADER_WITHIN)]
        for mark in delimiters
    }

    def fit(mark: str) -> tuple[int, int]:
        widths = Counter(len(cells) for cells in openings[mark] if len(cells) > 1)
        return max(((rows, width) for width, rows in widths.items()), default=(0, 0))

    def cuts_nothing(mark: str) -> bool:
        return mark not in text or all(len(row) == 1 for row in cells_by_row(text, mark, start))

    ranked = sorted(delimiters, key=fit, reverse=True)
    if column is None:
        first_line = text[start:].lstrip().partition("\n")[0]
        is_punctuation = ranked[0] == "," and "," not in first_line and not re.search(",(?! )", text)
        ranked = ranked[is_punctuation:][:1] or ranked
    mark, header = find_header({mark: openings[mark] for mark in ranked}, column, path)
    is_one_column = len(openings[mark][header.row]) == 1
    return (next(filter(cuts_nothing, delimiters), mark) if is_one_column else mark), header


def _quoted(cell: str, delimiter: str) -> str:
    """Also where a spreadsheet that expects another delimiter would start a formula."""
    has_a_quote = cell.startswith('"') if delimiter == "\t" else '"' in cell
    needs_quotes = has_a_quote or delimiter in cell or re.search(r"[,;|]\s*[=+@-]", cell)
    return '"{}"'.format(cell.replace('"', '""')) if needs_quotes else cell
