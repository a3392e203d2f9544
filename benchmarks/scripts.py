"""Name search across scripts: Wikidata's dev names, each once among everyday words of the other script."""

import json
import random
import tempfile
from pathlib import Path

import wordfreq

import namenorm
from benchmarks.common import parser, print_header, print_row

DIRECTIONS = {"en-ru": "wd-en-ru", "ru-en": "wd-en-ru", "en-ar": "wd-ar-en", "ar-en": "wd-ar-en"}
DIRECTIONS |= {"en-fa": "wd-fa-en", "fa-en": "wd-fa-en"}
NAMES, WORDS_BESIDE_EACH = 300, 150


def measure(direction, folder, data):
    """The share of names found, the share of hits that are right, and that of absent names with a hit."""
    chance, lines = random.Random(0), (data / "pairs" / DIRECTIONS[direction] / "dev.tsv").read_text("utf-8")
    step = 1 if DIRECTIONS[direction].endswith(direction) else -1
    pairs = dict(line.split("\t")[::step] for line in lines.splitlines())
    asked = chance.sample(sorted(pairs), 2 * NAMES)
    shares = wordfreq.get_frequency_dict(direction[-2:])
    words = chance.choices(list(shares), list(shares.values()), k=NAMES * WORDS_BESIDE_EACH)
    records = (
        {"id": str(number), "text": " ".join([*words[number::NAMES], pairs[name]])}
        for number, name in enumerate(asked[:NAMES])
    )
    (path := folder / f"{direction}.jsonl").write_text("\n".join(map(json.dumps, records)))
    namenorm.index(path, folder / direction)
    with namenorm.Index(folder / direction) as index:
        hits = [{mention.passage for mention in index.search(name)} for name in asked]
    right = sum(str(number) in own for number, own in enumerate(hits[:NAMES]))
    return right / NAMES, right / sum(map(len, hits[:NAMES])), sum(map(bool, hits[NAMES:])) / NAMES


def main():
    data = parser(__doc__).parse_args().data
    print_header("From and to", "Recall", "Precision", "False alarms")
    with tempfile.TemporaryDirectory() as folder:
        for direction in DIRECTIONS:
            print_row(direction, *measure(direction, Path(folder), data))


if __name__ == "__main__":
    main()
