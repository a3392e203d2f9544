"""Changes to an index in a folder.

An update writes new segments and the next generation's state file, and then that generation's table of
contents. Its renaming into place is the one moment at which passages, lexicon and classes all change.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, groupby
from typing import Any

import numpy as np

from indexer.engines import Classify, Pending
from indexer.engines.catalog import Catalog, file_key
from indexer.engines.roots import Roots
from indexer.engines.whoosh import segments
from indexer.engines.whoosh.snapshot import WhooshSnapshot, save_state, state_path
from indexer.engines.whoosh.spool import FilePart, Spool
from indexer.engines.whoosh.writing import Postings, pack, write_segment
from indexer.lexicon.tally import Counts, Tally
from indexer.text.tokens import Tokens, numbering
from indexer.text.words import fold

_WORDS_IN_A_SEGMENT = 4_000_000
_SEGMENTS_IN_A_TIER = 8
_LARGEST_MERGE = 30_000
"""The most passages that are merged at once."""


class WhooshUpdate:
    """The `Update` for an index in a folder."""

    def __init__(
        self, snapshot: WhooshSnapshot, reopen: Callable[[], WhooshSnapshot], *, replaces: bool
    ) -> None:
        """`replaces` means that a complete index is being rebuilt, so nothing is committed before the end."""
        self._reopen, self._replaces, self._tally = reopen, replaces, Tally()
        self._start_from(snapshot)
        self.catalog = snapshot.catalog

    def remove(self, file: str) -> None:
        documents = self._snapshot.documents_of(file)
        self._tally.add(Counts.of(Tokens.of(list(map(self._snapshot.passage, documents)))), -1)
        self._removed.update(documents)

    def add(self, file: str, tokens: Tokens, packed: list[bytes]) -> None:
        self._tally.add(Counts.of(tokens))
        if packed:
            self._added.add(FilePart(file, tokens, packed))

    def checkpoint(self, catalog: Catalog, classify: Classify) -> None:
        """Commit now and then during a first build. Later updates are all or nothing."""
        if self._added.words >= _WORDS_IN_A_SEGMENT and not (catalog.finished or self._replaces):
            self.commit(catalog, classify)
            self.close()
            self._start_from(self._reopen())

    def commit(self, catalog: Catalog, classify: Classify) -> None:
        before, lexicon = self._snapshot, self._tally.applied_to(self._snapshot.lexicon)
        self._tally = Tally()
        added = self._added
        classes = classify(Pending(catalog, lexicon, before.language), before.classification)
        rewritten = before.relocated_documents()
        if (catalog, classes) == (before.catalog, before.classification) and not (added.files or rewritten):
            return
        roots = Roots(classes.applied)
        changed = roots.changed_since(Roots(before.classification.applied))
        rewritten |= {document for phrase in changed for document in before.documents_with(phrase)}
        kept, moved = _without(before.segments, rewritten | self._removed)
        batches = chain(
            self._read_again(sorted({*rewritten, *moved} - self._removed)), map(added.read, added.files)
        )
        storage = segments.storage_in(before.folder)
        written = [_write_batches(storage, part, roots) for part in _in_segments(batches)]
        save_state(state_path(before.folder, before.generation + 1), catalog, lexicon, classes)
        segments.commit(before.folder, kept + written, before.generation + 1)

    def close(self) -> None:
        self._snapshot.close()
        self._added.close()

    def _start_from(self, snapshot: WhooshSnapshot) -> None:
        self._snapshot, self._added = snapshot, Spool(snapshot.folder)
        self._removed: set[int] = set()

    def _read_again(self, documents: list[int]) -> Iterator[FilePart]:
        for file, run in groupby(map(self._snapshot.passage, documents), lambda passage: passage.file):
            passages = list(run)
            yield FilePart(file, Tokens.of(passages), pack(passages))


def _without(earlier: Sequence[Any], deleted: set[int]) -> tuple[list[Any], list[int]]:
    """Delete documents. Returns the segments to keep, and the live documents of those to be merged."""
    tiers, ranges, stop = defaultdict(list), [], 0
    for segment in earlier:
        start, stop = stop, stop + segment.doc_count_all()
        ranges.append(range(start, stop))
        for document in filter(ranges[-1].__contains__, deleted):
            segment.delete_document(document - start)
        if segment.doc_count() * _SEGMENTS_IN_A_TIER <= _LARGEST_MERGE:
            tiers[segment.doc_count().bit_length() // 3].append(segment)
    crowded = [segment for tier in tiers.values() if len(tier) >= _SEGMENTS_IN_A_TIER for segment in tier]
    kept, moved = [], []
    for segment, documents in zip(earlier, ranges, strict=True):
        if segment in crowded or segment.deleted_count() > segment.doc_count():
            moved += [document for n, document in enumerate(documents) if not segment.is_deleted(n)]
        else:
            kept.append(segment)
    return kept, moved


def _in_segments(batches: Iterable[FilePart]) -> Iterator[list[FilePart]]:
    """Group batches, one group for each new segment. Only one is in memory at a time."""
    group, words = list[FilePart](), 0
    for batch in batches:
        group.append(batch)
        if (words := words + batch.tokens.words) >= _WORDS_IN_A_SEGMENT:
            yield group
            group, words = [], 0
    yield from [group] * bool(group)


def _write_batches(storage: Any, batches: list[FilePart], roots: Roots) -> Any:
    """Write batches as one segment, with each variant's root indexed too."""
    term_number, file_number = numbering(), numbering()
    packed = [content for batch in batches for content in batch.packed]
    files = [file_number[key] for batch in batches for key in [file_key(batch.file)] * len(batch.packed)]
    tokens = Tokens.joined([batch.tokens for batch in batches])
    numbers = np.array([term_number[fold(one)] for one in tokens.spellings], np.int32)[tokens.numbers]
    documents, is_own = tokens.places()
    added, places = roots.root_terms(numbers, documents, term_number)
    added, places, terms = added[is_own[places]], places[is_own[places]], list(term_number)
    fields = {
        "text": Postings(
            terms, np.append(numbers[is_own], added), np.append(documents[is_own], documents[places])
        ),
        "following": Postings(terms, numbers[~is_own], documents[~is_own]),
        "file_key": Postings(list(file_number), np.array(files), np.arange(len(files))),
    }
    return write_segment(storage, packed, tokens.lengths, fields)
