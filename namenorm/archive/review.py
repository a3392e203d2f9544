"""Review an archive's spellings: what to ask, what each verdict decides, and the glossary that results."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from regex import Match

from indexer.engines import Snapshot
from indexer.engines.roots import Classes
from indexer.errors import InputError
from indexer.text.words import WORD, differ_in_script, fold, phrase_of
from namenorm.classes.decisions import Decision, Decisions
from namenorm.files.queries import query_words
from namenorm.gathering.index_classes import in_force, reviewed_only
from namenorm.proposing.forms import Place
from namenorm.proposing.occurrences import Occurrence
from namenorm.resolving.mentions import mention_at
from namenorm.results import Mention, Name, Spelling

_CONTEXT = 80
_GOLDEN_RATIO = 0.618034
"""Its multiples spread evenly over the unit interval, however many are taken."""

Glossary = dict[str, list[str]]
"""Each right spelling, with its wrong ones."""


class Question(NamedTuple):
    name: Name
    spelling: Spelling


def questions(names: Iterable[Name]) -> list[Question]:
    """The spellings that are not yet decided, with the most mentions at stake first."""
    asked = [pair for name in names if name.doubt for pair in _asked_of(name)]
    return [question for _, question in sorted(asked, key=lambda pair: -pair[0])]


def _asked_of(name: Name) -> Iterator[tuple[float, Question]]:
    """Each with about how many mentions the directory has wrong there."""
    yield from ((one.count * (1 - one.score), Question(name, one)) for one in name.spellings if one.score)
    yield from ((one.count * one.score, Question(name, one)) for one in name.maybe if one.score)
    if name.could_be and (score := name.could_be.score):
        better = Name(name.could_be.text, 0, 0, (), 0)
        own = (replace(one, score=score) for one in name.spellings if one.text == name.name)
        yield from ((one.count * score, Question(better, one)) for one in own)


def examples(spelling: str, snapshot: Snapshot, most: int) -> list[Mention]:
    """Places where it is written, from all over the archive."""
    words = query_words(spelling)
    passages = sorted(snapshot.passages_with(words), key=lambda passage: (passage.file, passage.offset))
    spread = (passages[n] for n in sorted(range(len(passages)), key=lambda n: n * _GOLDEN_RATIO % 1))
    places = (
        Occurrence(passage, first, first + len(words) - 1)
        for passage in spread
        for first in islice(passage.occurrences(words), 1)
    )
    found = [
        mention_at(spelling, Place(one, one.characters), 1, None, _CONTEXT) for one in islice(places, most)
    ]
    return sorted(found, key=lambda mention: (mention.file, mention.offset))


class Review:
    def __init__(self, snapshot: Snapshot, joined_by: Callable[[Decisions], Classes]) -> None:
        """`joined_by` gives what decisions join, under the headings that the directory would have."""
        self._snapshot, self._joined_by, self._lexicon = snapshot, joined_by, snapshot.lexicon
        self._classification = replace(snapshot.classification, found=reviewed_only(snapshot.classification))

    def decisions_for(self, verdict: str, name: str, spellings: list[str], made: Decisions) -> list[Decision]:
        """`same` and `different` compare spellings with a name. `right` is `same`, and pins the name."""
        name = self._with_capitals(name) if name.islower() and verdict != "right" else name
        others = list(
            {phrase_of(one): one for one in spellings if phrase_of(one) != phrase_of(name)}.values()
        )
        if verdict == "different":
            return [Decision.checked("apart", [name, *others])]
        if verdict not in ("same", "right"):
            raise InputError(f"{verdict!r} is no verdict; use same, different or right")
        joined = [Decision.checked("join", [name, *others])] if others or verdict == "same" else []
        if verdict == "right" or self._would_be_respelt(name, Decisions([*made.made, *joined])):
            return [*joined, Decision.checked("root", [name])]
        return joined

    def glossary(self, decisions: Decisions, *, as_gathered: bool = False) -> Glossary:
        """The names that the user has listed or vouched for, each with the spellings that they accepted.

        Unless it is `as_gathered`, which may take long, every name is spelt as the user once wrote it.
        """
        accepted = {phrase for one in decisions.made if one.action == "join" for phrase in one.phrases}
        alone = {phrase_of(spelling): spelling for spelling in self._classification.listed}
        alone |= {
            phrase: decisions.spelling_of[phrase]
            for phrase in decisions.vouched.intersection(decisions.roots)
        }
        glossary, vouched = Glossary(), accepted.union(alone)
        for root, *others in self._joined_by(decisions) if as_gathered else self._own_classes(decisions):
            phrases = [member.phrase for member in (root, *others)]
            if not vouched.isdisjoint(phrases):
                right = alone.get(root.phrase) or decisions.spelling_of.get(root.phrase, root.spelling)
                glossary[right] = [
                    one.spelling
                    for one in others
                    if one.phrase in accepted and not differ_in_script(one.spelling, right)
                ]
                for phrase in phrases:
                    alone.pop(phrase, None)
        return dict(sorted((glossary | {spelling: [] for spelling in alone.values()}).items()))

    def _with_capitals(self, typed: str) -> str:
        """People search in lower case. Each word takes the archive's capitals, if the archive has it."""

        def written(word: Match[str]) -> str:
            number = self._lexicon.number(fold(word[0]))
            usual = word[0].title() if number is None else self._lexicon.spelling(number)
            return usual if usual.lower() == word[0] else word[0].title()

        return WORD.sub(written, typed)

    def _would_be_respelt(self, name: str, decisions: Decisions) -> bool:
        """Whether a commoner spelling, which the user never chose, would stand for the name."""
        phrase, classes = phrase_of(name), [*self._own_classes(decisions), *self._joined_by(decisions)]
        roots = {own[0].phrase for own in classes if any(one.phrase == phrase for one in own)}
        chosen = {*decisions.roots, *map(phrase_of, self._classification.listed)}
        return not roots <= {phrase, *chosen, *(phrase_of(own[0]) for own in self._classification.reviewed)}

    def _own_classes(self, decisions: Decisions) -> Classes:
        return in_force(self._classification, decisions, self._snapshot)
