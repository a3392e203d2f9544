"""The text of Word documents and Excel workbooks."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from indexer.errors import InputError, too_large_for_memory
from indexer.formats.decoding import LARGEST_FILE
from indexer.formats.places.mapped import Run
from indexer.formats.places.markup import events
from indexer.formats.xml_tree import parse_xml
from indexer.progress import log

DOCUMENT, WORKBOOK = "word/document.xml", "xl/workbook.xml"
_SPACING = {"p": "\n", "tab": "\t", "br": "\n", "cr": "\n", "nobreakhyphen": "-"}
_NOT_SHOWN = ("del", "movefrom", "fallback", "ppr")


def office_text(content: bytes, path: Path) -> str | None:
    """A document's paragraphs as lines, or a workbook's rows as TSV. None for any other content."""
    if (part := office_part(content, path)) is None:
        return None
    with reporting_damage(path):
        if part == DOCUMENT:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                parse_xml(xml := archive.read(DOCUMENT).decode("utf-8-sig"))
            return "".join(run.text for run in document_runs(xml))
        text = io.StringIO()
        rows = ([*row, ""] for row in first_sheet(content, path))
        csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
        return text.getvalue()


def office_part(content: bytes, path: Path) -> str | None:
    """The zipped part that makes the content a document or a workbook, if it is either."""
    if not content.startswith(b"PK\x03\x04"):
        return None
    with reporting_damage(path):
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                sizes = {part.filename: part.file_size for part in archive.infolist()}
        except zipfile.BadZipFile:
            if path.suffix.lower() in (".docx", ".xlsx"):
                raise
            return None
        part = next((part for part in (DOCUMENT, WORKBOOK) if part in sizes), None)
        if part and sum(sizes.values()) > LARGEST_FILE:
            raise ValueError(f"it unpacks to more than {LARGEST_FILE >> 20} MB")
        return part


def document_runs(xml: str) -> Iterator[Run]:
    """The text that Word shows."""
    is_text = False
    for event in events(xml, _NOT_SHOWN):
        if not event.name:
            yield from event.runs(xml) if is_text else ()
            continue
        is_text = event.name == "t" and event.depth > 0
        if event.name in _SPACING and event.depth <= 0:
            yield Run(_SPACING[event.name], event.start, event.start)


def visible_sheets(content: bytes, *, values_only: bool) -> dict[str, list[tuple[Any, ...]]]:
    """The rows of each, by its title: their values, or else openpyxl's cells."""
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are of no interest
        workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        for sheet in sheets:
            sheet.reset_dimensions()
        return {sheet.title: list(sheet.iter_rows(values_only=values_only)) for sheet in sheets}


def first_sheet(content: bytes, path: Path) -> list[tuple[object, ...]]:
    """The rows of the first sheet that is visible and filled."""
    tables = visible_sheets(content, values_only=True)
    filled = {title: rows for title, rows in tables.items() if any(map(any, rows))}
    if len(filled) > 1:
        log.warning(
            "%s: of its %d sheets, only the first, %r, is read", path, len(filled), next(iter(filled))
        )
    return next(iter(filled.values()), [])


def rezipped(content: bytes, parts: dict[str, bytes]) -> bytes:
    """A copy of a zip file, with some of its parts replaced."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(copy, "w") as new:
        new.comment = old.comment
        for entry in old.infolist():
            new.writestr(entry, parts.get(entry.filename) or old.read(entry))
    return copy.getvalue()


@contextmanager
def reporting_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise too_large_for_memory(path) from None
    except Exception as error:  # zipfile and openpyxl have no one error for a damaged file
        raise InputError(f"{path}: cannot be opened ({error}); save it again, or as plain text") from error
