"""Whether scores are probabilities, and the causes of the misses and wrong hits."""

import tempfile
from bisect import bisect_right
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from statistics import fmean

from rapidfuzz.distance import Levenshtein

from benchmarks.common import LANGUAGES, parser, print_header, print_row, tasks
from benchmarks.retrieval import at_default, namenorm_run
from indexer.formats.transcript import read_transcript
from indexer.text.language import zipf
from indexer.text.words import words_of
from namenorm.channel.phonetics import metaphone
from namenorm.training.word_alignment import align_words, heard_for

BANDS = (0.01, 0.2, 0.4, 0.5, 0.7, 0.8, 1.0)
CAUSES = (
    "Missed: dropped, or under half of it left",
    "Missed: scored under 0.01, as everyday words",
    "Missed: scored under 0.01, as other words",
    "Missed: scored from 0.01 to the threshold",
    "Wrong: an exact match",
    "Wrong: a variant, in the recogniser's file",
    "Wrong: a variant, in the haystack",
)


def judged(task, files):
    """Each query's scored passages, less the unjudged, and its relevant ones."""
    with tempfile.TemporaryDirectory() as folder:
        run = namenorm_run(task, folder, files)
    return task.judgements.judged(run), defaultdict(set, task.judgements.relevant)


def cause_of_miss(name, said, heard):
    first, stretches = (
        next(said.occurrences(name), -len(name)),
        align_words(said.words.folded, heard.words.folded),
    )
    words = [heard.words.folded[number] for number in heard_for(range(first, first + len(name)), stretches)]
    ours, theirs = "".join(name), "".join(words)
    likeness = max(Levenshtein.normalized_similarity(key(ours), key(theirs)) for key in (str, metaphone))
    if likeness < 0.5:
        return CAUSES[0]
    return CAUSES[1] if all(zipf(word, "en") > 4 for word in words if word not in name) else CAUSES[2]


def causes(task, run, relevant):
    said, heard = (
        {passage.id: passage for passage in read_transcript(path).passages()}
        for path in (task.folder / "reference.jsonl", task.files[0])
    )
    found, names = Counter(), task.queries
    for query, hits in at_default(run).items():
        for passage in relevant[query] - hits.keys():
            name = words_of(names[query])
            is_listed = passage in run[query]
            found[
                CAUSES[3]
                if is_listed
                else cause_of_miss(name, said[passage], heard.get(passage, said[passage]))
            ] += 1
        for passage in hits.keys() - relevant[query]:
            found[CAUSES[4 if hits[passage] == 1 else 5 if passage in heard else 6]] += 1
    return found


def main():
    data = parser(__doc__).parse_args().data
    bands, errors = defaultdict(lambda: defaultdict(list)), defaultdict(Counter)
    with ProcessPoolExecutor(2) as pool:
        pending = {
            (row, size, task): pool.submit(judged, task, task.files[:size])
            for row, its_tasks in tasks(data).items()
            for size in (1, 2)
            for task in its_tasks
        }
        for (row, size, task), future in pending.items():
            run, relevant = future.result()
            for query, hits in run.items():
                for passage, score in hits.items():
                    bands[row, size][bisect_right(BANDS, score) - 1].append(passage in relevant[query])
            if size == 2 and row not in LANGUAGES.values() and (task.folder / "reference.jsonl").exists():
                errors[row] += causes(task, run, relevant)

    print_header("Task", "Haystack", *(f"{low}–{high}" for low, high in pairwise(BANDS)), "Exact")
    for (row, size), hits in bands.items():
        cells = (f"{fmean(hits[n]):.2f} ({len(hits[n])})" if hits[n] else "" for n in range(len(BANDS)))
        print_row(row, "with" if size == 2 else "without", *cells)
    print()
    print_header("Passages", *errors)
    for cause in CAUSES:
        print_row(cause, *(found[cause] for found in errors.values()))


if __name__ == "__main__":
    main()
