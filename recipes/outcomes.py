"""What the reference says of a place that is claimed for a name."""

from enum import IntEnum

from indexer.text.language import DEFAULT_LANGUAGE
from indexer.text.words import phrase_of, romanise
from namenorm.channel.phonetics import loosely, without_doubles
from namenorm.forms.inflection import forms_of
from namenorm.models.pronouncer import Pronouncer
from namenorm.proposing.claims import Claim
from recipes.archives import Archive
from recipes.searches import Query


class Outcome(IntEnum):
    OTHER = 0
    """Something else was said."""
    MISHEARD = 1
    OVERRUN = 2
    """The name was misheard, but the place takes in a right word beside it."""
    FORM = 3
    """The reference has a rule's form too, and as a name."""
    RESPACED = 4
    """The reference has the name's letters, with other spaces."""
    HOMOPHONE = 5
    """Another name was said, which sounds just the same."""
    RESPELT = 6
    """The name was spoken and rightly written. It is the query that spells it otherwise."""
    MISHEARD_WITH_ENDING = 7
    MISHEARD_AND_RESPELT = 8


class Referee:
    """For one query."""

    def __init__(self, query: Query, archive: Archive, pronouncer: Pronouncer) -> None:
        self._archive, self._pronouncer, self._language = archive, pronouncer, archive.heard.language
        self._name, self._meant = phrase_of(query.phrase), query.meant
        self._spoken = {key for one in archive.where(query.meant) for key in one.word_keys()}
        *opening, last = self._name.split()
        self._with_endings = {" ".join([*opening, form]) for form in forms_of(last, self._language)}

    def outcome_of(self, claim: Claim) -> Outcome:
        occurrence = claim.place.occurrence
        utterance, words = self._archive.said_at(occurrence)
        said, written = " ".join(utterance.said.folded[words.start : words.stop]), occurrence.phrase
        if not self._spoken.isdisjoint(occurrence.word_keys()):
            if self._meant != self._name:
                return Outcome.RESPELT if said == written else Outcome.MISHEARD_AND_RESPELT
            kept = set(said.split()).intersection(written.split()).difference(self._name.split())
            return Outcome.OVERRUN if kept else Outcome.MISHEARD
        is_a_name = any(run.start < words.stop and words.start < run.stop for run in utterance.entities)
        if claim.is_by_rule and said == written:
            is_plain = all(word.isalpha() and len(word) > 1 for word in said.split())
            return Outcome.FORM if is_a_name or not is_plain else Outcome.OTHER
        if said in self._with_endings and said != written:
            return Outcome.MISHEARD_WITH_ENDING
        if said.replace(" ", "") == self._name.replace(" ", ""):
            return Outcome.OTHER if said.endswith(" s") else Outcome.RESPACED  # a possessive is no plural
        return (
            Outcome.HOMOPHONE if is_a_name and self._sound(said) == self._sound(self._name) else Outcome.OTHER
        )

    def _sound(self, phrase: str) -> str:
        """The pronouncer knows English alone. Elsewhere, only a letter's doubling is taken to be unheard."""
        if self._language == DEFAULT_LANGUAGE:
            return loosely(self._pronouncer.sounds([romanise(phrase)])[0])
        return without_doubles(phrase)
