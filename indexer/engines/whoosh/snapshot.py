"""One generation of an index in a folder: Whoosh's segments, and the state file that goes with them."""

import json
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from indexer.arrays import Arrays, Floats, Integers, sorted_set, text_as_array
from indexer.engines.catalog import Catalog, file_key
from indexer.engines.ranking import Scorer, Weighting
from indexer.engines.roots import Classification
from indexer.engines.whoosh import segments
from indexer.engines.whoosh.relocation import Relocation
from indexer.errors import DamagedIndexError
from indexer.lexicon import Lexicon
from indexer.storage import StoredFormat, nest, unnest
from indexer.text.passages import Passage
from indexer.text.tokens import FOLLOWING_WORDS

_STATE = StoredFormat("namenorm index", 1, "run `namenorm index --rebuild`")
_FEW_ENOUGH_TO_READ = 2
_POSTINGS_FOR_A_PASSAGE = 20_000


class View(NamedTuple):
    """How one reader sees an index that it shares with others. None of it is stored."""

    aliases: tuple[tuple[str, str], ...]
    """The index's sources, each with the reader's own name for it."""
    language: str | None


def state_path(folder: Path, generation: int) -> Path:
    return folder / f"state-{generation}.npz"


def save_state(path: Path, catalog: Catalog, lexicon: Lexicon, classification: Classification) -> None:
    """Write a generation's state file."""
    header, arrays = _state(catalog, lexicon, classification)
    _STATE.save(path, {**header, "home": os.fspath(_home(path.parent))}, arrays)


def _home(folder: Path) -> Path:
    """Links are not resolved, as those of the transcripts' paths are not."""
    return Path(os.path.normpath(folder.absolute()))


def _state(
    catalog: Catalog, lexicon: Lexicon, classification: Classification
) -> tuple[dict[str, Any], Arrays]:
    texts = {"catalog": catalog.to_json(), "classes": classification.to_json()}
    arrays = {name: text_as_array(json.dumps(value)) for name, value in texts.items()}
    return {"language": classification.language}, {**arrays, **nest("lexicon", lexicon.to_arrays())}


class WhooshSnapshot:
    """The `Snapshot` of an index in a folder."""

    def __init__(
        self, folder: Path, generation: int, view: View | None = None, *, as_empty: bool = False
    ) -> None:
        """With `as_empty`, nothing is read and the index appears empty, as a rebuild needs."""
        self.folder, self.generation = folder, generation
        aliases, self._named_language = view or View((), None)
        with _reporting_damage(folder):
            if as_empty:
                header, self._arrays = _state(Catalog(), Lexicon.empty(), Classification())
            else:
                header, self._arrays = _STATE.load(state_path(folder, generation))
            self.language: str = self._named_language or header["language"]
            self.lexicon = Lexicon.from_arrays(unnest("lexicon", self._arrays))
            self.segments = [] if as_empty else segments.segments_of(folder, generation)
            self._reader = _SharedReader(folder, segments.Reader(folder, self.segments, generation))
            self._relocation = Relocation(dict(aliases))
            if not aliases and (old_home := header.get("home")) != os.fspath(home := _home(folder)):
                self._relocation = Relocation.of(self._stored_catalog, old_home, home)
        self.passage = lru_cache(4096)(self._relocated_passage if self._relocation else self._reader.passage)
        self._postings = lru_cache(256)(self._reader.postings)

    @cached_property
    def catalog(self) -> Catalog:
        return self._relocation.applied_to(self._stored_catalog) if self._relocation else self._stored_catalog

    @property
    def settings(self) -> Catalog:
        return self._stored_catalog

    @cached_property
    def _stored_catalog(self) -> Catalog:
        catalog = Catalog.from_json(json.loads(self._arrays["catalog"].tobytes()))
        return replace(catalog, language=self._named_language or catalog.language)

    @cached_property
    def classification(self) -> Classification:
        return Classification.from_json(json.loads(self._arrays["classes"].tobytes()))

    def passages_with(self, phrase: Sequence[str]) -> list[Passage]:
        return list(map(self.passage, self.documents_with(phrase)))

    def passages_of(self, file: str) -> list[Passage]:
        return sorted(map(self.passage, self.documents_of(file)), key=lambda passage: passage.offset)

    def documents_with(self, phrase: Sequence[str]) -> list[int]:
        """The documents in which a phrase may start.

        Those of its rarest word are narrowed by the other words, while that is cheaper than reading them.
        """
        words = sorted(
            (self.lexicon.count([word]), place, word)
            for place, word in enumerate(phrase[: FOLLOWING_WORDS + 1])
        )
        found: Integers | None = None
        for count, place, word in words:
            if found is not None and len(found) <= _FEW_ENOUGH_TO_READ + count / _POSTINGS_FOR_A_PASSAGE:
                break
            holding = [self._postings(field, word)[0] for field in ("text", "following")[: place + 1]]
            if found is None:
                found = sorted_set(np.concatenate(holding))
            else:
                found = found[
                    np.any([np.append(one, -1)[one.searchsorted(found)] == found for one in holding], axis=0)
                ]
        return [] if found is None else list(found.tolist())

    def documents_of(self, file: str) -> list[int]:
        """The document numbers of a file's passages."""
        return list(self._postings("file_key", file_key(self._relocation.stored(file)))[0].tolist())

    def relocated_documents(self) -> set[int]:
        """Those that are stored under a path from which their file has moved."""
        moved = (file for file in self.catalog.files if self._relocation.stored(file) != file)
        return {document for file in moved for document in self.documents_of(file)}

    def _relocated_passage(self, document: int) -> Passage:
        passage = self._reader.passage(document)
        return replace(passage, file=self._relocation.now(passage.file))

    def ranked(
        self, groups: Sequence[Sequence[str]], weighting: Weighting, limit: int
    ) -> list[tuple[Passage, float]]:
        """Scored here, since Whoosh cannot pool terms and counts deleted documents in its statistics."""
        scored = [self._weights(group, weighting) for group in groups if group]
        if not scored:
            return []
        documents, totals = _summed(scored)
        best = np.argsort(-totals, kind="stable")[:limit]
        return [(self.passage(int(documents[n])), float(totals[n])) for n in best]

    def _weights(self, group: Sequence[str], weighting: Weighting) -> tuple[Integers, Floats]:
        documents, counts = _summed([self._frequencies(term) for term in group])
        scorer = Scorer(weighting, self._reader.size, self.lexicon.size)
        return documents, scorer.weights(counts, self._reader.lengths(documents), len(documents))

    def _frequencies(self, term: str) -> tuple[Integers, Integers]:
        if " " not in term:
            return self._postings("text", term)
        documents = np.array(self.documents_with(term.split()), np.int64)
        counts = np.array(
            [len(list(self.passage(n).occurrences(term.split()))) for n in documents.tolist()], np.int64
        )
        return documents[counts > 0], counts[counts > 0]

    def is_current(self) -> bool:
        return self.folder.is_dir() and segments.latest_generation(self.folder) == self.generation

    def close(self) -> None:
        self._reader.close()


class _SharedReader:
    """Whoosh's reader behind a lock, so that threads can share it."""

    def __init__(self, folder: Path, reader: segments.Reader) -> None:
        self._folder, self._reader, self._lock = folder, reader, threading.Lock()
        self.size = reader.size

    def postings(self, field: str, term: str) -> tuple[Integers, Integers]:
        with self._lock, _reporting_damage(self._folder):
            return self._reader.postings(field, term)

    def passage(self, document: int) -> Passage:
        with self._lock, _reporting_damage(self._folder):
            return Passage.from_plain(self._reader.stored(document))

    def lengths(self, documents: Integers) -> Integers:
        with self._lock, _reporting_damage(self._folder):
            return np.array(list(map(self._reader.length, documents.tolist())))

    def close(self) -> None:
        with self._lock:
            self._reader.close()


@contextmanager
def _reporting_damage(folder: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # unpickling damaged bytes can raise anything
        raise DamagedIndexError(folder) from error


def _summed(postings: Sequence[tuple[Integers, Integers | Floats]]) -> tuple[Integers, Floats]:
    documents, places = np.unique(np.concatenate([numbers for numbers, _ in postings]), return_inverse=True)
    return documents, np.bincount(places, np.concatenate([values for _, values in postings])).astype(float)
