"""No output replaces an input, by whatever path it is reached."""

import os
from pathlib import Path

import pytest

from tests.conftest import run, srt

TALK = srt("So Gaddafi spoke, and Qaddafi left.")
FILES = {
    "Talks/a.srt": TALK,
    "Talks/a.txt": "So Gaddafi spoke, and Qaddafi left.",  # left out of an index, as a duplicate
    "heard/a.srt": TALK.replace("Gaddafi", "good coffee"),
    "names.txt": "Qaddafi -> Gaddafi\n",
}


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture(autouse=True)
def in_an_archive(write, tmp_path, monkeypatch):
    for name, content in FILES.items():
        write(name, content)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def other_capitals(monkeypatch):
    """`talks` is `Talks`, and no path shows it. Where case counts, an unresolved link stands in."""
    if not Path("talks").exists():
        Path("talks").symlink_to("Talks", target_is_directory=True)
        monkeypatch.setattr(os.path, "realpath", lambda path, **_: str(Path(path).absolute()))


@pytest.mark.usefixtures("other_capitals")
@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("normalize Talks --names names.txt -o talks --overwrite", "is an input"),
        ("normalize Talks --classes names.txt -o talks --overwrite", "is an input"),
        ("normalize Talks/a.srt --classes names.txt -o talks --overwrite", "is an input"),
        ("normalize Talks --names names.txt -o talks/new/copies", "inside the input"),
        ("search Gaddafi Talks -o talks/a.srt", "one of the transcripts"),
        ("search Gaddafi Talks -o talks/a.txt", "one of the transcripts"),
        ("names Talks -o talks/a.srt", "one of the transcripts"),
        ("pairs Talks heard -o talks/a.srt", "one of the transcripts"),
        ("adapt Talks heard -o talks/a.srt", "one of the transcripts"),
    ],
)
def test_a_folder_in_other_capitals_is_the_same_folder(command, cause):
    before = contents()
    assert run(*command.split()).is_refusal(cause)
    assert contents() == before


def test_a_hard_link_is_the_same_file():
    Path("copies").mkdir()
    Path("copies/a.srt").hardlink_to("Talks/a.srt")
    outcome = run("normalize", "Talks", "--classes", "names.txt", "-o", "copies", "--overwrite")
    assert outcome.is_refusal("a.srt", "is an input")


def test_an_equal_file_is_another_file(write):
    copy = write("copies/a.srt", TALK)
    assert run("normalize", "Talks", "--classes", "names.txt", "-o", "copies", "--overwrite").status == 0
    assert copy.read_text() == TALK.replace("Qaddafi", "Gaddafi")


@pytest.mark.parametrize("command", ["search Gaddafi", "names", "cluster"])
@pytest.mark.parametrize("output", ["Talks/a.srt", "index/decisions.txt", "index/namenorm-index.json"])
def test_what_an_index_rests_on_is_not_replaced(command, output):
    run("index", "Talks", "--index", "index")
    run("decide", "root", "Gaddafi", "--index", "index")
    before = Path(output).read_bytes()
    assert run(*command.split(), "--index", "index", "-o", output).is_refusal("give another file")
    assert Path(output).read_bytes() == before


def test_a_list_of_right_spellings_is_not_replaced():
    assert run("names", "Talks", "--names", "names.txt", "-o", "names.txt").is_refusal("also an input")


def test_an_earlier_output_with_no_speech_may_be_written_again(write):
    hits = write("Talks/hits.jsonl", "")
    assert run("search", "Gaddafi", "Talks", "--format", "jsonl", "-o", hits).status == 0
    assert "Gaddafi" in hits.read_text()
