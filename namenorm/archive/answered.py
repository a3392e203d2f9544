"""What some answers say of an open archive, as far as the user's decisions allow."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain

from indexer.engines import Snapshot
from indexer.text.words import phrase_of, words_of
from namenorm.classes.decisions import Decisions, holds_any
from namenorm.defaults import MIN_SCORE, MIN_SCORE_TO_CORRECT
from namenorm.files.questions.answers import Answers
from namenorm.gathering.noting import NotedNames
from namenorm.proposing.forms import Place
from namenorm.resolving.answers.grounding import Grounded, Grounding
from namenorm.resolving.answers.running_text import RunningText
from namenorm.resolving.answers.scopes import Coder
from namenorm.resolving.finder import Hit
from namenorm.resolving.findings import Finding, Source
from namenorm.resolving.mentions import mention_at
from namenorm.resolving.tallies import Tallies, tallies_of

_PASSED_THOUGH_WRONG = 0.15
"""How much less often a capable model lets a misheard name pass than a right one.
It is set by hand. A hit of 0.92 or more is still corrected."""
_UNMENTIONED_THOUGH_WRONG = 0.3
"""The same, if the answers do not say what they passed. A doubtful word was then probably asked about.
On the dev archives it did better than 1, and no worse than 0.15."""


class Answered:
    """For one snapshot. Threads may share it."""

    def __init__(
        self,
        answers: Answers,
        snapshot: Snapshot,
        coder: Coder | None = None,
        original: "Answered | None" = None,
    ) -> None:
        self.answers, self.snapshot = answers, snapshot
        self.coder = coder or Coder(RunningText.of(snapshot))
        self.grounding = Grounding(answers.changes, self.coder, snapshot.language)
        self._right: set[str] = original._right if original else set(self.names(Decisions()))
        if_unmentioned = 1.0 if answers.passed else _UNMENTIONED_THOUGH_WRONG
        self._if_unmentioned: float = original._if_unmentioned if original else if_unmentioned

    def on(self, snapshot: Snapshot) -> "Answered":
        return Answered(self.answers, snapshot)

    def for_copies(self, snapshot: Snapshot, origin: Mapping[str, str]) -> "Answered":
        """Their changes are made already, but what was judged stays so."""
        text = RunningText.of(snapshot)
        labels = {own: self.coder.labels.get((origin[own[0]], own[1]), [own[1]]) for own in text.recordings}
        return Answered(Answers(passed=self._judged), snapshot, Coder(text, labels), self)

    def findings(self, decisions: Decisions, name: str | None = None) -> list[Finding]:
        """Those of one name, or of all. One that must not be applied has a score of 0."""
        own = [one for one in self.grounding.grounded if name is None or words_of(name) == words_of(one.name)]
        return [
            Finding(mention_at(name or one.name, self._place(one), one.score), one.score, False, _source(one))
            for one in self._allowed(own, decisions)
        ]

    def names(self, decisions: Decisions) -> dict[str, Source]:
        """By folded name, those that join the inventory."""
        trusted = [one for one in self.grounding.grounded if one.score >= MIN_SCORE_TO_CORRECT]
        return _sources(self._allowed(trusted, decisions))

    def weighed(self, name: str, span: range, wrong: float, *, is_listed: bool = False) -> float:
        """The probability that some words should be a name, given that they may have been asked about.

        What an answer gave as a name is right. Against a name of the user's, it only counts as passed.
        """
        changed = self.coder.text.words_unlike(span, words_of(name))
        is_an_answered_name = not self._words_of_names.isdisjoint(changed)
        if is_an_answered_name and not is_listed:
            return 0.0
        judged = (marked for code, marked, _ in self.coder.questions_touching(span) if code in self._judged)
        if is_an_answered_name or not set(chain(*judged)).isdisjoint(changed):
            ratio = _PASSED_THOUGH_WRONG
        else:
            ratio = self._if_unmentioned if phrase_of(name) in self._right else 1.0
        return round(wrong * ratio / (wrong * ratio + 1 - wrong), 4)

    def for_the_directory(self, search: Callable[[Sequence[str]], Iterable[Tallies]]) -> NotedNames:
        """Each name with the spellings that were answered so, and those that `search` finds for it."""
        likely = [one for one in self.grounding.grounded if one.score >= MIN_SCORE]
        sources, hits, trusted = _sources(likely), defaultdict(list), self.names(Decisions())
        for one in likely:
            hits[phrase_of(one.name)].append(Hit(self._place(one), one.score, 1.0, None, is_certain=True))
        searched = dict(zip(trusted, search([one.written for one in trusted.values()]), strict=True))
        found = {
            name: self._other_spellings(name, searched.get(name, {}))
            | tallies_of(name, own, self.snapshot.language)
            for name, own in hits.items()
        }
        return NotedNames(found, {}, sources)

    def _other_spellings(self, name: str, tallies: Tallies) -> Tallies:
        """Each is weighed at its first place."""
        scores = {
            spelling: self.weighed(name, span, tally.score * tally.misspelt)
            for spelling, tally in tallies.items()
            for span in self.coder.text.spans_with(spelling.split())[:1]
        }
        return {one: tallies[one]._replace(score=score) for one, score in scores.items() if score}

    @cached_property
    def _judged(self) -> set[str]:
        grounded = self.grounding.grounded
        return self.answers.passed.union(
            one.answer.code for one in grounded if one.score >= MIN_SCORE_TO_CORRECT
        )

    @cached_property
    def _words_of_names(self) -> set[int]:
        """Where the names that were answered stand. Like listed ones, they are right."""
        return {
            word for name in self._right for word in self.coder.text.words_in(name.split()).ravel().tolist()
        }

    def _place(self, one: Grounded) -> Place:
        return Place(occurrence := self.coder.text.occurrence(one.span), occurrence.characters)

    def _allowed(self, grounded: Sequence[Grounded], decisions: Decisions) -> list[Grounded]:
        """A spelling that the user has vouched for may become only one that they joined to it."""
        listed = set(map(phrase_of, self.snapshot.classification.listed)).union(decisions.roots)

        def barred(name: str) -> list[str]:
            joined = set(decisions.about(name)[0]).difference(listed)
            vouched = (listed | decisions.vouched) - joined
            own = (one for one in vouched if not holds_any(name, [one]))
            return [*decisions.on_name(name.split())[1], *own]

        grounded = [one for one in grounded if decisions.left_alone.get(phrase_of(one.name)) != "ignore"]
        bars = {name: barred(phrase_of(name)) for name in {one.name for one in grounded}}
        return [
            one for one in grounded if not self.coder.text.occurrence(one.span).touches_any(bars[one.name])
        ]


def _source(one: Grounded) -> Source:
    return Source(one.name, one.answer.citation + (f", {one.fault.value}" if one.fault else ""))


def _sources(grounded: Sequence[Grounded]) -> dict[str, Source]:
    """Each name as it was mostly written."""
    counts = Counter(one.name for one in grounded)
    return {phrase_of(one.name): _source(one) for one in sorted(grounded, key=lambda one: counts[one.name])}
