"""The speed of search, indexing and clustering, each as a ratio to a peer in the same run."""

import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

import namenorm
from benchmarks.common import parser, print_header, print_row, timed
from benchmarks.search_peers import SpanScan, WhooshFuzzy, plain_whoosh
from corpora import make_large
from indexer.formats.transcript import read_transcript
from indexer.update.workers import cores
from namenorm.archive.index import archive_of
from namenorm.files.lists import read_pairs

NAMENORM = [sys.executable, "-m", "namenorm"]


def resident_megabytes(pid):
    """Of a process and its workers together. Linux only."""
    try:
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return own + sum(map(resident_megabytes, children))


def whole_process(*command, **environment):
    """Seconds, and peak megabytes."""
    start, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=os.environ | environment, **quiet) as running:
        while running.poll() is None:
            peak = max(peak, resident_megabytes(running.pid))
            time.sleep(min((time.perf_counter() - start) / 100, 0.05))
    if running.returncode:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, round(peak)


def usual_seconds(*command):
    return median(whole_process(*command)[0] for _ in range(5))


def passages_in(folder):
    return [
        {"id": passage.id, "text": passage.text}
        for path in sorted(folder.iterdir())
        for passage in read_transcript(path).passages()
    ]


def median_query(searcher):
    """Each name is asked once, so that no answer comes from a cache."""
    searcher.search("Warming Up")
    return median(timed(lambda name=name: searcher.search(name))[1] for name in make_large.query_names())


def compare(measure, ours, peer, theirs):
    print_row(measure, f"{ours:.3g} s", peer, f"{theirs:.3g} s", f"{ours / theirs:.2f}")


def built(work, hours):
    make_large.make(work / f"hours-{hours}", hours)
    seconds, peak = whole_process(
        *NAMENORM, "index", work / f"hours-{hours}", "--index", work / f"index-{hours}"
    )
    with namenorm.Index(work / f"index-{hours}") as index:
        query, lexicon = median_query(index), archive_of(index).snapshot().lexicon
    sizes = f"{len(lexicon.words):,} distinct words, {len(lexicon.pair_counts):,} pairs"
    print_row(f"`index`, {hours / 100:g}M words", f"{seconds:.3g} s, {peak} MB", sizes, "", "")
    return seconds, query


def at_archive_size(work):
    _, small_query = built(work, 50)
    passages = passages_in(work / "hours-50")
    compare("Median query, 0.5M words", small_query, "FuzzyTerm", median_query(WhooshFuzzy(passages, 2, 0)))
    compare("Median query, 0.5M words", small_query, "RapidFuzz scan", median_query(SpanScan(passages)))

    build, query = built(work, 500)
    compare("Median query, 5M words", query, "itself, 0.5M", small_query)
    passages = passages_in(work / "hours-500")
    compare(
        "`index`, 5M words", build, "plain Whoosh", timed(lambda: plain_whoosh(passages, work / "plain"))[1]
    )
    make_large.make(work / "hours-500", 1, 500)
    adding, _ = whole_process(*NAMENORM, "index", "--index", work / "index-500")
    compare("Adding an hour to 5M words", adding, "the full build", build)

    numba = usual_seconds(sys.executable, "-c", "import numba")
    compare("`--help`", usual_seconds(*NAMENORM, "--help"), "`import numba`", numba)
    searching = usual_seconds(*NAMENORM, "search", "Tchaikovsky", "--index", work / "index-500")
    compare("Warm `search`, 5M words", searching, "`import numba`", numba)
    return query


def clustering(work, data):
    names = {source for source, _ in read_pairs(data / "pairs/wd-en-ru/train.tsv")}
    names |= {target for _, target in read_pairs(data / "pairs/wd-ar-en/train.tsv")}
    names = random.Random(0).sample(
        sorted(name for name in names if name.isascii() and name.isalpha()), 100_000
    )
    (work / "names.txt").write_text("\n".join(names))
    seconds, peak = whole_process(*NAMENORM, "cluster", work / "names.txt")

    def all_pairs():
        for start in range(0, len(names), 2000):
            block, later = names[start : start + 2000], names[start:]
            process.cdist(block, later, scorer=Levenshtein.distance, dtype=np.uint8, workers=cores())

    compare(f"`cluster`, 100,000 names ({peak} MB)", seconds, "`cdist`, each pair once", timed(all_pairs)[1])


def main():
    arguments = parser(__doc__)
    arguments.add_argument("--no-largest", action="store_true", help="leave out 50 million words")
    chosen = arguments.parse_args()
    print_header("Measure", "namenorm", "Peer", "Peer's time", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        work, first_search = Path(folder), [*NAMENORM, "search", "Gaddafi", "corpora/demo"]
        cold, _ = whole_process(*first_search, NUMBA_CACHE_DIR=f"{work}/kernels", XDG_CACHE_HOME=folder)
        print_row("First search, with compilation", f"{cold:.3g} s", "", "", "")
        whole_process(*first_search, XDG_CACHE_HOME=f"{work}/warm")
        query = at_archive_size(work)
        clustering(work, chosen.data)
        if not chosen.no_largest:
            shutil.rmtree(work / "plain")
            compare("Median query, 50M words", built(work, 5000)[1], "itself, 5M", query)


if __name__ == "__main__":
    main()
