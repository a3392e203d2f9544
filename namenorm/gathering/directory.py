"""The directory of an archive: who and what is in it, how often, and under which spellings."""

from collections.abc import Collection
from functools import cache
from itertools import chain

from indexer.engines import Snapshot
from indexer.engines.roots import Classes, Classification, Member
from indexer.text.language import zipf
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions
from namenorm.forms.name_rules import name_rules
from namenorm.forms.parts import parse_name
from namenorm.gathering.census import Census
from namenorm.gathering.index_classes import in_force
from namenorm.gathering.likelihood import Likelihoods
from namenorm.results import Name, Spelling

_KNOWN_ZIPF = 1.0
_DOUBT_OF_AN_UNKNOWN_ROOT = 0.5


class Directory:
    """It remembers its entries, so after a decision only those that have changed are made again."""

    def __init__(self, snapshot: Snapshot, census: Census, classification: Classification) -> None:
        self._census, self._classification, self._language = census, classification, snapshot.language
        self._likelihoods = Likelihoods(snapshot.lexicon, snapshot.language, classification.listed)
        self._listed = {phrase_of(spelling): spelling for spelling in classification.listed}
        self._entry = cache(self._name)

    def names(self, decisions: Decisions, *, only_classes: bool = False) -> list[Name]:
        """A name's mentions include those inside a longer name, as a search for it would.

        With `only_classes`, the many that have one spelling are left out.
        """
        settled, census = {*self._listed, *decisions.spelling_of}, self._census
        classes = in_force(self._classification, self._likelihoods, decisions)
        census.include({*self._listed, *(member.phrase for member in chain(*classes))})
        entries = _entries(census.names | self._listed, classes, settled)
        entries = [own for own in entries if len(own) > 1] if only_classes else entries
        entries = [
            own
            for own in entries
            if own[0].phrase in settled or not census.recogniser.is_no_name(own[0].phrase)
        ]
        roots = {own[0].phrase for own in entries}
        names = (
            self._entry(_as_decided(own, settled, decisions), own[0].phrase in settled)
            for own in entries
            if own[0].phrase in settled or not _adds_only_a_legal_form(own, roots)
        )
        return sorted(
            (name for name in names if name.mentions),
            key=lambda name: (-name.mentions, -name.recordings, name.name),
        )

    def _name(self, members: tuple[Member, ...], is_settled: bool) -> Name:
        root = members[0]
        heard = [self._census.heard(member.phrase, is_root=member is root) for member in members]
        spellings = [
            Spelling(member.spelling, count, None if member is root else member.score)
            for member, (count, _) in zip(members, heard, strict=True)
            if count
        ]
        doubt = sum(map(at_stake, spellings))
        if doubt and not is_settled and self._is_unknown(root.phrase):
            doubt += _DOUBT_OF_AN_UNKNOWN_ROOT * heard[0].mentions
        return Name(
            root.spelling,
            sum(one.mentions for one in heard),
            len(set().union(*(one.recordings for one in heard))),
            tuple(sorted(spellings, key=lambda spelling: -spelling.count)),
            round(doubt, 2),
        )

    def _is_unknown(self, phrase: str) -> bool:
        return min(zipf(word, self._language) for word in phrase.split()) < _KNOWN_ZIPF


def at_stake(spelling: Spelling) -> float:
    """About how many of its mentions are of some other name."""
    return spelling.count * (1 - spelling.score) if spelling.score else 0


def _as_decided(members: list[Member], settled: Collection[str], decisions: Decisions) -> tuple[Member, ...]:
    """A spelling has no score once the user has decided on it, or on the part of it that differs."""
    if len(members) == 1:
        return tuple(members)
    joined, _ = decisions.on_name(members[0].phrase.split()) if " " in members[0].phrase else ([], [])
    return tuple(
        one._replace(score=None) if one.phrase in settled or one.phrase.split() in joined else one
        for one in members
    )


def _entries(names: dict[str, str], classes: Classes, settled: Collection[str]) -> Classes:
    """The classes that hold a name, and the names that have none. A full name follows its words' classes."""
    entries = {}
    for root, *others in classes:
        if any(member.phrase in names or member.score is None for member in (root, *others)):
            written = (
                root.spelling
                if root.phrase in settled
                else names.get(root.phrase, _capitalised(root.spelling))
            )
            entries[root.phrase] = [root._replace(spelling=written), *others]
    classed = {member.phrase: (own[0], member.score) for own in classes for member in own}
    for phrase, written in names.items():
        if phrase in classed:
            continue
        if classed.keys().isdisjoint(phrase.split()):
            entries.setdefault(phrase, [Member(phrase, written, None)])
            continue
        parts = [classed.get(word) or (None, None) for word in phrase.split()]
        rooted = " ".join(
            root.phrase if root else word for word, (root, _) in zip(phrase.split(), parts, strict=True)
        )
        rooted = classed[rooted][0].phrase if rooted in classed else rooted
        if rooted != phrase and phrase not in settled and (rooted in entries or rooted in names):
            score = min((score for _, score in parts if score), default=None)
            head = Member(rooted, names.get(rooted, rooted), None)
            entries.setdefault(rooted, [head]).append(Member(phrase, written, score))
        else:
            entries.setdefault(phrase, [Member(phrase, written, None)])
    return list(entries.values())


def _adds_only_a_legal_form(members: list[Member], roots: Collection[str]) -> bool:
    """The mentions of Acme Inc are among those of Acme already."""
    if len(members) > 1 or members[0].phrase.rpartition(" ")[2] not in name_rules().legal_forms:
        return False
    name = parse_name(members[0].spelling)
    return bool(name.texts("legal form")) and phrase_of(name.said("legal form")) in roots


def _capitalised(spelling: str) -> str:
    return spelling.title() if spelling.islower() else spelling
