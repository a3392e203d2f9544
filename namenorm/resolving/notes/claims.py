"""The places that may be a noted name: in the recordings whose notes hold it, and then in the others."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import groupby
from typing import NamedTuple

from indexer.arrays import Floats
from indexer.text.passages import Passage
from indexer.text.words import phrase_of
from namenorm.files.notes.recordings import Recording
from namenorm.forms.spoken import SpokenForms
from namenorm.models.scoring import sigmoid
from namenorm.proposing.links import walked_links
from namenorm.proposing.models import Models
from namenorm.proposing.occurrences import Occurrence, Searchable, locate
from namenorm.proposing.proposals import proposals_of
from namenorm.proposing.scanning import Scanner
from namenorm.proposing.spans import span_features
from namenorm.resolving.notes.dossier import Dossier, Sighting

_MOST_SCANNED = 12
"""Notes that put a name in more recordings than this say little of which, and a scan of each takes long."""
_LEAST_SCANNED, _LEAST_ELSEWHERE = 0.0005, 0.02
"""Span scores. The first keeps nearly all that a scan finds; the second spares the fetching of faint ones."""
_SPELLINGS_KEPT = 4096


class Span(NamedTuple):
    """A spelling that is proposed for a name, as matching's first step sees it."""

    name: str
    spelling: str
    chance: float
    features: Floats
    is_spelt_out: bool
    """It is like the name as its letters or digits are said."""


class Claims(NamedTuple):
    """A span's places in one recording."""

    span: Span
    recording: Recording
    occurrences: list[Occurrence]


class Claimant:
    """What it finds for a name depends on no other that is sought."""

    def __init__(
        self,
        dossier: Dossier,
        collection: Searchable,
        passages_of: Callable[[Recording], Sequence[Passage]],
        models: Models,
    ) -> None:
        self._dossier, self._collection, self._models = dossier, collection, models
        self._scanner = lru_cache(_MOST_SCANNED)(
            lambda recording: Scanner(passages_of(recording), collection.language, models.pronouncer)
        )
        self.occurrences = lru_cache(_SPELLINGS_KEPT)(partial(_by_recording, collection))

    def claims(self, names: Sequence[str]) -> list[Claims]:
        """The names are folded. No claim touches a place where its name is written already."""
        forms = {name: self._forms(name, self._dossier.source(name).written) for name in names}
        scanned = self._scanned(forms)
        spellings = {name: set(own) for name, own in scanned.items()}
        for name, spelling in walked_links(self._collection.lexicon, self._models, names):
            spellings[name].add(spelling)
        claims = []
        for name, spans in groupby(self._spans(forms, spellings), lambda span: span.name):
            exact = {key for own in self.occurrences(name).values() for one in own for key in one.word_keys()}
            for span in spans:
                near = scanned[name].get(span.spelling, {})
                anywhere = self.occurrences(span.spelling) if span.chance >= _LEAST_ELSEWHERE else {}
                for recording, places in (anywhere | near).items():
                    if apart := [one for one in places if not exact or exact.isdisjoint(one.word_keys())]:
                        claims.append(Claims(span, recording, apart))
        return claims

    def _forms(self, name: str, written: str) -> list[str]:
        """Its own words first."""
        if " " in written or not (written.isupper() or any(map(str.isdigit, written))):
            return [name]
        forms = SpokenForms(written, self._collection.language)
        said = [*forms.usual(), *forms.acronym_readings()[:1]]
        return list(dict.fromkeys([name, *(phrase_of(" ".join(form.words)) for form in said)]))

    def _scanned(
        self, forms: Mapping[str, list[str]]
    ) -> dict[str, dict[str, dict[Recording, list[Occurrence]]]]:
        """By name, spelling and recording."""
        sought: dict[Recording, list[tuple[str, str]]] = defaultdict(list)
        for name, own in forms.items():
            for recording in likeliest_recordings(self._dossier.sightings(name)):
                sought[recording] += [(name, form) for form in own]
        found: dict[str, dict[str, dict[Recording, list[Occurrence]]]] = {name: {} for name in forms}
        for recording, pairs in sorted(sought.items()):
            scanner = self._scanner(recording)
            for (name, _), phrases in zip(pairs, scanner.nearest([form for _, form in pairs]), strict=True):
                for phrase in phrases:
                    found[name].setdefault(phrase, {})[recording] = scanner.occurrences(phrase)
        return found

    def _spans(self, forms: Mapping[str, list[str]], spellings: Mapping[str, set[str]]) -> Iterator[Span]:
        """Name by name, each spelling with the form that it is most like."""
        archive = self._collection.lexicon, self._collection.language, self._models
        shortlists = [
            (name, form, proposals)
            for name, own in forms.items()
            for form in own
            if (proposals := proposals_of(form, sorted(spellings[name] - {name}), *archive))
        ]
        if not shortlists:
            return
        _, features = span_features([(form.split(), own) for _, form, own in shortlists], *archive)
        chances = sigmoid(self._models.scores.span.log_odds(features)).tolist()
        pairs = ((name, " ".join(one.words), form != name) for name, form, own in shortlists for one in own)
        best: dict[tuple[str, str], Span] = {}
        for (name, spelling, is_spelt_out), chance, row in zip(pairs, chances, features, strict=True):
            if chance >= (rival.chance if (rival := best.get((name, spelling))) else _LEAST_SCANNED):
                best[name, spelling] = Span(name, spelling, chance, row, is_spelt_out)
        yield from best.values()


def _by_recording(collection: Searchable, phrase: str) -> dict[Recording, list[Occurrence]]:
    places = defaultdict(list)
    if collection.lexicon.count(words := phrase.split()):
        for one in locate(words, collection):
            places[one.recording].append(one)
    return dict(places)


def likeliest_recordings(sightings: Sequence[Sighting]) -> list[Recording]:
    """Those whose own notes hold a name most often."""
    counts = Counter[Recording]()
    for _, places, recordings in sightings:
        counts.update(dict.fromkeys(recordings if len(recordings) <= _MOST_SCANNED else (), len(places)))
    return sorted(counts, key=lambda recording: (-counts[recording], recording))[:_MOST_SCANNED]
