"""Speed on the real podcast, as whole processes, beside the first release and other search engines.

It needs git, with this project's history, and ripgrep.
"""

import compileall
import gzip
import json
import os
import shutil
import subprocess
import sys
import tempfile
from bisect import bisect_right
from collections import defaultdict
from pathlib import Path
from statistics import fmean, median

import namenorm
from benchmarks import engine_peers
from benchmarks.common import parser, print_header, print_row, timed
from benchmarks.search_peers import SpanScan, WhooshFuzzy
from benchmarks.timed_json import write_both
from indexer.text.words import phrase_of
from namenorm.files.lists import read_pairs

FIRST_RELEASE = "4563431"
ROOT = Path(__file__).parent.parent


def run(*command, cwd=ROOT):
    """Its output, and its seconds. Status 1 only means that nothing was found."""
    done, seconds = timed(
        lambda: subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    )
    if done.returncode > 1 or "Traceback" in done.stderr:
        sys.exit(f"{command} failed: {done.stderr}")
    return done.stdout, seconds


class Podcast:
    def __init__(self, folder):
        self.episodes, self.misspellings = (folder / "episodes").resolve(), defaultdict(list)
        for name, wrong in read_pairs(folder / "misspellings.tsv"):
            self.misspellings[name].append(wrong)
        self.documents = dict(engine_peers.documents(self.episodes))
        self._folded = {key: f" {phrase_of(text)} " for key, text in self.documents.items()}
        self._starts = {
            path.name: [
                int(line.split(b"\t")[0]) / 1000
                for line in gzip.decompress(path.read_bytes()).splitlines()[1:]
            ]
            for path in self.episodes.iterdir()
        }

    def document_of(self, hit):
        episode = Path(hit["file"]).name
        return f"{episode} {(bisect_right(self._starts[episode], hit['start']) - 1) // engine_peers.LINES}"

    def recall(self, name, found):
        """Of the documents that hold one of its listed misspellings."""
        wrong = [f" {phrase_of(one)} " for one in self.misspellings[name]]
        return fmean(key in found for key, text in self._folded.items() if any(one in text for one in wrong))


class Namenorm:
    """A copy of one version as pip would leave it: with bytecode, and with no kernel compiled yet."""

    def __init__(self, commit, work):
        self.code, self.index = work / commit, work / f"{commit}.index"
        self.code.mkdir()
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "x", "-C", self.code], input=archive, check=True)
        compileall.compile_dir(self.code, quiet=1)

    def __call__(self, *arguments):
        return run(sys.executable, "-m", "namenorm", *arguments, cwd=self.code)

    def build(self, source):
        shutil.rmtree(self.index, ignore_errors=True)
        return self("index", source, "--index", self.index)[1]

    def search(self, podcast, name):
        output, seconds = self("search", name, "--index", self.index, "--format", "jsonl")
        return {podcast.document_of(json.loads(line)) for line in output.splitlines()}, seconds


def in_turn(versions, measure, rounds):
    """Each one's median. They take turns, since a machine's speed drifts."""
    return list(map(median, zip(*([measure(one) for one in versions] for _ in range(rounds)), strict=True)))


def beside_the_first_release(podcast, versions, work, rounds):
    def row(label, ours, theirs):
        print_row(label, f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}")
        return ours, theirs

    print_header("Seconds", "namenorm", "Release 0.1.0", "Ratio")
    row(
        "The first run: a search of the demo",
        *(one("search", "Gaddafi", "corpora/demo")[1] for one in versions),
    )
    shutil.copytree(podcast.episodes, episodes := work / "episodes")
    last = shutil.move(max(episodes.iterdir()), work / "last.tsv.gz")
    for one in versions:
        one.build(episodes)
        shutil.copytree(one.index, f"{one.index}.before")

    def add(one):
        shutil.rmtree(one.index)
        shutil.copytree(f"{one.index}.before", one.index)
        return one("index", last, "--index", one.index)[1]

    row("Adding an episode", *in_turn(versions, add, 7 * rounds))
    builds = row("Indexing", *in_turn(versions, lambda one: one.build(podcast.episodes), rounds))
    searches = [[one.search(podcast, name) for one in versions] for name in podcast.misspellings]
    row(
        "A search from the shell",
        *(median(seconds for _, seconds in own) for own in zip(*searches, strict=True)),
    )
    return zip(builds, zip(*searches, strict=True), strict=True)


def beside_other_engines(podcast, ours, work):
    def row(label, build, searches):
        recall = fmean(
            podcast.recall(name, found)
            for name, (found, _) in zip(podcast.misspellings, searches, strict=True)
        )
        seconds, returned = (
            median(seconds for _, seconds in searches),
            sum(len(found) for found, _ in searches),
        )
        print_row(label, f"{build:.1f}" if build else "", f"{seconds:.2f}", recall, f"{returned:,}")

    def peer(engine, *arguments):
        output, seconds = run(sys.executable, "-m", "benchmarks.engine_peers", engine, *arguments)
        return set(filter(None, output.splitlines())), seconds

    def ripgrep(name):
        output, seconds = run("rg", "--search-zip", "-iwnF", name, podcast.episodes)
        places = (line.split(":")[:2] for line in output.splitlines())
        return {
            f"{Path(file).name} {(int(line) - 2) // engine_peers.LINES}" for file, line in places
        }, seconds

    print_header("Tool", "Indexing, s", "A search, s", "Recall of misspellings", "Passages returned")
    for label, (build, searches) in zip(("namenorm", "Release 0.1.0"), ours, strict=True):
        row(label, build, searches)
    for engine, label in (
        ("whoosh", "Whoosh, fuzzy terms"),
        ("tantivy", "tantivy, fuzzy terms"),
        ("fts5", "SQLite FTS5"),
    ):
        (folder := work / engine).mkdir()
        _, build = peer(engine, "index", folder, podcast.episodes)
        row(label, build, [peer(engine, "search", folder, name) for name in podcast.misspellings])
    row("ripgrep", None, list(map(ripgrep, podcast.misspellings)))


def within_a_process(podcast, version, work):
    def query(searcher):
        searcher.search("Warming Up")
        return median(timed(lambda name=name: searcher.search(name))[1] for name in podcast.misspellings)

    def row(label, ours, peer, theirs):
        print_row(label, f"{ours:.3g}", peer, f"{theirs:.3g}", f"{ours / theirs:.2f}")

    print_header("Measure", "Seconds", "Beside", "Its seconds", "Ratio")
    records = [{"id": key, "text": text} for key, text in podcast.documents.items()]
    namenorm.index(sorted(podcast.episodes.iterdir())[::10], work / "tenth")
    ours, tenth = (query(namenorm.Index(where)) for where in (version.index, work / "tenth"))
    row("A query in a warm process", ours, "Whoosh's FuzzyTerm", query(WhooshFuzzy(records, 2, 0)))
    row("A query in a warm process", ours, "A RapidFuzz scan", query(SpanScan(records)))
    row("A query in a warm process", ours, "A tenth of the episodes", tenth)

    names = [name.name for name in namenorm.Index(version.index).names()[100:600]]
    (work / "names.txt").write_text("\n".join(names))
    searching = ["search", "--queries", work / "names.txt", "--index", version.index, "--format", "trec"]
    one_core = run("taskset", "-c", "0", sys.executable, "-m", "namenorm", *searching, cwd=version.code)[1]
    row(f"`--queries`, {len(names)} names", version(*searching)[1], "One core", one_core)
    plain, as_json = map(version.build, write_both(podcast.episodes, work, 1_000_000))
    row("Indexing a million timed words of JSON", as_json, "The same as plain text", plain)


def main():
    arguments = parser(__doc__)
    arguments.add_argument("--rounds", type=int, default=3, help="how often each version indexes")
    chosen = arguments.parse_args()
    podcast = Podcast(chosen.data / "podcast")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"], work = folder, Path(folder)
        versions = [Namenorm(commit, work) for commit in ("HEAD", FIRST_RELEASE)]
        ours = beside_the_first_release(podcast, versions, work, chosen.rounds)
        print()
        beside_other_engines(podcast, ours, work)
        print()
        within_a_process(podcast, versions[0], work)


if __name__ == "__main__":
    main()
