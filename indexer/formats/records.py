"""Tables with a text column: CSV, TSV and workbooks."""

import csv
from collections.abc import Iterable, Iterator
from itertools import product

from indexer.formats.fields import Layout, layout_of, name_in, speaker_in
from indexer.formats.places.cells import in_column
from indexer.formats.places.strands import Strand
from indexer.formats.source import Format, Source
from indexer.formats.speech import spoken_text, with_speakers
from indexer.formats.tables import DELIMITERS, Row, split_rows
from indexer.formats.times import thousands_mark
from indexer.formats.units import Clock
from indexer.text.passages import Cue

_HEADER_WITHIN = 10


def _header_layout(cells: list[str]) -> Layout | None:
    layout = layout_of(tuple(cells))
    return layout if layout.has_sure_text or (layout.texts and layout.starts) else None


def _delimiter(source: Source) -> str | None:
    """The delimiter of the header row, if one near the top has a text column."""
    for line in [line for line in source.head.split("\n") if line.strip(f' "{DELIMITERS}')][:_HEADER_WITHIN]:
        for delimiter in DELIMITERS:
            cells = line[:2000].split(delimiter)
            if not (layout := _header_layout(cells)):
                continue
            is_table = source.suffix in (".csv", ".tsv") or layout.ids or layout.starts or layout.speakers
            if is_table and (len(cells) > 1 or delimiter == DELIMITERS[-1]):
                return delimiter
    return None


def _places(source: Source) -> list[Strand]:
    delimiter, (header, *_) = _rows_from_header(source)
    names, column = header.cells, _text_column(header.cells)
    columns = slice(column, column + 1 if column < len(names) - 1 else None)  # the last may have loose commas
    ends = [names.index(key.name) for key in layout_of(tuple(names)).ends]
    return in_column(source.text, delimiter, header.line, columns, ends)


def _text_column(names: list[str]) -> int:
    return names.index(layout_of(tuple(names)).texts[0])


def _rows_from_header(source: Source) -> tuple[str, list[Row]]:
    delimiter = _delimiter(source) or ","
    try:
        rows = split_rows(source.text, delimiter)
    except csv.Error:
        source.faults.append("its quotes do not pair up, so each line is read as one row")
        lines = enumerate(source.text.split("\n"), 1)
        rows = [
            Row(n, [cell.strip(' "') for cell in line.split(delimiter)]) for n, line in lines if line.strip()
        ]
    top = next((n for n, row in enumerate(rows) if _header_layout(row.cells)), None)
    if top is None:
        raise source.refusal("its header cannot be told from its rows", "check its quotes")
    return delimiter, rows[top:]


def _ungroup(rows: list[Row], times: list[int]) -> None:
    """Take any thousands separator out of these columns."""
    whole = [row.cells for row in rows if len(row.cells) > max(times, default=0)]
    if mark := thousands_mark([[cells[place] for cells in whole] for place in times]):
        for cells, place in product(whole, times):
            cells[place] = cells[place].replace(mark, "")


def _table(source: Source) -> Iterator[Cue]:
    delimiter, (header, *rows) = _rows_from_header(source)
    names = header.cells
    layout, column = layout_of(tuple(names)), _text_column(names)
    _ungroup(rows, [names.index(key.name) for key in (*layout.starts, *layout.ends, *layout.durations)])
    clock = Clock(source, lambda: (dict(zip(names, row.cells, strict=False)) for row in rows))

    says_who = layout.speakers or layout.recordings or layout.ids

    def fitted(row: Row) -> list[str]:
        cells = row.cells + [""] * (len(names) - len(row.cells))
        if len(cells) > len(names) and names[-1] not in layout.texts:
            raise ValueError(f"line {row.line} has more cells than the header; quote its text")
        if len(row.cells) <= column and len(row.cells) < len(names) - 1:
            raise ValueError(f"line {row.line} has too few cells")
        return [*cells[: len(names) - 1], f"{delimiter} ".join(cells[len(names) - 1 :])]

    def record(row: Row) -> Iterable[Cue]:
        if row.cells == names:
            return ()
        cells = row.cells if len(row.cells) == len(names) else fitted(row)
        fields = dict(zip(names, cells, strict=True))
        who = (
            (speaker_in(fields, layout), name_in(fields, layout.recordings), name_in(fields, layout.ids))
            if says_who
            else ()
        )
        times = clock.plain_times(fields, layout) or clock.times(fields, layout)
        return [Cue(spoken_text(cells[column]), *times, *who)]

    cues = list(source.each("row", rows, record))
    return iter(cues) if any(cue.passage for cue in cues) else with_speakers(cues)


FORMATS = [Format("CSV or TSV", _delimiter, _table, _places)]
