"""The user's lists of names, queries and pairs, read as people save them."""

import csv
import html
import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from indexer.errors import InputError
from indexer.formats.decoding import read_bytes
from indexer.formats.tables import Row, heading, split_rows
from indexer.formats.transcript import text_of
from indexer.progress import log
from namenorm.files.queries import LONGEST_NAME, query_words

_NAME = re.compile(r"(?:sur|full|last|first|given|family)?names?|spellings?|query|queries|terms?|entity|word")
_COUNT = re.compile(r"counts?|freq|frequency|n|mentions|occurrences|total")
_ID = re.compile(r"(?:q|query|topic)?id|number|no")
_SOURCE = re.compile(r"source|src|from|reference|ref|said|input|correct")
_TARGET = re.compile(r"target|tgt|to|asr|heard|recogni[sz]ed|hypothesis|output|variant|transliteration")
_MEMBER = re.compile(r"(?:root|canonical|class|variants?|members?|spellings?|names?|alias(?:es)?)\d*")
_NUMBER = re.compile(r"\+?(\d{1,3}(?:[,.' \u00a0\u202f]\d{3})+|\d{1,18})(?:[.,]0{1,2})?")
_LIKE_AN_ID = re.compile(r"(?=.*\d)\S+")
_ERROR_VALUE = re.compile(r"#N/A|#[A-Z/0]+[!?]")
_TAG = re.compile(r"</?(?:a|b|div|em|font|i|p|span|strong|sup|td|u)(?:\s[^<>]*)?>", re.IGNORECASE)
_BREAK, _ENTITY = re.compile(r"<br ?/?>", re.IGNORECASE), re.compile(r"&#?\w{2,10};")
_HEADER_WITHIN = 5


def read_names(path: Path, encoding: str | None = None) -> Counter[str]:
    """Read a name from each line, perhaps with its count."""
    text = list_text(path, encoding)
    rows = _Table(path, [_NAME, _COUNT], lambda cells: any(map(_NUMBER.fullmatch, cells)), text=text).rows
    if (
        len(rows) > 1
        and len(rows[0].cells) > 1
        and not any(map(_NUMBER.fullmatch, rows[0].cells))
        and any(map(_NUMBER.fullmatch, rows[1].cells))
    ):
        log.warning("%s: %r has no count, so it is taken for a header", path, rows[0].cells)
        rows = rows[1:]
    names: Counter[str] = Counter()
    for line, cells in rows:
        name, count, *rest = [*cells, "1"] if len(cells) == 1 else cells
        if _NUMBER.fullmatch(name) and not _NUMBER.fullmatch(count):
            name, count = count, name
        if rest or not name or not (number := _NUMBER.fullmatch(count)):
            raise InputError(
                f"{path}, line {line}: {cells!r:.80} is not a name and a count;"
                " give one name a line, with any count after a tab, or name a table's column with --column"
            )
        names[name_in(name) or name] += int(re.sub(r"\D", "", number[1]))
    return names


def name_in(cell: str) -> str:
    """Without the HTML and the stray spaces that copying from a page leaves. #N/A is no name."""
    if _ERROR_VALUE.fullmatch(cell):
        return ""
    if "<" in cell or "&" in cell:
        cell = _ENTITY.sub(lambda entity: html.unescape(entity[0]), _TAG.sub("", _BREAK.sub(" ", cell)))
    return " ".join(cell.split()).strip("\ufeff\u200b\x1a\0")


def read_lexicon(choice: str) -> str | Counter[str]:
    """Read the names in a file, or pass a language's code through."""
    is_code = re.fullmatch("[a-z]{2,3}", choice) and not Path(choice).is_file()
    return choice if is_code else read_names(Path(choice))


def read_queries(path: Path, longest: int = LONGEST_NAME) -> list[tuple[str, str]]:
    """Read `(id, name)` pairs. A name with no id is its own id."""
    rows = _Table(path, [_ID, _NAME], lambda cells: bool(_LIKE_AN_ID.fullmatch(cells[0]))).rows
    with_ids = [cells for _, cells in rows if len(cells) == 2]
    if len(with_ids) > 1 and all(
        _LIKE_AN_ID.fullmatch(b) and not _LIKE_AN_ID.fullmatch(a) for a, b in with_ids
    ):
        rows = [Row(line, cells[::-1]) for line, cells in rows]
    queries: dict[str, str] = {}
    for line, cells in rows:
        query_id, name = cells[0] or cells[-1], cells[-1]
        try:
            if len(cells) > 2:
                raise InputError(f"it has {len(cells)} columns; give a name, or an id, a tab and a name")
            if len(cells) == 1 and with_ids and _LIKE_AN_ID.fullmatch(name):
                raise InputError(f"the id {name!r} has no name; put a tab and a name after it")
            query_words(name, longest)
            if queries.setdefault(query_id, name) != name:
                raise InputError(f"the id {query_id!r} is used twice; give each query its own")
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return list(queries.items())


def read_pairs(path: Path, *, skips_faults: bool = False) -> list[tuple[str, str]]:
    """Read a source and a target from each line. A number after them, such as a count, is ignored."""
    pairs = []
    for line, cells in _Table(path, [_SOURCE, _TARGET], None).rows:
        if (
            len(cells) < 2
            or not all(cells[:2])
            or not all(re.fullmatch(r"[\d.,eE+-]*", cell) for cell in cells[2:])
        ):
            fault = f"{path}, line {line}: {cells!r:.80} is not a pair; give a source, a tab and a target"
            if not skips_faults:
                raise InputError(fault)
            log.warning("%s", fault)
            continue
        pairs.append((cells[0], cells[1]))
    return pairs


def list_text(path: Path, encoding: str | None = None) -> str:
    """A list's text, with its comments blanked."""
    return re.sub(r"(?m)^(?:#|```).*", "", text_of(read_bytes(path), path, encoding))


def refuse_captions(path: Path, text: str) -> None:
    if re.search(r"\d --> \d", text[:1000]):
        raise InputError(f"{path}: this is a transcript, not a list; give one entry a line")


def rows_of_spellings(path: Path, text: str) -> list[Row]:
    """The rows of a table whose columns are all alike."""
    return _Table(path, [], None, may_be_empty=True, text=text).rows


class _Table:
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
    ) -> None:
        self._path, self._columns, self._is_two_columns = path, columns, is_two_columns
        text = list_text(path) if text is None else text
        if re.match(r'\s*[\[{]\s*["{\[]', text):
            raise InputError(
                f"{path}: this is JSON; give a list with one entry a line and tabs between columns"
            )
        if re.match(r"\s*Root +Total +Variants", text):
            raise InputError(
                f"{path}: this table is only for reading; give the classes as --format tsv or json"
            )
        refuse_captions(path, text)
        self.rows = self._below_header(self._split(text))
        if not (self.rows or may_be_empty):
            raise InputError(f"{path}: it has no entries; give one on each line")

    def _split(self, text: str) -> list[Row]:
        by_tabs = split_rows(text, "\t")
        if any(len(row.cells) > 1 for row in by_tabs) or text.count("\t") >= len(by_tabs):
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

    def _header(self, rows: list[Row]) -> int | None:
        for number, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
            names = [heading(cell) for cell in cells if cell]
            known = [any(column.fullmatch(name) for column in (*self._columns, _MEMBER)) for name in names]
            is_named = (
                len(names) > 1
                and self._columns
                and all(any(map(column.fullmatch, names)) for column in self._columns)
            )
            has_name = _NAME in self._columns and any(name in ("name", "query") for name in names)
            if all(known) or is_named or has_name:
                return number
            if len(names) > 1:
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
        has_name = _NAME in self._columns and found[self._columns.index(_NAME)] is not None
        if len(names) < 2 or not places or not (has_name or len(places) == len(found)):
            return rows[top + 1 :]
        picked = [
            Row(line, [cells[n] if n < len(cells) else "" for n in places]) for line, cells in rows[top + 1 :]
        ]
        return [Row(line, cells if cells[-1] else cells[:-1] or cells) for line, cells in picked]

    def _below_title(self, rows: list[Row]) -> list[Row]:
        wide = next((n for n, row in enumerate(rows) if len(row.cells) > 1), 0)
        is_title = 0 < wide < _HEADER_WITHIN and all(len(row.cells) > 1 for row in rows[wide:])
        is_set_off = is_title and (
            rows[wide].line > rows[wide - 1].line + 1 or rows[0].cells[0].count(" ") > 1
        )
        if is_set_off or (is_title and _SOURCE in self._columns):
            log.warning("%s: %r is taken for a title, and left out", self._path, rows[0].cells[0])
            return rows[wide:]
        return rows
