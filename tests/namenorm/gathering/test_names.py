"""An archive's names, and how search, the directory and corrections agree on them."""

import shutil
import tempfile

import pytest

import namenorm
from indexer.text.words import phrase_of
from tests.conftest import DEMO, run

FRAMES = [
    "Yeah, we spoke to {} about the plan.",
    "Okay. I'm sure that {} will come on Monday.",
    "So the letter from {} was late.",
    "Alright, what did {} say to them?",
]


@pytest.fixture
def archive(write, tmp_path):
    """Writes each spelling so many times, spread over three recordings."""

    def archive(counts, case=str):
        lines = [FRAMES[n % len(FRAMES)].format(name) for name, count in counts.items() for n in range(count)]
        for number in range(3):
            write(f"archive/{number}.txt", case("\n".join(lines[number::3])))
        return tmp_path / "archive"

    return archive


def spellings(names):
    return {name.name: {one.text: one.count for one in name.spellings} for name in names}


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
        assert "Tchaikovsky" not in spellings(index.names())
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


def test_search_finds_every_spelling_in_the_directory(demo_index):
    with namenorm.Index(demo_index) as index:
        with_variants = [name for name in index.names() if len(name.spellings) > 1]
        assert len(with_variants) > 10
        for name in with_variants:
            found = [f" {phrase_of(mention.text)} " for mention in index.search(name.name)]
            assert all(any(f" {phrase_of(one.text)} " in text for text in found) for one in name.spellings), (
                name
            )


def test_one_decision_overrules_all_three(archive):
    folder = archive({"Rob Schrab": 6, "Rob Shrab": 3, "Zed Quixby": 2})

    def verdicts(spelling):
        return [
            spelling in spellings(namenorm.names(folder))["Rob Schrab"],
            spelling in {mention.text for mention in namenorm.search("Rob Schrab", folder)},
            spelling in {change.before for change in namenorm.normalize(folder, names=["Rob Schrab"])},
        ]

    assert (verdicts("Rob Shrab"), verdicts("Zed Quixby")) == ([True] * 3, [False] * 3)
    assert (
        run("decide", "apart", "Schrab", "Shrab").status
        == run("decide", "join", "Rob Schrab", "Zed Quixby").status
        == 0
    )
    assert (verdicts("Rob Shrab"), verdicts("Zed Quixby")) == ([False] * 3, [True] * 3)


def test_an_episode_adds_its_spellings_and_reads_no_other_file(archive, write, new_index):
    where, read = new_index(), []
    namenorm.index(archive({"Netanyahoo": 6, "Mailchimp": 6}), where)

    def progress(items, task, total):
        read.append((task, total))
        return items

    namenorm.index(write("new.txt", "We asked Netanyahu if he uses Mail Chimp."), where, progress=progress)
    assert read == [("Indexing", 1), ("Gathering names", 1)]
    with namenorm.Index(where) as index:
        assert sorted(found.spellings for found in index.classes()) == [
            ["Mailchimp", "Mail Chimp"],
            ["Netanyahu", "Netanyahoo"],
        ]
        assert len(index.search_topic("Mailchimp", expand=False)) == 4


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


def test_after_an_update_the_directory_reads_only_what_is_new_and_is_that_of_a_fresh_count(
    tmp_path, monkeypatch
):
    talks, where = shutil.copytree(DEMO, tmp_path / "talks"), tmp_path / "index"
    late = shutil.move(talks / "lockerbie.vtt", tmp_path / "lockerbie.vtt")

    def files_read():
        read = set()

        def progress(items, task, total):
            read.update(items)
            return items

        namenorm.index(talks, where)
        names = namenorm.Index(where).names(progress=progress)
        with monkeypatch.context() as patch:
            patch.setenv("XDG_CACHE_HOME", tempfile.mkdtemp(dir=tmp_path))
            assert names == namenorm.Index(where).names()
        return len(read)

    assert [files_read(), files_read()] == [9, 0]
    shutil.move(late, talks)
    assert files_read() == 1
    (talks / "libya-1969.srt").unlink()
    assert files_read() == 9


def test_a_spelling_in_a_later_batch_than_its_name_is_gathered(write, tmp_path, monkeypatch):
    monkeypatch.setattr("namenorm.gathering.batch.WORDS_IN_A_BATCH", 10)
    write("talks/a.txt", "Welcome to Harmontown, and we hope that you like it in Harmontown. " * 6)
    write(
        "talks/b.txt", "Welcome to harm and town, and we hope that you like it. Welcome to Harmentown, too."
    )
    namenorm.index(tmp_path / "talks", tmp_path / "index")
    (found,) = namenorm.Index(tmp_path / "index").classes()
    assert set(found) == {"Harmontown", "Harmentown", "harm and town"}
