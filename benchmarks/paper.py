"""Raghavan and Allan's three comparisons, for each of their methods and the default.

Paice's measures are taken on the labelled surnames. For retrieval, each method clusters the likely names of
Whisper tiny's NewsHour transcripts and the haystack, with the query words among them. A name query then finds
the passages that hold a classmate of each of its words, in order. A known-item query is a name and three
other words of a reference passage, and is ranked by TF-IDF on an index normalised by the classes.
"""

import random
import tempfile
from statistics import fmean

import namenorm
from benchmarks.common import parser, print_header, print_row, records, tasks
from benchmarks.search_peers import Keyed
from indexer.formats.transcript import read_transcript
from indexer.lexicon.tally import lexicon_of
from indexer.text.language import zipf
from indexer.text.passages import Passage
from indexer.text.words import words_of
from namenorm.classes.methods import METHODS
from namenorm.classes.of_list import clusterer_for
from namenorm.evaluation.paice import paice
from namenorm.files.glossaries import read_classes
from namenorm.resolving.detection import likely_names
from namenorm.training.parallel_text import mine_dictionary


def examples(data):
    train = data / "earnings21" / "train"
    recognised = [
        file for file in sorted(train.glob("*.jsonl")) if file.stem not in ("reference", "haystack")
    ]
    return {
        "simple-aligned": [
            pair for file in recognised for pair in mine_dictionary(train / "reference.jsonl", file)
        ],
        "supervised": read_classes(data / "classes" / "ancestry-surname" / "train.tsv"),
    }


def known_items(task):
    chance, names = random.Random(0), task.queries
    texts = {record["id"]: record["text"] for record in records(task.folder / "reference.jsonl")}
    judged = {
        line.split()[0]: line.split()[2] for line in (task.folder / "qrels.txt").read_text().splitlines()
    }
    for query, passage in judged.items():
        words = sorted({word for word in words_of(texts[passage]) if 4.5 < zipf(word, "en") < 5.5})
        yield " ".join([*chance.sample(words, min(3, len(words))), names[query]]), passage


def reciprocal_rank(index, topic, passage, expand):
    ranked = [hit.passage for hit in index.search_topic(topic, limit=100, weighting="tfidf", expand=expand)]
    return 1 / (1 + ranked.index(passage)) if passage in ranked else 0.0


def main():
    data = parser(__doc__).parse_args().data
    (task,), listed = tasks(data)["NewsHour, Whisper tiny"], examples(data)
    truth = read_classes(data / "classes" / "ancestry-surname" / "dev.tsv")
    asked = Passage("", "", "", 0, " and ".join(task.queries.values()))
    lexicon = lexicon_of(
        [asked, *(passage for file in task.files for passage in read_transcript(file).passages())]
    )
    collection, topics = records(*task.files), list(known_items(task))

    print_header(
        "Method",
        "UI",
        "OI × 10⁴",
        "Pairwise F1",
        "Name precision",
        "Name recall",
        "Name F1",
        "Known-item MRR",
    )
    with tempfile.TemporaryDirectory() as folder:
        for method in ["none", *list(METHODS)[1:], "edit-2", "default"]:
            grouped, classes = [], []
            if method != "none":
                given = listed.get(method, ())
                grouped = namenorm.cluster(
                    [name for members in truth for name in members], method=method, examples=given
                )
                found = clusterer_for(method, None, None, None, given).classes(likely_names(lexicon, "en"))
                classes = [[member.phrase for member in members] for members in found]
            figures = paice(truth, grouped)
            root = {word: members[0] for members in classes for word in members}
            keyed = Keyed(collection, lambda word, root=root: {root.get(word, word)})
            names = task.score({query: keyed.search(name) for query, name in task.queries.items()})
            namenorm.index(task.files, folder, classes=classes)
            with namenorm.Index(folder) as index:
                rank = fmean(reciprocal_rank(index, *topic, expand=False) for topic in topics)
            print_row(
                method,
                figures["ui"],
                figures["oi"] * 1e4,
                figures["f1"],
                names["precision"],
                names["recall"],
                names["f1"],
                rank,
            )

        namenorm.index([], folder, recluster=True)
        with namenorm.Index(folder) as index:
            names = task.score(
                {
                    query: {hit.passage: 1 for hit in index.search(name)}
                    for query, name in task.queries.items()
                },
            )
            rank = fmean(reciprocal_rank(index, *topic, expand=True) for topic in topics)
        print_row("`search`, as shipped", "", "", "", names["precision"], names["recall"], names["f1"], rank)


if __name__ == "__main__":
    main()
