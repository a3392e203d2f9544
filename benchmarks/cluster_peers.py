"""The usual ways to cluster a column of names. Each yields its settings, with a label for every name."""

import re

import jellyfish
import numpy as np
from anyascii import anyascii
from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein

from namenorm.classes.groups import Groups, Links

LEAST_TO_COMPARE = 50
"""nomenklatura has no search of its own, and is given the pairs with this token sort ratio."""


def tokens(name):
    return re.sub(r"[^\w\s]", "", anyascii(name).lower()).split()


def token_sorted(name):
    return " ".join(sorted(tokens(name)))


def fingerprint(names):
    yield "", [tuple(sorted(set(tokens(name)))) for name in names]


def ngram_fingerprint(names):
    letters = ["".join(tokens(name)) for name in names]
    for size in (1, 2, 3):
        yield (
            f"n = {size}",
            [frozenset(text[n : n + size] for n in range(len(text) - size + 1)) for text in letters],
        )


def metaphone(names):
    """OpenRefine has Metaphone 3, of which Python has no copy. Its two forerunners stand in."""
    from metaphone import doublemetaphone

    texts = [" ".join(tokens(name)) for name in names]
    yield "Metaphone", list(map(jellyfish.metaphone, texts))
    yield "Double Metaphone", [doublemetaphone(text)[0] for text in texts]


def levenshtein(names):
    texts = [" ".join(tokens(name)) for name in names]
    distances = process.cdist(texts, texts, scorer=Levenshtein.distance, workers=-1).astype(int)
    for radius in range(1, 9):
        yield f"radius {radius}", merged(links_of(distances <= radius, 1), len(names), "single", 1)


def token_sort(names):
    yield from swept(links_of(token_sort_ratios(names) / 100, 0.3), len(names))


def nomenklatura(names):
    """The name matcher of its logic-v2, which rests on rigour. The better of the two directions counts."""
    from followthemoney import ValueEntity
    from nomenklatura.matching import LogicV2
    from nomenklatura.matching.logic_v2.names.match import name_match

    people = [
        ValueEntity.from_dict({"id": str(number), "schema": "Person", "properties": {"name": [name]}})
        for number, name in enumerate(names)
    ]
    config, pairs = LogicV2.default_config(), links_of(token_sort_ratios(names), LEAST_TO_COMPARE).pairs
    scores = [
        max(name_match(people[a], people[b], config).score, name_match(people[b], people[a], config).score)
        for a, b in pairs.tolist()
    ]
    yield from swept(Links(pairs, np.array(scores)), len(names))


def token_sort_ratios(names):
    texts = list(map(token_sorted, names))
    return process.cdist(texts, texts, scorer=fuzz.ratio, workers=-1)


def all_pairs(names, least=80, rows=2000):
    """RapidFuzz at its fastest: tokens sorted once, half of the matrix, a cut-off, and every core."""
    texts = list(map(token_sorted, names))
    return sum(
        np.count_nonzero(
            process.cdist(
                texts[start : start + rows],
                texts[start:],
                scorer=fuzz.ratio,
                score_cutoff=least,
                dtype=np.uint8,
                workers=-1,
            )
        )
        for start in range(0, len(texts), rows)
    )


def links_of(scores, least):
    pairs = np.argwhere(np.triu(scores >= least, 1))
    return Links(pairs, scores[pairs[:, 0], pairs[:, 1]].astype(float))


def merged(links, size, linkage, threshold):
    groups = Groups(size)
    groups.merge(links, linkage, threshold)
    return list(map(groups.leader, range(size)))


def swept(links, size):
    for linkage in ("single", "average"):
        for threshold in np.arange(0.2, 0.99, 0.02):
            yield f"{linkage} link, {threshold:.2f}", merged(links, size, linkage, threshold)


PEERS = {
    "OpenRefine's fingerprint": fingerprint,
    "OpenRefine's n-gram fingerprint": ngram_fingerprint,
    "OpenRefine's metaphone": metaphone,
    "OpenRefine's Levenshtein": levenshtein,
    "RapidFuzz token sort": token_sort,
    "nomenklatura": nomenklatura,
}
