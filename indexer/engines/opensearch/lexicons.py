"""The lexicon of an index in a cluster: a stored base, and the counts of the files that changed since."""

import hashlib
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from indexer.arrays import Arrays, array_as_text, text_as_array
from indexer.cache import mark_used
from indexer.engines.opensearch import documents
from indexer.engines.opensearch.cluster import Cluster, scan
from indexer.errors import InputError
from indexer.lexicon import Lexicon
from indexer.lexicon.tally import Tally
from indexer.storage import StoredFormat

_CACHED = StoredFormat("namenorm lexicon", 1, "delete it")
_FETCHED_AT_ONCE = 50

Versions = frozenset[str]


class Sum(NamedTuple):
    """What a lexicon is made of."""

    base: str = ""
    added: Versions = frozenset()
    removed: Versions = frozenset()


class Lexicons:
    """Keeps the last lexicon in a local file, so that only what has changed is fetched."""

    def __init__(self, cluster: Cluster, path: Path) -> None:
        self._cluster, self._path = cluster, path
        self._last = Sum(), Lexicon.empty()
        mark_used(path)
        with suppress(InputError, LookupError):
            header, arrays = _CACHED.load(path)
            made_of = Sum(header["base"], frozenset(header["added"]), frozenset(header["removed"]))
            self._last = made_of, Lexicon.from_arrays(arrays)

    def of(self, wanted: Sum) -> Lexicon | None:
        """None if some of its parts are gone from the cluster."""
        made_of, lexicon = self._last
        if made_of == wanted:
            return lexicon
        found = self._changed(lexicon, made_of, wanted) if made_of.base == wanted.base else None
        if found is None and (base := self._base(wanted.base)):
            found = self._changed(base, Sum(wanted.base), wanted)
        if found:
            self._remember(wanted, found)
        return found

    def sum_for(self, versions: Versions, base: str) -> Sum:
        """How to make the lexicon of these versions from a base, or from nothing if that is gone."""
        if not (stored := self._fetch(f"{base}-versions") if base else None):
            return Sum("", versions)
        summed = frozenset(array_as_text(stored["versions"]).split())
        return Sum(base, versions - summed, summed - versions)

    def store(self, versions: Versions, lexicon: Lexicon) -> Sum:
        """Make a base of it."""
        listed = " ".join(sorted(versions))
        base = hashlib.sha256(listed.encode()).hexdigest()[:32]
        self._cluster.write(documents.in_pieces(f"{base}-words", lexicon.to_arrays()))
        self._cluster.write(documents.in_pieces(f"{base}-versions", {"versions": text_as_array(listed)}))
        self._remember(Sum(base), lexicon)
        return Sum(base)

    def keep_only(self, base: str) -> None:
        keys = [document["key"] for document in scan(self._cluster, documents.of_kind("piece"), [])]
        self._cluster.write((key, None) for key in keys if not key.startswith(f"piece-{base}-"))

    def _base(self, base: str) -> Lexicon | None:
        if not base:
            return Lexicon.empty()
        return Lexicon.from_arrays(arrays) if (arrays := self._fetch(f"{base}-words")) else None

    def _fetch(self, name: str) -> Arrays | None:
        return documents.from_pieces(name, lambda key: self._cluster.fetch([key])[0])

    def _changed(self, lexicon: Lexicon, before: Sum, after: Sum) -> Lexicon | None:
        tally = Tally()
        gone = (before.added - after.added) | (after.removed - before.removed)
        new = (after.added - before.added) | (before.removed - after.removed)
        return (
            tally.applied_to(lexicon)
            if self._count(tally, gone, -1) and self._count(tally, new, +1)
            else None
        )

    def _count(self, tally: Tally, versions: Versions, sign: int) -> bool:
        keys = [f"counts-{version}" for version in versions]
        for start in range(0, len(keys), _FETCHED_AT_ONCE):
            for document in self._cluster.fetch(keys[start : start + _FETCHED_AT_ONCE]):
                if document is None:
                    return False
                tally.add(documents.parse_counts(document["_source"]), sign)
        return True

    def _remember(self, made_of: Sum, lexicon: Lexicon) -> None:
        self._last = made_of, lexicon
        header = {"base": made_of.base, "added": list(made_of.added), "removed": list(made_of.removed)}
        with suppress(InputError, OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            _CACHED.save(self._path, header, lexicon.to_arrays())
