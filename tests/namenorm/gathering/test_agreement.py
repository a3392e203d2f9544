"""Search, the directory, the classes and corrections agree, and rest on the text and the decisions alone."""

import shutil
import tempfile
from collections import Counter

import pytest

import namenorm
from indexer.text.words import phrase_of
from namenorm.archive.index import archive_of
from tests.conftest import DEMO, run
from tests.namenorm.gathering.conftest import spellings

FILES = [DEMO / name for name in ("carnegie-hall.srt", "moscow-thaw.vtt", "libya-1969.srt")]


def answers(where):
    with namenorm.Index(where) as index:
        hits = [index.search(name, min_score=0.05) for name in ("Tchaikovsky", "Khrushchev", "Gaddafi")]
        return hits, index.names(), index.classes()


def test_the_order_of_the_files_changes_nothing(tmp_path, write):
    namenorm.index(FILES, tmp_path / "at once")
    for name, files in (("forwards", FILES), ("backwards", FILES[::-1])):
        for file in files:
            namenorm.index(file, tmp_path / name)
            answers(tmp_path / name)
    extra = write("extra.txt", "Then Chaikofsky and Krushchov met Qadhafi.")
    namenorm.index([*FILES, extra], tmp_path / "forgetful")
    assert answers(tmp_path / "forgetful") != answers(tmp_path / "at once")
    namenorm.index([], tmp_path / "forgetful", forget=extra)
    for name in ("forwards", "backwards", "forgetful"):
        assert answers(tmp_path / name) == answers(tmp_path / "at once"), name


def test_the_language_does_not_depend_on_which_file_came_first(tmp_path, write):
    french = write("a.txt", "Nous avons parlé de la guerre et de la paix avec eux. " * 6)
    english = write("b.txt", (DEMO.parent / "scripts" / "lockerbie.txt").read_text("utf-8")[:330])
    languages = set()
    for number, files in enumerate(([french, english], [english, french])):
        for file in files:
            namenorm.index(file, tmp_path / str(number))
        with namenorm.Index(tmp_path / str(number)) as index:
            languages.add(archive_of(index).snapshot().language)
    assert len(languages) == 1


def test_a_small_file_hardly_moves_the_hits_elsewhere(data, tmp_path, write):
    episodes = sorted((data / "podcast" / "episodes").iterdir())[:15]
    small = write("small.txt", "Ding dong, said Dan to Don, and then the bell went ding and dong again. " * 7)

    def hits():
        with namenorm.Index(tmp_path / "index") as index:
            return {(one.file, one.offset) for one in index.search("Dan") if one.file != str(small)}

    namenorm.index(episodes, tmp_path / "index")
    before = hits()
    namenorm.index(small, tmp_path / "index")
    assert len(before) > 100 and len(hits() ^ before) <= len(before) / 50


def test_search_finds_every_entry_with_the_same_counts(demo_index):
    with namenorm.Index(demo_index) as index:
        names = index.names()
        assert sum(len(name.spellings) > 1 for name in names) > 10
        for name in names:
            found = Counter(phrase_of(mention.text) for mention in index.search(name.name))
            for one in name.spellings:
                assert found[phrase_of(one.text)] == one.count, name


def verdicts(spelling, name, where):
    """Whether each of the four commands takes a spelling for a name."""
    entries = {
        one["name"]: one["spellings"] for one in run("names", "--index", where, "--format", "jsonl").records
    }
    hits = run("search", name, "--index", where, "--format", "jsonl").records
    return [
        spelling in [one["text"] for one in entries[name]],
        spelling in [hit["text"] for hit in hits],
        any({name, spelling} <= set(row) for row in run("cluster", "--index", where).rows),
        (spelling, name) in [change[2:] for change in namenorm.normalize(index=where, names=[name])],
    ]


def test_one_decision_overrules_all_four(archive, new_index):
    namenorm.index(archive({"Rob Schrab": 6, "Rob Shrab": 3, "Zed Quixby": 2}), where := new_index())

    def both():
        return [verdicts(one, "Rob Schrab", where) for one in ("Rob Shrab", "Zed Quixby")]

    assert both() == [[True] * 4, [False] * 4]
    run("decide", "apart", "Schrab", "Shrab", "--index", where)
    run("decide", "join", "Rob Schrab", "Zed Quixby", "--index", where)
    assert both() == [[False] * 4, [True] * 4]


def test_like_spellings_follow_a_join(archive, tmp_path):
    namenorm.index(
        archive({"Shapur": 4, "Sharpor": 6, "Sharpoor": 2, "Sharapur": 1}), where := tmp_path / "index"
    )
    run("decide", "join", "Shapur", "Sharpor", "--index", where)
    for spelling in ("Sharpor", "Sharpoor", "Sharapur"):
        assert verdicts(spelling, "Shapur", where) == [True] * 4, spelling


def test_like_spellings_leave_with_one_that_is_kept_apart(archive, tmp_path):
    namenorm.index(archive({"Netanyahu": 9, "Natanyahoo": 3, "Natanyahou": 1}), where := tmp_path / "index")
    assert verdicts("Natanyahou", "Netanyahu", where) == [True] * 4
    with namenorm.Index(where) as index:
        before = index.search("Netanyahu", min_score=0)
        index.decide("apart", "Netanyahu", "Natanyahoo")
        after = index.search("Netanyahu", min_score=0)
        assert spellings(index.names())["Netanyahu"] == {"Netanyahu": 9}
    assert [one.score for one in after if not one.exact] < [
        one.score for one in before if one.text == "Natanyahou"
    ]


@pytest.mark.parametrize("action", ["keep", "ignore"])
def test_a_spelling_that_is_left_alone_is_never_changed_and_is_no_target(archive, tmp_path, action):
    counts = {"Khrushchev": 9, "Kruschev": 2, "Obama": 2, "Zed Quixby": 3, "Zed Quixbee": 1}
    namenorm.index(archive(counts), where := tmp_path / "index")
    assert verdicts("Kruschev", "Khrushchev", where) == [True] * 4
    for spelling in ("Kruschev", "Zed Quixby"):
        assert run("decide", action, spelling, "--index", where).status == 0
    assert verdicts("Kruschev", "Khrushchev", where) == [False] * 4
    assert not namenorm.normalize(index=where, names=["Obama"])
    assert not namenorm.normalize(index=where, names={"Khrushchev": ["Kruschev"]})
    with namenorm.Index(where) as index:
        listed = {text for own in spellings(index.names()).values() for text in own}
        assert (
            listed >= counts.keys()
            if action == "keep"
            else not listed & {"Kruschev", "Zed Quixby", "Zed Quixbee"}
        )
        assert not any(name.is_yours for name in index.names())
        index.decide("join", "Khrushchev", "Kruschev")
    assert verdicts("Kruschev", "Khrushchev", where) == [True] * 4


def test_decisions_stay_of_the_first_version_until_they_need_the_second(tmp_path):
    file = tmp_path / "decisions.txt"
    run("decide", "join", "Gaddafi", "Qaddafi", "--decisions", file)
    assert "decisions, version 1." in file.read_text()
    run("decide", "keep", "Rob Shrab", "--decisions", file)
    assert "decisions, version 2." in file.read_text()
    assert run("decide", "list", "--decisions", file).rows == [
        ["join", "Gaddafi", "Qaddafi"],
        ["keep", "Rob Shrab"],
    ]
    assert run("decide", "ignore", "A", "B", "--decisions", file).is_refusal("ignore takes one")


def test_names_are_gathered_when_first_wanted_and_then_kept(archive, write, new_index):
    where, tasks = new_index(), []

    def progress(items, task, total):
        tasks.extend([(task, total)] * bool(total))
        return items

    namenorm.index(archive({"Netanyahoo": 6, "Mailchimp": 6}), where, progress=progress)
    assert tasks == [("Indexing", 3)]
    namenorm.Index(where).names()
    tasks.clear()
    namenorm.index(write("new.txt", "We asked Netanyahu if he uses Mail Chimp."), where, progress=progress)
    names = namenorm.Index(where).names(progress=progress)
    assert [one for one in tasks if one[0] != "Gathering names"] == [("Indexing", 1), ("Finding names", 1)]
    tasks.clear()
    assert namenorm.Index(where).names(progress=progress) == names and not tasks
    with namenorm.Index(where) as index:
        assert len(index.search_topic("Mailchimp", expand=False)) == 4
        assert sorted(found.spellings for found in index.classes()) == [
            ["Mailchimp", "Mail Chimp"],
            ["Netanyahu", "Netanyahoo"],
        ]


def test_what_another_model_gathered_is_not_reused(archive, tmp_path):
    namenorm.index(archive({"Netanyahu": 6, "Netanyahoo": 2}), where := tmp_path / "index")

    def gathers(model):
        tasks = []
        namenorm.Index(where, model=model).names(progress=lambda items, *task: tasks.append(task[0]) or items)
        return "Gathering names" in tasks

    assert [gathers(model) for model in ("speech", "speech", "combined", "speech")] == [
        True,
        False,
        True,
        False,
    ]


def test_the_classes_of_an_index_that_cannot_be_written_to_are_still_given(
    archive, tmp_path, monkeypatch, caplog
):
    namenorm.index(archive({"Netanyahu": 6, "Netanyahoo": 2}), where := tmp_path / "index")

    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("indexer.engines.whoosh.segments.FileLock.acquire", refuse)
    with namenorm.Index(where) as index:
        assert [found.spellings for found in index.classes()] == [["Netanyahu", "Netanyahoo"]]
        assert index.search_topic("Netanyahu") and "earlier classes" in caplog.text


def test_a_census_after_an_update_is_that_of_a_fresh_count(tmp_path, monkeypatch):
    talks, where = tmp_path / "talks", tmp_path / "index"
    talks.mkdir()

    def files_read():
        read = set()

        def progress(items, task, total):
            read.update(items if task == "Finding names" else ())
            return items

        namenorm.index(talks, where)
        names = namenorm.Index(where).names(progress=progress)
        with monkeypatch.context() as patch:
            patch.setenv("XDG_CACHE_HOME", tempfile.mkdtemp(dir=tmp_path))
            assert names == namenorm.Index(where).names()
        return len(read)

    for file in FILES[:2]:
        shutil.copy(file, talks)
    assert [files_read(), files_read()] == [2, 0]
    shutil.copy(FILES[2], talks)
    assert files_read() == 1
    (talks / FILES[0].name).unlink()
    assert files_read() == 2
