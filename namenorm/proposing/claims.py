"""All the places that any source proposes for a name."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from indexer.arrays import Floats
from namenorm.classes.decisions import holds_any
from namenorm.forms.form import Form
from namenorm.forms.inflection import inflected_in
from namenorm.forms.spoken import SpokenForms
from namenorm.proposing.forms import Place, Sought, Source, places_of, scored_places
from namenorm.proposing.known_errors import known_error_forms
from namenorm.proposing.languages import Multilingual
from namenorm.proposing.matcher import match
from namenorm.proposing.models import Models
from namenorm.proposing.occurrences import Occurrence
from namenorm.proposing.scripts import in_other_scripts


class Claim(NamedTuple):
    """A place that may be the name. Claims may overlap."""

    place: Place
    form: Form
    """Of the name. The place has these words, or is taken for a mishearing of them."""
    source: Source
    chance: float
    """Its source's own estimate, which knows of no other name."""
    features: Floats | None = None
    """For a mishearing, those of the steps of matching that it took."""

    @property
    def is_by_rule(self) -> bool:
        return self.source == Source.RULE and self.features is None


@dataclass(frozen=True)
class Proposer:
    collection: Multilingual
    models: Models
    least_chance: float
    """Below this, a phrase that matching does not examine is not located either."""

    def claims(
        self, forms: SpokenForms, taken: Iterable[Occurrence], joined: Sequence[Form] = ()
    ) -> list[Claim]:
        """None touches a place that is `taken`. `joined` has the user's other spellings of the name."""
        return _apart_from(taken, self._claims(forms, joined))

    def _claims(self, forms: SpokenForms, joined: Sequence[Form]) -> Iterator[Claim]:
        lexicon, name = self.collection.lexicon, forms.literal.words
        spoken = list(forms.occurring_in(lexicon))
        for form in spoken:
            yield from self._by_rule(Sought(form, Source.RULE), name)
        left_to_rules = [" ".join(form.words) for form in spoken if not form.symbols]
        for sought in [
            *(Sought(form, Source.RULE if form.rules else Source.NAME) for form in forms.usual()),
            *(Sought(form, Source.RULE) for form in forms.acronym_readings()),
            *(Sought(form, Source.DECISION) for form in joined),
        ]:
            yield from (
                one
                for one in self._misheard(sought)
                if not holds_any(one.place.occurrence.phrase, left_to_rules)
            )
        if forms.literal.symbols:
            return
        for form in inflected_in(name, lexicon):
            yield from self._by_rule(Sought(form, Source.RULE), name)
        for sought in [
            *in_other_scripts(name, lexicon, self.models.spelling),
            *known_error_forms(list(name), self.models.speech.settings.get("known_errors", {})),
        ]:
            yield from self._by_model(sought)

    def _by_rule(self, sought: Sought, name: Sequence[str]) -> Iterator[Claim]:
        for place, share in scored_places(sought.form, name, self.collection):
            if chance := round(sought.confidence * share, 4):
                yield Claim(place, sought.form, sought.source, chance)

    def _by_model(self, sought: Sought) -> Iterator[Claim]:
        """As it stands, inflected and misheard."""
        form, source, confidence, has_variants = sought
        yield from (Claim(place, form, source, confidence) for place in places_of(form, self.collection))
        for inflected in inflected_in(form.words, self.collection.lexicon):
            with_rules = inflected._replace(rules=form.rules + inflected.rules)
            yield from self._by_rule(sought._replace(form=with_rules), form.words)
        if has_variants:
            yield from self._misheard(sought)

    def _misheard(self, sought: Sought) -> Iterator[Claim]:
        form, source, confidence, _ = sought
        for found, chance, features in match(
            list(form.words), self.collection, self.models, self.least_chance
        ):
            yield Claim(Place(found, found.characters), form, source, confidence * chance, features)


def _apart_from(taken: Iterable[Occurrence], claims: Iterable[Claim]) -> list[Claim]:
    words = {key for occurrence in taken for key in occurrence.word_keys()}
    return [claim for claim in claims if words.isdisjoint(claim.place.occurrence.word_keys())]
