"""An index in a folder is never lost: not to a kill, a full disk or another writer."""

import json
import random
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import namenorm
from corpora import make_large
from tests.conftest import ROOT, giving_up_at, run


def state(folder):
    with namenorm.Index(folder) as index:
        hits = [
            (hit.file, hit.text)
            for name in ("Gaddafi", "Qaddafi", "Nehru")
            for hit in index.search(name, exact=True)
        ]
        ranked = sorted(hit.file for hit in index.search_topic("Gaddafi"))
        return hits, ranked, [(found.spellings, found.count) for found in index.classes()]


def interrupted(how, index, *arguments):
    command = [sys.executable, "-m", "tests.indexer.engines.interrupting", how, index, "index", *arguments]
    outcome = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True, timeout=300)
    assert "Traceback" not in outcome.stderr
    return [
        (copy, int(status)) for copy, status in (line.split("\t") for line in outcome.stdout.splitlines())
    ]


@pytest.fixture
def talks(write, tmp_path):
    write("talks/kept.txt", "They met Gaddafi, and then Gaddafi left.")
    write("talks/edited.txt", "So said Nehru.")
    write("talks/deleted.txt", "And then Nehru spoke to Gaddafi.")
    return tmp_path / "talks"


@pytest.mark.parametrize("options", [[], ["--rebuild"]])
@pytest.mark.parametrize(("how", "status"), [("kill", -9), ("interrupt", 130), ("fill", 2)])
def test_an_update_that_is_cut_short_leaves_the_old_state_or_the_new(talks, tmp_path, how, status, options):
    namenorm.index(talks, tmp_path / "index")
    old = state(tmp_path / "index")
    (talks / "deleted.txt").unlink()
    (talks / "edited.txt").write_text("So said Colonel Qaddafi.")
    (talks / "added.txt").write_text("It was Nehru who came.")
    *cut_short, (finished, _) = interrupted(how, tmp_path / "index", talks, *options)
    new = state(finished)
    assert old != new
    assert len(cut_short) > 12
    for copy, its_status in cut_short:
        assert its_status == status
        assert state(copy) in (old, new)
        namenorm.index(talks, copy)
        assert state(copy) == new


def test_a_first_build_that_is_killed_is_finished_by_the_next_run(talks, tmp_path):
    *cut_short, (finished, _) = interrupted("kill", tmp_path / "index", talks)
    for copy, _ in cut_short:
        namenorm.index(talks, copy)
        assert state(copy) == state(finished)


def test_a_long_first_build_keeps_what_it_had_finished(tmp_path, monkeypatch):
    monkeypatch.setattr("indexer.engines.whoosh.update._WORDS_IN_A_SEGMENT", 100_000)
    make_large.make(tmp_path / "hours", 22)
    with pytest.raises(KeyboardInterrupt):
        namenorm.index(tmp_path / "hours", tmp_path / "index", progress=giving_up_at(15))
    outcome = run("search", "the", "--exact", "--index", tmp_path / "index")
    assert outcome.status == 0
    assert "has not finished" in outcome.err
    report = namenorm.index(tmp_path / "hours", tmp_path / "index")
    assert (report.unchanged, report.files) == (10, 12)


def test_a_second_writer_waits_and_searches_go_on(talks, tmp_path, caplog):
    index, is_writing, may_finish = tmp_path / "index", threading.Event(), threading.Event()

    def pausing(items, task, total):
        yield from items
        is_writing.set()
        may_finish.wait(60)

    namenorm.index(talks, index)
    old = state(index)
    (talks / "added.txt").write_text("It was Nehru who came.")
    command = [sys.executable, "-m", "namenorm", "index", talks, "--index", index]
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(namenorm.index, talks, index, progress=pausing)
        assert is_writing.wait(60)
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as second:
            try:
                assert "another run is writing" in second.stderr.readline()
                assert state(index) == old
            finally:
                may_finish.set()
            assert "4 unchanged" in second.stderr.read()
    assert (first.result().files, second.returncode) == (1, 0)


def test_an_open_index_only_ever_sees_whole_updates(write, tmp_path):
    def add_pairs():
        for number in range(20):
            namenorm.index(
                [write(f"{number}{side}.txt", "so Nehru said") for side in "ab"], tmp_path / "index"
            )

    namenorm.index(write("first.txt", "nothing"), tmp_path / "index")
    counts = set()
    with namenorm.Index(tmp_path / "index") as index, ThreadPoolExecutor(1) as pool:
        writing = pool.submit(add_pairs)
        while not writing.done():
            counts.add(len(index.search("Nehru", exact=True)))
        writing.result()
        assert len(index.search("Nehru", exact=True)) == 40
    assert counts <= set(range(0, 41, 2))


@pytest.mark.parametrize("damaged", ["*.toc", "*.seg", "state-*", "*.json"])
@pytest.mark.parametrize("own_file", [False, True])
def test_a_damaged_index_says_how_to_rebuild_and_keeps_its_decisions(talks, tmp_path, damaged, own_file):
    index = tmp_path / "index"
    run("index", talks, "--index", index, *["--decisions", tmp_path / "mine.txt"] * own_file)
    run("decide", "join", "Nehru", "Gaddafi", "--index", index)
    assert (tmp_path / "mine.txt").exists() == own_file
    (path,) = index.glob(damaged)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert run("search", "Nehru", "--index", index).is_refusal("damaged", "--rebuild")
    assert run("index", talks, "--index", index).is_refusal("damaged", "--rebuild")
    assert run("index", talks, "--index", index, "--rebuild").status == 0
    assert len(run("search", "Nehru", "--index", index, "--format", "jsonl").records) == 5


def test_a_newer_index_is_neither_read_nor_overwritten(talks, tmp_path):
    namenorm.index(talks, index := tmp_path / "index")
    (index / "namenorm-index.json").write_text(json.dumps({"version": 99}))
    for command in (["search", "Nehru"], ["index", talks], ["index", talks, "--rebuild"]):
        assert run(*command, "--index", index).is_refusal("newer format", "upgrade")


def test_a_folder_that_holds_other_files_is_refused(talks):
    before = sorted(talks.iterdir())
    assert run("index", talks, "--index", talks, "--rebuild").is_refusal("holds other files")
    assert sorted(talks.iterdir()) == before


def test_a_program_that_seeds_its_random_numbers_can_update_an_index(write, tmp_path):
    for name in ("Qaddafi", "Nkrumah"):
        random.seed(0)
        namenorm.index(write(f"talks/{name}.txt", f"Then {name} spoke.").parent, tmp_path / "index")
    with namenorm.Index(tmp_path / "index") as index:
        assert index.search("Qaddafi", exact=True) and index.search("Nkrumah", exact=True)
