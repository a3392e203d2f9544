"""Search an archive for every listed name."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from indexer.engines import Snapshot
from indexer.progress import Progress
from indexer.update.workers import cores, in_processes
from namenorm.archive.locations import engine_at
from namenorm.classes.decisions import Decisions
from namenorm.files.paths import Where
from namenorm.matching.finder import Finder
from namenorm.matching.languages import Multilingual
from namenorm.models.model import Model
from namenorm.results import Mention
from namenorm.rewriting.choosing import Hit

_NAMES_WORTH_PROCESSES = 200


class Searched(NamedTuple):
    hits: dict[str, list[Hit]]
    """By file. Exact matches are left out."""
    language: str


def search_all(
    names: Sequence[str],
    index: Path,
    decisions: Decisions,
    model: Model | Where,
    min_score: float,
    progress: Progress,
) -> Searched:
    search, hits = _Search(index, decisions, model, min_score), defaultdict(list)
    with closing(engine_at(index).snapshot()) as snapshot:
        names = names if snapshot.lexicon.words else []
        is_shared = len(names) >= _NAMES_WORTH_PROCESSES and cores() > 1 and not isinstance(model, Model)
        with closing(
            in_processes(search, names) if is_shared else (search.within(snapshot, name) for name in names)
        ) as results:
            for found in progress(results, "Searching", len(names)):
                for file, hit in found:
                    hits[file].append(hit)
        return Searched(hits, snapshot.language)


@dataclass(frozen=True)
class _Search:
    index: Path
    decisions: Decisions
    model: Model | Where
    min_score: float

    def __call__(self, name: str) -> list[tuple[str, Hit]]:
        return self.within(_workers_snapshot(self.index), name)

    def within(self, snapshot: Snapshot, name: str) -> list[tuple[str, Hit]]:
        finder = Finder(
            Multilingual.of(snapshot), self.decisions, self.model, classification=snapshot.classification
        )
        return hits_of(finder.mentions(name, self.min_score))


def hits_of(mentions: Iterable[Mention]) -> list[tuple[str, Hit]]:
    """Each with its file."""
    return [(one.file, Hit(one.query, one.offset, one.text, one.score)) for one in mentions if not one.exact]


@lru_cache(maxsize=1)
def _workers_snapshot(index: Path) -> Snapshot:
    """A worker opens the index once, for all its names."""
    return engine_at(index).snapshot()
