"""An archive's names and their spellings."""

import re

import pytest

import namenorm
from tests.conftest import run
from tests.namenorm.gathering.conftest import spellings


def test_the_directory_lists_names_and_nothing_else(archive):
    folder = archive({"Jeff Davis": 9, "Gaddafi": 4, "Qaddafi": 2, "George W. Bush": 2, "Mr. Smith": 1})
    records = run("names", folder, "--format", "jsonl").records
    assert [(one["name"], one["mentions"], one["recordings"]) for one in records] == [
        ("Jeff Davis", 9, 3),
        ("Gaddafi", 6, 3),
        ("George W. Bush", 2, 2),
        ("Smith", 1, 1),
    ]
    assert [(one["text"], one["count"]) for one in records[1]["spellings"]] == [
        ("Gaddafi", 4),
        ("Qaddafi", 2),
    ]


@pytest.mark.parametrize(
    ("counts", "root"),
    [
        ({"Mail Chimp": 12, "Mailchimp": 2}, "Mailchimp"),
        ({"Netanyahoo": 40, "Netanyahu": 2}, "Netanyahu"),
        ({"Rob Schrab": 6, "Rob Shrab": 3}, "Rob Schrab"),
    ],
)
def test_the_root_is_the_likeliest_right_spelling(archive, tmp_path, counts, root):
    namenorm.index(archive(counts), tmp_path / "index")
    with namenorm.Index(tmp_path / "index") as index:
        assert spellings(index.names()) == {root: counts}
        assert [root, *(counts.keys() - {root})] in [found.spellings for found in index.classes()]


@pytest.mark.parametrize("counts", [(25, 25), (30, 2), (2, 30), (3, 3)])
def test_look_alikes_stay_apart(archive, counts):
    pairs = [
        ("Brian", "Ryan"),
        ("Iran", "Iraq"),
        ("Eric", "Erica"),
        ("Batman", "Bateman"),
        ("CMV", "GMV"),
        ("Libya", "Libyan"),
    ]
    written = {name: count for pair in pairs for name, count in zip(pair, counts, strict=True)}
    assert spellings(namenorm.names(archive(written))) == {
        name: {name: count} for name, count in written.items()
    }


def test_a_known_homophone_of_a_frequent_name_is_its_own_entry(archive):
    counts = {"Fox": 25, "Foxx": 2, "Austin": 25, "Austen": 1}
    assert spellings(namenorm.names(archive(counts))) == {
        name: {name: count} for name, count in counts.items()
    }


def test_captions_without_capitals_are_listed_with_a_warning(archive):
    outcome = run(
        "names", archive({"Chirilagua": 5, "Chirolagua": 1, "Obama": 4}, str.lower), "--format", "jsonl"
    )
    assert [(one["name"], one["mentions"]) for one in outcome.records] == [("Chirilagua", 6), ("Obama", 4)]
    assert "no capitals" in outcome.err


def test_a_users_list_heads_its_entries(archive, write, tmp_path):
    folder, listed = (
        archive({"Ciekovsky": 5, "Chikovsky": 2, "Jon": 3, "John": 3}),
        write("names", "Tchaikovsky\nJon\nJohn"),
    )
    expected = {"Tchaikovsky": {"Ciekovsky": 5, "Chikovsky": 2}, "Jon": {"Jon": 3}, "John": {"John": 3}}
    with namenorm.Index.of(folder) as index:
        assert spellings(index.names(names=expected)) == expected
        assert not any(name.is_yours for name in index.names())
    assert run("index", folder, "--index", tmp_path / "index", "--names", listed).status == 0
    namenorm.index(write("later.txt", "We heard Tchaikovski play."), tmp_path / "index")
    namenorm.index(write("last.txt", "We met Jon and John."), tmp_path / "index")
    assert run("cluster", "--index", tmp_path / "index").rows == [
        ["Tchaikovsky", "Ciekovsky", "Chikovsky", "Tchaikovski"]
    ]


@pytest.mark.parametrize("form", ["text", "csv", "jsonl"])
def test_the_doubtful_names_can_be_edited_and_applied(archive, tmp_path, form):
    folder, review = archive({"Demorge": 6, "Demarge": 2, "Obama": 9}), tmp_path / "review"
    assert run("names", folder, "--doubtful", "--format", form, "-o", review).status == 0
    assert "Obama" not in review.read_text()
    review.write_text(review.read_text().replace("Demorge", "DeMorge Browne", 1))
    changes = namenorm.normalize(folder, names=review)
    assert (
        sorted(change[2:] for change in changes)
        == [("Demarge", "DeMorge Browne")] * 2 + [("Demorge", "DeMorge Browne")] * 6
    )


def test_a_name_may_open_a_sentence_or_hold_an_apostrophe(write):
    text = (
        "Nelson Mandela was freed. Thanks Jeff. We saw Brian and Brian with O'Brien. Mhm, it was on Monday."
    )
    assert set(spellings(namenorm.names(write("talk.txt", text)))) == {
        "Nelson Mandela",
        "Jeff",
        "Brian",
        "O'Brien",
    }


def test_a_listed_name_takes_what_its_search_finds(demo_index):
    with namenorm.Index(demo_index) as index:
        found = {mention.text for mention in index.search("Reykjavik", min_score=0.6)}
        assert found and found <= set(spellings(index.names(names=["Reykjavik"]))["Reykjavik"])


def test_a_spelling_in_a_later_batch_than_its_name_is_gathered(write, tmp_path, monkeypatch):
    monkeypatch.setattr("namenorm.gathering.batch.WORDS_IN_A_BATCH", 10)
    write("talks/a.txt", "Welcome to Harmontown, and we hope that you like it in Harmontown. " * 6)
    write(
        "talks/b.txt", "Welcome to harm and town, and we hope that you like it. Welcome to Harmentown, too."
    )
    namenorm.index(tmp_path / "talks", tmp_path / "index")
    (found,) = namenorm.Index(tmp_path / "index").classes()
    assert set(found) == {"Harmontown", "Harmentown", "harm and town"}


def test_several_wrong_spellings_point_to_a_name_that_the_archive_lacks(demo_index):
    with namenorm.Index(demo_index) as index:
        assert not index.search("Tchaikovsky", exact=True)
        (entry,) = (name for name in index.names() if "Ciekovsky" in spellings([name])[name.name])
    assert entry.name == "Tchaikovsky" and len(entry.spellings) > 2 and 0.5 <= entry.proposed < 1
    (line,) = (one for one in run("names", "--index", demo_index).out.splitlines() if "Tchaikovsky:" in one)
    assert f"[proposed {entry.proposed:.2f};" in line


def test_a_heading_that_occurs_is_not_marked_as_proposed(demo_index):
    with namenorm.Index(demo_index) as index:
        for name in index.names():
            assert (name.proposed is None) == (name.name in spellings([name])[name.name]), name


def test_a_derived_form_is_no_misspelling(archive):
    counts = {"Athens": 20, "Athenian": 3, "Athenians": 2, "Vitellius": 12, "Vitellian": 2}
    counts |= {"Etruscan": 9, "Etruscans": 2, "Samnite": 1, "Samnites": 14}
    assert spellings(namenorm.names(archive(counts))) == {
        name: {name: count} for name, count in counts.items()
    }


def test_no_spelling_runs_over_punctuation_or_trails_off(archive):
    counts = {"Carthaginian Senate": 6, "Carthaginians, and": 2, "Carthaginians and": 2, "Harmontown": 9}
    counts |= {"Harmon. Town": 2, "Gauls": 9, "Gaul's": 2}
    for name in namenorm.names(archive(counts)):
        for text in (name.name, *(one.text for one in (*name.spellings, *name.maybe))):
            assert not re.search(r"[.,]| and$|'s$", text), name


def test_ordinary_words_make_no_entry(archive):
    names = namenorm.names(archive({"the outmaneuvering": 4, "the out maneuvering": 2, "Obama": 2}))
    assert list(spellings(names)) == ["Obama"]


def test_header_lines_are_not_speech(write):
    header = "# Transcript of Episode Twelve\n#model: Whisper Medium\n#\n# Speaker is Qaddafi\n\n"
    talk = write("talk.txt", f"{header}#metoo came up when we met Qaddafi.\n")
    assert spellings(namenorm.names(talk)) == {"Qaddafi": {"Qaddafi": 1}}
    assert len(namenorm.search("metoo", talk)) == 1
    assert [change.line for change in namenorm.normalize(talk, names={"Gaddafi": ["Qaddafi"]})] == [6]


def test_two_spellings_of_one_sound_in_a_short_file_are_offered_for_review(archive):
    out = run("names", archive({"Dimitri": 3, "Dmitri": 1}), "--doubtful").out
    assert re.search("Dimitri.*Dmitri|Dmitri.*Dimitri", out)


def test_the_commoner_and_better_known_spelling_heads(archive):
    counts = {"Marcomannic Wars": 12, "Marko-Manic Wars": 1}
    assert spellings(namenorm.names(archive(counts)))["Marcomannic Wars"] == counts


def test_two_steady_homophones_in_a_large_archive_stay_apart(archive, data):
    folder = archive({"Fox": 60, "Foxx": 30})
    with namenorm.Index.of([folder, data / "archives" / "train" / "engineers" / "heard"]) as index:
        listed = spellings(index.names())
        assert (list(listed["Fox"]), listed["Foxx"]) == (["Fox"], {"Foxx": 30})
        assert not any({"Fox", "Foxx"} <= set(found) for found in index.classes())
