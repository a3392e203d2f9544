"""Hits that are worth showing in a search, and yet may be no misspelling. A person must judge those."""

import re

from indexer.text.words import differ_in_script, words_of
from namenorm.forms.inflection import are_kin
from namenorm.forms.rules import rules_of
from namenorm.rewriting.corrections import Correction
from namenorm.rewriting.listed import is_one_name
from namenorm.rewriting.speech import Speech
from namenorm.rewriting.spelling import POSSESSIVE

_CONTRACTED = re.compile(r"(?<=\w['’])[^\W\d]{1,2}\b")
_VERSION = re.compile(r"\d+[a-z]+")


def joins_turns(speech: Speech, correction: Correction) -> bool:
    """Whether it would make one name of two speakers' words, or of words far apart in time."""
    return any(word in speech.turns for edit in correction.edits(speech) for word in edit.words[1:])


def is_in_doubt(speech: Speech, correction: Correction, name: str, language: str) -> bool:
    was, now = correction.was, correction.now
    if was == now:
        return False
    old, new = words_of(was), words_of(now)
    return bool(
        joins_turns(speech, correction)
        or not is_one_name(was, name)
        or _CONTRACTED.match(speech.text, correction.start)
        or (POSSESSIVE.search(was) and not POSSESSIVE.search(now))
        or differ_in_script(was, name)
        or (set(new) < set(old) and len("".join(old)) - len("".join(new)) == 1)  # George H. W. Bush
        or any(_VERSION.fullmatch(word) and word not in "".join(new) for word in old)  # GPT-4o
        or any(new == [*old[:-1], old[-1] + plural] for plural in rules_of(language).plurals)
        or (len(old) == len(new) and any(are_kin(*pair, language) for pair in zip(old, new, strict=True)))
    )
