"""A name that is corrected in many places draws in its leftover spellings, and all in one run."""

import logging
import tempfile

import pytest

import namenorm
from tests.conftest import run, srt
from tests.namenorm.web.browsing import ask, serving, unzipped

SAID = "Today in Tripoli Colonel Qaddafi spoke to the crowd for an hour about the price of oil."
CUES = [*[SAID] * 8, "Then the reporters asked Gadfly about the war."]
TALK = " ".join(CUES)
NAMES = ["Gaddafi"]


@pytest.fixture
def scores(write):
    """The leftover's, before the other spelling is corrected and after."""

    def score(folder, text):
        changes = namenorm.normalize(write(f"{folder}/talk.txt", text), names=NAMES, min_score=0.05)
        return next(change.score for change in changes if change.before == "Gadfly")

    before, after = score("before", TALK), score("after", TALK.replace("Qaddafi", "Gaddafi"))
    assert before < after
    return before, after


@pytest.fixture
def between(scores):
    return {"names": NAMES, "min_score": sum(scores) / 2}


def test_a_second_run_changes_nothing(write, tmp_path, scores, between):
    talk = write("talk.txt", TALK)
    changes = namenorm.normalize(talk, folder=tmp_path / "out", **between)
    assert namenorm.normalize(tmp_path / "out", **between) == []
    assert changes == [(str(talk), 1, was, "Gaddafi") for was in [*["Qaddafi"] * 8, "Gadfly"]]
    assert (changes[-1].score, changes.doubtful) == (scores[1], [])
    assert talk.read_text() == TALK


def test_every_format_of_an_indexed_recording_is_settled(new_index, write, tmp_path, between):
    write("talks/a.srt", srt(*CUES)), write("talks/a.txt", TALK)
    report = namenorm.index(tmp_path / "talks", where := new_index())
    assert report.duplicates == 1
    changes = namenorm.normalize(index=where, folder=tmp_path / "out", **between)
    assert [change.file[-3:] for change in changes if change.before == "Gadfly"] == ["srt", "txt"]
    assert namenorm.normalize(tmp_path / "out", **between) == []


def test_a_later_change_finds_its_place_after_a_cue_that_was_emptied(write, tmp_path, between):
    talk = write("talk.srt", srt("We use git", "hub", *CUES))
    options = between | {"names": {"Gaddafi": [], "GitHub": ["git hub"]}}
    namenorm.normalize(talk, folder=tmp_path / "out", **options)
    mended = [cue.replace("Qaddafi", "Gaddafi").replace("Gadfly", "Gaddafi") for cue in CUES]
    assert (tmp_path / "out" / "talk.srt").read_text() == srt("We use GitHub", "...", *mended)


def test_a_decision_binds_the_later_passes(write, tmp_path, between):
    namenorm.index(write("talk.txt", TALK), where := tmp_path / "index")
    run("decide", "apart", "Gaddafi", "Gadfly", "--index", where)
    assert {change.before for change in namenorm.normalize(index=where, **between)} == {"Qaddafi"}


def test_a_warning_is_given_once_and_no_copy_is_left_behind(write, tmp_path, between, caplog, monkeypatch):
    talk = write("talk.srt", TALK)
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    assert len(namenorm.normalize(talk, **between)) == len(CUES)
    (warning,) = [one.getMessage() for one in caplog.records if one.levelno >= logging.WARNING]
    assert warning.startswith(f"{talk}: it has no cue times")
    assert list(scratch.iterdir()) == []


def test_there_is_no_further_search_if_nothing_was_changed(write):
    tasks = []

    def progress(items, task, total):
        tasks.append(task)
        return items

    assert namenorm.normalize(write("talk.txt", "Gaddafi spoke."), names=NAMES, progress=progress) == []
    assert not any("pass" in task for task in tasks)


def test_the_copies_of_the_page_are_settled(write, tmp_path):
    namenorm.index(write("talk.txt", TALK), where := tmp_path / "index")
    run("decide", "root", "Gaddafi", "--index", where)
    with serving("--index", where) as site:
        answer, copies = ask(site, "/api/copies")[1], unzipped(ask(site, "/api/copies.zip")[1])
    assert {spelling["name"] for spelling in answer["spellings"]} == {"Gaddafi"}
    assert namenorm.normalize(write("out/talk.txt", copies["talk.txt"]), names=NAMES) == []


def test_a_warning_says_that_the_passes_ran_out(write, between, caplog, monkeypatch):
    monkeypatch.setattr("namenorm.rewriting.passes.MOST_PASSES", 2)
    assert len(namenorm.normalize(write("talk.txt", TALK), **between)) == len(CUES)
    assert "2 passes each found more to correct" in caplog.text
