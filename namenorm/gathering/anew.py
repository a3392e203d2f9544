"""Classes by other settings than the index's own. The index does not change."""

from dataclasses import replace

from indexer.engines import Snapshot
from indexer.engines.roots import Classification
from indexer.progress import Progress
from indexer.text.words import phrase_of
from namenorm.classes.clustering import Clusterer
from namenorm.defaults import MIN_SCORE
from namenorm.gathering.grouping import by_linkage
from namenorm.gathering.index_classes import gather, spelled
from namenorm.resolving.name_words import likely_names


def clustered(snapshot: Snapshot, clusterer: Clusterer) -> Classification:
    """Search's score links them, unless the method has no score or the model has its own."""
    start, lexicon, language = (
        Classification(listed=snapshot.classification.listed),
        snapshot.lexicon,
        snapshot.language,
    )
    if not clusterer.method.scored or (clusterer.model and "link" in clusterer.model.parts):
        classes = replace(clusterer, language=language).classes(likely_names(lexicon, language))
        return replace(start, found=spelled(classes, lexicon))
    threshold = MIN_SCORE if clusterer.threshold is None else clusterer.threshold
    gathered = gather(
        snapshot, start, least=0 if clusterer.linkage else threshold, model=clusterer.model or "speech"
    )
    if gathered and clusterer.linkage:
        return replace(start, found=by_linkage(gathered.links, clusterer.linkage, threshold))
    return gathered.added_to(start) if gathered else start


def with_right_spellings(snapshot: Snapshot, spellings: list[str], progress: Progress) -> Classification:
    """The index's classes, as these right spellings would amend them."""
    own = snapshot.classification
    listed = list({phrase_of(spelling): spelling for spelling in [*own.listed, *spellings]}.values())
    start = replace(own, listed=listed, files="")
    gathered = gather(snapshot, start, only_listed=True, progress=progress)
    return gathered.added_to(start) if gathered else start
