"""`normalize --classes`, as it was released."""

import pytest

import namenorm
from tests.conftest import run

CLASSES = "Gaddafi\tQaddafi\nMontserrat\tmonster rat\nDvořák\tDvorzak\nAT&T\tATNT\n"


@pytest.fixture
def classes(write):
    return write("classes.tsv", CLASSES)


@pytest.mark.parametrize(
    ("before", "after", "encoding"),
    [
        (
            "Qaddafi's men, QADDAFI and qaddafi; not Qaddafis.\r\n",
            "Gaddafi's men, GADDAFI and gaddafi; not Qaddafis.\r\n",
            "utf-8",
        ),
        ("\ufeffé Monster Rat, not monster. Rat", "\ufeffé Montserrat, not monster. Rat", "utf-16-be"),
        ("Muñoz met Qaddafi", "Muñoz met Gaddafi", "cp1252"),
        (
            "1\r00:00:01,000 --> 00:00:02,000\r<i>QADDAFI: I, Qaddafi</i> \r\r",
            "1\r00:00:01,000 --> 00:00:02,000\r<i>QADDAFI: I, Gaddafi</i> \r\r",
            "utf-8",
        ),
        (
            "WEBVTT\n\nNOTE Qaddafi\n\nQaddafi\n00:01.000 --> 00:02.000\n"
            "<v Qaddafi>Qaddafi&#39;s ATNT on Monster\nRat\n",
            "WEBVTT\n\nNOTE Qaddafi\n\nQaddafi\n00:01.000 --> 00:02.000\n"
            "<v Qaddafi>Gaddafi&#39;s AT&amp;T on Montserrat\n",
            "utf-8",
        ),
        (
            '{"id":"Qaddafi", "of":{"text":"Qaddafi"}, "text" : "\\u00e9\\nQaddafi, Dvorzak", "n":1.50}\n',
            '{"id":"Qaddafi", "of":{"text":"Qaddafi"},'
            ' "text" : "\\u00e9\\nGaddafi, Dvo\\u0159\\u00e1k", "n":1.50}\n',
            "utf-8",
        ),
    ],
)
def test_only_spoken_variants_change(write, classes, tmp_path, before, after, encoding):
    talk = write("in/deep/talk", before.encode(encoding))
    assert run("normalize", tmp_path / "in", "--classes", classes, "-o", tmp_path / "out").status == 0
    assert (tmp_path / "out" / "deep" / "talk").read_bytes() == after.encode(encoding)
    assert talk.read_bytes() == before.encode(encoding)


def test_a_dry_run_shows_the_changes_and_writes_nothing(write, classes, tmp_path):
    talk = write("talk.txt", "one\nand Qaddafi")
    assert (
        run("normalize", talk, "--classes", classes, "-o", tmp_path / "out", "--dry-run").out
        == f"{talk}:2: Qaddafi → Gaddafi\n"
    )
    assert not (tmp_path / "out").exists()


def test_nothing_of_the_users_is_overwritten(write, classes, tmp_path):
    talk, other = write("in/talk.txt", "Qaddafi"), write("out/talk.txt", "precious")
    (tmp_path / "link").symlink_to(tmp_path / "in")
    for folder in ("in", "link"):
        assert run(
            "normalize", talk, "--classes", classes, "-o", tmp_path / folder, "--overwrite"
        ).is_refusal("an input")
    assert run("normalize", talk, "--classes", classes, "-o", tmp_path / "out").is_refusal("--overwrite")
    assert (talk.read_text(), other.read_text()) == ("Qaddafi", "precious")


def test_a_table_is_not_applied_backwards(write, tmp_path):
    talk, table = write("talk.txt", "We go to Verscell from Vercel."), "from,to\nVerscell,Vercel\n"
    assert run("normalize", talk, "--classes", write("fixes.csv", table), "-o", tmp_path / "out").status == 0
    assert (tmp_path / "out" / "talk.txt").read_text() == "We go to Vercel from Vercel."


def test_classes_tell_names_apart_by_their_symbols(write):
    talk = write("talk.txt", "C sharp, C plus plus, C and Dvorak")
    classes = [["C#", "C sharp"], ["C++", "C plus plus"], ["Dvořák", "Dvorak"]]
    changes = namenorm.normalize(talk, classes, None)
    assert [after for _, _, _, after in changes] == ["C#", "C++", "Dvořák"]
