"""The text and the rows of a list, however it was saved: its delimiter, title, header and HTML."""

import csv
import html
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from indexer.errors import InputError
from indexer.formats.decoding import read_bytes
from indexer.formats.tables import Row, heading, split_rows
from indexer.formats.transcript import text_of
from indexer.progress import log
from namenorm.files.escaping import COMMENT

NAME = re.compile(r"(?:sur|full|last|first|given|family)?names?|spellings?|query|queries|terms?|entity|word")
SOURCE = re.compile(r"source|src|from|reference|ref|said|input|correct")
_MEMBER = re.compile(r"(?:root|canonical|class|variants?|members?|spellings?|names?|alias(?:es)?)\d*")
ERROR_VALUE = re.compile(r"#N/A|#[A-Z/0]+[!?]")
_TAG = re.compile(r"</?(?:a|b|div|em|font|i|p|span|strong|sup|td|u)(?: [^<>\t\n]*)?>", re.IGNORECASE)
_BREAK, _ENTITY = re.compile(r"<br ?/?>", re.IGNORECASE), re.compile(r"&#?\w{2,10};")
_UNIT = re.compile(r"-?|\[.*\]|\(.*\)")
_JSON = re.compile(r'\s*[\[{]\s*["{\[]')
HEADER_WITHIN = 5

Warn = Callable[[str], None]


def name_in(cell: str) -> str:
    """Without the HTML and the stray spaces that copying from a page leaves. #N/A is no name."""
    if ERROR_VALUE.fullmatch(cell):
        return ""
    return " ".join(_without_html(cell).split()).strip("\ufeff\u200b\x1a\0")


def _without_html(text: str) -> str:
    if "<" not in text and "&" not in text:
        return text
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), _TAG.sub("", _BREAK.sub(" ", text)))


def list_text(path: Path, encoding: str | None = None) -> str:
    return tidied(text_of(read_bytes(path), path, encoding))


def tidied(text: str) -> str:
    """With its comments blanked, and without HTML unless it is JSON."""
    text = COMMENT.sub("", text)
    return text if _JSON.match(text) else _without_html(text)


def refuse_captions(path: Path, text: str) -> None:
    if re.search(r"\d --> \d", text[:1000]):
        raise InputError(f"{path}: this is a transcript, not a list; give one entry a line")


def rows_of_spellings(path: Path, text: str, warn: Warn) -> list[Row]:
    """The rows of a table whose columns are all alike."""
    return ListRows(path, [], None, may_be_empty=True, text=text, warn=warn).rows


class ListRows:
    """The rows below any title and header, with the columns that a header names put in the wanted order.

    `is_two_columns` says whether a line that commas cut in two has two cells, or is a name like "King, Jr.".
    """

    def __init__(
        self,
        path: Path,
        columns: Sequence[re.Pattern[str]],
        is_two_columns: Callable[[list[str]], bool] | None,
        may_be_empty: bool = False,
        text: str | None = None,
        warn: Warn = log.warning,
    ) -> None:
        self._warn = warn
        self._path, self._columns, self._is_two_columns = path, columns, is_two_columns
        text = list_text(path) if text is None else text
        if _JSON.match(text):
            raise InputError(
                f"{path}: this is JSON; give a list with one entry a line and tabs between columns"
            )
        if re.match(r"\s*Root +Total +Variants", text):
            raise InputError(
                f"{path}: this table is only for reading; give the classes as --format tsv or json"
            )
        refuse_captions(path, text)
        rows = self._split(text)
        self.has_header, self.rows = self._header(rows) is not None, self._below_header(rows)
        if not (self.rows or may_be_empty):
            raise InputError(f"{path}: it has no entries; give one on each line")

    def _split(self, text: str) -> list[Row]:
        by_tabs = split_rows(text, "\t")
        has_tabs = any(len(row.cells) > 1 for row in by_tabs) or text.count("\t") >= len(by_tabs)
        if has_tabs and not self._has_header_without_tabs(text):
            return by_tabs
        lines = {mark: sum(mark in row.cells[0] for row in by_tabs) for mark in ";,"}
        delimiter = ";" if lines[";"] >= 0.9 * lines[","] else ","
        try:
            rows = split_rows(text, delimiter)
        except csv.Error as error:
            if lines[delimiter] < len(by_tabs) / 2:
                return by_tabs
            raise InputError(
                f"{self._path}: its quotes do not pair up ({error}); mend them, or use tabs"
            ) from None
        top = self._header(rows)
        if self._is_two_columns is None or (top is not None and len(rows[top].cells) > 1):
            return rows
        wide = [row for row in rows if len(row.cells) > 1]
        if not wide or sum(self._is_two_columns(row.cells) for row in wide) >= len(wide) / 2:
            return rows
        if len(wide) > 0.9 * len(rows) and (delimiter == ";" or ", " not in text):
            return rows
        return by_tabs

    def _has_header_without_tabs(self, text: str) -> bool:
        """A cell of a CSV file may hold a tab."""
        first_line = text.lstrip().partition("\n")[0]
        cells = re.split("[,;]", first_line)
        return "\t" not in first_line and len(cells) > 1 and self._header([Row(1, cells)]) == 0

    def _header(self, rows: list[Row]) -> int | None:
        """It is the first row of several cells, or stands below one that groups the columns."""
        wide_rows = 0
        for number, (_, cells) in enumerate(rows[:HEADER_WITHIN]):
            names = [heading(cell) for cell in cells if cell]
            known = [any(column.fullmatch(name) for column in (*self._columns, _MEMBER)) for name in names]
            is_named = (
                len(names) > 1
                and self._columns
                and all(any(map(column.fullmatch, names)) for column in self._columns)
            )
            has_name = NAME in self._columns and any(name in ("name", "query") for name in names)
            if is_named or (not wide_rows and (all(known) or has_name)):
                return number
            if (wide_rows := wide_rows + (len(names) > 1)) > 1:
                break
        return None

    def _below_header(self, rows: list[Row]) -> list[Row]:
        if (top := self._header(rows)) is None:
            return self._below_title(rows)
        names = list(map(heading, rows[top].cells))
        found = [
            next((n for n, name in enumerate(names) if column.fullmatch(name)), None)
            for column in self._columns
        ]
        places = [place for place in found if place is not None]
        has_name = NAME in self._columns and found[self._columns.index(NAME)] is not None
        if len(names) < 2 or not places or not (has_name or len(places) == len(found)):
            return rows[top + 1 :]
        picked = [
            Row(line, [cells[n] if n < len(cells) else "" for n in places]) for line, cells in rows[top + 1 :]
        ]
        has_units = picked and all(map(_UNIT.fullmatch, picked[0].cells))
        return [
            Row(line, cells if cells[-1] else cells[:-1] or cells)
            for line, cells in picked[bool(has_units) :]
        ]

    def _below_title(self, rows: list[Row]) -> list[Row]:
        wide = next((n for n, row in enumerate(rows) if len(row.cells) > 1), 0)
        is_title = 0 < wide < HEADER_WITHIN and all(len(row.cells) > 1 for row in rows[wide:])
        is_set_off = is_title and (
            rows[wide].line > rows[wide - 1].line + 1 or rows[0].cells[0].count(" ") > 1
        )
        if is_set_off or (is_title and SOURCE in self._columns):
            self._warn(f"{self._path}: {rows[0].cells[0]!r} is taken for a title, and left out")
            return rows[wide:]
        return rows
