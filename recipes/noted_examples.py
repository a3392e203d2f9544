"""Search a training archive for its noted names, and note what the reference says of each place."""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats, Integers
from indexer.text.language import zipf
from namenorm.files.notes.matching import Matched
from namenorm.forms.inflection import are_kin, plurals_of
from namenorm.proposing.models import Models
from namenorm.proposing.occurrences import Occurrence
from namenorm.resolving.notes.agreement import Layout
from namenorm.resolving.notes.claims import Claimant, Claims
from namenorm.resolving.notes.dossier import Dossier
from namenorm.resolving.notes.evidence import Evidence
from namenorm.training.word_alignment import heard_for, resemblance
from recipes.archives import Archive
from recipes.parallel_speech import Utterance
from recipes.unlisted_archives import half_of

FOLDS = 3
_NEARLY_AS_LIKE, _RAGGED = 0.08, 0.4
"""A place that is shorter or longer than the name's own stretch mends it, but leaves or loses a scrap."""
_RARE_ZIPF = 3.0


class Claimed(NamedTuple):
    """The places that are claimed in one archive."""

    rows: Floats
    truth: Floats
    folds: Integers
    layout: Layout


def claimed_in(archive: Archive, matched: list[Matched], halves: Sequence[Models]) -> Claimed | None:
    """Each name is sought with the channels that have not seen its rarest word."""
    heard, passages = archive.heard, defaultdict(list)
    for passage in heard.passages:
        passages[passage.file, passage.recording].append(passage)
    dossier, rows, claims = Dossier(matched, heard.lexicon, heard.language), [], list[Claims]()
    names = dossier.names() if heard.lexicon.words else []
    half = {name: half_of(min(name.split(), key=lambda word: zipf(word, heard.language))) for name in names}
    for number, models in enumerate(halves):
        claimant = Claimant(dossier, heard, passages.__getitem__, models)
        if (own := [name for name in names if half[name] == number]) and (found := claimant.claims(own)):
            rows.append(Evidence(dossier, claimant, heard, models).rows(found))
            claims += found
    if not claims:
        return None
    places, mends = [(span.name, one) for span, _, own in claims for one in own], _Mends(archive)
    return Claimed(
        np.vstack(rows),
        np.array([mends.of(*place) for place in places]),
        np.array([zlib.crc32(one.passage.recording.partition("#")[0].encode()) % FOLDS for _, one in places]),
        Layout.of(claims),
    )


class _Mends:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._places = cache(self._mended)

    def of(self, name: str, occurrence: Occurrence) -> float:
        """How far it mends a mistake to write the name there."""
        if _is_a_right_form(name, occurrence, self._archive.heard.language):
            return 0.0
        return self._places(name).get((occurrence.passage.id, occurrence.first, occurrence.last), 0.0)

    def _mended(self, name: str) -> dict[tuple[str, int, int], float]:
        places: dict[tuple[str, int, int], float] = {}
        for utterance, voice, said in self._archive.spoken(name):
            text = utterance.said.text[slice(*Occurrence(utterance.said, said[0], said[-1]).characters)]
            if text.islower() and min(zipf(word, utterance.language) for word in name.split()) >= _RARE_ZIPF:
                continue
            heard = utterance.heard[voice].folded
            likeness = {
                (first, last): resemblance(name, " ".join(heard[first : last + 1]))
                for first, last in _stand_ins(utterance, voice, said)
            }
            best = max(likeness.values(), default=0)
            for (first, last), own in likeness.items():
                key = utterance.said.id, first, last
                places[key] = max(1.0 if own >= best - _NEARLY_AS_LIKE else _RAGGED, places.get(key, 0))
        return places


def _is_a_right_form(name: str, occurrence: Occurrence, language: str) -> bool:
    """Transcribers differ on U.S. and US, and on a word's ending. Neither way is a misspelling."""
    ours, theirs = name.split(), occurrence.phrase.split()
    if "".join(theirs) == name and max(map(len, theirs)) == 1:
        return len(theirs) == 2 or "." in occurrence.gap(1)
    if len(ours) != len(theirs) or ours[:-1] != theirs[:-1] or ours[-1][:2] != theirs[-1][:2]:
        return False
    return theirs[-1] in plurals_of(ours[-1], language) or (
        zipf(theirs[-1], language) >= _RARE_ZIPF and are_kin(theirs[-1], ours[-1], language)
    )


def _stand_ins(utterance: Utterance, voice: str, said: range) -> Iterator[tuple[int, int]]:
    """The stretches in the name's place that hold no other word which was rightly heard."""
    stretches, ours, theirs = (
        utterance.alignments[voice],
        utterance.said.folded,
        utterance.heard[voice].folded,
    )
    own = heard_for(said, stretches)
    if not own or theirs[own.start : own.stop] == ours[said.start : said.stop]:
        return
    right = {
        one.heard[0]
        for one in stretches
        if len(one.heard) == 1
        and one.said.start not in said
        and ours[one.said.start : one.said.stop] == [theirs[one.heard[0]]]
    }
    for first in range(max(own.start - 3, 0), own.stop):
        for last in range(max(first, own.start), min(first + 5, len(theirs))):
            if right.isdisjoint(range(first, last + 1)):
                yield first, last
