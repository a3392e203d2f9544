"""Correcting the files of an index, and every format of a recording."""

import os
import shutil

import pytest

import namenorm
from tests.conftest import run, srt
from tests.namenorm.web.browsing import ask, serving, unzipped

SAID = "Today in Tripoli Colonel Qaddafi spoke to the crowd for an hour about the price of oil."
MENDED = SAID.replace("Qaddafi", "Gaddafi")


@pytest.fixture
def names(write):
    return write("names.txt", "Gaddafi\n")


def copies_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".csv")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_an_index_gives_the_copies_that_its_folder_gives(new_index, write, names, tmp_path):
    write("talks/a.srt", srt(SAID)), write("talks/a.txt", SAID), write("talks/old/b.txt", "Nothing to mend.")
    namenorm.index(tmp_path / "talks", where := new_index())
    assert run("normalize", "--index", where, "--names", names, "-o", tmp_path / "one").status == 0
    assert run("normalize", tmp_path / "talks", "--names", names, "-o", tmp_path / "other").status == 0
    assert copies_in(tmp_path / "one") == copies_in(tmp_path / "other")
    assert copies_in(tmp_path / "one") == {
        "a.srt": srt(MENDED).encode(),
        "a.txt": MENDED.encode(),
        "old/b.txt": b"Nothing to mend.",
    }


def test_only_indexed_files_are_copied_and_those_of_one_name_stay_apart(write, tmp_path):
    write("2020/a.txt", SAID), write("2021/a.txt", SAID), write("2021/private.txt", SAID)
    namenorm.index([tmp_path / "2020", tmp_path / "2021"], where := tmp_path / "index")
    namenorm.index([], where, forget=tmp_path / "2021" / "private.txt")
    write("2020/new.txt", SAID)
    namenorm.normalize(index=where, classes=[["Gaddafi", "Qaddafi"]], folder=tmp_path / "out")
    assert copies_in(tmp_path / "out") == dict.fromkeys(["2020/a.txt", "2021/a.txt"], MENDED.encode())


def test_every_job_obeys_a_decision_of_the_index(new_index, write, names, tmp_path):
    write("talks/a.txt", f"{MENDED} " * 6 + f"{SAID} " * 2)
    namenorm.index(tmp_path / "talks", where := new_index())

    def jobs_that_join_them():
        entries = run("names", "--index", where, "--format", "jsonl").records
        together = {
            "search": "Qaddafi" in run("search", "Gaddafi", "--index", where).out,
            "names": any("Gaddafi" in str(entry) and "Qaddafi" in str(entry) for entry in entries),
            "cluster": ["Gaddafi", "Qaddafi"] in run("cluster", "--index", where).rows,
            "normalize": run("normalize", "--index", where, "--names", names, "--dry-run").out,
            "classes": namenorm.normalize(index=where, classes=[["Gaddafi", "Qaddafi"]]),
            "glossary": namenorm.normalize(index=where, names={"Gaddafi": ["Qaddafi"]}),
        }
        return [job for job, joins in together.items() if joins]

    assert jobs_that_join_them() == ["search", "names", "cluster", "normalize", "classes", "glossary"]
    assert run("decide", "apart", "Gaddafi", "Qaddafi", "--index", where).status == 0
    assert jobs_that_join_them() == []
    assert namenorm.normalize(tmp_path / "talks", names={"Gaddafi": ["Qaddafi"]})


def test_the_index_says_how_its_files_are_read(write, tmp_path):
    talk = write("talk.txt", "Шон".encode("mac-cyrillic"))
    namenorm.index(talk, where := tmp_path / "index", encoding="mac-cyrillic", language="ru")
    namenorm.normalize(index=where, names={"Шоун": ["Шон"]}, folder=tmp_path / "out")
    assert (tmp_path / "out" / "talk.txt").read_text("mac-cyrillic") == "Шоун"


def test_a_changed_or_lost_file_is_named_with_the_remedy(new_index, write, names, tmp_path):
    touched, lost = write("talks/a.txt", SAID), write("talks/b.txt", SAID)
    changed = write("talks/c.txt", "Nothing to mend.")
    namenorm.index(tmp_path / "talks", where := new_index())
    os.utime(touched, (0, 0)), lost.unlink(), changed.write_text(SAID)
    arguments = ["normalize", "--index", where, "--names", names, "-o", tmp_path / "out"]
    outcome = run(*arguments)
    assert outcome.status == 2 and outcome.err.count("`namenorm index`") == 2
    assert f"{lost}: " in outcome.err and f"{changed}: it has changed" in outcome.err
    assert copies_in(tmp_path / "out") == {"a.txt": MENDED.encode()}
    with pytest.raises(namenorm.InputError, match=r"b\.txt.*namenorm index"):
        namenorm.normalize(index=where, names=names)
    assert run("index", "--index", where).status == run(*arguments).status == 0
    assert copies_in(tmp_path / "out") == dict.fromkeys(["a.txt", "c.txt"], MENDED.encode())


def test_a_copy_of_an_archive_with_its_index_is_corrected(write, names, tmp_path):
    namenorm.index(write("here/talks/a.txt", SAID).parent, tmp_path / "here" / "index")
    shutil.copytree(tmp_path / "here", tmp_path / "there")
    (change,) = namenorm.normalize(index=tmp_path / "there" / "index", names=names)
    assert change.file == str(tmp_path / "there" / "talks" / "a.txt")


@pytest.mark.parametrize("output", [".", "a", "a/out", "b", "link"])
def test_no_copy_goes_among_the_files_of_the_index(write, names, tmp_path, output):
    sources = [write(f"all/{name}/talk.txt", SAID).parent for name in ("a", "b/a")]
    (tmp_path / "all" / "link").symlink_to(tmp_path / "all" / "b")
    namenorm.index(sources, where := tmp_path / "index")
    before, folder = copies_in(tmp_path / "all"), tmp_path / "all" / output
    assert run("normalize", "--index", where, "--names", names, "-o", folder, "--overwrite").is_refusal("-o")
    assert copies_in(tmp_path / "all") == before


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "or (an |--)index"),
        ({"paths": "talks", "index": "index"}, "or (an |--)index"),
        ({"index": "index", "encoding": "cp1251"}, "when indexing"),
        ({"index": "index", "language": "fr"}, "when indexing"),
        ({"index": "no-such-index"}, "no such index"),
    ],
)
def test_what_does_not_go_with_an_index_is_refused(names, given, cause):
    with pytest.raises(namenorm.InputError, match=cause) as refusal:
        namenorm.normalize(names=names, **given)
    flags = [value if key == "paths" else f"--{key}={value}" for key, value in given.items()]
    outcome = run("normalize", *flags, "--names", names, "--dry-run")
    assert outcome.status == 2 and str(refusal.value).split()[-1].strip("`") in outcome.err


def test_another_format_of_a_recording_gets_the_same_changes_and_scores(write, names, tmp_path):
    write("talks/a.srt", srt(SAID, "Goodbye.", SAID)), write("talks/b.txt", f"{MENDED} " * 9)
    write("talks/a.txt", f"Transcript\n\n{SAID}   Goodbye\n{SAID}".replace("oil.", "oil!"))
    changes = namenorm.normalize(tmp_path / "talks", names=names, min_score=0.1)
    assert [change.file[-3:] for change in changes] == ["srt", "srt", "txt", "txt"]
    made = [(change.before, change.after, change.score) for change in changes]
    assert made[:2] == made[2:]


def test_a_misspelling_that_only_the_other_format_has_is_corrected(write, names, tmp_path):
    write("talks/a.srt", srt(MENDED)), write("talks/a.txt", SAID)
    assert namenorm.index(tmp_path / "talks", tmp_path / "index").duplicates == 1
    namenorm.normalize(index=tmp_path / "index", names=names, folder=tmp_path / "out")
    assert copies_in(tmp_path / "out") == {"a.srt": srt(MENDED).encode(), "a.txt": MENDED.encode()}


def test_the_page_makes_the_same_copies_and_gives_the_same_warning(write, tmp_path):
    write("talks/a.srt", srt(SAID)), write("talks/a.txt", SAID), write("talks/b.txt", "Ask the cloud. " * 30)
    namenorm.index(tmp_path / "talks", where := tmp_path / "index")
    run("decide", "root", "Gaddafi", "--index", where)
    with serving("--index", where) as site:
        ask(site, "/api/review", {"verdict": "same", "name": "Claude", "spellings": ["cloud"]})
        (warning,) = ask(site, "/api/copies")[1]["warnings"]
        copies = unzipped(ask(site, "/api/copies.zip")[1])
    listed = write("names.txt", "Gaddafi\nClaude\n")
    outcome = run("normalize", "--index", where, "--names", listed, "-o", tmp_path / "out")
    assert "30 times" in warning and warning in outcome.err
    assert {name: copy for name, copy in copies.items() if ".csv" not in name} == copies_in(tmp_path / "out")
