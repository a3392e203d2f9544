"""Find the mentions of the names that an archive's notes hold."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from indexer.engines import Snapshot
from indexer.progress import Progress, silently
from indexer.text.passages import Passage
from namenorm.files.notes.recordings import Recording
from namenorm.proposing.forms import Place
from namenorm.proposing.models import Models
from namenorm.proposing.occurrences import NEVER_CERTAIN, Occurrence, OverlapFilter
from namenorm.resolving.finder import Hit
from namenorm.resolving.findings import Source
from namenorm.resolving.notes.agreement import Layout
from namenorm.resolving.notes.claims import Claimant, likeliest_recordings
from namenorm.resolving.notes.dossier import Dossier
from namenorm.resolving.notes.evidence import Evidence
from namenorm.resolving.notes.weigher import Weigher

_NAMES_AT_ONCE = 1000
_FAINTEST = 0.02
"""Below every threshold at which a hit is shown, offered or given a share."""


class NotedHit(NamedTuple):
    hit: Hit
    source: Source


class NotedFinder:
    def __init__(self, dossier: Dossier, snapshot: Snapshot, models: Models) -> None:
        self.dossier, self._snapshot, self._models = dossier, snapshot, models
        # Nothing here refers back to its owner: a cycle would keep an old snapshot open in a cluster.
        passages_in = partial(_passages_in, lru_cache(1)(snapshot.passages_of))
        self._claimant = Claimant(dossier, snapshot, passages_in, models)

    def hits(self, phrases: Sequence[str], progress: Progress = silently) -> dict[str, list[NotedHit]]:
        """By folded name, best first. None overlaps another of its name."""
        noted = sorted(filter(self.dossier.sightings, set(phrases)), key=self._in_order_of_recordings)
        batches = [noted[start : start + _NAMES_AT_ONCE] for start in range(0, len(noted), _NAMES_AT_ONCE)]
        hits = defaultdict(list)
        for batch in progress(batches, "Searching for noted names", len(batches)) if batches[1:] else batches:
            overlaps = defaultdict[str, OverlapFilter](OverlapFilter)
            for score, name, found in sorted(self._scored(batch), key=lambda one: -one[0]):
                if overlaps[name].keep([found]):
                    hit = Hit(Place(found, found.characters), score, 1.0, None)
                    hits[name].append(NotedHit(hit, self.dossier.source(name, found.recording)))
        return dict(hits)

    def _scored(self, names: Sequence[str]) -> Iterator[tuple[float, str, Occurrence]]:
        if not (claims := self._claimant.claims(names)):
            return
        rows = Evidence(self.dossier, self._claimant, self._snapshot, self._models).rows(claims)
        chances = Weigher.shipped().probabilities(rows, Layout.of(claims)).round(4).tolist()
        places = ((span.name, one) for span, _, occurrences in claims for one in occurrences)
        for chance, place in zip(chances, places, strict=True):
            if chance >= _FAINTEST:
                yield min(chance, NEVER_CERTAIN), *place

    def _in_order_of_recordings(self, name: str) -> tuple[list[Recording], str]:
        """So that a batch of names needs few of them."""
        return likeliest_recordings(self.dossier.sightings(name))[:1], name


def _passages_in(passages_of: Callable[[str], list[Passage]], recording: Recording) -> list[Passage]:
    return [one for one in passages_of(recording[0]) if one.recording == recording[1]]
