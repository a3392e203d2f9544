"""Names compete, with each other and with the text as it stands."""

import json
import shutil
from collections import Counter

import pytest

import namenorm
from tests.conftest import DEMO, run
from tests.namenorm.resolving.test_large_archives import PEOPLE


@pytest.fixture(scope="module")
def archive(data, tmp_path_factory):
    """Opens an index of a whole real archive."""
    folder = tmp_path_factory.mktemp("archives")

    def archive(name):
        namenorm.index(data / "archives" / "dev" / name / "heard", folder / name)
        return folder / name

    return archive


@pytest.mark.parametrize(
    ("source", "names", "right"),
    [
        ("interviews", ["Cython", "PyCon", "PyPA"], {"Python", "pip"}),
        ("history", ["Pompeia", "Crixus", "Remus"], {"Pompey", "Crassus", "Romulus"}),
    ],
)
def test_a_steady_name_that_sounds_different_is_no_hit(archive, write, source, names, right):
    where = archive(source)
    together = run(
        "search", "--queries", write("names", "\n".join(names)), "--index", where, "--format", "jsonl"
    )
    with namenorm.Index(where) as index:
        assert all(index.search(word, exact=True) for word in right)
        alone = [hit.text for name in names for hit in index.search(name)]
    assert alone and right.isdisjoint([*alone, *(hit["text"] for hit in together.records)])


@pytest.mark.parametrize(
    ("names", "text"),
    [
        (
            ["Arminius", "Pertinax", "Antinous"],
            "The army marched through Armenia and then into Parthia. Antoninus stayed in Rome.",
        ),
        (["Nakamura"], "I spoke with Mr. Takemura."),
        (["Hydroxyzine", "Ceftazidime"], "The patient was given hydralazine, and later cefazolin."),
    ],
)
def test_a_right_name_is_not_taken_for_a_listed_one(write, names, text):
    assert namenorm.normalize(write("talk.txt", text), names=names) == []


def test_a_name_that_sounds_the_same_is_a_hit_and_no_reason_to_change_the_text(write):
    talk = write("talk.txt", "I met Mr. Stuart.")
    assert [hit.text for hit in namenorm.search("Stewart", talk)] == ["Stuart"]
    assert namenorm.normalize(talk, names=["Stewart"]) == []


def searched(write, names, talk):
    """By name and spelling, the score."""
    outcome = run(
        "search", "--queries", write("names", "\n".join(names)), talk, "--format", "jsonl", "--min-score", 0
    )
    return {(hit["query"], hit["text"]): hit["score"] for hit in outcome.records}


def test_a_place_goes_to_the_listed_name_that_explains_it_best(write):
    talk = write("talk.txt", PEOPLE[0].format("Tarkofski"))
    alone, together = (searched(write, names, talk) for names in (["Tarnowski"], ["Tarnowski", "Tarkovsky"]))
    loser, winner = (together[name, "Tarkofski"] for name in ("Tarnowski", "Tarkovsky"))
    assert loser < alone["Tarnowski", "Tarkofski"]
    assert loser < 0.3 < winner
    assert loser + winner <= 1


def test_a_full_name_and_its_surname_are_no_rivals(write):
    scores = searched(
        write, ["Andrei Tarkovsky", "Tarkovsky"], write("talk.txt", PEOPLE[0].format("Andrei Tarkofski"))
    )
    assert min(scores["Andrei Tarkovsky", "Andrei Tarkofski"], scores["Tarkovsky", "Tarkofski"]) > 0.5


def test_the_order_of_the_list_does_not_matter(write):
    names = ["Gaddafi", "Nehru", "Nasser", "Nkrumah", "Kwame Nkrumah", "Khrushchev", "Ceaușescu"]
    assert searched(write, names, DEMO) == searched(write, names[::-1], DEMO)


def test_hits_do_not_depend_on_the_order_in_which_files_came(tmp_path, write):
    files, names = sorted(DEMO.iterdir()), ["Gaddafi", "Tchaikovsky", "Nkrumah", "Reykjavik", "Khrushchev"]
    namenorm.index(files, tmp_path / "once")
    for file in files[::-1]:
        namenorm.index(file, tmp_path / "reversed")
    shutil.copytree(tmp_path / "once", tmp_path / "forgotten")
    namenorm.index(extra := write("extra.txt", "Kadafy met Chaikovski."), tmp_path / "forgotten")
    assert run("index", "--forget", extra, "--index", tmp_path / "forgotten").status == 0

    def hits(folder):
        with namenorm.Index(tmp_path / folder) as index:
            return [index.search(name, min_score=0.05) for name in names]

    assert all(hits("once"))
    assert hits("once") == hits("reversed") == hits("forgotten")


def test_a_short_file_hardly_moves_the_hits_elsewhere(data, tmp_path, write):
    namenorm.index(sorted((data / "podcast" / "episodes").iterdir())[:15], tmp_path / "index")

    def hits():
        with namenorm.Index(tmp_path / "index") as index:
            return Counter(hit.text for hit in index.search("Dan"))

    before = hits()
    namenorm.index(
        write("short.txt", "The bell went ding and then dong, and we all left. " * 9), tmp_path / "index"
    )
    after = hits()
    assert before.total() > 100
    assert (after - before).total() + (before - after).total() <= 0.02 * before.total()


def test_the_variants_of_a_joined_spelling_follow_it(write):
    spellings = ["Shapur", "Sharpor", "Sharpoor", "Sharapur"]
    lines = (json.dumps({"text": PEOPLE[n].format(text)}) for n, text in enumerate(spellings))
    talk = write("talk.jsonl", "\n".join(lines))
    assert run("decide", "join", "Shapur", "Sharpor").status == 0
    assert {hit.text for hit in namenorm.search("Shapur", talk)} == set(spellings)
