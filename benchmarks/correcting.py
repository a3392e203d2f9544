"""Correct NewsHour from its queries, beside RapidFuzz; and time the podcast with a list of 1,000 names."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from rapidfuzz import fuzz, process

import namenorm
from benchmarks.common import Task, parser, print_header, print_row, records, seconds
from indexer.progress import silently
from indexer.text.words import WORD, fold, phrase_of
from namenorm.archive.indexing import index_on_demand
from namenorm.archive.live import Archive
from namenorm.archive.locations import engine_at
from namenorm.classes.decisions import Decisions
from namenorm.defaults import MIN_SCORE_TO_CORRECT
from namenorm.resolving.detection import likely_names
from namenorm.rewriting.choosing import Chooser
from namenorm.rewriting.copying import Corrector, Original
from namenorm.rewriting.listed import Listed
from namenorm.rewriting.searching import search_all

THRESHOLDS = sorted({0.01, MIN_SCORE_TO_CORRECT, *(step / 20 for step in range(1, 20))})
FUZZY_CUTOFFS = range(70, 100, 2)
RATIOS = (5, 15)


def score(task, corrected, tools):
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(corrected)
        command = [sys.executable, tools / "score_text.py", task.folder, task.files[0], file.name]
        return json.loads(subprocess.check_output(command))


def by_threshold(task, names, files):
    """What the first pass of `normalize` writes at each threshold, from one search."""
    files = [file.absolute() for file in files]
    index = index_on_demand(files, None, None, True, silently)
    archive = Archive(index, None, "speech")
    hits, language = search_all(names, archive, THRESHOLDS[0], silently), archive.snapshot().language
    listed = Listed.of_glossary(([name] for name in names), Decisions())
    for threshold in THRESHOLDS:
        correct = Corrector(Chooser(listed, threshold, language))
        yield threshold, correct(Original(files[0], hits[str(files[0])], None)).content


def by_rapidfuzz(task, names):
    """Each run of as many words as a name has becomes its best match, longer names first."""
    by_length = {}
    for name in sorted(names, key=lambda name: -len(WORD.findall(name))):
        by_length.setdefault(len(WORD.findall(name)), {})[name] = phrase_of(name)
    passages, matches = records(task.files[0]), []
    for passage in passages:
        words, found = list(WORD.finditer(passage["text"])), []
        for length, choices in by_length.items():
            for run in (words[first : first + length] for first in range(len(words) - length + 1)):
                phrase = " ".join(fold(word[0]) for word in run)
                if best := process.extractOne(
                    phrase, choices, scorer=fuzz.ratio, score_cutoff=FUZZY_CUTOFFS[0]
                ):
                    found.append((best[1], run[0].start(), run[-1].end(), best[2]))
        matches.append(sorted(found, key=lambda match: -match[0]))
    for cutoff in FUZZY_CUTOFFS:
        lines = (
            json.dumps(passage | {"text": _replaced(passage["text"], found, cutoff)})
            for passage, found in zip(passages, matches, strict=True)
        )
        yield cutoff, "\n".join(lines).encode()


def _replaced(text, matches, cutoff):
    kept = []
    for similarity, start, stop, name in matches:
        if similarity >= cutoff and all(stop <= other[0] or other[1] <= start for other in kept):
            kept.append((start, stop, name))
    for start, stop, name in sorted(kept, reverse=True):
        text = text[:start] + name + text[stop:]
    return text


def print_curve(label, curve, default, verbose):
    def row(setting, threshold):
        figures = curve.get(threshold)
        cells = ["none"] * 5
        if figures:
            ratio = f"{figures['better'] / max(figures['worse'], 1):.1f}"
            cells = [f"{threshold:g}", figures["mended"], figures["better"], figures["worse"], ratio]
        print_row(*label, setting, *cells)

    for threshold in curve if verbose else [default] * bool(default):
        row("Default" if threshold == default else "", threshold)
    for ratio in RATIOS:
        reaching = [one for one in curve if curve[one]["better"] >= ratio * curve[one]["worse"]]
        row(f"Best at {ratio} to 1", max(reaching, key=lambda one: (curve[one]["mended"], one), default=None))


def print_speed(podcast, scratch):
    """The list is the keeper's names, and the archive's commonest other names."""
    indexing = seconds("index", podcast / "episodes", "--index", scratch / "index")
    snapshot = engine_at(scratch / "index").snapshot()
    counts, lexicon = likely_names(snapshot.lexicon, snapshot.language), snapshot.lexicon
    commonest = (
        lexicon.spelling(lexicon.number(word)) for word in sorted(counts, key=lambda word: -counts[word])
    )
    names = list(dict.fromkeys([*(podcast / "names.txt").read_text("utf-8").splitlines(), *commonest]))[:1000]
    (scratch / "names.txt").write_text("\n".join(names), "utf-8")
    correcting = seconds(
        "normalize", podcast / "episodes", "--names", scratch / "names.txt", "-o", scratch / "out"
    )
    print(f"\nThe podcast: {correcting:.1f} s to correct, {correcting / indexing:.1f} times its indexing.")


def main():
    arguments = parser(__doc__)
    arguments.add_argument("--curves", action="store_true", help="print every threshold")
    arguments.add_argument("--only", choices=["quality", "speed"])
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = os.environ["XDG_DATA_HOME"] = scratch
        namenorm.search("Gaddafi", Path(__file__).parent.parent / "corpora" / "demo")  # compiles the kernels
        if options.only != "speed":
            print_header("Whisper", "Method", "Setting", "Threshold", "Mended", "Won", "Lost", "Ratio")
        for size in ("large", "tiny") * (options.only != "speed"):
            task = Task(options.data / "newshour" / "dev", f"whisper-{size}")
            names = list(task.queries.values())
            for method, copies, default in (
                ("namenorm", by_threshold(task, names, task.files[:1]), MIN_SCORE_TO_CORRECT),
                ("namenorm, with the haystack", by_threshold(task, names, task.files), MIN_SCORE_TO_CORRECT),
                ("RapidFuzz", by_rapidfuzz(task, names), None),
            ):
                curve = {one: score(task, copy, options.data.parent / "tools") for one, copy in copies}
                print_curve((size, method), curve, default, options.curves)
        if options.only != "quality":
            print_speed(options.data / "podcast", Path(scratch))


if __name__ == "__main__":
    main()
