"""What release 0.2.0 wrote means the same in every later one. Fitted scores may move, so none is pinned."""

import shutil

import pytest
from whoosh import index as whoosh_index

import namenorm
from tests.conftest import run
from tests.releases.stored import FORMATS, restored_in_cluster

WRITTEN = FORMATS / "0.2.0"
CLASSES = {
    "Carthaginians": ["Carthaginians, and"],
    "Gaddafi": ["Qaddafi", "good coffee"],
    "Khrushchev": ["Kruschev"],
    "+Minus": ["Plus Minus"],
    "Mission: Impossible": ["Mission Impossibel"],
    "King, Jr.": ["King Junior"],
    "Tchaikovsky": ["Chaikovsky"],
}
"""Khrushchev's was gathered, and Tchaikovsky's gathered around a listed name."""
DIRECTORY = CLASSES | {"Nehru": [], "Neru": [], "Tripoli": []}
DECISIONS = [
    ("join", ("Carthaginians", "Carthaginians, and")),
    ("root", ("Carthaginians",)),
    ("join", ("Gaddafi", "good coffee")),
    ("apart", ("Nehru", "Neru")),
    ("join", ("+Minus", "Plus Minus")),
    ("root", ("+Minus",)),
    ("join", ("King, Jr.", "King Junior")),
    ("root", ("King, Jr.",)),
]


@pytest.fixture
def archive(tmp_path):
    return shutil.copytree(WRITTEN, tmp_path / "archive")


@pytest.fixture(params=["whoosh", "opensearch"])
def index(request, archive):
    is_local = request.param == "whoosh"
    return archive / "index" if is_local else restored_in_cluster(WRITTEN / "opensearch.json", request)


def classes_of(index):
    return {found.root: found.spellings[1:] for found in index.classes()}


def changes(**settings):
    made = namenorm.normalize(WRITTEN / "talks", **settings)
    return sorted((change.before, change.after) for change in made)


def test_an_index_keeps_its_classes_its_listed_names_and_its_decisions(index):
    with namenorm.Index(index) as opened:
        assert classes_of(opened) == CLASSES
        assert opened.decisions() == DECISIONS
        mentions = {name.name: name.mentions for name in opened.names()}
    assert mentions.items() >= {"Gaddafi": 4, "Khrushchev": 3, "Tchaikovsky": 1, "Nehru": 2}.items()


def test_an_index_is_searched_under_its_decisions(index):
    with namenorm.Index(index) as opened:
        assert sorted((hit.text, hit.start, hit.speaker) for hit in opened.search("Gaddafi")) == [
            ("Gaddafi", 0, "ANCHOR"),
            ("Gaddafi", 0, "ANCHOR"),
            ("Qaddafi", 5, "GUEST"),
            ("good coffee", 5, "GUEST"),
        ]
        assert "Neru" not in {hit.text for hit in opened.search("Nehru", min_score=0)}
        assert [hit.passage for hit in opened.search_topic("Tchaikovsky", expand=False)] == ["lecture.txt#1"]


def test_an_index_takes_new_files_and_gives_up_a_decision(index, write):
    namenorm.index(write("new.txt", "And so Khrushchev spoke again."), index)
    with namenorm.Index(index) as opened:
        assert len(opened.search("Khrushchev", exact=True)) == 3
        assert classes_of(opened).keys() >= CLASSES.keys()
        opened.decide("undo")
        assert opened.decisions() == DECISIONS[:-1]


def test_an_index_follows_the_transcripts_that_were_moved_with_it(archive):
    (archive / "talks" / "lecture.txt").unlink()
    assert namenorm.index([], archive / "index").removed == 1
    with namenorm.Index(archive / "index") as opened:
        assert {hit.file for hit in opened.search("Gaddafi")} == {str(archive / "talks" / "news.srt")}


def test_plain_whoosh_finds_a_variant_under_its_root(archive):
    with whoosh_index.open_dir(archive / "index").searcher() as searcher:
        assert [hit["recording"] for hit in searcher.documents(text="tchaikovsky")] == ["lecture"]


def test_decisions_bind_a_search_of_files(archive):
    with namenorm.Index.of(archive / "talks", decisions=archive / "index" / "decisions.txt") as opened:
        assert opened.decisions() == DECISIONS
        assert "good coffee" in {hit.text for hit in opened.search("Gaddafi")}


@pytest.mark.parametrize("file", ["names.txt", "names.csv", "names.jsonl"])
def test_a_directory_is_a_glossary(file):
    made = changes(names=WRITTEN / file)
    assert made == changes(names=DIRECTORY)
    assert ("good coffee", "Gaddafi") in made


def test_a_downloaded_glossary_is_read():
    accepted = CLASSES | {"Gaddafi": ["good coffee"], "Mission: Impossible": [], "Tchaikovsky": []}
    del accepted["Khrushchev"]
    made = changes(names=WRITTEN / "glossary.csv")
    assert made == changes(names=accepted)
    assert ("Plus Minus", "+Minus") in made


@pytest.mark.parametrize("file", ["classes.json", "classes.tsv", "synonyms.txt"])
def test_exported_classes_are_read(file):
    made = changes(classes=WRITTEN / file)
    assert made == changes(classes=[[root, *others] for root, others in CLASSES.items()])
    assert ("Kruschev", "Khrushchev") in made


def test_an_output_folder_keeps_the_rows_of_its_tables(archive, write):
    talk, folder = write("new.txt", "So Qaddafi spoke."), archive / "corrected"
    assert run("normalize", talk, "--classes", archive / "classes.json", "-o", folder).status == 0
    for table, new_rows in (("namenorm-changes.csv", 1), ("namenorm-doubtful.csv", 0)):
        before, after = (
            len((one / table).read_bytes().splitlines()) for one in (WRITTEN / "corrected", folder)
        )
        assert after == before + new_rows
    assert "'+Minus" in (folder / "namenorm-changes.csv").read_text("utf-8-sig")
    assert "Qaddafi,Gaddafi,2,2," in (folder / "namenorm-summary.csv").read_text("utf-8-sig")


def test_a_model_with_hidden_states_transliterates():
    assert namenorm.transliterate(["сокуло"], WRITTEN / "hidden-states.model", 1) == [[("sokoulo", 1.0)]]
