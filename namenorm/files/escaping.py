"""Escape users' text, so that it stays text in a terminal, in JSON and in a spreadsheet."""

import csv
import io
import json
import re
from collections.abc import Iterable

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")


def printable(text: str) -> str:
    """Replace escape codes, line breaks and changes of direction. The length stays the same."""
    return _CONTROL.sub(lambda control: " " if control[0].isspace() else "\ufffd", text)


def json_line(value: object) -> str:
    return _CONTROL.sub(lambda control: f"\\u{ord(control[0]):04x}", json.dumps(value, ensure_ascii=False))


def csv_line(cells: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(
        inert(cell) if isinstance(cell, str) else cell for cell in cells
    )
    return line.getvalue()


def csv_file(lines: Iterable[str]) -> bytes:
    """With the byte order mark from which Excel knows UTF-8."""
    return "".join(f"{line}\r\n" for line in lines).encode("utf-8-sig", "backslashreplace")


def tsv_line(cells: Iterable[object]) -> str:
    return "\t".join(printable(str(cell)) for cell in cells)


def inert(cell: str) -> str:
    """With an apostrophe before it, if a spreadsheet would take it for a formula."""
    return "'" * bool(_FORMULA.match(cell)) + printable(cell)
