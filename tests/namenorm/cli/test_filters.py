"""`--speaker`, `--in` and `--with`, from the command line and from Python."""

import json

import pytest

import namenorm
from tests.conftest import run, srt

FILLER = "and so the talk went on and on about nothing much at all " * 8


@pytest.fixture
def archive(write):
    write(
        "talks/2010/tripoli.srt",
        srt("ANNA: Then Gaddafi met Tony Blair.", f"ANNA: {FILLER}", "OMAR: So Qaddafi left."),
    )
    write("talks/2011/sirte [live].srt", srt("OMAR: Both Gaddafi and Tchaikovsky.", "ZOË: Good night."))
    return write(
        "talks/2011/notes.txt", f"Later Ciekovsky wrote of Qaddafi. {FILLER} Then Blair left."
    ).parents[1]


def found(*arguments):
    hits = run("search", "Gaddafi", *arguments, "--format", "jsonl").records
    return sorted(f"{hit['recording'].split()[0]} {hit['text']}" for hit in hits)


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        (["--speaker", "omar"], ["sirte Gaddafi", "tripoli Qaddafi"]),
        (
            ["--speaker", "Omar", "--speaker", "anna", "--in", "tripoli"],
            ["tripoli Gaddafi", "tripoli Qaddafi"],
        ),
        (["--in", "*.TXT"], ["notes Qaddafi"]),
        (["--in", "2011/*.srt", "--in", "notes.txt"], ["notes Qaddafi", "sirte Gaddafi"]),
        (["--in", "2011/"], ["notes Qaddafi", "sirte Gaddafi"]),
        (["--in", "./2011/notes.txt"], ["notes Qaddafi"]),
        (["--in", "sirte [live].srt"], ["sirte Gaddafi"]),
        (["--in", "t*"], ["tripoli Gaddafi", "tripoli Qaddafi"]),
        (["--with", "Blair"], ["tripoli Gaddafi"]),
        (["--with", "Blair", "--within", "200"], ["notes Qaddafi", "tripoli Gaddafi", "tripoli Qaddafi"]),
        (["--with", "Tchaikovsky"], ["notes Qaddafi", "sirte Gaddafi"]),
        (["--with", "Tchaikovsky", "--with", "Blair"], []),
        (["--with", "Gaddafi"], []),
    ],
)
def test_filters_narrow_the_hits(archive, monkeypatch, filters, expected):
    monkeypatch.chdir(archive)
    assert found(archive, *filters) == expected


def test_they_hold_on_each_engine_and_come_before_the_limit(archive, new_index):
    namenorm.index(archive, where := new_index())
    assert found("--index", where, "--speaker", "omar", "--in", "2010/", "-n", "1") == ["tripoli Qaddafi"]
    assert "ZOË" in run("search", "Gaddafi", "--index", where, "--speaker", "Bob").err
    with namenorm.Index(where) as index:
        (near,) = index.search("Gaddafi", with_="Tchaikovsky", in_=archive / "2011" / "notes.txt")
        assert near in index.search("Gaddafi") and near.text == "Qaddafi"


@pytest.mark.parametrize(
    ("filters", "values"),
    [
        (["--speaker", "Bob"], ["OMAR (2), ANNA (1)", "ZOË"]),
        (["--in", "2012*"], ["tripoli.srt (2)", "notes.txt (1)"]),
        (["--with", "Mandela"], ["Mandela is never mentioned", "Blair"]),
        (["--in", "notes", "--with", "Blair"], ["within about 50 words of Blair", "Ciekovsky"]),
    ],
)
def test_a_filter_that_matches_nothing_says_what_there_is(archive, filters, values):
    status, _, err = run("search", "Gaddafi", archive, *filters)
    assert status == 1
    assert [value for value in values if value not in err] == []


def test_the_summary_says_how_near(archive):
    summary = run("search", "Gaddafi", archive, "--with", "Blair").out.splitlines()[0]
    assert summary.startswith("Gaddafi: 1 mention in 1 recording, within about 50 words of Blair;")


def test_names_are_not_near_across_a_long_silence_or_separate_records(write):
    records = [{"id": "a", "text": "So Gaddafi left."}, {"id": "b", "text": "Then Blair came."}]
    apart = write("apart/records.jsonl", "\n".join(map(json.dumps, records)))
    write("apart/slow.srt", srt("So Gaddafi left.", "Then Blair came.", seconds=600))
    write("apart/quick.srt", srt("So Gaddafi left.", "Then Blair came."))
    assert [one.recording for one in namenorm.search("Gaddafi", apart.parent, with_=["Blair"])] == ["quick"]


def test_a_distance_needs_a_name_to_be_near(archive):
    assert run("search", "Gaddafi", archive, "--within", "50").is_refusal("needs --with")


def test_topics_take_no_filter(archive):
    assert run("search", "--topic", "talk", archive, "--speaker", "Anna").is_refusal("not topics")
