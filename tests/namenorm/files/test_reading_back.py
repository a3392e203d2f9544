"""Whatever namenorm writes, it reads back the same."""

import csv
import io
import logging

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import namenorm
from indexer.text.words import phrase_of
from namenorm.files import name_formats
from namenorm.files.escaping import csv_file
from namenorm.files.exports import glossary_file, pair_lines
from namenorm.files.glossaries import read_classes, read_glossary
from namenorm.files.lists import read_pairs
from namenorm.results import Spelling
from tests.conftest import run

WORDS = ["Gaddafi", "Qaddafi", "and", "Ng", "7", "12", "wrong", "right", "Name", "root", "n/a", "Ёж", "李"]
MARKS = [
    *" ,;:|\"'`()[]{}<>=+-@#*?\\/.&：→“”",
    *(", ", "; ", ": ", " | ", " -> ", " <- ", " => ", " --> ", " - ", " # ", "# ", " // ", "- ", "1. "),
    *(" (3)", " (host)", "**", "```", '""', "&amp;", "<b>", "[x] ", ":2", "'=", "sep=;"),
]
SPELLINGS = (
    st.lists(st.sampled_from(WORDS) | st.sampled_from(MARKS), min_size=1, max_size=6)
    .map(lambda pieces: " ".join("".join(pieces).split()))
    .filter(phrase_of)
)
CLASSES = st.lists(st.lists(SPELLINGS, min_size=1, max_size=3, unique=True), min_size=1, max_size=3)
PHRASES = SPELLINGS.map(str.lower) | st.sampled_from(["said", "heard", "from", "to", "name", "names"])
CARTHAGINIANS = ["Carthaginians", "Carthaginians, and"]

often = settings(max_examples=300)


@pytest.fixture(autouse=True)
def no_warnings(caplog):
    yield
    assert [one.getMessage() for one in caplog.get_records("call") if one.levelno >= logging.WARNING] == []


def members(spellings):
    return tuple(Spelling(text, 2, None) for text in spellings)


def distinct(entries):
    return [list(dict.fromkeys(entry)) for entry in entries]


def directory(classes, name_occurs=True, **fields):
    return [
        namenorm.Name(own[0], 12, 3, members(own if name_occurs else own[1:] or own), 0.5, **fields)
        for own in classes
    ]


@pytest.mark.parametrize("form", ["text", "csv", "jsonl"])
@often
@given(CLASSES, st.booleans())
@example([CARTHAGINIANS], True)
@example([["Mission: Impossible"], ["Apollo (11)", "a polo (11)"], ["#MeToo", "-me too"]], False)
def test_a_directory(write, form, classes, name_occurs):
    lines = name_formats.WRITERS[form](directory(classes, name_occurs, is_yours=True))
    path = write("names", "".join(f"{line}\n" for line in lines))
    assert distinct(read_glossary(path).entries) == distinct(read_classes(path)) == classes


@pytest.mark.parametrize("form", ["text", "csv", "jsonl"])
@often
@given(CLASSES, st.booleans(), SPELLINGS)
def test_a_directory_of_guesses(write, form, classes, name_occurs, offered):
    notes = {"proposed": 0.7, "could_be": Spelling(offered, 0, 0.4), "maybe": (Spelling(offered, 1, 0.5),)}
    lines = name_formats.WRITERS[form](directory(classes, name_occurs, **notes))
    glossary = read_glossary(write("names", "".join(f"{line}\n" for line in lines)))
    assert (glossary.entries, distinct(glossary.guesses)) == ([], classes)


@pytest.mark.parametrize("delimiter", ",;")
@given(CLASSES)
def test_a_directory_that_a_spreadsheet_saved_again(write, delimiter, classes):
    downloaded = csv_file(name_formats.WRITERS["csv"](directory(classes))).decode("utf-8-sig")
    rows = [[row[1], row[3], row[0]] for row in csv.reader(io.StringIO(downloaded))]
    csv.writer(saved := io.StringIO(), delimiter=delimiter).writerows(rows)
    assert distinct(read_glossary(write("names.csv", saved.getvalue())).entries) == classes


@pytest.mark.parametrize("form", ["tsv", "json", "synonyms"])
@often
@given(CLASSES)
@example([CARTHAGINIANS])
@example([["Doe, John"], ["Doe, Jane"]])
@example([["Wrong", "Right"], ["#MeToo", "me too"]])
def test_exported_classes(write, form, classes):
    exported = namenorm.export([namenorm.NameClass(members(own)) for own in classes], form)
    kept = [own for own in classes if len(own) > 1 or form != "synonyms"]
    assert read_glossary(write("classes", exported), as_classes=True) == (kept, False, ())


@often
@given(CLASSES)
@example([["Mission: Impossible"], ["Apollo (11)"]])
@example([["Name"], ["#MeToo"]])
def test_hotwords(write, classes):
    exported = namenorm.export([namenorm.NameClass(members(own)) for own in classes], "hotwords")
    assert read_glossary(write("hotwords", exported)).entries == [own[:1] for own in classes]


@often
@given(st.lists(st.tuples(PHRASES, PHRASES), min_size=1, max_size=4))
@example([("name", "names"), ("gaddafi", "qaddafi")])
@example([("and", "in"), ("from", "to")])
def test_mined_pairs(write, pairs):
    path = write("pairs", "".join(f"{line}\n" for line in pair_lines(pairs)))
    assert read_pairs(path) == list(map(tuple, read_classes(path))) == pairs


def test_a_mined_pair_is_not_taken_for_a_header(write, tmp_path):
    said = "We asked the old man for his name and he told us all about the long war."
    files = write("said.txt", said), write("heard.txt", said.replace("name", "names"))
    assert run("pairs", *files, "-o", tmp_path / "pairs").status == 0
    assert read_pairs(tmp_path / "pairs") == [("name", "names")]


@often
@given(CLASSES, st.booleans())
@example([CARTHAGINIANS], True)
def test_a_downloaded_glossary(write, classes, is_in_order):
    wrong_of = {right: wrong for right, *wrong in (sorted(classes) if is_in_order else classes)}
    pairs = [[right, one] if one else [right] for right, wrong in wrong_of.items() for one in wrong or [""]]
    assert read_glossary(write("glossary.csv", glossary_file(wrong_of))).entries == pairs


@given(st.lists(SPELLINGS, min_size=2, max_size=3, unique_by=phrase_of))
def test_decisions(tmp_path_factory, spellings):
    folder = tmp_path_factory.mktemp("decisions")
    made = [["join", *spellings], ["apart", *spellings[:2]], ["root", spellings[0]]]
    for decision in made:
        assert run("decide", "--decisions", folder / "made", "--", *decision).status == 0
    listed = run("decide", "list", "--decisions", folder / "made")
    (folder / "listed").write_text(listed.out, "utf-8")
    assert listed.rows == run("decide", "list", "--decisions", folder / "listed").rows == made


def test_ordinary_spellings_get_no_mark():
    classes = [namenorm.NameClass(members(own)) for own in (["John Doe", "Doe, John"], ["O'Neil"])]
    assert namenorm.export(classes) == "John Doe\tDoe, John\nO'Neil\n"
    assert namenorm.export(classes, "hotwords") == "John Doe\nO'Neil\n"
    assert namenorm.export([], "hotwords") == ""
    assert pair_lines([("gaddafi", "had affy")]) == ["gaddafi\thad affy"]
    assert glossary_file({"Ng": [], "O'Neil": ["Oneal"]}).decode("utf-8-sig").split() == [
        "right,wrong",
        "Ng,",
        "O'Neil,Oneal",
    ]


@pytest.fixture
def lecture(write):
    return write(
        "in/lecture.txt", "Rome met the Carthaginians and won. It feared the Carthaginians, and fought on."
    )


@pytest.mark.parametrize("form", ["text", "csv", "jsonl"])
def test_a_spelling_with_a_comma_does_not_replace_its_everyday_word(lecture, tmp_path, form):
    for decision in (["join", *CARTHAGINIANS], ["root", "Carthaginians"]):
        run("decide", *decision)
    assert run("names", lecture, "--format", form, "-o", tmp_path / "names").status == 0
    assert "Carthaginians, and" in (tmp_path / "names").read_text()
    assert "and" not in {change.before for change in namenorm.normalize(lecture, names=tmp_path / "names")}


@pytest.mark.parametrize("table", ["namenorm-changes.csv", "namenorm-summary.csv"])
def test_a_table_of_changes(write, tmp_path, table):
    talk = write("talk.txt", "They asked King, Junior and Plus Minus.")
    namenorm.normalize(
        talk, None, tmp_path / "out", names={"Kingsley": ["King, Junior"], "+Minus": ["Plus Minus"]}
    )
    assert sorted(read_glossary(tmp_path / "out" / table).entries) == [
        ["+Minus", "Plus Minus"],
        ["Kingsley", "King, Junior"],
    ]
