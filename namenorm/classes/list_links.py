"""All the links of a list: between single words by the clusterer, and between full names part by part."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from itertools import filterfalse

import numpy as np
import regex

from namenorm.classes.clustering import Clusterer, classes_of
from namenorm.classes.decisions import Decisions
from namenorm.classes.full_names.alignment import LONGEST_ACRONYM
from namenorm.classes.full_names.entries import Entry, entries_of
from namenorm.classes.full_names.grouping import merge_names
from namenorm.classes.full_names.linking import link_entries
from namenorm.classes.full_names.readings import short_legal_forms
from namenorm.classes.groups import Groups, Links
from namenorm.classes.name_list import NameList
from namenorm.classes.proposals import as_pairs
from namenorm.forms.kinship import fuller_words
from namenorm.forms.name_rules import name_rules
from namenorm.forms.parts import FullName, parse_name
from namenorm.models.model import load_model
from namenorm.results import NameClass

_WHOLE_NAME_IN_ONE_WORD = regex.compile(r"[\p{Han}\p{Hangul}]")
"""In these scripts a full name has no space, and one other character makes it another's."""


class ListLinks:
    """They are scored once, and may then be merged at any threshold. Phrases are numbered in their order."""

    def __init__(self, names: NameList, clusterer: Clusterer) -> None:
        self.names, self.clusterer, self.phrases = names, clusterer, list(names.counts)
        self._parsed = {
            phrase: _parsed(spellings)
            for phrase, spellings in names.spellings.items()
            if clusterer.compares_parts
        }
        self.entries = entries_of(list(self._parsed.values()))
        self.name_links = link_entries(self.entries, load_model("full-names"))
        self.word_counts, self._holders = self._single_words()
        self.words = sorted(self.word_counts)
        self.word_links = clusterer.links(self.words)

    def classes(self, decisions: Decisions, threshold: float | None) -> list[NameClass]:
        groups, ambiguous = self._merged(threshold)
        found = classes_of(groups, self._all_links, self.phrases)
        classes = self.names.spelled_out(found, decisions, self._plainness)
        return self._flagged(classes, ambiguous) if ambiguous else classes

    def name_threshold(self, threshold: float | None) -> float:
        fitted: float = load_model("full-names").settings["threshold"]
        return fitted if threshold is None else threshold

    def word_of(self, entry: Entry) -> str | None:
        """The one word that an entry comes down to, if it may have other spellings: Acme, for Acme Inc."""
        words = [reading.words[0] for reading in entry.plain if reading.is_one_word]
        return max(
            filterfalse(self._must_be_exact, words),
            key=lambda word: self.names.counts.get(word, 0),
            default=None,
        )

    def _must_be_exact(self, word: str) -> bool:
        """UBS is not UPS."""
        spellings = self.names.spellings.get(word, [""])
        is_an_acronym = (
            len(word) <= LONGEST_ACRONYM and self.names.is_cased and all(map(str.isupper, spellings))
        )
        return is_an_acronym or bool(_WHOLE_NAME_IN_ONE_WORD.search(word))

    def _single_words(self) -> tuple[Counter[str], dict[str, int]]:
        """Their counts, and the number of a phrase that has each. Without parts, every phrase is a word."""
        if not self.clusterer.compares_parts:
            return Counter(self.names.counts), {phrase: number for number, phrase in enumerate(self.phrases)}
        counts, holders = Counter[str](), {}
        for entry in self.entries:
            if word := self.word_of(entry):
                counts[word] = sum(self.names.counts[self.phrases[number]] for number in entry.phrases)
                holders[word] = entry.phrases[0]
        return counts, holders

    def _merged(self, threshold: float | None) -> tuple[Groups, dict[int, list[int]]]:
        clusterer, groups = replace(self.clusterer, threshold=threshold), Groups(len(self.phrases))
        for first, *others in clusterer.merged(self.words, self.word_links, self.word_counts).members():
            for other in others:
                groups.join(self._holders[self.words[first]], self._holders[self.words[other]])
        ambiguous = merge_names(
            groups, self.name_links, clusterer.chosen_linkage, self.name_threshold(threshold)
        )
        for first, other in self._within_entries:
            groups.join(first, other)
        return groups, ambiguous

    @cached_property
    def _within_entries(self) -> list[tuple[int, int]]:
        return [(entry.phrases[0], other) for entry in self.entries for other in entry.phrases[1:]]

    @cached_property
    def _all_links(self) -> Links:
        holders = np.array([self._holders[word] for word in self.words], np.int64)
        return Links(
            np.concatenate(
                [holders[self.word_links.pairs], self.name_links.pairs, as_pairs(self._within_entries)]
            ),
            np.concatenate(
                [self.word_links.scores, self.name_links.scores, np.ones(len(self._within_entries))]
            ),
        )

    def _plainness(self, phrase: str) -> float:
        return max(map(_plainness, self._parsed.get(phrase, ())), default=0.0)

    def _flagged(self, classes: list[NameClass], ambiguous: dict[int, list[int]]) -> list[NameClass]:
        """A short form is ambiguous no longer once the user has joined it with one of its names."""
        place_of = {text: place for place, found in enumerate(classes) for text in found}

        def place(number: int) -> int:
            return place_of[next(iter(self.names.spellings[self.phrases[number]]))]

        for short, fuller in ambiguous.items():
            if (own := place(short)) not in (others := set(map(place, fuller))):
                classes[own] = replace(classes[own], could_be=tuple(classes[n].root for n in sorted(others)))
        return classes


def _parsed(spellings: Collection[str]) -> list[FullName]:
    """Müller is also Mueller, and Fauci AS may be a person."""
    written_out = (text.translate(name_rules().written_out) for text in filterfalse(str.isascii, spellings))
    names = list(map(parse_name, sorted({*spellings, *written_out})))
    return names + [
        parse_name(name.written, has_legal_forms=False) for name in names if short_legal_forms(name)
    ]


def _plainness(name: FullName) -> float:
    """The best root is written out, given name first, with no trimmings or shouting, in Latin letters."""
    words = [part for part in name.parts if part.role == "word"]
    merits = (
        name.parts[0].role != "initial",
        not name.is_inverted,
        not name.texts("title", "honour", "note"),
        len(words) < 2 or not any(fuller_words(part.text) for part in words),
        not any(name.spelling(part).isupper() for part in words),
        all(part.text.isascii() for part in name.parts),
    )
    return sum(0.5**rank for rank, is_met in enumerate(merits, 1) if is_met)
