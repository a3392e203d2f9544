"""Warn of a rule of the user's that replaces an everyday word wholesale."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from indexer.progress import log
from indexer.text.detection import guess_language
from indexer.text.language import EVERYDAY_ZIPF, zipf
from indexer.text.words import phrase_of, spans_of, words_of
from namenorm.rewriting.changes import Change
from namenorm.rewriting.listed import Listed, Spelling

_A_GREAT_MANY = 20


def warn_of_sweeping_rules(changes: Iterable[Change], listed: Listed, language: str | None) -> None:
    """With no `language`, the speech around the changes tells it."""
    by_text, by_rule = defaultdict[str, list[Change]](list), defaultdict[Spelling, list[Change]](list)
    for change in changes:
        by_text[change.before].append(change)
    for text, same in by_text.items():
        if rule := _rule_for(text, listed):
            by_rule[rule] += same
    for rule, made in sorted(by_rule.items(), key=lambda one: -len(one[1])):
        if len(made) >= _A_GREAT_MANY and _is_everyday(rule.text, language or _language_around(made)):
            log.warning(
                "%r is everyday language, and your rule replaced it with %r %s times;"
                " if you did not mean that, take the rule out, or use `namenorm decide apart`",
                rule.text,
                rule.name,
                f"{len(made):,}",
            )


def _rule_for(text: str, listed: Listed) -> Spelling | None:
    for _, _, rule in listed.found_in(text, words_of(text), spans_of(text)):
        if not rule.is_right and phrase_of(rule.text) == phrase_of(text):
            return rule
    return None


def _is_everyday(text: str, language: str) -> bool:
    """A phrase is, if its words would often meet by chance."""
    return sum(zipf(word, language) - 9 for word in words_of(text)) + 9 >= EVERYDAY_ZIPF


def _language_around(changes: list[Change]) -> str:
    return guess_language(Counter(word for one in changes for word in words_of(" ".join(one.context))))
