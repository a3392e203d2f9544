"""One cached index for one folder, and what is evicted from the cache folder."""

import os
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest
from platformdirs import user_cache_path

import namenorm
from tests.conftest import run, srt
from tests.namenorm.web.browsing import ask, serving

SAID = "Today in Tripoli Colonel Qaddafi spoke to the crowd for an hour about the price of oil."
GIGABYTE = 10**9


def cached():
    return set(user_cache_path("namenorm").glob("*"))


def indexes():
    return set(filter(Path.is_dir, cached()))


def age(paths, days):
    for path in paths:
        os.utime(path, (then := time.time() - days * 24 * 3600, then))


@pytest.fixture
def searched(write):
    """Searches a folder, and gives its index if that is new."""

    def searched(name):
        before = indexes()
        assert namenorm.search("Qaddafi", write(f"{name}/talk.txt", SAID).parent, exact=True)
        return next(iter(indexes() - before), None)

    return searched


def test_every_command_and_every_name_for_some_folders_share_one_index(write, tmp_path, monkeypatch):
    write("talks/a.srt", srt(SAID)), write("talks/a.txt", SAID), write("more/b.txt", SAID)
    (tmp_path / "link").symlink_to(tmp_path / "talks")
    monkeypatch.chdir(tmp_path)
    assert run("search", "Gaddafi", "talks", "more", "--language", "en").status == 0
    (index,) = indexes()
    files = set(index.iterdir())
    for arguments in [
        ("search", "Gaddafi", "more", "talks/"),
        ("search", "Gaddafi", "link", "more/../more", "talks", "--encoding", "UTF8"),
        ("names", "link", tmp_path / "more"),
        ("normalize", "link", "more", "--names", write("names.txt", "Gaddafi"), "-o", "out"),
    ]:
        assert run(*arguments).status == 0
    assert namenorm.search("Gaddafi", ["talks", "more"])
    with serving("talks", "more"):
        assert indexes() == {index} and set(index.iterdir()) == files
    assert all("Gaddafi" in (tmp_path / "out" / name).read_text() for name in ("a.srt", "a.txt", "b.txt"))


def test_each_reader_sees_the_files_under_its_own_name_for_them(write, tmp_path):
    talks, link = write("talks/a.txt", SAID).parent, tmp_path / "link"
    link.symlink_to(talks)
    with namenorm.Index.of(link) as linked, namenorm.Index.of(talks) as direct:
        linked.decide("join", "Gaddafi", "Qaddafi")
        assert [excerpt.file for excerpt in linked.search_topic("Gaddafi")] == [str(link / "a.txt")]
        assert linked.transcript(link / "a.txt") == direct.transcript(talks / "a.txt") != []
    link.unlink()
    link.symlink_to(write("other/b.txt", SAID).parent)
    for path in (talks / "a.txt", link / "b.txt"):
        assert [hit.file for hit in namenorm.search("Qaddafi", path.parent)] == [str(path)]


def test_an_option_that_changes_the_reading_leaves_the_usual_index_alone(write):
    talk = write("talk.txt", f"{SAID} Muñoz left.")
    with namenorm.Index.of(talk) as usual:
        for options in ({"encoding": "cp1252"}, {"encoding": "Windows-1252"}, {"language": "fr"}):
            with namenorm.Index.of(talk, **options) as other:
                assert bool(other.search("Muñoz", exact=True)) == ("language" in options)
        assert usual.search("Muñoz", exact=True) and len(indexes()) == 3


def test_what_is_long_unused_is_evicted_and_made_again(searched, tmp_path):
    searched("old"), namenorm.names(tmp_path / "old")
    with closing(sqlite3.connect(user_cache_path("namenorm") / "second-opinion-1.sqlite")) as database:
        database.execute("CREATE TABLE answers (key)")
    old = cached()
    searched("used"), namenorm.names(tmp_path / "used")
    used, recent = cached() - old, searched("recent")
    age(old | used, 29), namenorm.names(tmp_path / "used")
    assert all(time.time() - path.stat().st_mtime < 3600 for path in used)
    age(old, 31), age([recent], 29)
    new = searched("new")
    assert len(old) == 4 and cached() == {*used, recent, new}
    assert searched("old") in old


def test_the_least_recently_used_go_until_the_rest_fit(searched):
    large = [searched(name) for name in "abcd"]
    for index in large:
        with (index / "MAIN_sparse.seg").open("wb") as file:
            file.truncate(2 * GIGABYTE)
    searched("new")
    assert indexes() > set(large), "what was used in the last hour stays"
    for index, days in zip(large, (2, 4, 1, 3), strict=True):
        age([index], days)
    searched("new")
    assert [index.exists() for index in large] == [True, False, True, False]


def test_an_index_stays_while_it_is_open_here_or_in_another_process(searched, tmp_path):
    both = [searched("here"), searched("there")]
    with namenorm.Index.of(tmp_path / "here") as here, serving(tmp_path / "there") as site:
        age(both, 99), searched("new")
        assert here.search("Qaddafi") and ask(site, "/api/search?q=Qaddafi")[1]["total"]
        assert all(index.exists() for index in both)
    age(both, 99), searched("new")
    assert not any(index.exists() for index in both)


def test_an_index_stays_while_it_is_written(write, searched):
    def evicting(items, task, total):
        age(indexes(), 99), searched("new")
        return items

    with namenorm.Index.of(write("talk.txt", SAID), progress=evicting) as index:
        assert index.search("Qaddafi")


def test_decisions_and_the_files_of_others_are_never_evicted(searched, write, tmp_path):
    decided, annotated, cache = searched("decided"), searched("annotated"), user_cache_path("namenorm")
    run("decide", "join", "Gaddafi", "Qaddafi", "--index", decided)
    run("decide", "join", "Gaddafi", "Kadafi")
    namenorm.index(tmp_path / "decided", cache / "mine")
    namenorm.index(tmp_path / "decided", tmp_path / "elsewhere")
    (cache / ("a" * 16)).symlink_to(tmp_path / "elsewhere")
    for path in (annotated / "notes.txt", cache / "notes.txt", cache / f"{'b' * 16}.npz"):
        path.write_text("mine")
    age(before := cached(), 99)
    assert {searched("new")} == cached() - before and cached() > before
    assert "Kadafi" in run("decide", "list").out and namenorm.Index(tmp_path / "elsewhere").search("Qaddafi")


def test_an_eviction_that_was_killed_is_finished(searched):
    index = searched("old")
    age([leftover := index.rename(index.with_name(f".{index.name}.0123abcd.tmp"))], 31)
    searched("new")
    assert not leftover.exists()
