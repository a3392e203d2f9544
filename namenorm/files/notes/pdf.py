"""The text layer of a PDF."""

from collections.abc import Iterator

import pypdfium2
from pypdfium2.raw import FPDF_ERR_PASSWORD, FPDF_ERR_SECURITY

from namenorm.files.notes.document import Document, Line, RefusalError, check_pages

_HYPHEN_AT_A_LINES_END = "\ufffe"
"""PDFium puts this in place of both the hyphen and the break."""


def read_pdf(content: bytes, path: str) -> Document:
    try:
        with pypdfium2.PdfDocument(content) as pdf:
            check_pages(len(pdf))
            return Document.of(path, "page", _pages(pdf))
    except pypdfium2.PdfiumError as error:
        if error.err_code in (FPDF_ERR_PASSWORD, FPDF_ERR_SECURITY):
            raise RefusalError("it is encrypted; save a copy without the password") from error
        raise RefusalError("it is a damaged PDF; export or fetch it again") from error


def _pages(pdf: pypdfium2.PdfDocument) -> Iterator[Line]:
    for number, page in enumerate(pdf, 1):
        yield number, page.get_textpage().get_text_range().replace(_HYPHEN_AT_A_LINES_END, "-\n")
        page.close()
