"""Search an archive for every listed name."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from indexer.progress import Progress, silently
from namenorm.archive.live import Archive
from namenorm.archive.many import Find, for_each_name
from namenorm.rewriting.choosing import Hit

if TYPE_CHECKING:
    from namenorm.opinion.second_opinion import SecondOpinion


def search_all(
    names: Sequence[str],
    archive: Archive,
    min_score: float,
    progress: Progress,
    second_opinion: "SecondOpinion | None" = None,
) -> dict[str, list[Hit]]:
    """The hits by file. Exact matches are left out."""
    if second_opinion:  # one bar at a time: that of the names, if there are several
        second_opinion = replace(second_opinion, reads_all=True, progress=silently if names[1:] else progress)
    hits, names = defaultdict(list), names if archive.snapshot().lexicon.words else []
    with closing(for_each_name(archive, names, partial(_hits, min_score, second_opinion))) as results:
        for found in progress(results, "Searching", len(names)):
            for file, hit in found:
                hits[file].append(hit)
    return hits


def _hits(min_score: float, second_opinion: "SecondOpinion | None", find: Find) -> list[tuple[str, Hit]]:
    inexact = (one for one in find(min_score=min_score, second_opinion=second_opinion) if not one.exact)
    return [(one.file, Hit(one.query, one.offset, one.text, one.score)) for one in inexact]
