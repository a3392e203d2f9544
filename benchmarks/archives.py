"""Finding and correcting in whole real archives, beside RapidFuzz, by the public scorer."""

import json
import runpy
import tempfile
from collections import Counter
from pathlib import Path
from statistics import fmean

from rapidfuzz import fuzz, process

import namenorm
from benchmarks.common import parser, print_header, print_row, seconds
from indexer.text.words import WORD

PEER_RATIO_TO_FIND, PEER_RATIO_TO_CORRECT = 90, 96
"""The first is its best on these archives, of the even ratios from 84 to 94."""
_MOST_WORDS = 3


class Namenorm:
    def __init__(self, heard, scratch):
        self._index = scratch / "index"
        namenorm.index(heard, self._index)

    def find(self, names, output):
        seconds("search", "--queries", names, "--index", self._index, "--format", "jsonl", "-o", output)

    def correct(self, names, folder):
        namenorm.normalize(index=self._index, names=names, folder=folder)


class RapidFuzz:
    """Each run of up to three words goes to the listed name that is most like it, if that is like enough."""

    def __init__(self, heard, scratch):
        self._texts = {path: path.read_text("utf-8") for path in sorted(heard.iterdir())}

    def find(self, names, output):
        hits = (
            {
                "query": name,
                "file": str(path),
                "offset": start,
                "text": text,
                "score": ratio / 100,
                "exact": False,
            }
            for path, matches in self._matches(names, PEER_RATIO_TO_FIND)
            for start, text, name, ratio in matches
        )
        output.write_text("".join(f"{json.dumps(hit)}\n" for hit in hits), "utf-8")

    def correct(self, names, folder):
        folder.mkdir()
        for path, matches in self._matches(names, PEER_RATIO_TO_CORRECT):
            copy = self._texts[path]
            for start, text, name, _ in sorted(matches, reverse=True):
                copy = copy[:start] + name + copy[start + len(text) :]
            (folder / path.name).write_text(copy, "utf-8")

    def _matches(self, file, least):
        """By file, those that are not exact. Of two that overlap, the closer is kept."""
        names = {name.lower(): name for name in file.read_text("utf-8").splitlines()}
        letters, nearest = {name.replace(" ", ""): written for name, written in names.items()}, {}
        for path, whole in self._texts.items():
            words, found = list(WORD.finditer(whole)), []
            for first in range(len(words)):
                for last in range(first, min(first + _MOST_WORDS, len(words))):
                    text = whole[words[first].start() : words[last].end()]
                    if (key := text.lower().replace(" ", "")) not in nearest:
                        nearest[key] = process.extractOne(
                            key, letters.keys(), scorer=fuzz.ratio, score_cutoff=least
                        )
                    if nearest[key] and "\n" not in text:
                        found.append(
                            (
                                nearest[key][1],
                                text.lower() in names,
                                first,
                                last,
                                text,
                                letters[nearest[key][0]],
                            )
                        )
            taken, matches = set(), []
            for ratio, is_exact, first, last, text, name in sorted(found, reverse=True):
                if taken.isdisjoint(range(first, last + 1)):
                    taken.update(range(first, last + 1))
                    matches += [(words[first].start(), text, name, ratio)] * (not is_exact)
            yield path, matches


def measured(method, archive, scorer, scratch):
    """The scorer's figures for the whole list, for a quarter of it, and for the hits."""
    system, whole, quarter = (
        method(archive / "heard", scratch),
        archive / "names.txt",
        scratch / "quarter.txt",
    )
    quarter.write_text("\n".join(whole.read_text("utf-8").splitlines()[::4]), "utf-8")
    figures = []
    for names in (whole, quarter):
        system.correct(names, scratch / names.stem)
        figures.append(scorer["copies"](archive, scratch / names.stem)[0])
    system.find(whole, scratch / "hits.jsonl")
    return [*figures, scorer["hits"](archive, scratch / "hits.jsonl")[0]]


def pooled(results):
    """Net and F1 are means. Precision is that of all the changes together."""
    wholes, quarters, hits = zip(*results, strict=True)
    cells = []
    for copies in (wholes, quarters):
        won, wrong = (sum(one[count] for one in copies) for count in ("won", "wrong"))
        cells += [fmean(one["net"] for one in copies), won / max(won + wrong, 1)]
    return [*cells, fmean(one["f1"] for one in hits)]


def bands(results):
    """From each edge: the share of the hits that are right, and the share of the right hits."""
    right, every = Counter(), Counter()
    for *_, hits in results:
        for edge, (share, count) in hits["bands"].items():
            right[edge] += share * count
            every[edge] += count
    return {edge: (right[edge] / every[edge], right[edge] / right.total()) for edge in sorted(every)}


def main():
    arguments = parser(__doc__)
    arguments.add_argument("--no-peers", action="store_true")
    arguments.add_argument("--keep", type=Path, help="leave the copies and the hits in this new folder")
    chosen = arguments.parse_args()
    scorer = runpy.run_path(chosen.data.parent / "tools" / "score_archive.py")
    methods = {"namenorm": Namenorm} | ({} if chosen.no_peers else {"RapidFuzz": RapidFuzz})
    print_header(
        "Archive", "Method", "Whole list: net", "Precision", "A quarter: net", "Its precision", "Hits: F1"
    )
    results = {name: [] for name in methods}
    with tempfile.TemporaryDirectory() as temporary:
        for archive in sorted((chosen.data / "archives" / "dev").iterdir()):
            for name, method in methods.items():
                (scratch := (chosen.keep or Path(temporary)) / name / archive.name).mkdir(parents=True)
                results[name].append(measured(method, archive, scorer, scratch))
                print_row(archive.name, name, *pooled(results[name][-1:]))
    for name, own in results.items():
        print_row("All", name, *pooled(own))
    print()
    print_header("Hits from", "Right", "Share of the right hits")
    for edge, shares in bands(results["namenorm"]).items():
        print_row(str(edge), *shares)


if __name__ == "__main__":
    main()
