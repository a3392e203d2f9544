"""Find a name's mentions in one state of an index."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import TYPE_CHECKING, NamedTuple

from indexer.engines.roots import Classification
from namenorm.classes.decisions import Decisions, holds_any
from namenorm.defaults import MIN_SCORE
from namenorm.files.queries import query_text
from namenorm.forms.form import Form
from namenorm.forms.inflection import inflected_in
from namenorm.forms.spoken import SpokenForms
from namenorm.matching.forms import BY_RULE, Place, Sought, places_of, scored_places
from namenorm.matching.languages import Multilingual
from namenorm.matching.mentions import mention_at
from namenorm.matching.occurrences import NEVER_CERTAIN, OverlapFilter
from namenorm.results import Explanation, Mention

if TYPE_CHECKING:
    from namenorm.matching.models import Models
    from namenorm.models.model import Model

_PLAIN_FORM = 0.5
"""A rule's form with this score keeps its words from any variant, so that the hit covers the whole form."""


class Hit(NamedTuple):
    place: Place
    score: float
    explanation: Explanation | None
    is_by_rule: bool = False
    is_by_class: bool = False
    is_certain: bool = False

    @property
    def precedence(self) -> tuple[bool, bool, float, int]:
        """A class speaks only for the places that would otherwise be missed."""
        first, last = self.place.occurrence[1:]
        is_own_hit = not self.is_by_class and self.score >= MIN_SCORE
        return self.is_by_rule and self.score >= _PLAIN_FORM, is_own_hit, self.score, last - first


@dataclass(frozen=True)
class Finder:
    """Makes one list of exact matches, the user's decisions, and a name's forms, variants and class."""

    collection: Multilingual
    decisions: Decisions
    model: "Model | str | PathLike[str]"
    explains: bool = False
    classification: Classification = field(default_factory=Classification)

    def exact(self, name: str) -> list[Mention]:
        return mentions_of(name, self._certain(self._forms(name).literal, [], OverlapFilter()))

    def mentions(self, name: str, min_score: float) -> list[Mention]:
        return mentions_of(name, self.hits(name, min_score))

    def hits(self, name: str, min_score: float) -> list[Hit]:
        """An exact match always counts, and decisions overrule the score."""
        forms, overlaps = self._forms(name), OverlapFilter()
        joined, barred = self.decisions.on_name(list(forms.literal.words))
        found = list(self._certain(forms.literal, joined, overlaps))
        for hit in sorted(self._uncertain(forms, min_score), key=lambda one: one.precedence, reverse=True):
            occurrence = hit.place.occurrence
            is_barred = holds_any(occurrence.phrase, barred)
            if not is_barred and overlaps.keep([occurrence]) and hit.score >= min_score:
                found.append(hit)
        return found

    def _forms(self, name: str) -> SpokenForms:
        return SpokenForms(query_text(name), self.collection.language)

    def _certain(self, literal: Form, joined: list[list[str]], overlaps: OverlapFilter) -> Iterator[Hit]:
        for form, score in [
            (literal._replace(rules=("exact match",)), 1.0),
            *((Form(tuple(words), ("you joined these spellings",)), NEVER_CERTAIN) for words in joined),
        ]:
            why = self._why(literal.words, form)
            for place in places_of(form, self.collection):
                if overlaps.keep([place.occurrence]):
                    yield Hit(place, score, why, is_certain=True)

    def _uncertain(self, forms: SpokenForms, min_score: float) -> Iterator[Hit]:
        from namenorm.matching.known_errors import known_error_forms
        from namenorm.matching.models import models_with
        from namenorm.matching.scripts import in_other_scripts

        models, lexicon, name = models_with(self.model), self.collection.lexicon, forms.literal.words
        spoken = list(forms.occurring_in(lexicon))
        for form in spoken:
            yield from self._by_rule(name, form, 1.0)
        left_to_rules = {" ".join(form.words) for form in spoken if not form.symbols}
        for form in forms.usual():
            variants = self._variants(Sought(form, BY_RULE if form.rules else 1.0), models, min_score)
            yield from (hit for hit in variants if hit.place.occurrence.phrase not in left_to_rules)
        if forms.literal.symbols:
            return
        for phrase, score in self.classification.classmates(" ".join(name)):
            form = Form(tuple(phrase.split()), ("the index has these spellings in one class",))
            why = self._why(name, form)
            yield from (
                Hit(place, score, why, is_by_class=True) for place in places_of(form, self.collection)
            )
        for form in inflected_in(name, lexicon):
            yield from self._by_rule(name, form, 1.0)
        known = models.speech.settings.get("known_errors", {})
        for sought in [
            *in_other_scripts(name, lexicon, models.spelling),
            *known_error_forms(list(name), known),
        ]:
            yield from self._as_sought(name, sought)
            if sought.has_variants:
                yield from self._variants(sought, models, min_score)

    def _by_rule(self, name: Sequence[str], form: Form, confidence: float) -> Iterator[Hit]:
        why = self._why(name, form)
        for place, score in scored_places(form, name, self.collection):
            if score := round(confidence * score, 4):
                yield Hit(place, score, why, is_by_rule=True)

    def _as_sought(self, name: Sequence[str], sought: Sought) -> Iterator[Hit]:
        """A form that a model made, as it stands and inflected."""
        form, confidence, _ = sought
        why = self._why(name, form)
        yield from (Hit(place, round(confidence, 4), why) for place in places_of(form, self.collection))
        for inflected in inflected_in(form.words, self.collection.lexicon):
            rules = form.rules + inflected.rules
            yield from self._by_rule(form.words, inflected._replace(rules=rules), confidence)

    def _variants(self, sought: Sought, models: "Models", min_score: float) -> Iterator[Hit]:
        from namenorm.matching.explanation import explain
        from namenorm.matching.matcher import match

        form, confidence, _ = sought
        phrase = " ".join(form.words)
        for scored in match(list(form.words), self.collection, models, min_score):
            why = explain(phrase, scored, models) if self.explains else None
            if why and form.rules:
                why = replace(why, reason=f"from the reading {phrase}, {why.reason}")
            if (score := round(confidence * scored.probability, 4)) >= min_score:
                yield Hit(Place(scored.occurrence, scored.occurrence.characters), score, why)

    def _why(self, name: Sequence[str], form: Form) -> Explanation | None:
        return (
            Explanation(form.reason, [(" ".join(name), " ".join(form.words))], {}) if self.explains else None
        )


def mentions_of(name: str, hits: Iterable[Hit]) -> list[Mention]:
    """Best first."""
    mentions = (mention_at(name, hit.place, hit.score, hit.explanation) for hit in hits)
    return sorted(mentions, key=lambda mention: (-mention.score, mention.file, mention.offset))
