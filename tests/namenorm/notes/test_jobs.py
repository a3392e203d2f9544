import csv
import io
import json
import shutil

import pytest

import namenorm
from tests.conftest import run
from tests.namenorm.notes.documents import CALL, CORRECTED, HEARD, LINE, NAME, RELEASE, SPEECH


@pytest.fixture
def notes(write):
    return write("notes/agenda.txt", f"{LINE}\nQuestions go to Bartholomew Okonkwo.\n")


def test_the_table_and_the_preview_say_where_a_spelling_came_from(talk, notes, tmp_path):
    assert f"{NAME}  [from {notes}, line 1]" in run("normalize", talk, "--notes", notes, "--dry-run").out
    assert run("normalize", talk, "--notes", notes, "-o", tmp_path / "out").status == 0
    (row,) = csv.DictReader(io.StringIO((tmp_path / "out" / "namenorm-changes.csv").read_text("utf-8-sig")))
    assert (row["was"], row["now"], row["source"]) == (HEARD, NAME, f"{notes}, line 1")


def test_a_table_of_changes_without_sources_keeps_its_rows(talk, notes, write):
    table = write(
        "out/namenorm-changes.csv", "file,time,was,now,score,line,context\nold.txt,,a,b,1.000,1,c\n"
    )
    namenorm.normalize(talk, notes=notes, folder=table.parent)
    assert [row["now"] for row in csv.DictReader(io.StringIO(table.read_text("utf-8-sig")))] == ["b", NAME]


def test_a_second_run_changes_nothing(talk, notes, tmp_path):
    assert namenorm.normalize(talk, notes=notes, folder=tmp_path / "out")
    assert namenorm.normalize(tmp_path / "out", notes=notes) == []


def test_notes_are_not_trusted_as_a_list_is(write):
    speech = "The bill was paid in march, and we will mark the gap in our rough plan. Then we use github.\n"
    notes = write("notes.txt", "Bill Marsh\nMarc Roth\nOUR PLAN\nThe code is on GitHub.\n")
    talk = write("talk.txt", speech)
    assert namenorm.normalize(talk, notes=notes) == []
    assert namenorm.normalize(talk, names=["GitHub"])


def test_the_list_and_decisions_overrule_the_notes(talk, notes, write):
    assert namenorm.normalize(talk, notes=notes, names=[HEARD]) == []
    (change,) = namenorm.normalize(talk, notes=notes, names={"Anna Sloat": [HEARD]})
    assert (change.after, change.source) == ("Anna Sloat", "")
    run("decide", "apart", HEARD, NAME)
    assert namenorm.normalize(talk, notes=notes) == []


@pytest.mark.parametrize(
    ("heard", "noted", "corrected"),
    [
        ("Вчера было сказано, что он приедет к Путену.", "Встреча: Путин", "к Путину."),
        (
            "So Qaddafi's army fell, and the Qaddafis fled.",
            "The war of Gaddafi",
            "Gaddafi's army fell, and the Gaddafis",
        ),
        ("Our ebidta margin rose.", "Adjusted EBITDA Margin\nEBITDA Margin", "Our EBITDA margin"),
    ],
)
def test_endings_and_the_case_of_everyday_words_are_kept(heard, noted, corrected, write, tmp_path):
    namenorm.normalize(
        write("a.txt", heard), notes=write("a.md", noted), folder=tmp_path / "out", min_score=0.3
    )
    assert corrected in (tmp_path / "out" / "a.txt").read_text("utf-8")


def test_a_name_keeps_its_prefix(write):
    talk = write("talk.txt", "I will now hand over to Tony Dangelo, who has come from Britain.")
    changes = namenorm.normalize(talk, notes=write("talk.md", "With Pat O'Brien and Tony D’Angelo"))
    assert [change.after.split()[-1] for change in changes] == ["D’Angelo"]


@pytest.mark.parametrize(
    "name",
    [
        "John Smith",
        "Katherine Hepburn",
        "Steven Spielberg",
        pytest.param("Brian May", marks=pytest.mark.xfail(reason="both words are a little like Bryan Smyth")),
    ],
)
def test_other_people_are_not_taken_for_the_noted_ones(name, write, tmp_path):
    speech = (
        "I met John Smith last year. Then Katherine Hepburn came to see Steven Spielberg. We heard Brian May."
    )
    notes = write("talk.md", "Bryan Smyth\nStephen Okafor\nCatherine Nowak\n")
    namenorm.normalize(write("talk.txt", speech), notes=notes, folder=tmp_path / "out")
    assert name in (tmp_path / "out" / "talk.txt").read_text()


def test_a_word_that_is_no_name_is_not_written_as_part_of_one(talk, notes):
    run("decide", "ignore", "Vandersloot")
    assert not any("Vandersloot" in change.after for change in namenorm.normalize(talk, notes=notes))


def test_notes_follow_an_index_that_is_moved_with_them(write, tmp_path):
    talk, notes = write("old/talk.txt", SPEECH), write("old/notes/talk.md", "Nothing yet.")
    namenorm.index(talk, tmp_path / "old" / "index", notes=notes.parent)
    assert run("index", "--index", tmp_path / "old" / "index", "--forget", notes).is_refusal(
        "among the notes"
    )
    where = (tmp_path / "old").rename(tmp_path / "new") / "index"
    notes = write("new/notes/talk.md", LINE)
    namenorm.index([], where)
    assert {change.source for change in namenorm.normalize(index=where)} == {f"{notes}, line 1"}


def test_classes_do_not_combine_with_notes(talk, notes):
    with pytest.raises(namenorm.InputError, match="either names or classes"):
        namenorm.normalize(talk, [["a", "b"]], notes=notes)


def test_names_shows_what_was_taken_and_marks_it_as_a_guess(talk, notes, tmp_path):
    entries = {one["name"]: one for one in run("names", talk, "--notes", notes, "--format", "jsonl").records}
    assert [one["text"] for one in entries[NAME]["spellings"]] == [HEARD] and HEARD not in entries
    unspoken = entries["Bartholomew Okonkwo"]
    assert (unspoken["mentions"], unspoken["source"]) == (0, f"{notes}, line 2")
    assert "Questions" not in entries and entries[NAME]["guess"].startswith("?")


@pytest.mark.parametrize("form", ["text", "csv", "jsonl"])
def test_a_noted_entry_is_applied_once_it_is_confirmed(form, talk, notes, tmp_path):
    directory = tmp_path / f"names.{form.replace('text', 'txt')}"
    run("names", talk, "--notes", notes, "--format", form, "-o", directory)
    assert f"{notes}, line 1" in directory.read_text("utf-8")
    assert namenorm.normalize(talk, names=directory) == []
    directory.write_text(directory.read_text("utf-8").replace("?", ""), "utf-8")
    namenorm.normalize(talk, names=directory, folder=tmp_path / "out")
    assert (tmp_path / "out" / "talk.txt").read_text() == CORRECTED


def found(where, name="Cytiva"):
    with namenorm.Index(where) as index:
        return {one.text: one.score for one in index.search(name)}


def test_an_index_remembers_its_notes_until_it_forgets_them(write, tmp_path, caplog):
    call, release, where = write("call.txt", CALL), write("notes/call.md", RELEASE), tmp_path / "index"
    namenorm.index(call, where)
    before = found(where)
    with namenorm.Index(where) as opened:
        opened.search("Cytiva")
        assert run("index", "--index", where, "--notes", release.parent).status == 0
        after = {one.text: one.score for one in opened.search("Cytiva")}
    assert after["Sativa"] > before["Sativa"] and all(after[text] >= before[text] for text in before)
    shutil.rmtree(release.parent)
    namenorm.index(call, where, rebuild=True)
    assert found(where) == after and f"{release.parent}: these notes are not here" in caplog.text
    namenorm.normalize(index=where, folder=tmp_path / "out")
    copy = (tmp_path / "out" / "call.txt").read_text()
    assert copy.count("Cytiva") == 4 and "The site itself" in copy
    namenorm.index([], where, forget=release.parent)
    assert found(where) == before
    assert run("normalize", "--index", where, "--dry-run").status == 2


def test_an_update_reads_the_notes_again(talk, write, tmp_path):
    notes, where = write("notes/talk.txt", "Nothing yet."), tmp_path / "index"
    namenorm.index(talk, where, notes=notes.parent)
    assert namenorm.normalize(index=where) == []
    notes.write_text(LINE)
    namenorm.index([], where)
    assert [change.after for change in namenorm.normalize(index=where)] == [NAME]


def test_a_name_has_the_same_hits_alone_and_among_others(write, tmp_path):
    namenorm.index(
        write("call.txt", CALL), where := tmp_path / "index", notes=write("call.md", RELEASE + LINE)
    )
    queries = write("queries.txt", f"Cytiva\n{NAME}\n")
    records = run("search", "--queries", queries, "--index", where, "--format", "jsonl", "--explain").records
    assert {one["text"]: one["score"] for one in records} == pytest.approx(found(where), abs=0.1)
    assert any("call.md, line 1" in one["explanation"]["reason"] for one in records)


@pytest.mark.parametrize(("stored", "remedy"), [({"version": 2}, "upgrade"), ({"version": 1}, "delete it")])
def test_remembered_notes_that_cannot_be_read_are_refused(stored, remedy, talk, notes, tmp_path):
    namenorm.index(talk, where := tmp_path / "index", notes=notes)
    (where / "notes.json").write_text(json.dumps(stored))
    assert run("search", NAME, "--index", where).is_refusal(where / "notes.json", remedy)
