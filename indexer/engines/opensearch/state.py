"""An index's metadata in the cluster: its files, the settings of each machine, and the classes."""

import json
import weakref
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from indexer.engines.catalog import CATALOG_KEYS, Catalog
from indexer.engines.opensearch.cluster import Cluster, Searcher
from indexer.engines.opensearch.documents import StoredFile, of_kind
from indexer.engines.opensearch.files import Files
from indexer.engines.opensearch.lexicons import Lexicons
from indexer.engines.opensearch.notes import ClusterNote
from indexer.engines.opensearch.point_in_time import PointInTime
from indexer.engines.opensearch.summary import Summary
from indexer.engines.roots import Classification
from indexer.errors import DamagedIndexError, InputError
from indexer.lexicon import Lexicon

_SHARED_SETTINGS = ("language", "keep_duplicates", "finished")
_MOST_BEYOND_THE_BASE = 40


class Fixed(NamedTuple):
    view: PointInTime
    files: Files
    summary: Summary
    lexicon: Lexicon


@dataclass(frozen=True)
class State:
    """Reads and writes an index's metadata, on behalf of one machine."""

    cluster: Cluster
    host: str
    lexicons: Lexicons

    @property
    def classes(self) -> ClusterNote:
        return ClusterNote(self.cluster, "state", "classes")

    @property
    def _settings(self) -> ClusterNote:
        return ClusterNote(self.cluster, "state", "settings")

    @property
    def _summary(self) -> ClusterNote:
        return ClusterNote(self.cluster, "summary", "latest")

    def digest(self, searcher: Searcher | None = None) -> float:
        """A checksum that changes when any file, setting or class does."""
        reply = (searcher or self.cluster).search(
            of_kind("file", "state"), size=0, aggs={"all": {"sum": {"field": "digest"}}}
        )
        return float(reply["aggregations"]["all"]["value"])

    def files(self) -> dict[str, StoredFile]:
        return Files(self.cluster).all()

    def fixed(self) -> Fixed:
        """The index as it is now. Unless a run is under way or was cut short, the summary tells enough."""
        earlier = None
        while True:
            files = Files(view := PointInTime(self.cluster, self.digest))
            view.digest, last = self.digest(view), Summary.from_text(self._summary.read())
            if found := self._summarised(view.digest, files, last):
                view.check = partial(self._check_still_holds, view.digest, weakref.ref(files))
                return Fixed(view, files, *found)
            if files.all() == earlier:  # or else a writer has replaced some meanwhile
                raise DamagedIndexError(self.cluster.url)
            earlier = files.all()

    def summarise(self) -> None:
        """Leave a summary of everyone's files, and a new base if the last is far behind."""

        def summarised(text: str) -> str:
            view, files, summary, lexicon = self.fixed()
            with closing(view):
                made_of = self.lexicons.sum_for(files.versions(), summary.lexicon.base)
                if made_of.removed or len(made_of.added) > _MOST_BEYOND_THE_BASE:
                    made_of = self.lexicons.store(files.versions(), lexicon)
            return replace(summary, lexicon=made_of).to_text()

        self._summary.edit(summarised)
        if latest := Summary.from_text(self._summary.read()):
            self.lexicons.keep_only(latest.lexicon.base)

    def _summarised(
        self, digest: float, files: Files, last: Summary | None
    ) -> tuple[Summary, Lexicon] | None:
        if last and last.digest == digest and (lexicon := self.lexicons.of(last.lexicon)):
            return last, lexicon
        for base in dict.fromkeys([last.lexicon.base if last else "", ""]):
            if lexicon := self.lexicons.of(made_of := self.lexicons.sum_for(files.versions(), base)):
                return Summary(
                    digest, made_of, self.catalog({}), parse_classification(self.classes.read())
                ), lexicon
        return None

    def _check_still_holds(self, digest: float, ours: Callable[[], Files | None], view: PointInTime) -> None:
        """Files may have been added, if it can be shown that nothing else has happened."""
        files = ours()
        if self.digest(view) != digest and not (
            files and files.are_listed and files.versions() <= Files(view).versions()
        ):
            raise InputError(
                f"{self.cluster.url}: files were replaced or added during a long pause; run again"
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


def parse_classification(text: str) -> Classification:
    """The classification stored in a note, which may be empty."""
    return Classification.from_json(json.loads(text)) if text else Classification()
