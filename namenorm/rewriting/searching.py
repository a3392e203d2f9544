"""Search an archive for every listed name."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from indexer.progress import Progress
from namenorm.archive.locations import engine_at
from namenorm.classes.decisions import Decisions
from namenorm.files.paths import Where
from namenorm.matching.finder import Finder
from namenorm.matching.languages import Multilingual
from namenorm.rewriting.choosing import Hit

if TYPE_CHECKING:
    from namenorm.models.model import Model


class Searched(NamedTuple):
    hits: dict[str, list[Hit]]
    """By file. Exact matches are left out."""
    language: str


def search_all(
    names: Sequence[str],
    index: Path,
    decisions: Decisions,
    model: "Model | Where",
    min_score: float,
    progress: Progress,
) -> Searched:
    snapshot, hits = engine_at(index).snapshot(), defaultdict(list)
    try:
        finder = Finder(Multilingual.of(snapshot), decisions, model)
        for name in progress(names, "Searching", len(names)) if snapshot.lexicon.words else ():
            for mention in finder.mentions(name, min_score):
                if not mention.exact:
                    hits[mention.file].append(Hit(name, mention.offset, mention.text, mention.score))
        return Searched(hits, snapshot.language)
    finally:
        snapshot.close()
