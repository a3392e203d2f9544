"""Clustering full names: F1 beside the usual methods at their best settings, then time and memory."""

import random
import tempfile
from pathlib import Path

import namenorm
from benchmarks.cluster_peers import PEERS, all_pairs
from benchmarks.common import parser, print_header, print_row, timed
from benchmarks.speed import NAMENORM, whole_process
from namenorm.classes.merges import count_merges


def people_in(file):
    return [line.split("\t") for line in file.read_text("utf-8").splitlines()]


def quality(people):
    names = [name for own in people for name in own]
    truth = [number for number, own in enumerate(people) for _ in own]

    def by_namenorm(names):
        roots = {name: found.root for found in namenorm.cluster(names) for name in found}
        yield "default", [roots[name] for name in names]

    print_header("Method", "Best setting", "Precision", "Recall", "F1")
    for method, settings in (PEERS | {"namenorm": by_namenorm}).items():
        outcomes = ((setting, count_merges(truth, labels)) for setting, labels in settings(names))
        setting, best = max(outcomes, key=lambda outcome: outcome[1].f1)
        print_row(method, setting, best.precision, best.recall, best.f1)


def made_up(people, size):
    """Real given names and surnames, paired at random, some with an initial, a middle name or a comma."""
    chance, real, names = random.Random(0), [name.split() for own in people for name in own], set()
    shapes = ["{0} {2}"] * 14 + ["{0} {1} {2}"] * 3 + ["{2}, {0}"] * 2 + ["{0[0]}. {2}"]
    while len(names) < size:
        given, middle, last = chance.choices(real, k=3)
        names.add(chance.choice(shapes).format(given[0], middle[0], last[-1]))
    return sorted(names)


def speed(people):
    print_header("Names", "namenorm, seconds", "Peak MB", "RapidFuzz cdist, seconds", "Ratio")
    with tempfile.TemporaryDirectory() as scratch:
        for size in (10_000, 100_000):
            names, file = made_up(people, size), Path(scratch, "names.txt")
            file.write_text("\n".join(names), "utf-8")
            ours, peak = whole_process(*NAMENORM, "cluster", file)
            theirs = timed(lambda names=names: all_pairs(names))[1]
            print_row(f"{size:,}", f"{ours:.1f}", peak, f"{theirs:.1f}", f"{ours / theirs:.2f}")


def main():
    folder = parser(__doc__).parse_args().data / "classes" / "people"
    quality(people_in(folder / "dev.tsv"))
    print()
    speed(people_in(folder / "train.tsv"))


if __name__ == "__main__":
    main()
