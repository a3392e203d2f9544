"""What is known of the parts of full names: `names.toml`, every language's file, cleanco and nicknames."""

import tomllib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

from indexer.text.words import words_of
from namenorm.forms.rules import Phrases, folded, languages_with_rules, rules_of

Relation = dict[str, frozenset[str]]


@dataclass(frozen=True)
class NameRules:
    """All text is folded. Legal forms and honours have no spaces, so that S.A. is SA."""

    titles: frozenset[str]
    ranks: frozenset[str]
    honours: frozenset[str]
    articles: frozenset[str]
    particles: frozenset[str]
    conjunctions: frozenset[str]
    organisation_words: frozenset[str]
    also_surnames: frozenset[str]
    not_initials: frozenset[str]
    legal_forms: frozenset[str]
    short_legal_forms: frozenset[str]
    titled_legal_forms: frozenset[str]
    doubtful_legal_forms: frozenset[str]
    leading_legal_forms: frozenset[str]
    generations: dict[str, str]
    sexes: dict[str, str]
    given_names: frozenset[str]
    nicknames: Relation
    """From each nickname to the names that it may stand for."""
    abbreviations: Relation
    written_out: dict[int, str]
    """For `str.translate`. It is not folded."""


@cache
def name_rules() -> NameRules:
    from cleanco.termdata import terms_by_country, terms_by_type
    from nicknames import name_triplets

    tables = dict(_tables())
    written_out, own = tables.pop("written_out"), folded(tables)
    languages = list(map(rules_of, languages_with_rules()))
    listed = [(triplet.name1, triplet.name2) for triplet in name_triplets()]
    nicknames = [
        *(
            (nick, name)
            for name, nick in listed
            if _is_clipped(nick, name) and nick not in own["not_nicknames"]
        ),
        *((nick, name) for name, nicks in own["irregular_nicknames"].items() for nick in nicks),
    ]
    given_names = frozenset(chain((name for name, _ in listed), *nicknames))
    legal_forms = chain(own["legal_forms"], *terms_by_type.values(), *terms_by_country.values())
    return NameRules(
        titles=frozenset(title for rules in languages for title in rules.titles) - given_names,
        ranks=frozenset(own["ranks"]),
        honours=_unspaced(own["honours"]),
        articles=frozenset(own["articles"]),
        particles=frozenset(chain(own["particles"], *(rules.name_particles for rules in languages))),
        conjunctions=frozenset(word for rules in languages for word in rules.symbols.get("&", ())),
        organisation_words=frozenset(own["organisation_words"]),
        also_surnames=frozenset(own["also_surnames"]),
        not_initials=frozenset(own["not_initials"]),
        legal_forms=_unspaced(legal_forms),
        short_legal_forms=frozenset(own["short_legal_forms"]),
        titled_legal_forms=frozenset(own["titled_legal_forms"]),
        doubtful_legal_forms=frozenset(own["doubtful_legal_forms"]),
        leading_legal_forms=frozenset(own["leading_legal_forms"]),
        generations={word: short for short, words in own["generations"].items() for word in words},
        sexes={title: sex for sex, titles in own["sexes"].items() for title in titles},
        given_names=given_names,
        nicknames=_relation(nicknames),
        abbreviations=_relation(
            (short, full)
            for rules in languages
            for short, fulls in rules.abbreviations.items()
            for full in fulls
        ),
        written_out=str.maketrans(
            written_out | {key.upper(): text.title() for key, text in written_out.items()}
        ),
    )


@cache
def feminine_endings() -> tuple[dict[str, Phrases], dict[str, Phrases]]:
    """By a man's ending: those of any name, and those of well-known names. They need no other rule loaded."""
    of_any, of_known = ("feminine_endings", "feminine_endings_of_known_names")
    own = folded({name: _tables()[name] for name in (of_any, of_known)})
    return own[of_any], own[of_known]


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("names.toml").read_text("utf-8"))


def _is_clipped(nickname: str, name: str) -> bool:
    """The package's list is for genealogists, and also has Bill for Robert and Peter for Patrick."""
    stem = nickname.removesuffix("ie").removesuffix("y")
    is_shorter = len(nickname) < len(name) - 1 or nickname in name or stem != nickname
    return is_shorter and (stem[:2] == name[:2] or nickname in name)


def _unspaced(phrases: Iterable[str]) -> frozenset[str]:
    return frozenset("".join(words_of(phrase)) for phrase in phrases)


def _relation(pairs: Iterable[tuple[str, str]]) -> Relation:
    related = defaultdict(set)
    for short, full in pairs:
        related[short].add(full)
    return {short: frozenset(fulls) for short, fulls in related.items()}
