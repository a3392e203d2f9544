"""Read an index in a cluster."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from indexer.engines.catalog import Catalog, file_key
from indexer.engines.opensearch.cluster import Json, scan
from indexer.engines.opensearch.documents import of_kind, parse_passage
from indexer.engines.opensearch.state import State
from indexer.engines.ranking import Scorer, Weighting
from indexer.engines.roots import Roots
from indexer.text.passages import Passage
from indexer.text.tokens import FOLLOWING_WORDS
from indexer.text.words import words_of

_FIELDS = ["content", "file_key", "version"]
_MOST_CLAUSES = 500
"""OpenSearch allows 1,024 clauses in a query."""
_LEAST_RESCORED, _MOST_RESCORED = 300, 10_000


class ClusterSnapshot:
    """The versions of the files that were current at one moment. Passages are fetched on demand."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._view, self._files, summary, self.lexicon = state.fixed()
        self.settings, self.classification = summary.settings, summary.classification
        self.language = self.classification.language

    @cached_property
    def catalog(self) -> Catalog:
        return self._state.catalog(self._files.all())

    def passages_with(self, phrase: Sequence[str]) -> list[Passage]:
        if not self.lexicon.count(phrase):
            return []
        return self._current_passages(scan(self._view, _phrase_query(" ".join(phrase)), _FIELDS))

    def passages_of(self, file: str) -> list[Passage]:
        query = {"bool": {"filter": [of_kind("passage"), {"term": {"file_key": file_key(file)}}]}}
        return sorted(
            self._current_passages(scan(self._view, query, _FIELDS)), key=lambda passage: passage.offset
        )

    def ranked(
        self, groups: Sequence[Sequence[str]], weighting: Weighting, limit: int
    ) -> list[tuple[Passage, float]]:
        """The cluster's best candidates are scored again here, where a class can count as one term."""
        spelled = [self._spellings(group) for group in groups]
        if not (
            spelled := sorted(filter(None, spelled), key=lambda group: self.lexicon.count(group[0].split()))
        ):
            return []
        passages = self._candidates(spelled, limit)
        lengths = np.array([len(words_of(passage.text)) for passage in passages], np.int64)
        scorer, totals = Scorer(weighting, self._size, self.lexicon.size), np.zeros(len(passages))
        for group in spelled:
            phrases = [phrase.split() for phrase in group]
            counts = np.array(
                [sum(1 for words in phrases for _ in one.occurrences(words)) for one in passages]
            )
            if (holds := counts > 0).any():
                document_frequency = self._count(_any_of(group[:_MOST_CLAUSES]))
                totals[holds] += scorer.weights(counts[holds], lengths[holds], document_frequency)
        return [
            (passages[n], float(totals[n])) for n in np.argsort(-totals, kind="stable")[:limit] if totals[n]
        ]

    def is_current(self) -> bool:
        return self._state.digest() == self._view.digest

    def close(self) -> None:
        self._view.close()

    @cached_property
    def _size(self) -> int:
        return self._count(of_kind("passage"))

    @cached_property
    def _roots(self) -> Roots:
        return Roots(self.classification.applied)

    def _spellings(self, group: Sequence[str]) -> list[str]:
        """A group's terms and their variants, commonest first.

        Roots are not in this index, so that a change to the classes never rewrites a passage.
        """
        phrases = {phrase for term in group for phrase in (term, *self._roots.variants_under(term))}
        counts = {phrase: self.lexicon.count(phrase.split()) for phrase in sorted(phrases)}
        return sorted(filter(counts.__getitem__, counts), key=counts.__getitem__, reverse=True)

    def _candidates(self, groups: list[list[str]], limit: int) -> list[Passage]:
        """The passages to rescore. An overlong query keeps the commonest spellings of its rarest terms."""
        each = max(_MOST_CLAUSES // len(groups), 1)
        query = {"bool": {"should": [_any_of(group[:each]) for group in groups[:_MOST_CLAUSES]]}}
        size = max(5 * limit, _LEAST_RESCORED)
        if size > _MOST_RESCORED:
            return self._current_passages(scan(self._view, query, _FIELDS))
        hits = self._view.search(query, size=size, _source=_FIELDS)["hits"]["hits"]
        return self._current_passages(hit["_source"] for hit in hits)

    def _count(self, query: Json) -> int:
        return int(self._view.search(query, size=0, track_total_hits=True)["hits"]["total"]["value"])

    def _current_passages(self, documents: Iterable[Json]) -> list[Passage]:
        found = list(documents)
        current = self._files.current_versions({document["file_key"] for document in found})
        return [parse_passage(document) for document in found if document["version"] in current]


def _phrase_query(phrase: str) -> Json:
    """A query for the passages in which a phrase may start."""
    words = phrase.split()
    opening = " ".join(words[: FOLLOWING_WORDS + 1])
    return {
        "dis_max": {
            "queries": [{"match_phrase": {field: opening}} for field in ("words", "seam")[: len(words)]]
        }
    }


def _any_of(phrases: Sequence[str]) -> Json:
    return {"dis_max": {"queries": list(map(_phrase_query, phrases))}}
