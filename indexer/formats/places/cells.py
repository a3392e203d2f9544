"""Speech that stands in a column of a table."""

import re
from collections.abc import Iterator

from indexer.formats.places.lines import MARKUP, markup_meaning
from indexer.formats.places.mapped import Mapped, Patch, decoded
from indexer.formats.places.strands import Field, Strand, Syntax, are_single_words
from indexer.formats.tables import cells_by_row

_CODE, _CODE_IN_QUOTES = re.compile(MARKUP), re.compile(f'""|{MARKUP}')
_QUOTED = Syntax(lambda text: text.replace('"', '""'))


def in_column(source: str, delimiter: str, header_line: int, columns: slice, ends: list[int]) -> list[Strand]:
    """The speech is in `columns`. If a row holds one word, `ends` are the columns that say when it ends."""

    def quoted_if_need_be(cell: str, before: str) -> str:
        gains = any(cell.count(mark) > before.count(mark) for mark in (delimiter, '"'))
        return f'"{_QUOTED.escape(cell)}"' if gains and delimiter != "\t" else cell

    def field(cell: re.Match[str]) -> Field:
        is_quoted = cell[1] is not None
        start, stop = cell.span(1 if is_quoted else 2)
        runs = decoded(source, start, stop, _CODE_IN_QUOTES if is_quoted else _CODE, _meaning)
        return Field(Mapped(runs), _QUOTED if is_quoted else bare, start, stop)

    def merged(groups: list[list[int]]) -> Iterator[Patch]:
        for first, *others in ([rows[number] for number in group] for group in groups):
            for ours, theirs in (
                (first[n], others[-1][n]) for n in ends if n < min(len(first), len(others[-1]))
            ):
                yield Patch(ours.start(), ours.start(3), source[theirs.start() : theirs.start(3)])
            yield from (Patch(row[0].start() - 1, row[-1].start(3), "") for row in others)

    bare = Syntax(mend=quoted_if_need_be)
    rows = [row for row in _rows(source, delimiter, header_line) if row[columns]]
    fields = [field(cell) for row in rows for cell in row[columns]]
    has_timed_words = ends and len(fields) == len(rows) and are_single_words(one.content for one in fields)
    return [Strand(fields, merged if has_timed_words else None)]


def _rows(source: str, delimiter: str, header_line: int) -> Iterator[list[re.Match[str]]]:
    start = len(source) - len([*source.split("\n", header_line), ""][header_line])
    return (row for row in cells_by_row(source, delimiter, start) if len(row) > 1 or row[0][0].strip())


def _meaning(code: str) -> str:
    return '"' if code == '""' else markup_meaning(code)
