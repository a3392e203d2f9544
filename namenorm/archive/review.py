"""Review an archive's spellings: what to ask, what each verdict decides, and the glossary that results."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from regex import Match

from indexer.engines import Snapshot
from indexer.errors import InputError
from indexer.text.words import WORD, differ_in_script, fold, phrase_of
from namenorm.classes.decisions import Decision, Decisions
from namenorm.files.queries import query_words
from namenorm.gathering.directory import at_stake
from namenorm.gathering.index_classes import in_force
from namenorm.gathering.likelihood import Likelihoods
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
    asked = (Question(name, one) for name in names if name.doubt for one in name.spellings if one.score)
    return sorted(asked, key=lambda question: -at_stake(question.spelling))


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
    def __init__(self, snapshot: Snapshot) -> None:
        self._classification, self._lexicon = snapshot.classification, snapshot.lexicon
        self._likelihoods = Likelihoods(snapshot.lexicon, snapshot.language, self._classification.listed)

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

    def glossary(self, decisions: Decisions) -> Glossary:
        """The names that the user has listed or vouched for, each with the spellings that they accepted."""
        accepted = {phrase for one in decisions.made if one.action == "join" for phrase in one.phrases}
        alone = {phrase_of(spelling): spelling for spelling in self._classification.listed}
        alone |= {phrase: decisions.spelling_of[phrase] for phrase in decisions.roots}
        glossary, vouched = Glossary(), accepted.union(alone)
        for root, *others in in_force(self._classification, self._likelihoods, decisions):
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
        phrase, classes = phrase_of(name), in_force(self._classification, self._likelihoods, decisions)
        root = next((own[0].phrase for own in classes if any(one.phrase == phrase for one in own)), phrase)
        chosen = {*decisions.roots, *map(phrase_of, self._classification.listed)}
        return root not in (phrase, *chosen, *(phrase_of(own[0]) for own in self._classification.reviewed))
