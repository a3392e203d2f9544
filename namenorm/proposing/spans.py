"""What the lexicon alone says of each phrase that may stand for a name."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from indexer.arrays import Floats, offsets_of
from indexer.lexicon import Lexicon
from indexer.text.language import DEFAULT_LANGUAGE, EVERYDAY_ZIPF, rarest_listed_zipf, zipf
from indexer.text.words import romanise
from namenorm.forms.inflection import paradigm_of
from namenorm.proposing.features import SPAN_FEATURES
from namenorm.proposing.likeness import likeness
from namenorm.proposing.models import Models
from namenorm.proposing.proposals import RAREST, Proposal, log_probability, shortlist

_SMALLEST_SIZE = 5000
_NO_WORD = 8.0


class Spans(NamedTuple):
    phrases: list[list[str]]
    counts: list[int]
    fits: Floats
    """How well each explains the name. They settle overlaps while the span score is yet to be fitted."""
    features: Floats


def propose(name: list[str], lexicon: Lexicon, language: str, models: Models) -> Spans:
    """The likeliest phrases but the name. Those of three words or more may not occur."""
    if not (proposals := shortlist(name, lexicon, language, models)):
        return Spans([], [], np.zeros(0), np.zeros((0, len(SPAN_FEATURES)), np.float32))
    fits, features = span_features([(name, proposals)], lexicon, language, models)
    return Spans([one.words for one in proposals], [one.occurrences for one in proposals], fits, features)


def span_features(
    shortlists: Sequence[tuple[list[str], list[Proposal]]], lexicon: Lexicon, language: str, models: Models
) -> tuple[Floats, Floats]:
    """The fit and the features of each proposal for each name. No shortlist is empty."""
    names, sizes = [name for name, _ in shortlists], [len(own) for _, own in shortlists]
    owner, starts = np.repeat(np.arange(len(names)), sizes), offsets_of(sizes)[:-1]
    proposals = [proposal for _, own in shortlists for proposal in own]

    def of_name(values: Iterable[float]) -> Floats:
        return np.fromiter(values, float)[owner]

    phrases = [romanise(" ".join(proposal.words)) for proposal in proposals]
    columns = likeness([romanise(" ".join(name)) for name in names], owner, phrases, models)
    counts = [proposal.occurrences for proposal in proposals]
    in_language = np.array([log_probability(proposal.zipfs) for proposal in proposals])
    capped = np.maximum(in_language, RAREST)
    numbers = [number for proposal in proposals for number in proposal.numbers]
    case_counts = np.minimum.reduceat(
        lexicon.case_counts[numbers], offsets_of([len(proposal.numbers) for proposal in proposals])[:-1]
    )
    name_zipfs = [{word: zipf(word, language) for word in name} for name in names]
    expected = math.log(max(lexicon.size, _SMALLEST_SIZE)) + in_language
    is_everyday = np.array([min(proposal.zipfs) >= EVERYDAY_ZIPF for proposal in proposals])
    fits = np.asarray(columns["fit"])
    channels = (np.asarray(columns["speech"]) + columns["sound"]) / 2
    merit = channels - 0.4 * capped
    name_in_language = (log_probability([zipf(word, language) for word in name]) for name in names)
    features: dict[str, Floats | float | list[float]] = {
        **columns,
        **_commonness_of_words([name_zipfs[number] for number in owner.tolist()], proposals),
        **_of_language([names[number] for number in owner.tolist()], proposals, language),
        "capitals_share": lexicon.capitals_share,
        "walk_cost": [proposal.cost for proposal in proposals],
        "commoner_than_name": capped - np.maximum(of_name(name_in_language), RAREST),
        "channels_over_language": channels - capped,
        "count": np.log(counts),
        "surprise": np.log(counts) - expected,
        "expected_count": expected,
        "everyday_count": np.log(counts) * is_everyday,
        "collection_size": math.log(lexicon.size),
        "usually_capitalised": (case_counts[:, 1] + 0.5) / (case_counts.sum(axis=1) + 1),
        "proper_name": [min(map(models.triggers.capital_odds, proposal.words)) for proposal in proposals],
        "name_is_proper": of_name(min(*map(models.triggers.capital_odds, name), 0.0) for name in names),
        "exact_count": of_name(math.log1p(lexicon.count(name)) for name in names),
        "behind_likeliest": fits - np.maximum.reduceat(fits, starts)[owner],
        "behind_best": merit - np.maximum.reduceat(merit, starts)[owner],
        "share": merit - np.logaddexp.reduceat(merit, starts)[owner],
    }
    rows = np.empty((len(proposals), len(SPAN_FEATURES)), np.float32)
    for column, feature in enumerate(SPAN_FEATURES):
        rows[:, column] = features[feature.name]
    return fits, rows


def _commonness_of_words(names: list[dict[str, float]], proposals: list[Proposal]) -> dict[str, list[float]]:
    """Of the words that a phrase adds to the name, keeps of it and loses, on the Zipf scale."""
    pairs = list(zip(names, proposals, strict=True))
    new = [
        [level for word, level in zip(p.words, p.zipfs, strict=True) if word not in name] for name, p in pairs
    ]
    kept = [[level for word, level in name.items() if word in p.words] for name, p in pairs]
    lost = [[level for word, level in name.items() if word not in p.words] for name, p in pairs]
    return {
        "rarest_word": [min(proposal.zipfs) for proposal in proposals],
        "commonest_word": [max(proposal.zipfs) for proposal in proposals],
        "rarest_new_word": [min(levels, default=_NO_WORD) for levels in new],
        "commonest_new_word": [max(levels, default=_NO_WORD) for levels in new],
        "rarest_kept_word": [min(levels, default=_NO_WORD) for levels in kept],
        "rarest_lost_word": [min(levels, default=_NO_WORD) for levels in lost],
        "name_rarest_word": [min(name.values()) for name in names],
        "name_commonest_word": [max(name.values()) for name in names],
    }


def _of_language(
    names: list[list[str]], proposals: list[Proposal], language: str
) -> dict[str, float | list[float]]:
    """What tells the scores how far the channels and the word lists, which are best for English, hold."""

    def in_english(words: Iterable[str]) -> float:
        return min((zipf(word, DEFAULT_LANGUAGE) for word in words), default=_NO_WORD)

    def is_inflected(name: list[str], words: list[str]) -> bool:
        pairs = zip(name, words, strict=False)
        return len(words) == len(name) and all(
            theirs in paradigm_of(ours, language) for ours, theirs in pairs
        )

    pairs = list(zip(names, proposals, strict=True))
    return {
        "inflected": [is_inflected(name, one.words) for name, one in pairs],
        "is_english": language == DEFAULT_LANGUAGE,
        "rarest_listed": rarest_listed_zipf(language),
        "new_word_in_english": [in_english(set(one.words).difference(name)) for name, one in pairs],
        "name_in_english": list(map(in_english, names)),
        "own_letter_edits": [Levenshtein.distance("".join(name), "".join(one.words)) for name, one in pairs],
    }
