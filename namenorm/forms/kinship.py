"""How two different words of names may be related: as short and full, or as a man's and a woman's."""

from functools import lru_cache

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from namenorm.forms.name_rules import feminine_endings, name_rules
from namenorm.forms.parts import TRIMMINGS, FullName
from namenorm.forms.rules import Phrases

_KNOWN_ZIPF = 3.0
_SHORTEST_STEM = 3


def shortening(short: str, full: str, *, is_given_name: bool) -> str | None:
    """What one word is of the other, if it may stand for it."""
    rules = name_rules()
    if len(short) == 1:
        return "the initial" if is_given_name and full.startswith(short) else None
    if is_given_name and full in rules.nicknames.get(short, ()):
        return "a nickname"
    return "an abbreviation" if full in rules.abbreviations.get(short, ()) else None


def fuller_words(short: str) -> frozenset[str]:
    """All that a nickname or an abbreviation may stand for."""
    rules = name_rules()
    return rules.nicknames.get(short, frozenset()) | rules.abbreviations.get(short, frozenset())


def with_other_given_names(name: FullName) -> list[str]:
    """A person's name as it is said, with each of the given name's nicknames and full forms in its place."""
    if not name.is_personal:
        return []
    nicknames, said = name_rules().nicknames, name.said(*TRIMMINGS)
    given = next(part for part in name.parts if part.role not in TRIMMINGS)
    others = {
        *nicknames.get(given.text, ()),
        *(short for short, fulls in nicknames.items() if given.text in fulls),
    }
    return [other.title() + said.removeprefix(name.spelling(given)) for other in sorted(others)]


@lru_cache(maxsize=1 << 16)
def differ_in_sex(first: str, second: str) -> bool:
    """As Mario and Maria do, and Ivanov and Ivanova."""
    of_any, of_known = feminine_endings()
    return _differ_by(first, second, of_any) or (
        _differ_by(first, second, of_known)
        and min(zipf(first, DEFAULT_LANGUAGE), zipf(second, DEFAULT_LANGUAGE)) >= _KNOWN_ZIPF
    )


def _differ_by(first: str, second: str, endings: dict[str, Phrases]) -> bool:
    return first[:_SHORTEST_STEM] == second[:_SHORTEST_STEM] and any(
        man.endswith(his) and woman.startswith(stem := man.removesuffix(his)) and woman[len(stem) :] in hers
        for man, woman in ((first, second), (second, first))
        for his, hers in endings.items()
    )
