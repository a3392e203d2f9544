import sys

import pytest

import namenorm
from tests.conftest import run
from tests.namenorm.notes import documents
from tests.namenorm.notes.documents import CORRECTED, LINE, NAME

READABLE = {
    "a.txt": (lambda: f"Agenda\r\n\r\n{LINE}".encode("utf-16"), "line 3"),
    "a.md": (lambda: f"# Agenda\n\nFirst,\nby [**{NAME}**](https://example.org/x).", "line 4"),
    "a.html": (lambda: "<html><h1>Agenda</h1>\n<p>By <b>Anneliese</b>&nbsp;Vandersloot.</p>", "line 2"),
    "a.csv": (lambda: f"name;role\n{NAME};host\n", "row 2"),
    "a.xlsx": (lambda: documents.workbook(["name", "age"], [NAME, 40]), "sheet Guests, row 2"),
    "a.pdf": (lambda: documents.pdf("Agenda", LINE), "page 2"),
    "a.pptx": (lambda: documents.slides("Agenda", "Outlook", LINE), "slide 3"),
    "a.docx": (lambda: documents.word_document("Agenda", "", LINE), "paragraph 2"),
    "a.xml": (
        lambda: documents.feed(f"<title>Talk</title><podcast:person>{NAME}</podcast:person>"),
        "entry 1",
    ),
    "talk.info.json": (lambda: documents.video_info(chapters=[{"title": LINE}]), "the video's description"),
    "broken.txt": (lambda: "The results are given by Anneliese Vander-\nsloot, as ever.", "line 1"),
    "broken.pdf": (lambda: documents.pdf("The results are given by Anneliese Vander-\nsloot."), "page 1"),
    "heading.txt": (lambda: f"RESULTS WITH {NAME.upper()}", "line 1"),
}
UNREADABLE = {
    "scan.pdf": (lambda: documents.pdf(""), "scanned"),
    "locked.pdf": (documents.encrypted_pdf, "encrypted"),
    "cut.pdf": (lambda: documents.pdf(LINE)[:300], "damaged"),
    "long.pdf": (lambda: documents.bare_pdf(pages=2001), "more than 2,000 pages"),
    "locked.docx": (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "encrypted"),
    "cut.pptx": (lambda: documents.slides(LINE)[:2000], "damaged"),
    "bomb.docx": (lambda: documents.word_document(" " * (101 << 20)), "more than 100 MB"),
    "long.txt": (lambda: "word " * 1_000_001, "more than 5,000,000 characters"),
    "cut.xml": (lambda: documents.feed(LINE)[:-20], "broken"),
    "laughs.rss": (lambda: '<!DOCTYPE rss [<!ENTITY a "aa">]><rss>&a;</rss>', "entities"),
    "other.json": (lambda: "[1]", "no title"),
    "program.bin": (lambda: bytes(range(8)) * 50, "no format"),
}


@pytest.mark.parametrize("name", READABLE)
def test_each_format_gives_its_names_and_their_places(name, write, talk, tmp_path, caplog):
    make, place = READABLE[name]
    notes = write(name, make())
    changes = namenorm.normalize(talk, notes=notes, folder=tmp_path / "out")
    assert (tmp_path / "out" / "talk.txt").read_text() == CORRECTED
    assert {change.source for change in changes} == {f"{notes}, {place}"}
    assert not caplog.records


def test_each_unreadable_document_is_named_and_the_rest_are_read(write, talk, tmp_path):
    files = {write(f"notes/{name}", make()): cause for name, (make, cause) in UNREADABLE.items()}
    if sys.platform == "linux":
        files[write("notes/bomb.pdf", documents.pdf_bomb())] = "more than 1 GB"
    write("notes/zoom.txt", LINE)
    write("notes/photo.jpg", b"\xff\xd8" + bytes(100))
    outcome = run("normalize", talk, "--notes", tmp_path / "notes", "-o", tmp_path / "out")
    assert (outcome.status, (tmp_path / "out" / "talk.txt").read_text()) == (0, CORRECTED)
    for file, cause in files.items():
        (warning,) = (line for line in outcome.err.splitlines() if f"{file}:" in line)
        assert cause in warning.partition(f"{file}:")[2]
    assert "photo" not in outcome.err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.txt",
            "See https://example.org/Anneliese/Vandersloot or write to Anneliese.Vandersloot@example.org",
        ),
        ("a.md", f"Run this:\n\n```\n{NAME}\n```\n[here](Vandersloot)"),
        ("a.html", f"<script>{NAME}</script><!-- {NAME} --><p title='{NAME}'>Welcome</p>"),
    ],
)
def test_addresses_and_code_give_no_names(name, text, write, talk):
    assert namenorm.normalize(talk, notes=write(name, text)) == []


def test_missing_notes_are_refused_before_any_work(talk, tmp_path):
    for command in (["normalize", "-o", tmp_path / "out"], ["names"], ["index", "--index", tmp_path / "out"]):
        assert run(*command, talk, "--notes", tmp_path / "gone").is_refusal(tmp_path / "gone", "no such file")
    assert not (tmp_path / "out").exists()


def test_notes_are_never_overwritten(write, talk):
    notes = write("notes/talk.txt", LINE)
    copying = run("normalize", talk, "--notes", notes.parent, "-o", notes.parent, "--overwrite")
    assert copying.is_refusal(notes, "is an input")
    assert run("names", talk, "--notes", notes.parent, "-o", notes).is_refusal(notes, "also an input")
    assert notes.read_text() == LINE


def test_a_real_call_is_corrected_from_its_slides(data):
    calls = data / "archives" / "train" / "calls"
    slides = calls / "notes" / "4367535" / "document-1.pdf"
    changes = namenorm.normalize(calls / "heard" / "4367535.txt", notes=slides)
    said = (calls / "said" / "4367535.txt").read_text("utf-8").lower().splitlines()
    right = [change for change in changes if change.after.lower() in said[change.line - 1]]
    assert len(right) >= max(5, 0.75 * len(changes))
    assert all(change.source.startswith(f"{slides}, page ") for change in changes)
