"""The usual ways to search for a name. Each is built from records, and maps a name to {passage id: score}."""

import warnings
from collections import defaultdict
from functools import cache

import jellyfish
from metaphone import doublemetaphone
from rapidfuzz import fuzz, process

from indexer.text.words import words_of

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    from whoosh import analysis, fields, query
    from whoosh.filedb.filestore import RamStorage


class Keyed:
    """A phrase matches where each of its words shares a key with the word in its place."""

    def __init__(self, records, keys):
        self.keys, self.places = cache(keys), defaultdict(list)
        self.words = {record["id"]: words_of(record["text"]) for record in records}
        for passage, words in self.words.items():
            for position, word in enumerate(words):
                for key in self.keys(word):
                    self.places[key].append((passage, position))

    def search(self, name):
        wanted, hits = words_of(name), {}
        for key in self.keys(wanted[0]):
            for passage, position in self.places[key]:
                words = self.words[passage][position : position + len(wanted)]
                if len(words) == len(wanted) and all(
                    self.keys(a) & self.keys(b) for a, b in zip(wanted, words, strict=True)
                ):
                    hits[passage] = max(hits.get(passage, 0), 1.0 if words == wanted else 0.5)
        return hits


def exact(records):
    return Keyed(records, lambda word: {word})


def soundex(records):
    return Keyed(records, lambda word: {jellyfish.soundex(word)})


def double_metaphone(records):
    return Keyed(records, lambda word: set(doublemetaphone(word)) - {""} or {word})


class WhooshFuzzy:
    """Whoosh's FuzzyTerm for each word, all of them required."""

    def __init__(self, records, edits=1, prefix=1):
        schema = fields.Schema(id=fields.STORED, text=fields.TEXT(analysis.SpaceSeparatedTokenizer()))
        index = RamStorage().create_index(schema)
        with index.writer(limitmb=512) as writer:
            for record in records:
                writer.add_document(id=record["id"], text=" ".join(words_of(record["text"])))
        self.searcher, self.settings = index.searcher(), {"maxdist": edits, "prefixlength": prefix}

    def search(self, name):
        terms = [query.FuzzyTerm("text", word, **self.settings) for word in words_of(name)]
        return {hit["id"]: hit.score for hit in self.searcher.search(query.And(terms), limit=None)}


class SpanScan:
    """RapidFuzz's ratio against every span of one to three words: 90 for a word, 80 for a full name."""

    def __init__(self, records):
        self.passages = defaultdict(set)
        for record in records:
            words = words_of(record["text"])
            for length in (1, 2, 3):
                for start in range(len(words) - length + 1):
                    self.passages[" ".join(words[start : start + length])].add(record["id"])
        self.spans = list(self.passages)

    def search(self, name):
        words, hits = words_of(name), {}
        cutoff = 90 if len(words) == 1 else 80
        for span, score, _ in process.extract(
            " ".join(words), self.spans, scorer=fuzz.ratio, score_cutoff=cutoff, limit=None
        ):
            for passage in self.passages[span]:
                hits.setdefault(passage, score)
        return hits


PEERS = {
    "Exact": exact,
    "Whoosh FuzzyTerm": WhooshFuzzy,
    "Soundex": soundex,
    "Double Metaphone": double_metaphone,
    "RapidFuzz span scan": SpanScan,
}
