"""A row of evidence on each place that is claimed for a noted name. Counts are logarithms."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial

import numpy as np

from indexer.arrays import Floats
from indexer.text.language import EVERYDAY_ZIPF, zipf
from namenorm.files.notes.recordings import Recording
from namenorm.models.scoring import log_odds_of
from namenorm.proposing.context import context_of
from namenorm.proposing.models import Models
from namenorm.proposing.occurrences import Occurrence, Searchable
from namenorm.proposing.scanning import Keys
from namenorm.resolving.evidence import relation
from namenorm.resolving.inventory import agree
from namenorm.resolving.notes.claims import Claimant, Claims
from namenorm.resolving.notes.dossier import Dossier
from namenorm.resolving.notes.prominence import Prominence
from namenorm.resolving.notes.wording import TRAITS, Wording
from namenorm.resolving.usage import name_bonds

_UNSEEN = 0.5
"""Added to both counts, so that a document with no rare name has an even share."""
_COMMONEST_LANDMARK_ZIPF = 5.0
"""A commoner part of a name, such as Bank, is spoken everywhere and marks no place."""
_FAR = 50_000
"""In characters: an hour of speech."""
_RIVALS = 4
"""The nearest may be the name itself, and the longer names that hold it."""
_LOWER = TRAITS.index("lower")


class Evidence:
    def __init__(self, dossier: Dossier, claimant: Claimant, collection: Searchable, models: Models) -> None:
        self._dossier, self._claimant, self._collection, self._models = dossier, claimant, collection, models
        self._count = cache(lambda *words: collection.lexicon.count(words))
        self._presence = cache(partial(_share_that_occurs, collection))

    def rows(self, claims: Sequence[Claims]) -> Floats:
        """In the order of the claims and their occurrences. The first column is the span score's log-odds."""
        numbers = defaultdict(list)
        for number, one in enumerate(claims):
            numbers[one.recording].append(number)
        blocks: dict[int, Floats] = {}
        for recording, own in numbers.items():
            blocks.update(zip(own, self._blocks(recording, [claims[number] for number in own]), strict=True))
        return np.vstack([blocks[number] for number in range(len(claims))])

    def _blocks(self, recording: Recording, claims: list[Claims]) -> Iterator[Floats]:
        wordings, language = self._dossier.wordings_for(recording), self._collection.language
        prominence = cache(lambda name: Prominence(name, self._dossier.sightings(name), recording, language))
        of_name = cache(
            lambda name: prominence(name).columns | self._of_name(name, prominence(name), recording)
        )
        landmarks = cache(lambda name: self._landmarks(name, prominence(name), recording))
        of_spelling = cache(lambda spelling: _of_spelling(spelling, wordings))
        contexts: dict[tuple[int, int, int], dict[str, float]] = {}
        for own, rivalry in zip(claims, self._rivalries(claims, wordings), strict=True):
            name, spelling, chance, features, is_spelt_out = own.span
            shared = {
                "span_log_odds": log_odds_of(chance),
                "is_spelt_out": is_spelt_out,
                "is_respaced": name.replace(" ", "") == spelling.replace(" ", ""),
                "places": math.log(len(own.occurrences)),
                "share_of_places": len(own.occurrences) / max(self._count(*spelling.split()), 1),
                **of_name(name),
                **of_spelling(spelling),
                **relation(name.split(), spelling.split(), language),
                **rivalry,
            }
            places = []
            for one in own.occurrences:
                if (key := (one.passage.offset, one.first, one.last)) not in contexts:
                    contexts[key] = self._of_place(one, wordings)
                place = (
                    contexts[key]
                    | prominence(name).of_place(one, contexts[key])
                    | name_bonds(name.split(), one, self._count)
                )
                places.append([*place.values(), *(_distance(one, some) for some in landmarks(name))])
            rows = np.array(places, np.float32)
            alike = np.concatenate([list(shared.values()), features, rows.mean(axis=0)], dtype=np.float32)
            yield np.hstack([np.broadcast_to(alike, (len(rows), len(alike))), rows])

    def _of_name(self, name: str, prominence: Prominence, recording: Recording) -> dict[str, float]:
        exact = self._claimant.occurrences(name)
        return {
            "written_here": math.log1p(len(exact.get(recording, ()))),
            "recordings_written_in": math.log1p(len(exact)),
            "presence": max(self._presence(one.wording) for one in prominence.sightings),
        }

    def _landmarks(self, name: str, prominence: Prominence, recording: Recording) -> list[list[int]]:
        """Where the name is written in the recording, and where the rest of it is, such as a surname."""
        parts = {*prominence.partners[0], *prominence.partners[1], *name.split()} - {name}
        telling = [word for word in parts if zipf(word, self._collection.language) < _COMMONEST_LANDMARK_ZIPF]
        return [
            sorted(
                _offset(one)
                for phrase in phrases
                for one in self._claimant.occurrences(phrase).get(recording, ())
            )
            for phrases in ([name], telling)
        ]

    def _of_place(self, occurrence: Occurrence, wordings: Sequence[Wording]) -> dict[str, float]:
        """With how usual the text is as it stands, in the notes and in the archive."""
        (passage, first, last), (before, after) = occurrence, occurrence.neighbours
        words, written = passage.folded, passage.running_text[slice(*occurrence.characters)]
        opening, closing = (before, words[first]), (words[last], after)
        bond_before, bond_after = name_bonds(words[first : last + 1], occurrence, self._count).values()
        return context_of(occurrence, self._collection, self._models.triggers) | {
            "is_cased": passage.is_cased,
            "is_in_capitals": passage.is_cased and written.isupper(),
            "as_noted_before": any(opening in one.pairs for one in wordings),
            "as_noted_after": any(closing in one.pairs for one in wordings),
            "has_a_dot": "." in written,
            "position": math.log1p(_offset(occurrence)),
            "bond_before": bond_before,
            "bond_after": bond_after,
        }

    def _rivalries(self, claims: list[Claims], wordings: Sequence[Wording]) -> Iterator[dict[str, float]]:
        """How much more a spelling is like another of the recording's noted names."""
        names = sorted({one.span.name for one in claims}.union(*(one.names for one in wordings)))
        noted = {name for one in wordings for name in one.names}
        spellings = sorted({one.span.spelling for one in claims})
        table = Keys(spellings, self._models.pronouncer).similarities(Keys(names, self._models.pronouncer))
        row_of, column_of = ({text: n for n, text in enumerate(texts)} for texts in (spellings, names))
        of_noted = table * np.array([name in noted for name in names])
        nearest = np.argsort(-of_noted, axis=1, kind="stable")[:, :_RIVALS].tolist()
        for name, spelling, *_ in (one.span for one in claims):
            row, words = row_of[spelling], name.split()
            rivals = (of_noted[row, n] for n in nearest[row] if not agree(names[n].split(), words))
            own, rival = table[row, column_of[name]], next(rivals, 0.0)
            yield {
                "similarity": own,
                "rival_lead": rival - own,
                "rival_noted_here": rival * (name not in noted),
            }


def _share_that_occurs(collection: Searchable, wording: Wording) -> float:
    """Of a document's rare names. It shows how much of the document was spoken, and rightly heard."""
    words = (name for name in wording.names if " " not in name)
    rare = [word for word in words if zipf(word, collection.language) < EVERYDAY_ZIPF]
    return (sum(collection.lexicon.count([word]) > 0 for word in rare) + _UNSEEN) / (len(rare) + 2 * _UNSEEN)


def _offset(occurrence: Occurrence) -> int:
    return occurrence.passage.offset + occurrence.characters[0]


def _distance(occurrence: Occurrence, offsets: list[int]) -> float:
    """A speaker is thanked by name soon after being introduced."""
    after = bisect_left(offsets, here := _offset(occurrence))
    return math.log1p(min([_FAR, *(abs(one - here) for one in offsets[max(after - 1, 0) : after + 1])]))


def _of_spelling(spelling: str, wordings: Sequence[Wording]) -> dict[str, float]:
    """What the notes write is right as it stands, as a rule."""
    words = spelling.split()
    traits = [one.traits[one.places_of(words), _LOWER] for one in wordings]
    lower, count = sum(own.sum() for own in traits), sum(map(len, traits))
    return {
        "spelling_noted": math.log1p(count),
        "spelling_noted_as_a_name": math.log1p(count - lower),
        "words_noted": sum(any(one.places_of([word]) for one in wordings) for word in words) / len(words),
        "words_of_notes": math.log1p(sum(len(one.folded) for one in wordings)),
    }
