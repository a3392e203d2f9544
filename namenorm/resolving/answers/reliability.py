"""How far a whole file of answers can be trusted. A weak model's inventions each look like a true answer."""

from collections.abc import Collection

from rapidfuzz.distance import Levenshtein

from indexer.text.language import rarest_zipf

QUESTIONS_TO_A_CHECK = 40
_CHECKS_FORGIVEN = 1
"""A check is only very likely to be right, so to fail one shows nothing."""
_OBSCURE_ZIPF, _FAR_RARER, _MOST_EDITS = 2.0, 1.0, 2
"""Set by hand. The shares below were measured with these, on the dev archives."""
_OBSCURING_IF_SOUND, _OBSCURING_IF_INVENTED, _OBSCURING_FORGIVEN = 0.15, 0.6, 3
"""A capable model had under a tenth of such changes, and random misspellings have over 0.6.
A few are forgiven, as in a short file they may all be true."""


def reliability(changes: Collection[tuple[str, str]], failed_checks: int, language: str) -> float:
    """The share that can be right of some changes, each from a folded phrase to another."""
    obscuring = sum(_obscures(*change, language) for change in changes)
    unexplained = obscuring - _OBSCURING_IF_SOUND * len(changes) - _OBSCURING_FORGIVEN
    invented = max(
        QUESTIONS_TO_A_CHECK * (failed_checks - _CHECKS_FORGIVEN),
        unexplained / (_OBSCURING_IF_INVENTED - _OBSCURING_IF_SOUND),
        0,
    )
    return max(1 - invented / max(len(changes), 1), 0.0)


def _obscures(heard: str, name: str, language: str) -> bool:
    """Whether a known spelling becomes an unknown one that is nearly the same, as Probable does Probabl."""
    before, after = (rarest_zipf(phrase, language) for phrase in (heard, name))
    is_near = heard.count(" ") == name.count(" ") and Levenshtein.distance(heard, name) <= _MOST_EDITS
    return is_near and after < _OBSCURE_ZIPF and before - after >= _FAR_RARER
