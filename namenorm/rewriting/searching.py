"""Search an archive for every listed name."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from indexer.progress import Progress, silently
from namenorm.archive.live import Archive
from namenorm.archive.many import find_all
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
    for own in find_all(archive, names, min_score, progress, second_opinion=second_opinion):
        for one, wrong, _ in own:
            if not one.exact:
                hits[one.file].append(Hit(one.query, one.offset, one.text, wrong))
    return hits
