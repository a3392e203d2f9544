"""A user's names, grouped by folded form, and the way back from classes of those forms."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

from indexer.engines.roots import Classes, Member
from indexer.errors import InputError
from indexer.text.words import is_cased, phrase_of
from namenorm.classes.decisions import Decisions
from namenorm.classes.settling import settle
from namenorm.files.queries import LONGEST_NAME
from namenorm.forms.pieces import symbols_at_ends
from namenorm.results import NameClass, Spelling

_LONGEST_WORD_IN_CAPITALS = 4
"""A longer one is shouted, as a surname may be, sooner than an acronym."""


class NameList:
    """Spellings that fold alike share a class, unless they end in other symbols, as C, C++ and C# do."""

    def __init__(self, names: Iterable[str] | Mapping[str, int]) -> None:
        if isinstance(names, str):
            raise InputError(f"{names!r:.40} is one string; give a list of names")
        by_symbols: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
        self._unlinked: list[Counter[str]] = []
        for spelling, count in Counter(names).items():
            if not isinstance(spelling, str):
                raise InputError(
                    f"{spelling!r:.40} is no name; leave out empty cells, and give the rest as text"
                )
            if len(spelling) > LONGEST_NAME:
                raise InputError(
                    f"{spelling[:30]!r}… has over {LONGEST_NAME} characters; give names, not text"
                )
            if phrase := phrase_of(spelling):
                symbols = symbols_at_ends(spelling)[1] if "+" in spelling or "#" in spelling else ""
                by_symbols[phrase][symbols][spelling] += count
            else:
                self._unlinked.append(Counter({spelling: count}))
        self.spellings = {phrase: own.pop(min(own)) for phrase, own in sorted(by_symbols.items())}
        self._unlinked += [spellings for own in by_symbols.values() for spellings in own.values()]
        self.counts = {phrase: spellings.total() for phrase, spellings in self.spellings.items()}
        self.is_cased = any(is_cased(text) for spellings in self.spellings.values() for text in spellings)

    def spelled_out(
        self, found: Classes, decisions: Decisions, tie_break: Callable[[str], float]
    ) -> list[NameClass]:
        """Turn classes of folded phrases into classes of the listed spellings, with singletons.

        Of phrases that are as common, the root has the highest `tie_break`, which is under 1.
        """
        classes = settle(found, decisions, lambda phrase: self.counts.get(phrase, 0) + tie_break(phrase))
        classed = {member.phrase for members in classes for member in members}
        classes += [[Member(phrase, phrase, None)] for phrase in self.counts.keys() - classed]
        spelled = [
            NameClass(
                tuple(spelling for member in members for spelling in self._spellings_of(member, decisions))
            )
            for members in classes
            if any(member.phrase in self.counts for member in members)
        ]
        spelled += [NameClass(tuple(_in_order(counts))) for counts in self._unlinked]
        return sorted(spelled, key=lambda found: (-found.count, found.root))

    def _spellings_of(self, member: Member, decisions: Decisions) -> list[Spelling]:
        pinned = decisions.spelling_of[member.phrase] if member.phrase in decisions.roots else None
        return _in_order(self.spellings.get(member.phrase) or {member.spelling: 0}, member.score, pinned)


def _in_order(
    counts: Mapping[str, int], score: float | None = None, pinned: str | None = None
) -> list[Spelling]:
    def precedence(text: str) -> tuple[bool, int, bool, bool, bool, str]:
        shouts = not is_cased(text) or any(
            word.isupper() and len(word) > _LONGEST_WORD_IN_CAPITALS for word in text.split()
        )
        return text != pinned, -counts[text], text != text.strip(), shouts, text.isascii(), text

    return [Spelling(text, counts[text], score) for text in sorted(counts, key=precedence)]
