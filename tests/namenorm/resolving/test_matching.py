"""What a search finds, and what it leaves."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import namenorm
from tests.conftest import DEMO, ROOT, srt


def texts(name, path, **options):
    return [mention.text for mention in namenorm.search(name, path, **options)]


def test_variants_in_separate_files_are_found_and_share_a_class(write, tmp_path):
    for spelling in ("Qaddafi", "Gadhafi", "Khadafy"):
        write(f"talks/{spelling}.txt", f"The rebels say that {spelling} has left the capital.")
    with namenorm.Index.of(tmp_path / "talks") as index:
        assert {"Qaddafi", "Gadhafi"} <= {mention.text for mention in index.search("Gaddafi")}
        assert {mention.text for mention in index.search("Gaddafi", min_score=0.01)[:3]} == {
            "Qaddafi",
            "Gadhafi",
            "Khadafy",
        }
        assert any({"Qaddafi", "Gadhafi"} <= set(found.spellings) for found in index.classes())


@pytest.mark.parametrize(
    ("text", "name", "found"),
    [
        ("sponsored by square space and hub spot", "Squarespace", ["square space"]),
        ("sponsored by square space and hub spot", "HubSpot", ["hub spot"]),
        ("we met Vanburen", "Van Buren", ["Vanburen"]),
        ("it will never work. " * 24 + "we drove to York", "York", ["York"]),
        ("Marie Antoinette met Pierre Curie", "Marie Curie", []),
        ("Abraham Lincolm spoke", "Abraham Lincoln", ["Abraham Lincolm"]),
        ("and then Abraham Lincolm a lawyer spoke", "Abraham Lincoln", ["Abraham Lincolm"]),
        ("I don't know", "Don", []),
        ("the flight of Apollo 13", "Apollo 11", []),
    ],
)
def test_default_search(write, text, name, found):
    assert texts(name, write("talk.txt", text)) == found


def test_ordinary_words_are_listed_above_unrelated_ones(write):
    assert (
        texts("Montserrat", write("talk.txt", "ash fell on monster rat again"), min_score=0.01)[0]
        == "monster rat"
    )


@pytest.mark.parametrize(
    ("written", "name"),
    [
        *((name, name) for name in ("Will Rogers", "Malcolm X", "AT&T", "Theresa May", "गांधी", "Смоленск")),
        ("Darwin's", "Darwin"),
        ("l'Abbé", "Abbé"),
        ("O’Keeffe", "O'Keeffe"),
        ("O Keeffe", "O'Keeffe"),
        ("O&#39;Keeffe", "O'Keeffe"),
        ("Jean-Paul", "Jean Paul"),
        ("Dvor\u030ca\u0301k", "Dvorak"),
        ("我们明天去北京开会", "北京"),
    ],
)
@pytest.mark.parametrize("suffix", [".txt", ".srt"])
def test_exact_matches_ignore_case_accents_and_punctuation(write, written, name, suffix):
    line = f"they spoke of {written} at length"
    (mention,) = namenorm.search(name, write(f"talk{suffix}", srt(line) if suffix == ".srt" else line))
    assert mention.exact
    assert mention.score == 1


def test_hits_do_not_depend_on_how_many_runs_indexed_them(write, tmp_path):
    files = [
        write(f"talks/{n}.txt", f"On day {n}, {'Gaddafi' if n % 2 else 'Qaddafi'} spoke.") for n in range(25)
    ]
    namenorm.index(files, tmp_path / "once")
    for start in range(0, 25, 5):
        namenorm.index(files[start : start + 5], tmp_path / "five")
    once, five = (namenorm.Index(tmp_path / name).search("Gaddafi") for name in ("once", "five"))
    assert len(once) == 25
    assert once == five


@pytest.mark.parametrize("padding", range(96, 104))
def test_a_name_is_found_once_wherever_passages_are_cut(write, padding):
    path = write("talk.txt", "the end " * padding + "Kwame Nkruma " + "said so " * 100)
    assert texts("Kwame Nkrumah", path) == ["Kwame Nkruma"]
    assert texts("Nkruma", path, exact=True) == ["Nkruma"]


def test_mentions_never_overlap_and_exact_ones_rank_first(demo_index):
    mentions = namenorm.Index(demo_index).search("Nikita Khrushchev", min_score=0)
    places = sorted(
        (mention.file, mention.offset, mention.offset + len(mention.text)) for mention in mentions
    )
    assert len(places) > 2
    assert all(a[0] != b[0] or a[2] <= b[1] for a, b in pairwise(places))
    assert mentions[0].exact
    assert [mention.score for mention in mentions] == sorted(
        (mention.score for mention in mentions), reverse=True
    )


@pytest.mark.parametrize("name", ["Ceaușescu", "Nehru", "Lockerbie", "Haile Selassie"])
def test_the_threshold_only_filters(demo_index, name):
    index = namenorm.Index(demo_index)
    everything = index.search(name, min_score=0)
    for least in (0.02, 0.3, 0.8):
        assert index.search(name, min_score=least) == [
            mention for mention in everything if mention.score >= least
        ]


@given(st.text(max_size=30))
def test_any_name_is_searched_or_refused(demo_index, name):
    try:
        mentions = namenorm.Index(demo_index).search(name, min_score=0.01, explain=True)
    except namenorm.InputError:
        assert not any(letter.isascii() and letter.isalnum() for letter in name)
    else:
        assert all(mention.context[slice(*mention.highlight)] == mention.text for mention in mentions)


def test_the_demo_is_searched_better_than_by_exact_match():
    queries = dict(
        line.split("\t") for line in (ROOT / "queries" / "queries.tsv").read_text("utf-8").splitlines()
    )
    relevant = {
        tuple(line.split()[::2]) for line in (ROOT / "queries" / "qrels.txt").read_text().splitlines()
    }

    def f1(index, exact):
        found = {
            (query, hit.recording)
            for query, name in queries.items()
            for hit in index.search(name, exact=exact)
        }
        return 2 * len(found & relevant) / (len(found) + len(relevant))

    with namenorm.Index.of(DEMO) as index:
        assert f1(index, exact=False) > f1(index, exact=True) + 0.15
