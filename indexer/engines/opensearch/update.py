"""Changes to the cluster's index. Each file takes effect whole, and no lock is held."""

import json
from contextlib import closing
from dataclasses import replace

from indexer.engines import Classify, Pending
from indexer.engines.catalog import Catalog, file_key
from indexer.engines.opensearch import documents
from indexer.engines.opensearch.cluster import Action, Json, scan
from indexer.engines.opensearch.documents import StoredFile, in_parts, of_kind, versions_of
from indexer.engines.opensearch.snapshot import ClusterSnapshot
from indexer.engines.opensearch.state import State, parse_classification
from indexer.engines.roots import Classification
from indexer.lexicon.tally import Counts
from indexer.text.tokens import Tokens

_WORDS_BETWEEN_CHECKPOINTS = 250_000


class ClusterUpdate:
    """The `Update` for an index in a cluster."""

    def __init__(self, state: State, *, afresh: bool) -> None:
        self._state, self._cluster, self._afresh = state, state.cluster, afresh
        self._stored = state.files()
        self.catalog = Catalog() if afresh else state.catalog(self._stored)
        self._changes: dict[str, str | None] = {}
        """Each file's new version, if it has one."""
        self._contents: list[Action] = []
        self._touched: set[str] = set()
        self._words = 0

    def remove(self, file: str) -> None:
        self._changes[file] = None

    def add(self, file: str, tokens: Tokens, packed: list[bytes]) -> None:
        self._changes[file] = version = documents.version_of(file, packed)
        self._contents += documents.content_of(file, version, packed, Counts.of(tokens))
        self._words += tokens.words

    def checkpoint(self, catalog: Catalog, classify: Classify) -> None:
        if self._words >= _WORDS_BETWEEN_CHECKPOINTS:
            self._publish(catalog)

    def commit(self, catalog: Catalog, classify: Classify) -> None:
        def classified(text: str) -> str:
            """The files are listed after the classes are read, so the last writer takes in everyone's."""
            before = Classification() if self._afresh else parse_classification(text)
            with closing(ClusterSnapshot(self._state)) as now:
                pending = Pending(replace(now.catalog, finished=True), now.lexicon, before.language)
                return json.dumps(classify(pending, before).to_json())

        if self._afresh:
            self._changes |= dict.fromkeys(self._stored.keys() - catalog.files.keys())
        self._publish(catalog)
        self._state.classes.edit(classified)
        self._state.change_settings(None if self._afresh else self.catalog, catalog)
        self._state.summarise()
        self._sweep()

    def _publish(self, catalog: Catalog) -> None:
        changes = {
            file: StoredFile(catalog.files[file], version) if version else None
            for file, version in self._changes.items()
        }
        replaced = versions_of({file: self._stored[file] for file in changes if file in self._stored})
        self._cluster.write(
            [*self._contents, *map(documents.tombstone, replaced - set(self._changes.values()))]
        )
        self._cluster.write(documents.file_entry(file, stored) for file, stored in changes.items())
        self._touched.update(changes)
        self._changes, self._contents, self._words = {}, [], 0

    def _sweep(self) -> None:
        """Clear away replaced versions, and whatever a killed run left of the files that this one wrote."""
        litter = {document["version"] for document in scan(self._cluster, of_kind("litter"), ["version"])}
        if not (litter or self._touched):
            return
        files = self._state.files()
        litter -= versions_of(files)
        queries: list[Json] = [{"filter": {"terms": {"version": part}}} for part in in_parts(litter)]
        for part in in_parts(self._touched):
            kept = [files[file].version for file in part if file in files]
            queries.append(
                {
                    "filter": {"terms": {"file_key": list(map(file_key, part))}},
                    "must_not": {"terms": {"version": kept}},
                }
            )
        for query in queries:
            keys = (document["key"] for document in scan(self._cluster, {"bool": query}, []))
            self._cluster.write((key, None) for key in keys if not key.startswith("litter-"))
        self._cluster.write((f"litter-{version}", None) for version in litter)
