"""What a release stored opens in every later one. The answers here are those that the release gave."""

import shutil

import pytest
from whoosh import index as whoosh_index
from whoosh import qparser

import namenorm
from namenorm.models.model import load_model
from tests.conftest import run
from tests.releases.stored import FORMATS, restored_in_cluster

VERSION_1 = FORMATS / "1"


def test_an_index_with_decisions_opens_and_can_be_updated(tmp_path, write):
    index = shutil.copytree(VERSION_1 / "index", tmp_path / "index")
    with namenorm.Index(index) as opened:
        hits = opened.search("Gaddafi")
        assert [(hit.text, hit.start, hit.speaker) for hit in hits] == [
            ("Gaddafi", 0, "ANCHOR"),
            ("Gaddafi", 0, "ANCHOR"),
            ("good coffee", 10, "GUEST"),
            ("Qaddafi", 5, "GUEST"),
        ]
        assert [found.spellings for found in opened.classes()] == [["Gaddafi", "Qaddafi", "good coffee"]]
        namenorm.index(write("new.txt", "Gaddafi again"), index)
        assert len(opened.search("Gaddafi")) == 5


@pytest.fixture(params=["whoosh", "opensearch"])
def index_with_settings(request, tmp_path):
    """Made with `--keep-duplicates`, `--language` and `--classes`, and then given a root."""
    if request.param == "whoosh":
        return shutil.copytree(VERSION_1 / "index-with-settings", tmp_path / "index")
    return restored_in_cluster(VERSION_1 / "opensearch.json", request)


def test_an_index_keeps_its_reviewed_classes_and_its_settings(index_with_settings, write):
    with namenorm.Index(index_with_settings) as opened:
        assert [(hit.text, hit.start, hit.speaker, hit.score) for hit in opened.search("Gaddafi")] == [
            ("Gaddafi", 5, "ANCHOR", 1),
            ("Gaddafi", None, None, 1),
            ("Qaddafi", 5, "ANCHOR", 0.999),
            ("Qaddafi", None, None, 0.999),
        ]
        assert [found.spellings for found in opened.classes()] == [["Qaddafi", "Gaddafi"]]
        assert opened.decisions() == [("root", ("Qaddafi",))]
    duplicates = [write(f"talk{suffix}", "And so Nehru spoke.") for suffix in (".txt", ".md")]
    report = namenorm.index(duplicates, index_with_settings)
    assert (report.files, report.duplicates) == (2, 0)


def test_a_whoosh_index_of_the_users_own_unpickles_its_root_filter(tmp_path):
    index = whoosh_index.open_dir(shutil.copytree(VERSION_1 / "own-whoosh-index", tmp_path / "index"))
    with index.searcher() as searcher:
        query = qparser.QueryParser("text", index.schema).parse('"colonel Gadhafi"')
        assert [hit["recording"] for hit in searcher.search(query)] == ["a"]


def test_a_model_trained_on_pairs_transliterates():
    assert namenorm.transliterate(["шука"], VERSION_1 / "cipher.model", 2) == [[("shouka", 1.0)]]


def test_a_model_trained_on_classes_clusters():
    names = ["bakulo", "bakuloff", "bakulow", "tirema", "tiremaw", "sonadi"]
    classes = namenorm.cluster(names, model=VERSION_1 / "classes.model")
    assert [found.spellings for found in classes] == [names[:3], names[3:5], names[5:]]
    assert [found.members[0].score for found in classes] == [1.0, 0.999, None]


def test_an_adapted_model_keeps_its_channel_and_the_errors_it_remembered(write):
    model = VERSION_1 / "adapted.model"
    spellings, shares = zip(*namenorm.expand("Nkrumah", 3, model=model), strict=True)
    assert spellings == ("Nkruma", "Nkrum", "Kruma")
    assert shares == pytest.approx((0.2092, 0.1010, 0.0877), abs=1e-4)
    with namenorm.Index.of(write("talk.txt", "They met Sottar last summer."), model=model) as index:
        assert [hit.text for hit in index.search("Sadr", min_score=0.588)] == ["Sottar"]
    assert load_model(model).settings["known_errors"]["sadr"] == {"sottar": 0.588}


def test_json_classes_are_read(write):
    talk = write("talk.txt", "So Qaddafi had good coffee.")
    changes = run("normalize", talk, "--classes", VERSION_1 / "classes.json", "--dry-run").out.splitlines()
    assert [line.rpartition(": ")[2] for line in changes] == ["Qaddafi → Gaddafi", "good coffee → gaddafi"]
