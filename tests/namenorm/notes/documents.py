"""Documents in each format, and a recording that they may go with."""

import io
import json
import zipfile
import zlib

import openpyxl
import pptx
from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

NAME = "Anneliese Vandersloot"
HEARD = "Annalise Vandersloat"
SPEECH = f"Good morning, and welcome. I will now hand over to {HEARD} for the results. Thank you.\n"
CORRECTED = SPEECH.replace(HEARD, NAME)
LINE = f"The results are given by {NAME}."
CALL = (
    "We bought Sativa last year. Site Eva grew fast, and the sativa margin rose."
    " I will let Dan say more on sight Eva. The site itself is in Sweden, and we have a good view of it.\n"
)
RELEASE = (
    "We have closed the purchase of Cytiva. Cytiva grew in the quarter, and the Cytiva margin rose.\n" * 3
)


def pdf(*pages):
    content = io.BytesIO()
    with rc_context({"pdf.fonttype": 42}), PdfPages(content) as file:
        for text in pages:
            figure = Figure()
            figure.text(0.1, 0.5, text)
            file.savefig(figure)
    return content.getvalue()


def bare_pdf(stream=b"", pages=1, trailer=b""):
    """Its pages all show one deflated stream."""
    page = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 200]/Contents 4 0 R>>"
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%s]>>" % (pages, b"3 0 R " * pages),
        page,
        b"<</Length %d/Filter/FlateDecode>>stream\n%s\nendstream" % (len(stream), stream),
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % pair for pair in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer\n<</Root 1 0 R" + trailer + b">>\n%%EOF\n"


def encrypted_pdf():
    keys = b"/O<%s>/U<%s>" % (b"ab" * 32, b"cd" * 32)
    return bare_pdf(trailer=b"/Encrypt<</Filter/Standard/V 1/R 2/P -4%s>>/ID[<00><00>]" % keys)


def pdf_bomb():
    """Two megabytes that unpack to two gigabytes. After a full flush, a block may be repeated."""
    packer = zlib.compressobj()
    first, block = (packer.compress(b" " * (1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return bare_pdf(first + block * 2000)


def slides(*texts):
    deck, content = pptx.Presentation(), io.BytesIO()
    for text in texts:
        deck.slides.add_slide(deck.slide_layouts[0]).shapes.title.text = text
    deck.save(content)
    return content.getvalue()


def word_document(*paragraphs):
    content, body = io.BytesIO(), "".join(f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>" for text in paragraphs)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", f"<w:document><w:body>{body}</w:body></w:document>")
    return content.getvalue()


def workbook(*rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Guests"
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def feed(*entries):
    items = "".join(f"<item>{entry}</item>" for entry in entries)
    return f'<?xml version="1.0"?>\n<rss version="2.0"><channel><title>Q&A</title>{items}</channel></rss>'


def video_info(**fields):
    return json.dumps({"id": "aB3dE5gH7jK", "title": "The results", "_type": "video", **fields})
