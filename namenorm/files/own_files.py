"""Read the files that namenorm wrote, perhaps edited since. Each is known by its first line.

In a list that a person wrote, a comma parts two spellings and brackets hold a note. In these files they
belong to the spelling, and to cut `Carthaginians, and` in two would replace every "and".
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from indexer.formats.tables import DELIMITERS, Row, cell_text, cells_by_row, heading
from namenorm.files.escaping import COMMENT, from_inert
from namenorm.files.glossary_cells import (
    ARROW,
    COLON,
    IN_QUOTES,
    bare,
    has_twins,
    is_everyday,
    is_no_name,
    likeness,
    spellings_in,
    unquoted,
)
from namenorm.files.guess_marks import without_brackets
from namenorm.files.list_rows import HEADER_WITHIN

DIRECTORY_HEADER = "mentions  recordings  name: its spellings (how often)"
CLASSES_MARK = "# namenorm classes: only tabs part the spellings"
SYNONYMS_MARK = "# namenorm synonyms"
HOTWORDS_MARK = "# namenorm hotwords"
PAIRS_MARK = "# namenorm pairs"
GLOSSARY_MARK = "one spelling a cell"
DOWNLOAD_OPENING = "\ufeffright,wrong\r\n".encode()

_DIRECTORY_LINE = re.compile(r"\n* *\d+  +\d+  +")
_LEADING_COUNTS = re.compile(r"^\s*\d+ +\d+ +")
_COUNT = re.compile(r" \(\d+\)")
_COUNTED = re.compile(rf"(.*){_COUNT.pattern}")
_QUOTED_NAME = re.compile(rf"({IN_QUOTES.pattern})\s*(?:[:：](.*))?")
_LISTED = re.compile(rf"\s*({IN_QUOTES.pattern}(?:{_COUNT.pattern})?|.*?)\s*(?: \| |(?<=\d\))[,;|]|\n|$)")
_SYNONYM = re.compile(r"(?:\\.|[^\\,])+")
_ESCAPE = re.compile(r"\\([\\,=#])")


class Stated(NamedTuple):
    """An entry. One with no right spelling is a fault."""

    line: int
    right: str
    wrong: list[str]
    doubt: str = ""
    """What to warn of, if a person may have meant something else."""
    mark: str = ""
    """A directory's, for a guess."""


class Added(NamedTuple):
    """A line that is not as namenorm writes them."""

    line: int
    text: str


Lines = Iterator[Stated | Added]


def marked_classes(text: str) -> list[list[str]] | None:
    """Those of an export that opens with its mark."""
    if _has_mark(text, CLASSES_MARK) or _has_mark(text, PAIRS_MARK):
        return _classes(text, _between_tabs)
    if _has_mark(text, HOTWORDS_MARK):
        return _classes(text, lambda line: [line])
    return _classes(text, _synonyms) if _has_mark(text, SYNONYMS_MARK) else None


def marked_pairs(text: str) -> list[Row]:
    """The rows of mined pairs that open with their mark. They have no header, whatever the first ones say."""
    lines = COMMENT.sub("", text).split("\n") if _has_mark(text, PAIRS_MARK) else []
    rows = ([cell.strip() for cell in _between_tabs(line)] for line in lines)
    return [Row(number, cells) for number, cells in enumerate(rows, 1) if any(cells)]


def _has_mark(text: str, mark: str) -> bool:
    return mark in map(str.strip, text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])


def escaped_synonyms(text: str) -> list[list[str]] | None:
    """The classes of a synonyms file that has no mark, and is known by its escapes."""
    if "\t" in text or not _ESCAPE.search(text):
        return None
    lines = _ESCAPE.sub("", text).split("\n")
    are_synonyms = all(", " in line and not re.search(r"[\\=]", line) for line in lines if line.strip())
    return _classes(text, _synonyms) if are_synonyms else None


def _classes(text: str, cells_of: Callable[[str], list[str]]) -> list[list[str]]:
    rows = map(cells_of, COMMENT.sub("", text).split("\n"))
    return [spellings for row in rows if (spellings := list(filter(None, map(str.strip, row))))]


def _between_tabs(line: str) -> list[str]:
    """A spreadsheet may have put quotes around a cell."""
    return [unquoted(cell) if IN_QUOTES.fullmatch(cell) else cell for cell in line.split("\t")]


def _synonyms(line: str) -> list[str]:
    return [_ESCAPE.sub(r"\1", one) for one in _SYNONYM.findall(line)]


def directory_lines(text: str) -> Lines | None:
    """Those of what `names` prints. A line may have lost its counts."""
    if not (text.lstrip().startswith(DIRECTORY_HEADER) or _DIRECTORY_LINE.match(text)):
        return None
    lines = enumerate(text.replace(DIRECTORY_HEADER, "", 1).split("\n"), 1)
    return (_marked_line(number, *without_brackets(line)) for number, line in lines if line.strip())


def _marked_line(number: int, line: str, mark: str) -> Stated | Added:
    read = _directory_line(number, line)
    return read._replace(mark=mark) if isinstance(read, Stated) else read


def _directory_line(number: int, whole: str) -> Stated | Added:
    line = _LEADING_COUNTS.sub("", whole).strip()
    name, listed = _sides(line)
    wrong = list(_counted_spellings(listed, bare(name)))
    is_guarded = IN_QUOTES.fullmatch(name) or name in wrong
    if ARROW.search(name) and not is_guarded:
        return Added(number, _COUNT.sub("", name))
    entry = Stated(number, right_spelling(name, wrong), wrong)
    # Release 0.2.0 put no quotes around a name with a colon, so the counts of a line may stand before one.
    may_be_one_name = line != whole.strip() and len(wrong) == 1 and not _COUNT.search(listed)
    if is_guarded or not may_be_one_name or has_twins([name, *wrong]):
        return entry
    if is_everyday(name) or is_everyday(listed):
        return Stated(number, line, [], f"{line!r} is read as one name; if not, write `wrong -> right`")
    return entry._replace(doubt=f"{line!r} is read as `right: wrong`; quote it if it is one name")


def _sides(line: str) -> tuple[str, str]:
    """The name and its spellings. Of several colons, that which leaves the name most like one of them."""
    if named := _QUOTED_NAME.fullmatch(line):
        return named[1], named[2] or ""
    sides = [(line[: colon.start()].strip(), line[colon.end() :]) for colon in COLON.finditer(line)]
    sides = [(name, rest) for name, rest in sides if not re.search(r' \| |"', name[len(sides[0][0]) :])]
    return max(
        sides or [(line, "")],
        key=lambda side: max(likeness(side[0], one) for one in _COUNT.sub("", side[1]).split(" | ")),
    )


def _counted_spellings(listed: str, right: str) -> Iterator[str]:
    """One that has neither a count nor quotes was added by hand."""
    for one in _LISTED.findall(listed):
        if (counted := _COUNTED.fullmatch(one)) or IN_QUOTES.fullmatch(one):
            yield from _spellings(counted[1] if counted else one, right)
        else:
            yield from spellings_in(_COUNT.sub("", one), right)


def spellings_of_cell(cell: str, right: str) -> list[str]:
    """Those in a directory's column of spellings."""
    return [spelling for one in _LISTED.findall(cell) if one for spelling in _spellings(one, right)]


def _spellings(text: str, right: str) -> list[str]:
    return [unquoted(text)] if IN_QUOTES.fullmatch(text) else _parted_if_safe(text, right)


def _parted_if_safe(text: str, right: str) -> list[str]:
    """A person may have added a spelling after a comma. Each part must then pass for the name."""
    parts = [part.strip() for part in re.split("[,;|]", text)]
    is_safe = len(parts) > 1 and all(
        part == right or (has_twins([part, right]) and not is_everyday(part)) for part in parts
    )
    return parts if is_safe else [text]


def right_spelling(cell: str, spellings: list[str]) -> str:
    """A directory's name. Unless it is in quotes or among its spellings, it was typed and may have a note."""
    if IN_QUOTES.fullmatch(cell):
        return unquoted(cell)
    return cell if cell in spellings else "" if spellings and is_no_name(bare(cell)) else bare(cell)


def _directory_row(line: int, name: str, listed: str) -> Stated:
    spellings = spellings_of_cell(listed, bare(name))
    return Stated(line, right_spelling(name, spellings), spellings)


def _pair(line: int, right: str, wrong: str) -> Stated:
    return Stated(line, right, [wrong] if wrong else [])


def _downloaded_pair(line: int, right: str, wrong: str) -> Stated:
    """A spreadsheet could have saved the same bytes."""
    spellings = _parted_if_safe(wrong, right) if wrong else []
    is_plain = bare(right) == right and list(spellings_in(wrong, right)) == spellings
    doubt = f"{[right, *spellings]!r} is taken as it stands; give each spelling a row, and notes a column"
    return Stated(line, right, spellings, "" if is_plain else doubt)


class _Table(NamedTuple):
    right: str
    wrong: str
    telling: set[str]
    """Headings that a person would not have put beside those two."""
    read: Callable[[int, str, str], Stated]


_TABLES = (
    _Table("name", "spellings", {"mentions", "recordings", "doubt"}, _directory_row),
    _Table("right", "wrong", {heading(GLOSSARY_MARK)}, _pair),
    _Table("now", "was", {"line", "lowestscore", "highestscore"}, _pair),
)


class RaggedRowError(ValueError):
    """A row has more cells than the header. The argument is its line."""


def table_lines(text: str) -> Lines | None:
    """Those of a directory, a glossary or a table of changes, which a spreadsheet may have saved again."""
    for delimiter in DELIMITERS:
        rows = _rows(text, delimiter)
        for row in islice(rows, HEADER_WITHIN):
            header = list(map(heading, row.cells))
            for table in _TABLES:
                if {table.right, table.wrong} <= set(header) and table.telling.intersection(header):
                    return _below(header, rows, table)
    return None


def downloaded_lines(text: str) -> Lines | None:
    """Those of a file that has the `DOWNLOAD_OPENING`, if it is in the page's order.

    Release 0.2.0 never gave a glossary its mark.
    """
    _, *rows = _rows(text, ",")
    if any(len(row.cells) != 2 for row in rows):
        return None
    stated = [_downloaded_pair(line, *map(from_inert, cells)) for line, cells in rows]
    rights = [one.right for one in stated]
    return iter(stated) if rights == sorted(rights) else None


def _below(header: list[str], rows: Iterator[Row], table: _Table) -> Lines:
    for line, cells in rows:
        if any(cells[len(header) :]):
            raise RaggedRowError(line)
        if len(cells) == 1:
            yield Added(line, cells[0])
        elif list(map(heading, cells)) != header:
            named = dict(zip(header, map(from_inert, cells), strict=False))
            stated = table.read(line, named.get(table.right, ""), named.get(table.wrong, ""))
            yield stated._replace(mark=named.get("guess", ""))


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """With their empty cells, and exactly what their quotes hold."""
    line = 1
    for row in cells_by_row(text, delimiter):
        if any(cells := [cell_text(cell).strip() for cell in row]):
            yield Row(line, cells)
        line += text.count("\n", row[0].start(), row[-1].end())
