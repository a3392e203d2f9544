"""Tell a document's format, and read it. Each library is imported only for a file that needs it."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from indexer.formats.decoding import decode, is_binary
from namenorm.files.notes.document import Document, RefusalError, check_length, check_size
from namenorm.files.notes.feeds import read_feed, read_video_info
from namenorm.files.notes.markup import html_lines, markdown_lines
from namenorm.files.notes.office import read_office, row_text

_PDF_HEADER_WITHIN, _HEAD = 1024, 4096
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
"""Office's old formats start so, and its new ones too once they have a password."""
_FEED = re.compile(r"\s*(?:<[?!][^>]*>\s*)*<(?:rss|feed|rdf:RDF)\b")
_HTML = re.compile(r"\s*(?:<\?[^>]*>\s*)?<(?:!doctype html|html)\b", re.IGNORECASE)


def documents_in(path: Path) -> Iterator[Document]:
    """A workbook has one for each sheet, and a feed one for each entry."""
    check_size(path.stat().st_size)
    content, suffix = path.read_bytes(), path.suffix.lower()
    if content.startswith(_COMPOUND_FILE):
        raise RefusalError("it is encrypted, or in an old Office format; save it as PDF, with no password")
    if suffix == ".pdf" or content[:_PDF_HEADER_WITHIN].lstrip().startswith(b"%PDF-"):
        from namenorm.files.notes.pdf import read_pdf

        yield read_pdf(content, str(path))
    elif suffix in (".docx", ".pptx", ".xlsx") or content.startswith(b"PK\x03\x04"):
        yield from read_office(content, str(path))
    elif is_binary(content) or content.startswith(b"{\\rtf"):
        raise RefusalError("it is in no format that notes may have; save it as PDF or plain text")
    else:
        yield from _in_text(decode(content, path), str(path), suffix)


def _in_text(text: str, path: str, suffix: str) -> Iterator[Document]:
    if _FEED.match(text[:_HEAD]) or suffix in (".rss", ".atom"):
        yield from read_feed(text, path)
    elif suffix == ".json":
        yield from read_video_info(text, path)
    elif _HTML.match(text[:_HEAD]) or suffix in (".html", ".htm", ".xhtml", ".xml"):
        yield Document.of(path, "line", html_lines(text))
    else:
        check_length(len(text))
        if suffix in (".md", ".markdown"):
            yield Document.of(path, "line", markdown_lines(text))
        elif suffix in (".csv", ".tsv"):
            rows = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=text[:_HEAD].count))
            yield Document.of(path, "row", enumerate(map(row_text, rows), 1))
        else:
            yield Document.of(path, "line", enumerate(text.split("\n"), 1))
