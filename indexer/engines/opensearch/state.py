"""An index's metadata in the cluster: its files, the settings of each machine, and the classes."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from indexer.engines.catalog import CATALOG_KEYS, Catalog
from indexer.engines.opensearch.cluster import Cluster, Searcher, scan
from indexer.engines.opensearch.documents import StoredFile, of_kind, parse_file_entry
from indexer.engines.opensearch.lexicons import LexiconCache
from indexer.engines.opensearch.notes import ClusterNote
from indexer.engines.opensearch.point_in_time import PointInTime
from indexer.engines.roots import Classification
from indexer.errors import DamagedIndexError, InputError
from indexer.lexicon import Lexicon

_SHARED_SETTINGS = ("language", "keep_duplicates", "finished")


@dataclass(frozen=True)
class State:
    """Reads and writes an index's metadata, on behalf of one machine."""

    cluster: Cluster
    host: str
    lexicons: LexiconCache

    @property
    def classes(self) -> ClusterNote:
        return ClusterNote(self.cluster, "state", "classes")

    @property
    def _settings(self) -> ClusterNote:
        return ClusterNote(self.cluster, "state", "settings")

    def digest(self) -> float:
        """A checksum that changes when any file, setting or class does."""
        reply = self.cluster.search(
            of_kind("file", "state"), size=0, aggs={"all": {"sum": {"field": "digest"}}}
        )
        return float(reply["aggregations"]["all"]["value"])

    def files(self, searcher: Searcher | None = None) -> dict[str, StoredFile]:
        return dict(map(parse_file_entry, scan(searcher or self.cluster, of_kind("file"), ["content"])))

    def fixed(self) -> tuple[PointInTime, dict[str, StoredFile], Lexicon]:
        """The index as it is now, with its files and their lexicon."""
        earlier = None
        while True:
            files = self.files(view := PointInTime(self.cluster, self.digest))
            if (lexicon := self.lexicons.of(versions := versions_of(files))) is not None:
                view.check = partial(self._check_still_holds, versions)
                return view, files, lexicon
            if files == earlier:  # or else a writer has replaced some meanwhile
                raise DamagedIndexError(self.cluster.url)
            earlier = files

    def _check_still_holds(self, versions: frozenset[str], view: PointInTime) -> None:
        if not versions <= versions_of(self.files(view)):
            raise InputError(
                f"{self.cluster.url}: its files were replaced during a long pause in this run; run again"
            )

    def catalog(self, files: Mapping[str, StoredFile]) -> Catalog:
        """The catalog of these files, with the shared settings and this machine's sources."""
        settings = json.loads(self._settings.read() or "{}")
        records = {file: stored.record for file, stored in files.items()}
        own = settings.get("hosts", {}).get(self.host, {})
        return replace(Catalog.from_json({**settings, **own, "files": {}}), files=records)

    def change_settings(self, before: Catalog | None, after: Catalog) -> None:
        """Store only what this run changed, as others may be running. With no `before`, drop all else."""
        start = before or Catalog()

        def changed(text: str) -> str:
            settings = json.loads(text) if text and before else {}
            own = settings.setdefault("hosts", {}).setdefault(self.host, {"sources": {}, "forgotten": []})
            dropped = start.sources.keys() - after.sources.keys()
            own["sources"] = {
                path: inode for path, inode in (own["sources"] | after.sources).items() if path not in dropped
            }
            own["forgotten"] = sorted(set(own["forgotten"]) - set(start.forgotten) | set(after.forgotten))
            for name in _SHARED_SETTINGS:
                if getattr(after, name) != getattr(start, name):
                    settings[CATALOG_KEYS[name]] = getattr(after, name)
            return json.dumps(settings)

        self._settings.edit(changed)


def versions_of(files: Mapping[str, StoredFile]) -> frozenset[str]:
    return frozenset(stored.version for stored in files.values())


def parse_classification(text: str) -> Classification:
    """The classification stored in a note, which may be empty."""
    return Classification.from_json(json.loads(text)) if text else Classification()
