"""Clustering, the user's decisions, and exports."""

import json
import random
import shutil
from itertools import combinations

import jellyfish
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein
from whoosh import analysis, fields, qparser
from whoosh import index as whoosh_index

import namenorm
from namenorm.evaluation.paice import paice
from namenorm.files.glossaries import read_classes
from tests.conftest import run

NAMES = {"Tchaikovsky": 50, "Tchaikowsky": 2, "Gaddafi": 9, "Qaddafi": 4, "Gadhafi": 3, "Smith": 5}
WORDS = st.sets(
    st.text("abdé ", min_size=1, max_size=5).filter(lambda text: text == " ".join(text.split())),
    min_size=2,
    max_size=25,
)


def partition(classes):
    return {frozenset(members) for members in classes}


def components(names, are_linked):
    groups = [{name} for name in names]
    for first, second in combinations(names, 2):
        if are_linked(first, second):
            joined = [group for group in groups if first in group or second in group]
            groups = [group for group in groups if group not in joined] + [set().union(*joined)]
    return partition(groups)


@pytest.fixture
def archive(write, tmp_path):
    for number, (name, count) in enumerate(NAMES.items()):
        write(f"talks/{number}.txt", f"We heard that {name} had left the city. " * count)
    namenorm.index(tmp_path / "talks", tmp_path / "index")
    return tmp_path / "index"


def whoosh_files(folder, query):
    index = whoosh_index.open_dir(folder)
    with index.searcher() as searcher:
        found = searcher.search(qparser.QueryParser("text", index.schema).parse(query), limit=None)
        return {hit["recording"] for hit in found}


def test_the_root_is_the_commonest_spelling_unless_one_is_pinned(write):
    names = write("names.tsv", "".join(f"{name}\t{count}\n" for name, count in NAMES.items()))
    assert run("cluster", names).rows == [
        ["Tchaikovsky", "Tchaikowsky"],
        ["Gaddafi", "Qaddafi", "Gadhafi"],
        ["Smith"],
    ]
    decisions = write("decisions.txt", "root Tchaikowsky\n")
    assert run("cluster", names, "--decisions", decisions).rows[0] == ["Tchaikowsky", "Tchaikovsky"]


@pytest.mark.parametrize("linkage", ["average", "single"])
def test_ordinary_words_and_different_frequent_names_stay_apart(linkage):
    names = [
        "Iran",
        "Iraq",
        "Irak",
        "Austria",
        "Australia",
        "Niger",
        "Nigeria",
        "Zambia",
        "Gambia",
        "form",
        "from",
        "there",
        "their",
    ]
    assert all(len(set(found) - {"Irak"}) <= 1 for found in namenorm.cluster(names, linkage=linkage))


def test_the_order_of_the_input_makes_no_difference():
    chance = random.Random(0)
    names = [
        a + b + c
        for a in ("Kar", "Car", "Kor", "Mal")
        for b in ("s", "ss", "ls")
        for c in ("on", "en", "ohn", "ing")
    ]
    first = namenorm.cluster(names)
    assert 1 < len(first) < len(names)
    assert all(namenorm.cluster(chance.sample(names, len(names))) == first for _ in range(3))


def test_average_link_only_splits_single_links_components():
    names = [
        a + b + c
        for a in ("Zbar", "Zber", "Zbur", "Zpar")
        for b in ("k", "ck", "g", "t")
        for c in ("er", "ar", "e", "ers")
    ]
    single, average = (
        partition(namenorm.cluster(names, linkage=kind, threshold=0.5)) for kind in ("single", "average")
    )
    assert len(average) > len(single)
    assert all(any(found <= component for component in single) for found in average)


@given(WORDS, st.integers(1, 2))
def test_edit_distance_classes_are_the_components_of_all_pairs(names, edits):
    expected = components(
        names, lambda a, b: Levenshtein.distance(a.replace("é", "e"), b.replace("é", "e")) <= edits
    )
    assert partition(namenorm.cluster(names, method=f"edit-{edits}")) == expected


@given(st.sets(st.text("abfkl", min_size=1, max_size=5), min_size=2, max_size=25))
def test_soundex_classes_are_its_codes(names):
    expected = components(names, lambda a, b: jellyfish.soundex(a) == jellyfish.soundex(b))
    assert partition(namenorm.cluster(names, method="soundex")) == expected


@pytest.mark.parametrize("source", ["aligned", "supervised", "misspellings", "combined"])
def test_generative_methods_link_a_name_to_its_top_variants(source):
    assert partition(
        namenorm.cluster(["Allan", "Alan", "Smith"], method=f"generative-{source}")
    ) == partition([["Allan", "Alan"], ["Smith"]])


def test_simple_aligned_takes_its_links_from_parallel_text(write, tmp_path):
    said = write("said.txt", "Then Lewinsky came and we saw that. Then Lewinsky left the form.")
    heard = write("heard.txt", "Then Lewinski came and we saw that. Then Lewinski left the farm.")
    run("pairs", said, heard, "--dictionary", "-o", tmp_path / "pairs.tsv")
    names = write("names.txt", "Lewinsky\nLewinski\nLewinskie\nform\nfarm\n")
    rows = run("cluster", names, "--method", "simple-aligned", "--examples", tmp_path / "pairs.tsv").rows
    assert [row for row in rows if len(row) > 1] == [["Lewinski", "Lewinsky"]]
    assert run("cluster", names, "--method", "supervised").is_refusal("--examples")


def test_a_score_can_be_fitted_on_the_users_classes(write, tmp_path):
    chance = random.Random(0)
    stems = sorted({"".join(chance.choices("bdgklmnprt", k=6)) for _ in range(400)})
    classes = [[f"{stem}ov", f"{stem}ovshchina"] for stem in stems]
    labelled = write("train.tsv", "".join("\t".join(members) + "\n" for members in classes[20:]))
    assert run("train", "--classes", labelled, "-o", tmp_path / "own.model").status == 0
    names = [name for members in classes[:20] for name in members]
    assert partition(namenorm.cluster(names, model=tmp_path / "own.model")) == partition(classes[:20])


@pytest.mark.parametrize("wanting", [["cluster"], ["index", "--recluster"], ["search", "--topic", "Tripoli"]])
def test_plain_whoosh_finds_a_class_by_its_root_once_classes_were_wanted(archive, wanting):
    assert whoosh_files(archive, "Gaddafi") == {"2"}
    run(*wanting, "--index", archive)
    assert whoosh_files(archive, "Gaddafi") == {"2", "3", "4"}
    assert whoosh_files(archive, "Qaddafi") == {"3"}


def test_a_dropped_member_stays_out_of_everything(archive, tmp_path):
    assert run("decide", "drop", "Gadhafi", "--index", archive).status == 0
    for rerun in ([], ["--recluster"], ["--rebuild"]):
        assert run("index", tmp_path / "talks", "--index", archive, *rerun).status == 0
        for form in ("tsv", "json", "table", "synonyms"):
            out = run("cluster", "--index", archive, "--format", form).out
            assert "Qaddafi" in out
            assert "Gadhafi" not in out
        found = run("search", "Qaddafi", "--index", archive, "--min-score", 0, "--format", "jsonl").records
        assert {"Gaddafi", "Gadhafi"} & {record["text"] for record in found} == {"Gaddafi"}
        assert whoosh_files(archive, "Gaddafi") == {"2", "3"}
    assert "Gadhafi" not in run("cluster", "--index", archive, "--method", "soundex").out
    run("decide", "undo", "--index", archive)
    assert "Gadhafi" in run("cluster", "--index", archive).out


def test_the_last_decision_can_be_undone_past_a_faulty_earlier_line(archive, write):
    file = write("decisions.txt", "marry\tA\tB\njoin\tGaddafi\tQaddafi\n")
    with namenorm.Index(archive, decisions=file) as index:
        index.decide("undo")
        assert file.read_text() == "marry\tA\tB\n"
        with pytest.raises(namenorm.InputError, match="line 1"):
            index.decide("undo")


def test_decisions_outlast_the_cache_and_hold_inside_full_names(write, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    talk = write("talk.txt", "We sailed to the isle of big ride.")
    assert namenorm.search("Montserrat", talk) == []
    assert run("decide", "join", "Montserrat", "big ride").status == 0
    shutil.rmtree(tmp_path / "cache")
    assert [mention.text for mention in namenorm.search("Isle of Montserrat", talk)] == ["isle of big ride"]
    assert run("decide", "list").rows == [["join", "Montserrat", "big ride"]]
    run("decide", "apart", "big ride", "Montserrat")
    assert namenorm.search("Montserrat", talk) == []


def test_the_first_faulty_decision_is_named_by_its_line(archive):
    (archive / "decisions.txt").write_text("# mine\nmerge\tA\tB\nsplit\tC\tD\n")
    assert run("search", "Gaddafi", "--index", archive).is_refusal("decisions.txt, line 2", "join")


def test_new_files_join_existing_classes(archive, write):
    namenorm.index(
        write("more.txt", "They say that Gadaffi met Shevardnadze, and then Shevardnadse left."), archive
    )
    assert partition(namenorm.Index(archive).classes()) == partition(
        [
            ["Tchaikovsky", "Tchaikowsky"],
            ["Gaddafi", "Qaddafi", "Gadhafi", "Gadaffi"],
            ["Shevardnadze", "Shevardnadse"],
        ]
    )
    assert "more" in whoosh_files(archive, "Gaddafi")


def test_reviewed_classes_rewrite_only_the_passages_affected(archive, write):
    reviewed = write("classes.tsv", "Tchaikovsky\tTchaikowsky\nGaddafi\tQaddafi\tGadhafi\tSmith\n")
    run("cluster", "--index", archive)
    before = set(archive.glob("*.seg"))
    assert run("index", "--index", archive, "--classes", reviewed).status == 0
    with whoosh_index.open_dir(archive).reader() as reader:
        new = [
            leaf
            for leaf, _ in reader.leaf_readers()
            if archive / f"{leaf.segment().segment_id()}.seg" not in before
        ]
        assert [leaf.doc_count_all() for leaf in new] == [1]
    assert whoosh_files(archive, "Gaddafi") == {"2", "3", "4", "5"}
    assert "Smith" in {mention.text for mention in namenorm.Index(archive).search("Gaddafi")}


def test_exports(write):
    names = write("names.tsv", "King, Jr.\t3\nMartin King\t2\na=>b\t1\n?!\t1\nSmith\t1\n")
    decisions = write("decisions.txt", "join\tKing, Jr.\tMartin King\ta=>b\n")

    def exported(form):
        return run("cluster", names, "--decisions", decisions, "--format", form).out

    assert exported("synonyms") == "King\\, Jr., Martin King, a\\=>b\n"
    assert exported("hotwords") == "King, Jr.\nSmith\n"
    assert json.loads(exported("json"))["classes"][0]["members"][1] == {
        "text": "Martin King",
        "count": 2,
        "score": None,
    }


def test_the_root_filter_works_in_a_whoosh_index_of_ones_own(tmp_path):
    analyser = (
        analysis.RegexTokenizer() | analysis.LowercaseFilter() | namenorm.RootFilter(namenorm.cluster(NAMES))
    )
    index = whoosh_index.create_in(
        tmp_path, fields.Schema(recording=fields.STORED, text=fields.TEXT(analyser))
    )
    with index.writer() as writer:
        writer.add_document(recording="a", text="Colonel Qaddafi spoke")
        writer.add_document(recording="b", text="Colonel Smith spoke")
    assert whoosh_files(tmp_path, '"colonel Gadhafi"') == {"a"}


@pytest.mark.parametrize("weighting", ["bm25", "tfidf"])
def test_topics_count_a_class_as_one_term_and_stem_other_words(write, tmp_path, weighting):
    texts = [
        "Then Gaddafi visited the tents",
        "Then Qaddafi visited the tents",
        "Then Smith visited the tents",
        "So the the the",
        "We saw square space",
    ]
    talks = write(
        "talks.jsonl",
        "".join(json.dumps({"id": f"p{n}", "text": text}) + "\n" for n, text in enumerate(texts)),
    )

    def ranked(topic):
        found = run("search", "--topic", topic, talks, "--weighting", weighting, "--format", "jsonl").records
        return {record["passage"]: record["score"] for record in found}

    scores = ranked("the tent of Qaddafi")
    assert list(scores)[2:] == ["p2"]
    assert scores["p0"] == scores["p1"] > scores["p2"]
    assert set(ranked("Gadaffi")) == {"p0", "p1"}
    assert set(ranked("Squarespace")) == {"p4"}
    run("decide", "apart", "Gaddafi", "Qaddafi")
    assert set(ranked("Gaddafi")) == {"p0"}


def test_a_long_list_is_clustered_about_as_well_as_a_short_one(data):
    classes = read_classes(data / "classes" / "ancestry-surname" / "train.tsv")[::2]
    names = [name for members in classes for name in members]
    assert len(names) > 7000
    assert paice(classes, namenorm.cluster(names))["f1"] > 0.75
