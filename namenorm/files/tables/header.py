"""Find the header of a table, below any title, and the column of names in it."""

from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from indexer.errors import InputError
from indexer.formats.tables import heading

Rows = Sequence[Sequence[str]]

HEADER_WITHIN = 30
"""Rows."""
_COLUMNS_SHOWN = 30


class Header(NamedTuple):
    row: int
    column: int


def find_header(readings: Mapping[str, Rows], column: str | None, path: Path) -> tuple[str, Header]:
    """The first of several sheets, or of several ways to cut one text, that has the column."""
    for key, rows in readings.items():
        if header := _header_in(rows[:HEADER_WITHIN], column, path):
            return key, header
    likeliest = max(
        (_likeliest_header(rows[:HEADER_WITHIN]) for rows in readings.values()), key=len, default=[]
    )
    if not likeliest:
        raise InputError(f"{path}: it is empty; give a table with a header and a column of names")
    cause = f"it has no column {column!r}" if column else "it has several columns"
    headings = ", ".join(f"{cell!r:.40}" for cell in likeliest[:_COLUMNS_SHOWN])
    raise InputError(
        f"{path}: {cause}; give --column one of {headings}{', …' * (len(likeliest) > _COLUMNS_SHOWN)}"
    )


def filled(cells: Sequence[str]) -> list[str]:
    return [text for cell in cells if (text := cell.strip())]


def _header_in(rows: Rows, column: str | None, path: Path) -> Header | None:
    if column is None:
        places = [
            (row, place) for row, cells in enumerate(rows) for place, cell in enumerate(cells) if cell.strip()
        ]
        return Header(*places[0]) if len({place for _, place in places}) == 1 else None
    for is_wanted in (
        lambda cell: cell.strip() == column.strip(),
        lambda cell: heading(cell) == heading(column) != "",
    ):
        found = [
            row for row, cells in enumerate(rows) if any(map(is_wanted, cells)) and not _is_data(rows, row)
        ]
        if not found:
            continue
        row = max(found, key=lambda row: len(filled(rows[row])))  # a title may hold the same word
        first, *others = (place for place, cell in enumerate(rows[row]) if is_wanted(cell))
        if others:
            raise InputError(f"{path}: {len(others) + 1} columns are headed {column!r}; rename all but one")
        return Header(row, first)
    return None


def _is_data(rows: Rows, row: int) -> bool:
    """A header has no row as full as itself straight above it. Some leave their first cell empty."""
    above = takewhile(filled, reversed(rows[:row]))
    width = max(len(filled(rows[row])), 2)
    return any(len(filled(cells)) > 1 and 1 + len(filled(cells[1:])) >= width for cells in above)


def _likeliest_header(rows: Rows) -> list[str]:
    """The first row that is about as full as any."""
    widest = max((len(filled(cells)) for cells in rows), default=0)
    return next((own for cells in rows if 3 * len(own := filled(cells)) >= 2 * widest > 0), [])
