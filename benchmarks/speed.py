"""How time and memory grow with a generated archive."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import namenorm
from benchmarks.common import print_header, print_row, timed
from corpora import make_large
from namenorm.archive.index import archive_of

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


def median_query(searcher):
    """Each name is asked once, so that no answer comes from a cache."""
    searcher.search("Warming Up")
    return median(timed(lambda name=name: searcher.search(name))[1] for name in make_large.query_names())


def at_size(work, hours):
    """The first hours are the same at every size, and they alone hold the names that are asked for."""
    make_large.make(texts := work / "hours", hours)
    shutil.rmtree(where := work / "index", ignore_errors=True)
    seconds, peak = whole_process(*NAMENORM, "index", texts, "--index", where)
    with namenorm.Index(where) as index:
        query, lexicon = median_query(index), archive_of(index).snapshot().lexicon
    searching = usual_seconds(*NAMENORM, "search", "Tchaikovsky", "--index", where)
    make_large.make(texts, 1, hours)
    adding, _ = whole_process(*NAMENORM, "index", "--index", where)
    sizes = f"{len(lexicon.words):,}", f"{len(lexicon.pair_counts):,}"
    times = f"{adding:.1f} s", f"{searching:.2f} s", f"{1000 * query:.0f} ms"
    print_row(f"{hours / 100:g}M", *sizes, f"{seconds:.0f} s", f"{peak:,} MB", *times)


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument(
        "--hours", type=int, nargs="*", default=[50, 500, 5000], help="of 10,000 words each"
    )
    chosen = arguments.parse_args()
    print_header(
        "Words",
        "Distinct words",
        "Distinct pairs",
        "Indexing",
        "Memory",
        "Adding an hour",
        "Search from the shell",
        "Warm query",
    )
    with tempfile.TemporaryDirectory() as folder:
        whole_process(*NAMENORM, "search", "Gaddafi", "corpora/demo", XDG_CACHE_HOME=folder)  # compiles
        for hours in sorted(chosen.hours):
            at_size(Path(folder), hours)


if __name__ == "__main__":
    main()
