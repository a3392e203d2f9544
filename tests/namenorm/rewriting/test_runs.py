"""What a run shows and leaves, and how it fails."""

import csv
import os
import subprocess
import sys

import pytest

import namenorm
from tests.conftest import run, srt

TALK = srt("Hello.", "We met Colonel Qaddafi there.", "Qaddafi left for Monster. Rat, they say.")


@pytest.fixture
def names(write):
    return write("names.txt", "Gaddafi\nMontserrat\n")


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_a_dry_run_shows_context_and_scores(write, names, tmp_path):
    talk = write("talk.srt", TALK)
    shown = run("normalize", talk, "--names", names, "--dry-run", "-o", tmp_path / "out")
    heading, context, *rest = shown.out.splitlines()
    score = next(change.score for change in namenorm.normalize(talk, names=names) if change.start == 5)
    assert heading == f"{talk}:7: Qaddafi → Gaddafi"
    assert context.split()[:2] == ["0:05", f"{score:.2f}"] and "Colonel «Qaddafi» there." in context
    assert rest[2] == f"{talk}:11: Monster. Rat → Montserrat  (doubtful, so left)"
    assert "2×  Qaddafi → Gaddafi" in shown.err
    assert not (tmp_path / "out").exists()


def test_tables_cover_every_run_into_a_folder_and_are_not_searched(write, names, tmp_path):
    first, second, out = write("a.srt", TALK), write("b.srt", TALK), tmp_path / "out"
    for talk in (first, second, first):
        assert run("normalize", talk, "--names", names, "-o", out).status == 0
    made = rows(out / "namenorm-changes.csv")
    assert sorted((row["file"], row["time"], row["was"], row["now"]) for row in made) == [
        (str(talk), time, "Qaddafi", "Gaddafi") for talk in (first, second) for time in ("10", "5")
    ]
    assert all(0.62 <= float(row["score"]) < 1 for row in made)
    assert [list(row.values())[:4] for row in rows(out / "namenorm-summary.csv")] == [
        ["Qaddafi", "Gaddafi", "4", "2"]
    ]
    assert [row["was"] for row in rows(out / "namenorm-doubtful.csv")] == ["Monster. Rat"] * 2
    searched = run("search", "Qaddafi", out, "--exact")
    assert (searched.status, "warning" in searched.err) == (1, False)


def test_a_table_holds_no_formula(write, tmp_path):
    namenorm.normalize(write("talk.txt", "=cmd() Qaddafi"), [["=Gaddafi", "Qaddafi"]], tmp_path / "out")
    (row,) = rows(tmp_path / "out" / "namenorm-changes.csv")
    assert row["now"].startswith("'=") and row["context"].startswith("'=")


def test_a_file_that_cannot_be_corrected_is_named_and_the_rest_are_done(write, tmp_path):
    write("in/good.txt", "so Dvorzak")
    bad = [
        write("in/broken.json", '{"segments": ['),
        write("in/old.txt", "Muñoz met Dvorzak".encode("cp1252")),
    ]
    glossary = write("glossary", "Dvorzak -> Dvořák")
    for paths in ([tmp_path / "in"], sorted((tmp_path / "in").iterdir())):
        outcome = run("normalize", *paths, "--names", glossary, "-o", tmp_path / "out")
        assert outcome.status == 2 and "2 files could not be corrected" in outcome.err
        assert outcome.err.count(str(bad[0])) == 1 and f"{bad[1]}: cp1252 cannot hold the 'ř'" in outcome.err
        assert [path.name for path in (tmp_path / "out").iterdir() if path.suffix != ".csv"] == ["good.txt"]
    assert list(namenorm.normalize(tmp_path / "in", names=glossary).failed) == list(map(str, bad))
    with pytest.raises(namenorm.InputError, match=r"old\.txt.*UTF-8"):
        namenorm.normalize([bad[1], tmp_path / "in" / "good.txt"], names=glossary)


def test_a_declared_encoding_binds_new_letters(replaced):
    page = b'<?xml version="1.0" encoding="ISO-8859-1"?><tt><body><p begin="1s">so Munoz</p></body></tt>'
    assert replaced(page, "Munoz -> Muñoz") == page.replace(b"Munoz", b"Mu\xf1oz")


@pytest.mark.parametrize(
    ("paths", "output", "cause"),
    [
        (["in"], "in/out", "inside the input"),
        (["in"], "link/out", "inside the input"),
        (["in"], "in", "is an input"),
        (["in/a.txt", "other/a.txt"], "out", "both would be copied"),
        (["in"], "names.txt", "looks like a file"),
    ],
)
def test_a_bad_destination_is_refused_before_any_work(write, names, tmp_path, paths, output, cause):
    write("in/a.txt", "Qaddafi"), write("other/a.txt", "Qaddafi")
    (tmp_path / "link").symlink_to(tmp_path / "in")
    before = sorted(tmp_path.rglob("*"))
    sources = [tmp_path / path for path in paths]
    assert run("normalize", *sources, "--names", names, "-o", tmp_path / output).is_refusal(cause)
    assert sorted(tmp_path.rglob("*")) == before


def test_no_copy_replaces_the_list_of_names(write, tmp_path):
    talk, names = write("in/names.txt", "Qaddafi"), write("out/names.txt", "Gaddafi")
    namenorm.index(talk, tmp_path / "index")
    for source in ([talk], ["--index", tmp_path / "index"]):
        outcome = run("normalize", *source, "--names", names, "-o", names.parent, "--overwrite")
        assert outcome.is_refusal("is an input") and names.read_text() == "Gaddafi"


def test_a_full_disk_leaves_no_half_written_file(write, tmp_path):
    resource = pytest.importorskip("resource")
    write("in/a.txt", "so Qaddafi"), write("in/b.txt", "so Qaddafi " + "and on " * 3000)
    arguments = [tmp_path / "in", "--classes", write("classes", "Gaddafi\tQaddafi"), "-o", tmp_path / "out"]
    outcome = subprocess.run(
        [sys.executable, "-m", "namenorm", "normalize", *arguments],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert (outcome.returncode, outcome.stderr.count("\n")) == (2, 1)
    assert "b.txt: cannot write it" in outcome.stderr
    assert [path.name for path in (tmp_path / "out").iterdir() if path.suffix != ".csv"] == ["a.txt"]
    assert [row["file"] for row in rows(tmp_path / "out" / "namenorm-changes.csv")] == [
        str(tmp_path / "in" / "a.txt")
    ]


@pytest.mark.parametrize(("option", "rule"), [("--names", "cloud -> Claude"), ("--classes", "Claude\tcloud")])
def test_a_rule_that_replaces_an_everyday_word_wholesale_applies_with_a_warning(
    write, tmp_path, option, rule
):
    talk = write("talk.txt", "We asked the cloud about it. Cloud said so. " * 600)
    outcome = run("normalize", talk, option, write("rules", rule), "-o", tmp_path / "out")
    (warning,) = (line for line in outcome.err.splitlines() if "warning" in line)
    assert outcome.status == 0 and all(part in warning for part in ("'cloud'", "'Claude'", "1,200 times"))
    assert "cloud" not in (tmp_path / "out" / "talk.txt").read_text().lower()


@pytest.mark.parametrize(
    ("said", "times", "wrong", "warns"),
    [
        ("We asked the cloud about it. ", 3, "cloud", False),
        ("We asked Klawd about it. ", 50, "Klawd", False),
        ("We went on a monster ride. ", 50, "monster ride", False),
        ("He came, and the rest left. ", 50, "and the", True),
        ("Nous sommes dans la maison et il pleut beaucoup. ", 50, "beaucoup", True),
    ],
)
def test_only_everyday_language_that_is_often_replaced_draws_that_warning(
    write, caplog, said, times, wrong, warns
):
    assert len(namenorm.normalize(write("talk.txt", said * times), [["Claude", wrong]])) == times
    assert ("everyday" in caplog.text) == warns
