"""Expand a name into the spellings that a model expects of it."""

import math
from itertools import product
from os import PathLike

from indexer.text.words import phrase_of
from namenorm.channel.decoder import Search, decode
from namenorm.files.queries import query_text
from namenorm.forms.parts import parse_name
from namenorm.models.model import Model, load_model
from namenorm.results import Variant
from namenorm.transliteration.transliterator import Transliterator

_LEAST_RULE_PROBABILITY = 1e-3
_LETTERS_WEIGHT = 0.3
"""Enough to prefer what can be pronounced; more would prefer the common to the similar."""
_LETTER_BONUS = 0.3


def expand(name: str, count: int = 5, *, model: Model | str | PathLike[str] | None = None) -> list[Variant]:
    """Generate a name's likeliest other spellings.

    A probability is the variant's share of the cases in which the name is spelled otherwise. Titles,
    initials, numbers and legal forms stay as they are.

    Args:
        name: The name, as plain text. Case, accents and punctuation are ignored.
        count: How many to return.
        model: A `Model`, a file or a shipped model's name. By default, `speech` and `spelling`
            together.
    """
    text = query_text(name)
    models = [load_model(choice) for choice in ([model] if model else ["speech", "spelling"])]
    spans = [(0, len(text))] if any(map(_transliterates, models)) else _stretches_of_words(text)
    shares: dict[str, float] = {}
    for one, (start, stop) in product(models, spans):
        for variant, share in generate(phrase_of(text[start:stop]), one, max(4 * count, 100)):
            spelling = text[:start] + (variant if name.islower() else variant.title()) + text[stop:]
            shares[spelling] = shares.get(spelling, 0.0) + share / (len(models) * len(spans))
    best = sorted(shares, key=lambda variant: (-shares[variant], variant.lower()))[:count]
    return [Variant(variant, shares[variant]) for variant in best]


def _stretches_of_words(text: str) -> list[tuple[int, int]]:
    """What may vary: no title, initial, number or legal form, and nothing across a comma."""
    name, spans = parse_name(text), list[tuple[int, int]]()
    varying = ("word", "particle") if name.texts("word") else ("initial",)
    for part in sorted((part for part in name.parts if part.role in varying), key=lambda part: part.start):
        runs_on = spans and not text[spans[-1][1] : part.start].strip(" -.&")
        spans.append((spans.pop()[0] if runs_on else part.start, part.stop))
    is_plain = len(spans) == 1 and phrase_of(text[slice(*spans[0])]) == phrase_of(text)
    return [(0, len(text))] if is_plain or not spans else spans


def _transliterates(model: Model) -> bool:
    return "weights" in model.settings


def generate(phrase: str, model: Model, count: int) -> list[tuple[str, float]]:
    """One model's best variants of a folded phrase, each with its share of their probability."""
    found = [
        (variant, weight)
        for variant, weight in _rewritings(phrase, model, count)
        if variant and variant != phrase and variant == " ".join(variant.split())
    ]
    total = sum(weight for _, weight in found)
    return [(variant, weight / total) for variant, weight in found[:count]]


def _rewritings(phrase: str, model: Model, count: int) -> list[tuple[str, float]]:
    """Strings with their weights: by the whole transliterator if the model has one, else by its channel."""
    if _transliterates(model):
        return Transliterator(model).words([phrase], 2 * count + 2)[0]
    search = Search(2 * count + 10, 14.0, letters_weight=_LETTERS_WEIGHT, letter_bonus=_LETTER_BONUS)
    options = model.channel.options(phrase, _LEAST_RULE_PROBABILITY)
    best = decode(options, search, 2 * count + 2, model.letters)
    return [(text, math.exp(score)) for text, score in zip(best.strings, best.scores.tolist(), strict=True)]
