"""The files of an index at one point in time. They are listed only if something needs them all."""

from collections.abc import Collection, Iterator

from indexer.engines.catalog import file_key
from indexer.engines.opensearch.cluster import Json, Searcher, scan
from indexer.engines.opensearch.documents import StoredFile, in_parts, of_kind, parse_file_entry, versions_of


class Files:
    def __init__(self, searcher: Searcher) -> None:
        self._searcher = searcher
        self._all: dict[str, StoredFile] | None = None
        self._version_of: dict[str, str | None] = {}

    @property
    def are_listed(self) -> bool:
        return self._all is not None

    def all(self) -> dict[str, StoredFile]:
        if self._all is None:
            listed = dict(self._entries(of_kind("file")))
            self._version_of |= {file_key(file): stored.version for file, stored in listed.items()}
            self._all = listed
        return self._all

    def versions(self) -> frozenset[str]:
        return versions_of(self.all())

    def current_versions(self, keys: Collection[str]) -> set[str | None]:
        """Those of the files with these keys."""
        for part in in_parts([key for key in keys if key not in self._version_of and not self.are_listed]):
            found = self._entries({"terms": {"key": [f"file-{key}" for key in part]}})
            self._version_of |= dict.fromkeys(part) | {
                file_key(file): stored.version for file, stored in found
            }
        return set(map(self._version_of.get, keys))

    def _entries(self, query: Json) -> Iterator[tuple[str, StoredFile]]:
        return map(parse_file_entry, scan(self._searcher, query, ["content", "labels"]))
