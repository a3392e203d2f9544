"""What a language model's second opinion gains in searching and in correcting, and how long it takes."""

import os
import random
import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean, median

import numpy as np
from huggingface_hub.constants import HF_HOME
from scipy.stats import bootstrap

import namenorm
from benchmarks.common import LANGUAGES, Task, parser, print_header, print_row, seconds, tasks
from benchmarks.correcting import score
from benchmarks.retrieval import at_default, namenorm_run
from namenorm.evaluation.name_queries import column

TIMED_NAMES = 25


def measure(task):
    """Each query's F1, and each one's false alarm: without the opinion, and with it."""
    with tempfile.TemporaryDirectory() as folder:
        runs = [namenorm_run(task, folder, second_opinion=asked) for asked in (False, True)]
    tables = [task.judgements.per_query(at_default(run)) for run in runs]
    return [[column(table, name) for table in tables] for name in ("f1", "false_alarm")]


def print_gain(label, f1s, alarms):
    """Of the mean over these rows. The queries are resampled within each."""
    gains = [after - before for before, after in f1s]

    def mean_gain(*rows, axis=-1):
        return np.mean([row.mean(axis) for row in rows], axis=0)

    low, high = bootstrap(gains, mean_gain, n_resamples=2000, method="percentile", rng=0).confidence_interval
    f1, alarm = ([fmean(row[n].mean() for row in rows) for n in (0, 1)] for rows in (f1s, alarms))
    print_row(label, *f1, f"{mean_gain(*gains):+.3f} ({low:+z.3f} to {high:+.3f})", *alarm)


def print_searching(data):
    rows = {label: own for label, own in tasks(data).items() if label not in LANGUAGES.values()}
    print_header("Task", "F1 without", "F1 with", "Gain", "False alarms without", "False alarms with")
    f1s, alarms = [], []
    with ProcessPoolExecutor(2) as pool:
        pending = {label: [pool.submit(measure, task) for task in own] for label, own in rows.items()}
        for label, futures in pending.items():
            f1, alarm = (np.mean(one, axis=0) for one in zip(*(job.result() for job in futures), strict=True))
            f1s.append(f1)
            alarms.append(alarm)
            print_gain(label, [f1], [alarm])
    print_gain("Mean", f1s, alarms)


def print_correcting(data):
    print_header("Whisper", "Second opinion", "Mended", "Won", "Lost")
    for size in ("large", "tiny"):
        task = Task(data / "newshour" / "dev", f"whisper-{size}")
        for asked in (False, True):
            with tempfile.TemporaryDirectory() as folder:
                names = task.queries.values()
                namenorm.normalize(task.files[0], names=names, folder=folder, second_opinion=asked)
                figures = score(task, Path(folder, task.files[0].name).read_bytes(), data.parent / "tools")
            print_row(size, "yes" if asked else "no", figures["mended"], figures["better"], figures["worse"])


def print_speed(data):
    """Whole processes, each with no answer cached."""
    news, podcast = Task(data / "newshour" / "dev", "whisper-large"), data / "podcast"
    spoken = [news.queries[query] for query in news.judgements.relevant]
    episodes = podcast / "episodes"
    common = [entry.name for entry in namenorm.names(episodes)[:1000]]
    archives = {
        "NewsHour, Whisper large": (news.files, random.Random(0).sample(spoken, TIMED_NAMES)),
        "The podcast, common names": ([episodes], random.Random(0).sample(common, TIMED_NAMES)),
        "The podcast, its keeper's names": (
            [episodes],
            (podcast / "names.txt").read_text("utf-8").splitlines(),
        ),
    }
    print_header("Names", "Median without, s", "Median with, s", "Ratio", "Longest, s", "Median again, s")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"HF_HOME": HF_HOME, "XDG_CACHE_HOME": str(cache := Path(scratch, "cache"))}
        for label, (files, names) in archives.items():
            namenorm.index(files, index := Path(scratch, files[0].stem))
            times = []
            for name in names:
                shutil.rmtree(cache, ignore_errors=True)
                search = ("search", name, "--index", index)
                flags = [(), ("--second-opinion",), ("--second-opinion",)]
                times.append([seconds(*search, *more) for more in flags])
            plain, first, again = zip(*times, strict=True)
            figures = median(plain), median(first), median(first) / median(plain), max(first), median(again)
            print_row(label, *(f"{figure:.1f}" for figure in figures))


def main():
    parts = {"searching": print_searching, "correcting": print_correcting, "speed": print_speed}
    arguments = parser(__doc__)
    arguments.add_argument("--only", choices=list(parts))
    chosen = arguments.parse_args()
    for name in [chosen.only] if chosen.only else parts:
        parts[name](chosen.data)
        print()


if __name__ == "__main__":
    main()
