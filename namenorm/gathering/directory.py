"""The directory of an archive: who and what is in it, how often, and under which spellings."""

from collections import Counter
from collections.abc import Collection
from itertools import chain

from indexer.engines import Snapshot
from indexer.engines.roots import Classes, Classification, Member
from indexer.progress import log
from indexer.text.language import zipf
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions
from namenorm.forms.name_rules import name_rules
from namenorm.forms.parts import parse_name
from namenorm.gathering.batch import WORDS_IN_A_BATCH, Batch, in_parts
from namenorm.gathering.index_classes import file_keys, in_force
from namenorm.gathering.recognising import Recogniser
from namenorm.gathering.sightings import Sightings
from namenorm.results import Name, Spelling

_KNOWN_ZIPF = 1.0
_DOUBT_OF_AN_UNKNOWN_ROOT = 0.5


def directory(snapshot: Snapshot, classification: Classification, decisions: Decisions) -> list[Name]:
    """A name's mentions include those inside a longer name, as a search for it would."""
    lexicon, language, files = snapshot.lexicon, snapshot.language, list(file_keys(snapshot).values())
    held = list(in_parts(snapshot, files)) if lexicon.size <= WORDS_IN_A_BATCH else None
    recogniser = Recogniser(
        lexicon,
        language,
        Sightings(chain.from_iterable(held or in_parts(snapshot, files)), lexicon, language),
    )
    if recogniser.lacks_capitals:
        log.warning("most of the text has no capitals, so its names are told less well from other words")
    listed = {phrase_of(spelling): spelling for spelling in classification.listed}
    settled = {*listed, *decisions.spelling_of}
    entries = _entries(
        recogniser.names() | listed, in_force(classification, lexicon, language, decisions), settled
    )
    entries = [own for own in entries if own[0].phrase in settled or not recogniser.is_no_name(own[0].phrase)]
    roots = {own[0].phrase for own in entries}
    entries = [own for own in entries if own[0].phrase in settled or not _adds_only_a_legal_form(own, roots)]
    counts, recordings = Counter[str](), Counter[str]()
    for passages in held or in_parts(snapshot, files):
        batch = Batch(passages, lexicon, language)
        for root, *others in entries:
            heard = {member.phrase: batch.heard_in(member.phrase, needs_capital=False) for member in others}
            heard[root.phrase] = batch.heard_in(
                root.phrase, needs_capital=recogniser.is_ordinary(root.phrase)
            )
            counts.update({phrase: len(own) for phrase, own in heard.items()})
            recordings[root.phrase] += len(set(chain.from_iterable(heard.values())))
    names = (_name(members, counts, recordings[members[0].phrase], settled, language) for members in entries)
    return sorted(
        (name for name in names if name.mentions),
        key=lambda name: (-name.mentions, -name.recordings, name.name),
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
    for phrase, written in sorted(names.items()):
        if phrase in classed:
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


def _name(
    members: list[Member], counts: Counter[str], recordings: int, settled: Collection[str], language: str
) -> Name:
    root = members[0]
    spellings = [
        Spelling(
            member.spelling,
            counts[member.phrase],
            None if member is root or member.phrase in settled else member.score,
        )
        for member in members
        if counts[member.phrase]
    ]
    mentions = sum(spelling.count for spelling in spellings)
    doubt = sum(spelling.count * (1 - spelling.score) for spelling in spellings if spelling.score)
    is_unknown = min(zipf(word, language) for word in root.phrase.split()) < _KNOWN_ZIPF
    if doubt and is_unknown and root.phrase not in settled:
        doubt += _DOUBT_OF_AN_UNKNOWN_ROOT * counts[root.phrase]
    ranked = sorted(spellings, key=lambda spelling: -spelling.count)
    return Name(root.spelling, mentions, recordings, tuple(ranked), round(doubt, 2))
