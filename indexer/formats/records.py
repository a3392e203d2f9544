"""Records with a text field: JSON Lines, a JSON list, CSV and TSV."""

import csv
import json
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from statistics import median
from typing import Any

from indexer.formats.json_cues import cue, first_of, word_cues
from indexer.formats.source import Format, Source
from indexer.formats.speech import with_speakers
from indexer.formats.tables import DELIMITERS, Row, heading, split_rows
from indexer.formats.times import seconds
from indexer.formats.timing import timed
from indexer.text.passages import Cue

_TEXT = (
    "text",
    "transcript",
    "transcription",
    "utterance",
    "sentence",
    "content",
    "contents",
    "caption",
    "body",
)
_START = ("start", "starttime", "begin", "startseconds", "starts", "startms", "time", "timestamp", "timecode")
_END = ("end", "endtime", "stop", "endseconds", "ends", "endms")
_SPEAKER = ("speaker", "speakername", "speakerid", "speakerlabel")
_RECORDING = ("recording", "recordingid", "episode")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_HEADER_WITHIN = 10
_SLOWEST_WORD = 30
"""In seconds. If the usual word seems to last longer, the times are milliseconds."""


def _cues(source: Source, record: Any, *, has_id: bool = True) -> Iterable[Cue]:
    fields = {heading(name): value for name, value in record.items()}
    text = next((fields[name] for name in _TEXT if name in fields), None)
    recording, passage = first_of(fields, *_RECORDING), first_of(fields, "id") if has_id else None
    whole = cue(text, speaker=first_of(fields, *_SPEAKER))._replace(
        recording=None if recording is None else str(recording),
        passage=None if passage is None else str(passage),
    )
    start, end = first_of(fields, *_START), first_of(fields, *_END)
    try:
        if not _DATE.match(str(start)):
            start, end = start if isinstance(start, list) else (start, end)
            per_second = 1000 if "startms" in fields and start == fields["startms"] else 1
            whole = whole._replace(start=seconds(start, per_second), end=seconds(end, per_second))
    except ValueError:
        source.faults.append(f"the time {start!r:.30} to {end!r:.30} cannot be read; its words are kept")
    words = fields.get("words")
    return (
        timed(whole, word_cues(words))
        if isinstance(words, list) and isinstance([*words, 0][0], dict)
        else [whole]
    )


def _tidied(found: Iterable[Cue]) -> Iterator[Cue]:
    """Whisper's TSV counts milliseconds under the same headings as others count seconds."""
    cues = list(found)
    lengths = [(one.end - one.start, one) for one in cues if one.end and one.start is not None]
    lengths = lengths or [
        (b.start - a.start, a) for a, b in pairwise(cues) if b.start and a.start is not None
    ]
    paces = [length / max(len(one.text.split()), len(one.text) / 8, 1) for length, one in lengths]
    if paces and median(paces) > _SLOWEST_WORD:
        cues = [one._replace(start=seconds(one.start, 1000), end=seconds(one.end, 1000)) for one in cues]
    return iter(cues) if any(one.passage for one in cues) else with_speakers(cues)


def _is_json_lines(source: Source) -> bool:
    lines = source.head.split("\n", 3)[:3]
    is_record = any(line.lstrip().startswith('{"') or line.lstrip().startswith('{ "') for line in lines)
    has_text = re.search(rf'"(?:{"|".join(_TEXT)})"\s*:', source.head, re.IGNORECASE)
    return bool(
        source.head.startswith("{")
        and is_record
        and has_text
        and source.document is None
        and _has_a_whole_line(source)
    )


def _has_a_whole_line(source: Source) -> bool:
    """Tells JSON Lines with a spoiled record from one JSON document that is cut short."""
    return any(
        line.startswith("{") and line.rstrip().endswith("}")
        for line in source.text.lstrip().split("\n", 3)[:3]
    )


def _json_lines(source: Source) -> Iterator[Cue]:
    def record(line: str) -> Iterable[Cue]:
        line = line.strip().lstrip("\ufeff")
        return _cues(source, json.loads(line, strict=False)) if line else ()

    return _tidied(source.each("line", source.text.split("\n"), record))


def _listed_records(document: Any) -> list[Any]:
    match document:
        case {"chunks": [dict(), *_] as records} | ([dict(), *_] as records):
            pass
        case dict():
            records = [document]
        case _:
            return []
    return (
        list(records)
        if any(heading(name) in _TEXT and isinstance(text, str) for name, text in records[0].items())
        else []
    )


def _json_records(source: Source) -> Iterator[Cue]:
    records = _listed_records(source.document)
    are_segments = len(records) > 1 and "start" in records[0]  # whose ids only count them
    return _tidied(source.each("record", records, partial(_cues, source, has_id=not are_segments)))


def _delimiter(source: Source) -> str | None:
    """The delimiter of the header row, if one near the top has a text column."""
    for line in [line for line in source.head.split("\n") if line.strip(f' "{DELIMITERS}')][:_HEADER_WITHIN]:
        for delimiter in DELIMITERS:
            names = [heading(cell) for cell in line[:2000].split(delimiter)]
            is_table = source.suffix in (".csv", ".tsv") or not {"id", *_START, *_SPEAKER}.isdisjoint(names)
            if (
                is_table
                and not set(_TEXT).isdisjoint(names)
                and (len(names) > 1 or delimiter == DELIMITERS[-1])
            ):
                return delimiter
    return None


def table_layout(source: Source) -> tuple[str, int, int]:
    """A table's delimiter, the line on which its header ends, from 1, and the index of its text column."""
    delimiter, (header, *_) = _rows_from_header(source)
    names = list(map(heading, header.cells))
    return delimiter, header.line, next(names.index(name) for name in _TEXT if name in names)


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
    top = next((n for n, row in enumerate(rows) if not set(_TEXT).isdisjoint(map(heading, row.cells))), None)
    if top is None:
        raise source.refusal("its header cannot be told from its rows", "check its quotes")
    return delimiter, rows[top:]


def _table(source: Source) -> Iterator[Cue]:
    delimiter, (header, *rows) = _rows_from_header(source)
    names = header.cells

    def record(row: Row) -> Iterable[Cue]:
        cells = row.cells + [""] * (len(names) - len(row.cells))
        if len(cells) > len(names) and heading(names[-1]) not in _TEXT:
            raise ValueError(f"line {row.line} has more cells than the header; quote its text")
        cells[len(names) - 1 :] = [f"{delimiter} ".join(cells[len(names) - 1 :])]
        if (
            len(row.cells) <= next(n for n, name in enumerate(names) if heading(name) in _TEXT)
            and len(row.cells) < len(names) - 1
        ):
            raise ValueError(f"line {row.line} has too few cells")
        return () if row.cells == names else _cues(source, dict(zip(names, cells, strict=True)))

    return _tidied(source.each("row", rows, record))


JSON_FORMATS = [
    Format("JSON Lines", _is_json_lines, _json_lines),
    Format("JSON records", lambda source: _listed_records(source.document), _json_records),
]
TABLE_FORMATS = [Format("CSV or TSV", _delimiter, _table)]
