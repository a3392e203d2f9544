"""The classes that an index keeps: what they were gathered from, and bringing them into force."""

import zlib
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from itertools import chain

from indexer.engines import Contents
from indexer.engines.catalog import FileRecord
from indexer.engines.roots import Classes, Classification, Member
from indexer.lexicon import Lexicon
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions, holds_any
from namenorm.classes.settling import settle

UNGATHERED = "signed:"
"""How every signature opens. Earlier releases had words in its place."""
_FOR_BEING_NAMED_FIRST = 0.25
"""People mostly name the right spelling first, so another must be likelier by this much to be the root."""


def file_keys(contents: Contents) -> dict[str, str]:
    """Each file that holds words, by a fingerprint of its label and its state, which a move leaves alone."""

    def key(record: FileRecord) -> str:
        marks = (record.host, record.label), (record.stamp.size, record.stamp.modified)
        return "-".join(f"{zlib.crc32(ascii(mark).encode()):x}" for mark in marks)

    return {key(record): file for file, record in sorted(contents.catalog.files.items()) if record.words}


def migrated(classification: Classification, contents: Contents) -> Classification:
    """Earlier releases noted every file that they had gathered, and not only those that were reviewed."""
    if classification.signature.startswith(UNGATHERED):
        return classification
    scores = {member.score for member in chain(*classification.found)}
    files = (classification.files or " ".join(sorted(file_keys(contents)))) if scores == {None} else ""
    return replace(classification, signature=UNGATHERED, files=files)


def signature_of(contents: Contents, given: Classification, decisions: Decisions, models: str) -> str:
    """Of all that gathering rests on."""
    text = sorted(file_keys(contents)), contents.lexicon.fingerprint, contents.language
    about = text, given.reviewed, given.listed, migrated(given, contents).files, decisions.fingerprint
    return f"{UNGATHERED}{models}-{zlib.crc32(ascii(about).encode()):x}"


def is_all_reviewed(classification: Classification, contents: Contents) -> bool:
    """Whether the user's classes stand for every file, so that there is nothing to gather."""
    files = set(migrated(classification, contents).files.split())
    return bool(files) and files.issuperset(file_keys(contents))


def reviewed_only(classification: Classification) -> Classes:
    return [own for members in classification.found if (own := [one for one in members if one.score is None])]


def still_present(classification: Classification, lexicon: Lexicon) -> Classes:
    """The classes that were found, less the spellings that are gone from the index. A root need not occur."""

    def stays(member: Member) -> bool:
        return member.score is None or lexicon.count(member.phrase.split()) > 0

    return [[root, *kept] for root, *others in classification.found if (kept := list(filter(stays, others)))]


def in_force(
    classification: Classification, decisions: Decisions, contents: Contents, *, has_roots: bool = True
) -> Classes:
    """Apply the decisions. Without `has_roots`, a class's first spelling is no likelier right for that."""
    precedence = _precedence(classification, decisions, contents, has_roots)
    classes = settle(classification.found, decisions, precedence)
    return [own for members in classes if len(own := _without_barred_parts(members, decisions)) > 1]


def _precedence(
    classification: Classification, decisions: Decisions, contents: Contents, has_roots: bool
) -> Callable[[str], float]:
    """A listed name comes first. Of the roots that a decision joins, the linker chooses."""
    listed, found = set(map(phrase_of, classification.listed)), classification.found
    lesser = {member.phrase for members in found for member in members[1:] if has_roots}
    joined = {own[0].phrase for own in found if any(one.phrase in decisions.vouched for one in own)}
    named_first = {one.phrases[0] for one in decisions.made if one.action == "join"}
    contenders = {member.phrase for member in chain(*found) if not has_roots} | joined | decisions.vouched

    @cache
    def rightness() -> dict[str, float]:
        from namenorm.proposing.models import models_with
        from namenorm.resolving.linker import Linker

        phrases, archive = sorted(contenders), (contents.lexicon, contents.language, models_with("speech"))
        return dict(zip(phrases, Linker.shipped().rightness(phrases, *archive), strict=True))

    def precedence(phrase: str) -> float:
        if phrase in listed or phrase in lesser:
            return 2.0 if phrase in listed else -1.0
        is_a_guess = phrase not in decisions.vouched and not contents.lexicon.count(phrase.split())
        if phrase not in contenders or is_a_guess:
            return 0.0
        return (rightness()[phrase] + _FOR_BEING_NAMED_FIRST * (phrase in named_first)) / (
            1 + _FOR_BEING_NAMED_FIRST
        )

    return precedence


def spelled(classes: Classes, lexicon: Lexicon) -> Classes:
    """Classes of folded words, with each as the index mostly has it."""
    return [
        [one._replace(spelling=lexicon.written(one.phrase) or one.phrase) for one in own] for own in classes
    ]


def _without_barred_parts(members: Iterable[Member], decisions: Decisions) -> list[Member]:
    """As in a search, a decision about part of a name holds in the whole."""
    root, *others = members
    _, barred = decisions.on_name(root.phrase.split())
    return [
        root,
        *(one for one in others if one.score is None or not (barred and holds_any(one.phrase, barred))),
    ]
