"""Pair the words of two full names, or say what rules out that they are one."""

from typing import NamedTuple

from rapidfuzz.distance import Indel

from namenorm.classes.full_names.readings import Marks, Reading
from namenorm.forms.kinship import differ_in_sex, shortening

LONGEST_ACRONYM = 3
_MARKS = Marks("the title of a man or a woman", "a generation", "a note", "a legal form or two initials")


class Spellings(NamedTuple):
    """Two words that may be spellings of one. The word score judges that."""

    first: str
    second: str
    is_last: bool


class Alignment(NamedTuple):
    spellings: list[Spellings]
    omissions: tuple[list[str], list[str]]
    """What each name lacks or shortens, in words for the user."""
    conflict: str = ""


def align(first: Reading, second: Reading) -> Alignment:
    alignment = Alignment([], ([], []))
    conflict = _align_marks(first, second, alignment) or _align_words(first, second, alignment)
    if not conflict and (first.is_turned or second.is_turned) and any(alignment.omissions):
        conflict = "one would have to be both turned round and shortened"
    return alignment._replace(conflict=conflict) if conflict else alignment


def _align_marks(first: Reading, second: Reading, alignment: Alignment) -> str:
    if first.numbers != second.numbers:
        return "their numbers differ"
    if first.marks != second.marks:
        for kind, ours, theirs in zip(_MARKS, first.marks, second.marks, strict=True):
            if ours and theirs and ours != theirs:
                return f"each has {kind}, and those differ"
            if ours != theirs:
                alignment.omissions[bool(ours)].append(f"lacks {kind}")
    return ""


def _align_words(first: Reading, second: Reading, alignment: Alignment) -> str:
    """An unclear name counts as a person's beside one that is."""
    kinds, (ours, theirs) = {first.kind, second.kind}, (first.words, second.words)
    are_personal = "person" in kinds and "thing" not in kinds
    if (first.is_turned or second.is_turned) and not are_personal:
        return "only a person's name may be turned round"
    if len(ours) != len(theirs):
        shorter, longer = sorted((first, second), key=lambda reading: len(reading.words))
        if not are_personal or longer.kind != "person" or shorter.has_particle > longer.has_particle:
            return "one has a word that the other lacks, and that is no middle name"
        alignment.omissions[shorter is second].append("lacks a middle name")
        ours, theirs = _without_middle(ours, theirs), _without_middle(theirs, ours)
    for place, pair in enumerate(zip(ours, theirs, strict=True), 1):
        if pair[0] != pair[1] and (
            conflict := _align_pair(*pair, place == len(ours), are_personal, alignment)
        ):
            return conflict
    return ""


def _without_middle(words: tuple[str, ...], fewer: tuple[str, ...]) -> tuple[str, ...]:
    """Less its last middle names, so that George W. Bush is not George H. W. Bush; or less its first ones,
    if that leaves a double surname whole."""
    if len(words) <= len(fewer):
        return words
    opening, closing = (*words[: len(fewer) - 1], words[-1]), (words[0], *words[1 - len(fewer) :])
    if opening == closing or len(fewer[1]) == 1:
        return opening
    return max(opening, closing, key=lambda kept: Indel.normalized_similarity(kept[1], fewer[1]))


def _align_pair(one: str, other: str, is_last: bool, are_personal: bool, alignment: Alignment) -> str:
    if are_personal and differ_in_sex(one, other):
        return f"of {one.title()} and {other.title()}, one is a man's name and one a woman's"
    for side, (short, full) in enumerate([(one, other), (other, one)]):
        if kind := shortening(short, full, is_given_name=are_personal and not is_last):
            alignment.omissions[side].append(f"has {short.title()}, {kind} of {full.title()}")
            return ""
    is_too_short = min(len(one), len(other)) <= (1 if are_personal else LONGEST_ACRONYM)
    if is_too_short or not (one + other).isascii():
        return f"“{one}” is not “{other}”"
    alignment.spellings.append(Spellings(min(one, other), max(one, other), is_last or not are_personal))
    return ""
