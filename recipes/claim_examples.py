"""Search the training archives, and make examples of the claims."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats, Integers
from indexer.progress import Progress
from indexer.text.language import DEFAULT_LANGUAGE
from indexer.text.words import phrase_of, romanise
from namenorm.forms.spoken import SpokenForms
from namenorm.models.model import Model
from namenorm.models.pronouncer import shipped_pronouncer
from namenorm.proposing.claims import Claim, Proposer
from namenorm.proposing.languages import Multilingual
from namenorm.proposing.models import Models, models_with
from namenorm.proposing.occurrences import locate
from namenorm.resolving.evidence import Evidence, is_worth_resolving
from namenorm.resolving.inventory import Inventory
from recipes import spelling
from recipes.archives import Plan
from recipes.forks import in_forks
from recipes.outcomes import Referee
from recipes.parallel_speech import read_corpora
from recipes.relatives import Relatives
from recipes.searches import Query, fold_of
from recipes.sowing import Sower, Sowing
from recipes.speech import folds_of, searches_in
from recipes.speech_parts import SpeechParts
from recipes.trials import Design, Trial, Trials
from recipes.unlearned import Unlearned
from recipes.written_forms import WrittenForms

_MOST_OF_A_KIND = 4
"""So many of a spelling's places with one outcome stand for them all."""
_PLAN_SHARES = {700_000: 0.25, 200_000: 0.2, 20_000: 0.2}
_SMALL_PLAN_SHARE, _FOREIGN_PLAN_SHARE = 0.5, 0.45
_MOST_QUERIES, _MOST_FOREIGN_QUERIES = 700, 250
_UNSPACED = ("ja", "zh")
"""They take the longest, for the fewest claims."""
_SHORTEST_KEPT = 15
_ALIASES = ("wikidata-name", "ancestry-given")
_ROMANISED_SHARE = 0.15


Job = Design | Plan | Sowing


class Search(NamedTuple):
    """One query's examples, under one list."""

    setting: str
    """An `archive`, a `crowd`, or what was sown; or `queries`, in English or a `foreign` language."""
    kind: str
    listing: str
    """The keeper's `whole` list, a `part` of it, one `mixed` with unspoken names, or the name `alone`."""
    rows: Floats
    outcomes: Integers
    places: Floats
    """How many each row stands for."""
    spelling_places: Floats


class ExampleMaker:
    """Each name is searched for with channels that have not seen it, as a user's names are."""

    def __init__(self, data: Path, progress: Progress) -> None:
        corpora = read_corpora(data)
        parts = SpeechParts.of(corpora[DEFAULT_LANGUAGE], data, shipped_pronouncer())
        self._searches = searches_in(corpora, parts, data)
        self._trials = Trials(
            data, corpora[DEFAULT_LANGUAGE], self._searches[DEFAULT_LANGUAGE], parts.homophones
        )
        sightings = self._searches[DEFAULT_LANGUAGE].archives.planter.sightings
        self._sower = Sower(
            {
                "forms": WrittenForms(
                    own for source in _ALIASES for own in spelling.training_classes(data, source)
                ),
                "relatives": Relatives(self._trials.strangers.names, self._trials.strangers.surnames),
                "unlearned": Unlearned(sightings, self._trials.strangers.surnames),
            },
            [own[0] for _, own in sorted(sightings.items())],
            [(one, "draft") for one in corpora[DEFAULT_LANGUAGE]["talks"]],
        )
        held_out = in_forks(parts.trained, folds_of(self._searches), "Training channels", progress)
        self._models = list(map(models_with, held_out))

    def jobs(self, seed: int) -> list[Job]:
        """The largest first. Of the searches that `speech` learned from, a sample is made anew."""
        chance = random.Random(seed)
        plans = [
            plan._replace(number=1000 * (seed + 1) + plan.number)
            for searches in self._searches.values()
            for plan in searches.archives.plans()
            if chance.random() < _share_of(plan)
        ]
        jobs: list[Job] = [*self._trials.designs(seed), *plans]
        return [*sorted(jobs, key=lambda job: -job.words), *self._sower.sowings(seed)]

    def trial(self, job: Job) -> Trial:
        if isinstance(job, Design):
            return self._trials.built(job)
        if isinstance(job, Sowing):
            return self._sower.built(job)
        (archive, queries), chance = self._searches[job.language].asked(job), random.Random(repr(job))
        most = _MOST_QUERIES if job.language == DEFAULT_LANGUAGE else _MOST_FOREIGN_QUERIES
        typed = [_typed(query, chance) for query in chance.sample(queries, min(len(queries), most))]
        return Trial(archive, typed, [], {})

    def models_for(self, query: Query) -> Models:
        return self._models[fold_of(query.meant)]

    def searches(self, job: Job) -> list[Search]:
        trial, chance = self.trial(job), random.Random(repr(job))
        heard = trial.archive.heard
        if not (trial.queries and heard.lexicon.words):
            return []
        inventory = partial(Inventory, lexicon=heard.lexicon, language=heard.language)
        asked = sorted({query.phrase for query in trial.queries})
        whole, parts, mixed = (
            inventory(trial.kept),
            list(map(inventory, _dealt(trial.kept, chance.randint(2, 8), chance))),
            list(map(inventory, _dealt(asked, chance.randint(1, 4), chance))),
        )
        searches = []
        for query in trial.queries:
            inventories = {"alone": inventory([query.phrase]), "mixed": _holding(query, mixed)}
            if len(trial.kept) >= _SHORTEST_KEPT:
                inventories |= {"whole": whole, "part": _holding(query, parts)}
            searches += [
                Search(_setting_of(job), query.kind, listing, rows, outcomes, places, sizes)
                for listing, rows, outcomes, places, sizes in self._examples(query, trial, inventories)
            ]
        return searches

    def _examples(
        self, query: Query, trial: Trial, inventories: dict[str, Inventory]
    ) -> Iterator[tuple[str, Floats, Integers, Floats, Floats]]:
        heard, models = trial.archive.heard, self.models_for(query)
        if trial.known_errors:
            settings = {**models.speech.settings, "known_errors": trial.known_errors}
            models = replace(models, speech=Model(models.speech.parts, settings))
        forms = SpokenForms(query.phrase, heard.language)
        exact = locate(name := list(forms.literal.words), heard)
        proposer = Proposer(Multilingual(heard, heard.language, is_named=True), models, 1.0)
        if not (claims := list(filter(is_worth_resolving, proposer.claims(forms, taken=exact)))):
            return
        referee, evidence = (
            Referee(query, trial.archive, models.pronouncer),
            Evidence(name, exact, claims, models),
        )
        outcomes = np.array(list(map(referee.outcome_of, claims)))
        kept, places, sizes = _sampled(claims, outcomes)
        opening = evidence.without_list(inventories["alone"])[kept]
        for listing, inventory in inventories.items():
            rows = np.hstack([opening, evidence.of_list(inventory)[kept]])
            yield listing, rows, outcomes[kept], places, sizes


def _dealt(names: list[str], hands: int, chance: random.Random) -> list[list[str]]:
    shuffled = chance.sample(names, len(names))
    return [shuffled[hand::hands] for hand in range(hands)]


def _holding(query: Query, inventories: list[Inventory]) -> Inventory:
    """A name that none has is taken to be added to the first."""
    return next((one for one in inventories if phrase_of(query.phrase) in one.names), inventories[0])


def _share_of(plan: Plan) -> float:
    if plan.language != DEFAULT_LANGUAGE:
        return _FOREIGN_PLAN_SHARE * (plan.language not in _UNSPACED or plan.words < 5000)
    return _PLAN_SHARES.get(plan.words, _SMALL_PLAN_SHARE)


def _setting_of(job: Job) -> str:
    if isinstance(job, Design):
        return "crowd" if job.families else "archive"
    if isinstance(job, Sowing):
        return job.setting
    return "queries" if job.language == DEFAULT_LANGUAGE else "foreign"


def _typed(query: Query, chance: random.Random) -> Query:
    """With capitals. Some names in other scripts are asked for in Latin letters."""
    latin = romanise(query.phrase)
    is_romanised = (
        latin != query.phrase and latin.replace(" ", "").isalpha() and chance.random() < _ROMANISED_SHARE
    )
    return query._replace(phrase=(latin if is_romanised else query.phrase).title())


def _sampled(claims: Sequence[Claim], outcomes: Integers) -> tuple[Integers, Floats, Floats]:
    """The rows that are kept, how many places each stands for, and how many its spelling has."""
    rows_of = defaultdict(list)
    for row, claim in enumerate(claims):
        rows_of[claim.place.occurrence.phrase].append(row)
    kept = []
    for rows in map(np.array, rows_of.values()):
        for alike in (rows[outcomes[rows] == outcome] for outcome in np.unique(outcomes[rows])):
            some = alike[:: -(-len(alike) // _MOST_OF_A_KIND)]
            kept += [(row, len(alike) / len(some), len(rows)) for row in some]
    numbers, places, sizes = np.array(kept).T
    return numbers.astype(int), places, sizes
