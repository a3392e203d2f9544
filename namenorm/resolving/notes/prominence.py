"""What the notes say of a name for one recording: how often, how and beside which words they write it."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from rapidfuzz.distance import Indel

from indexer.text.language import zipf
from namenorm.files.notes.recordings import Recording
from namenorm.forms.name_rules import name_rules
from namenorm.proposing.occurrences import Occurrence
from namenorm.resolving.notes.dossier import Sighting
from namenorm.resolving.notes.wording import TRAITS

_MOST_PLACES, _REACH = 40, 8
_COMMONEST_TELLING_ZIPF = 5.5
"""Commoner words stand near every name, so to share one says nothing."""
_SIDES = ("before", "after")
_IN_RUN = TRAITS.index("in_run")


class Prominence:
    """From the documents that hold for the recording, or from the others if none of those has the name."""

    def __init__(self, name: str, sightings: Sequence[Sighting], recording: Recording, language: str) -> None:
        self._words, self._language, self._all = name.split(), language, sightings
        self._own = [one for one in sightings if recording in one.recordings]
        self.sightings = self._own or sightings

    @cached_property
    def columns(self) -> dict[str, float]:
        traits = np.vstack([wording.traits[places] for wording, places, _ in self.sightings])
        best = max(self.sightings, key=lambda one: len(one.places) / len(one.wording.folded))
        size, given_names = len(best.wording.folded), name_rules().given_names
        before, after = self.partners
        return {
            "is_noted_here": bool(self._own),
            "reach": math.log(min((len(one.recordings) for one in self._own), default=1)),
            "noted_for": math.log1p(len(frozenset().union(*(one.recordings for one in self._all)))),
            "times_noted": math.log(len(traits)),
            "documents": math.log(len(self.sightings)),
            "density": math.log(len(best.places) / size),
            "document_words": math.log(size),
            "document_capitals": best.wording.capitals_share,
            "first_noted": math.log1p(min(one.places[0] for one in self.sightings)),
            "is_a_given_name": self._words[0] in given_names,
            "follows_a_given_name": not given_names.isdisjoint(before),
            "partners_before": math.log1p(len(before)),
            "partners_after": math.log1p(len(after)),
            "company": math.log1p(len(self._company)),
            **{f"noted_{trait}": share for trait, share in zip(TRAITS, traits.mean(axis=0), strict=True)},
        }

    def of_place(self, occurrence: Occurrence, context: Mapping[str, float]) -> dict[str, float]:
        """How far the words around a place are those around the name in the notes.

        A stranger is a name beside it that is not the noted one's, as John is in John Smith for Bryan Smyth.
        """
        (passage, first, last), (before, after) = occurrence, occurrence.neighbours
        words, company, (leading, following) = passage.folded, self._company, self._neighbours
        around = {*words[max(first - _REACH, 0) : first], *words[last + 1 : last + 1 + _REACH]}
        shared = [company[word] for word in around if word in company]
        total = leading.total() + 1
        partners = {
            side: _likest(word, own)
            for side, word, own in zip(_SIDES, (before, after), self.partners, strict=True)
        }
        return {
            "noted_before": leading[before] / total,
            "noted_after": following[after] / total,
            **{f"like_partner_{side}": likeness for side, likeness in partners.items()},
            **{
                f"stranger_{side}": max(context[f"capital_{side}"] - likeness, 0)
                for side, likeness in partners.items()
            },
            "shared_company": sum(shared),
            "best_shared_company": max(shared, default=0),
        }

    @cached_property
    def _neighbours(self) -> tuple[Counter[str], Counter[str]]:
        before, after = Counter[str](), Counter[str]()
        for wording, places, _ in self.sightings:
            for place in places:
                before.update(wording.folded[place - 1 : place])
                after.update(wording.folded[place + len(self._words) : place + len(self._words) + 1])
        return before, after

    @cached_property
    def partners(self) -> tuple[set[str], set[str]]:
        """The words before it and after it with which it makes a longer name."""
        before, after = set[str](), set[str]()
        for wording, places, _ in self.sightings:
            for place in places[:_MOST_PLACES]:
                line, stop = wording.line_around(place, len(self._words)), place + len(self._words)
                for side, beside in ((before, place - 1), (after, stop)):
                    if beside in line and wording.traits[beside, _IN_RUN]:
                        side.add(wording.folded[beside])
        return before, after

    @cached_property
    def _company(self) -> dict[str, float]:
        """The telling words of its lines, each by how rare it is."""
        words = {
            wording.folded[near]
            for wording, places, _ in self.sightings
            for place in places[:_MOST_PLACES]
            for near in wording.line_around(place, _REACH)
        }.difference(self._words)
        rarities = {word: _COMMONEST_TELLING_ZIPF - zipf(word, self._language) for word in words}
        return {word: rarity for word, rarity in rarities.items() if rarity > 0}


def _likest(word: str, others: set[str]) -> float:
    return max((Indel.normalized_similarity(word, other) for other in others), default=0.0)
