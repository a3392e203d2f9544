"""The user's lists of names, queries and pairs, read as people save them."""

import re
from collections import Counter
from pathlib import Path

from indexer.errors import InputError
from indexer.formats.decoding import read_bytes
from indexer.formats.tables import Row
from indexer.formats.transcript import text_of
from indexer.progress import log
from namenorm.files.headings import role_of
from namenorm.files.list_rows import ERROR_VALUE, NAME, SOURCE, ListRows, Warn, list_text, name_in, tidied
from namenorm.files.own_files import marked_pairs
from namenorm.files.queries import LONGEST_NAME, query_words

_COUNT = re.compile(r"counts?|freq|frequency|n|mentions|occurrences|total")
_ID = re.compile(r"(?:q|query|topic)?id|number|no")
_TARGET = re.compile(r"target|tgt|to|asr|heard|recogni[sz]ed|hypothesis|output|variant|transliteration")
_NUMBER = re.compile(r"\+?(\d{1,3}(?:[,.' \u00a0\u202f]\d{3})+|\d{1,18})(?:[.,]0{1,2})?")
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?[eE]\+?[01]?\d")
_NO_VALUE = re.compile(rf"{ERROR_VALUE.pattern}|(?i:n/?a|nan|null|none)|[-–—?]?")
_LIKE_AN_ID = re.compile(r"(?=.*\d)\S+")
_ONLY_AN_ID = re.compile(r"[a-z]*[-_]?\d+")


def read_names(path: Path, encoding: str | None = None) -> Counter[str]:
    """Read a name from each line, perhaps with its count."""
    table = ListRows(path, [NAME, _COUNT], _has_a_count, text=list_text(path, encoding))
    rows, opening = table.rows, table.rows[0].cells
    looks_like_a_header = len(opening) > 1 and not _has_a_count(opening) and not re.search(r"\d", opening[-1])
    if looks_like_a_header and not table.has_header and len(rows) > 1 and _has_a_count(rows[1].cells):
        log.warning("%s: %r has no count, so it is taken for a header", path, rows[0].cells)
        rows = rows[1:]
    entries = [_name_and_count(row, path) for row in rows]
    if _ends_in_a_total(entries):
        log.warning(
            "%s, line %d: %r is taken for the total, and left out", path, rows[-1].line, entries.pop()[0]
        )
    uncounted = [row.line for row, (_, count) in zip(rows, entries, strict=False) if count is None]
    if uncounted and any(len(row.cells) > 1 for row in rows):
        others = f", as do {len(uncounted) - 1} more" * (len(uncounted) > 1)
        log.warning(
            "%s, line %d: it has no count, and counts as 1%s; that may change a root",
            path,
            uncounted[0],
            others,
        )
    names: Counter[str] = Counter()
    for name, count in entries:
        names[name_in(name) or name] += 1 if count is None else count
    return names


def _name_and_count(row: Row, path: Path) -> tuple[str, int | None]:
    name, count, *rest = [*row.cells, ""] if len(row.cells) == 1 else row.cells
    if count and _count(name) is not None and _count(count) is None:
        name, count = count, name
    if rest or not name or (_count(count) is None and not _NO_VALUE.fullmatch(count)):
        raise InputError(
            f"{path}, line {row.line}: {row.cells!r:.80} is not a name and a count;"
            " give one name a line, with any count after a tab, or name a table's column with --column"
        )
    if len(name) > LONGEST_NAME:
        raise InputError(
            f"{path}, line {row.line}: it has over {LONGEST_NAME} characters; give names, not text"
        )
    return name, _count(count)


def _count(cell: str) -> int | None:
    if number := _NUMBER.fullmatch(cell):
        return int(re.sub(r"\D", "", number[1]))
    return round(float(cell.replace(",", "."))) if _SCIENTIFIC.fullmatch(cell) else None


def _has_a_count(cells: list[str]) -> bool:
    return any(_count(cell) is not None for cell in cells) or bool(_NO_VALUE.fullmatch(cells[-1]))


def _ends_in_a_total(entries: list[tuple[str, int | None]]) -> bool:
    """Total is also a company, so its count must be at least the sum of the others."""
    *others, (name, count) = entries
    is_a_sum = count is not None and count >= sum(count or 0 for _, count in others) > 0
    return is_a_sum and role_of(name) == "total"


def read_lexicon(choice: str) -> str | Counter[str]:
    """Read the names in a file, or pass a language's code through."""
    is_code = re.fullmatch("[a-z]{2,3}", choice) and not Path(choice).is_file()
    return choice if is_code else read_names(Path(choice))


def read_queries(path: Path, longest: int = LONGEST_NAME) -> list[tuple[str, str]]:
    """Read `(id, name)` pairs. A name with no id is its own id."""
    table = ListRows(path, [_ID, NAME], lambda cells: bool(_LIKE_AN_ID.fullmatch(cells[0])))
    rows = _without_remarks(table.rows, path)
    if (
        table.has_header
        and len(rows) > 1
        and all(len(cells) == 1 and _ONLY_AN_ID.fullmatch(cells[0]) for _, cells in rows)
    ):
        raise InputError(f"{path}: it has ids and no names; put a name after each id")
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


def _without_remarks(rows: list[Row], path: Path) -> list[Row]:
    """Where every row opens with an id and a name, what follows is remarks."""
    have_ids = all(len(cells) > 1 and _ONLY_AN_ID.fullmatch(cells[0]) for _, cells in rows)
    if not (have_ids and any(len(cells) > 2 for _, cells in rows)):
        return rows
    log.warning("%s: the columns after the id and the name are left out", path)
    return [Row(line, cells[:2]) for line, cells in rows]


def read_pairs(path: Path, *, skips_faults: bool = False) -> list[tuple[str, str]]:
    """Read a source and a target from each line. A number after them, such as a count, is ignored."""
    pairs = []
    for line, cells in _rows_of_pairs(path, text_of(read_bytes(path), path), log.warning):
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


def reads_as_pairs(text: str, meant: list[list[str]]) -> bool:
    """Whether a writer's text would be read back as it is meant, with no warning."""
    warnings: list[str] = []
    try:
        rows = _rows_of_pairs(Path(), text, warnings.append)
    except InputError:
        return False
    return [row.cells for row in rows] == meant and not warnings


def _rows_of_pairs(path: Path, text: str, warn: Warn) -> list[Row]:
    return marked_pairs(text) or ListRows(path, [SOURCE, _TARGET], None, text=tidied(text), warn=warn).rows
