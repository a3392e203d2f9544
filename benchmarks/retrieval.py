"""Name search on real recogniser output, beside the usual methods."""

import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

import numpy as np

import namenorm
from benchmarks.common import parser, print_header, print_row, records, tasks, tasks_in
from benchmarks.search_peers import PEERS
from namenorm.defaults import MIN_SCORE
from namenorm.evaluation.name_queries import MEASURES, column, interval

LOW_SCORE = 0.01


def namenorm_run(task, where, files=None, model="speech", **settings):
    """Each query's passages down to the low score, each with its best mention's score."""
    namenorm.index(files or task.files, where)
    with namenorm.Index(where, model=model) as index:
        return {
            query: {
                mention.passage: mention.score
                for mention in reversed(index.search(name, min_score=LOW_SCORE, **settings))
            }
            for query, name in task.queries.items()
        }


def at_default(run):
    return {
        query: {passage: score for passage, score in hits.items() if score >= MIN_SCORE}
        for query, hits in run.items()
    }


def measure(method, task):
    start = time.perf_counter()
    if method == "namenorm":
        with tempfile.TemporaryDirectory() as folder:
            ranking = namenorm_run(task, folder)
        run = at_default(ranking)
    else:
        peer = PEERS[method](records(*task.files))
        run = ranking = {query: peer.search(name) for query, name in task.queries.items()}
    seconds = time.perf_counter() - start
    table, ranked = map(task.judgements.per_query, (run, ranking))
    return {**{name: column(table, name) for name in MEASURES}, "map": column(ranked, "map")}, seconds


def cell(measure, values):
    """The mean over queries, with its interval for the measures that decide."""
    mean = f"{fmean(values):.3f}"
    return "{} ({:.3f}–{:.3f})".format(mean, *interval(values)) if measure in ("f1", "false_alarm") else mean


def main():
    arguments = parser(__doc__)
    arguments.add_argument("--no-peers", action="store_true")
    arguments.add_argument("--task", type=Path, help="only the task in this folder")
    chosen = arguments.parse_args()
    rows = {task.recogniser: [task] for task in tasks_in(chosen.task)} if chosen.task else tasks(chosen.data)
    if not rows or not all(own and own[0].files[0].exists() for own in rows.values()):
        arguments.error("no task is there; give --data or --task, as corpora/README.md describes")
    methods = ["namenorm"] if chosen.no_peers else [*PEERS, "namenorm"]
    print_header("Task", "Method", "Precision", "Recall", "F1", "False alarms", "MAP", "Seconds")
    with ProcessPoolExecutor(2) as pool:
        pending = {
            (row, method): [pool.submit(measure, method, task) for task in its_tasks]
            for row, its_tasks in rows.items()
            for method in methods
        }
        for (row, method), futures in pending.items():
            figures, seconds = zip(*(future.result() for future in futures), strict=True)
            cells = (cell(name, np.mean([one[name] for one in figures], axis=0)) for name in MEASURES)
            print_row(row, method, *cells, round(fmean(seconds)))


if __name__ == "__main__":
    main()
