"""Say why a mention matched."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from rapidfuzz.distance import Postfix, Prefix

from indexer.arrays import Floats
from indexer.text.words import romanise
from namenorm.models.model import Model
from namenorm.models.scoring import log_odds_of
from namenorm.proposing.claims import Claim
from namenorm.proposing.features import FEATURES, EvidenceKind
from namenorm.proposing.models import Models
from namenorm.results import Explanation


def explain(name: Sequence[str], claim: Claim, score: float, models: Models) -> Explanation:
    if claim.features is None:
        return claim.form.explained(name)
    phrase = " ".join(claim.form.words)
    kind, alignment = _aligned(
        romanise(phrase), romanise(claim.place.occurrence.phrase), models.speech, models.spelling
    )
    changes = ", ".join(
        f"{before or '∅'}→{after or '∅'}".replace(" ", "␣") for before, after in alignment if before != after
    )
    reason = f"like {kind}: {changes}" if changes else "the same in Latin letters"
    evidence = _of_matching(claim.features, models)
    evidence[EvidenceKind.RIVALS.value] += log_odds_of(score) - log_odds_of(claim.chance)
    return Explanation(
        f"from the reading {phrase}, {reason}" if claim.form.rules else reason,
        list(alignment),
        {kind: round(evidence[kind], 2) for kind in sorted(evidence, key=lambda kind: -abs(evidence[kind]))},
    )


def _of_matching(features: Floats, models: Models) -> dict[str, float]:
    """How far each kind of evidence moved the log-odds."""
    moved = np.zeros(len(FEATURES))
    span, spelling, mention, _ = models.scores
    for score in (spelling, mention) if len(features) == len(FEATURES) else (span,):
        own = score.contributions(features)
        moved[: len(own)] += own
    evidence: dict[str, float] = defaultdict(float)
    for feature, amount in zip(FEATURES, moved.tolist(), strict=True):
        evidence[feature.kind.value] += amount
    return evidence


@lru_cache(maxsize=256)
def _aligned(source: str, target: str, speech: Model, spelling: Model) -> tuple[str, list[tuple[str, str]]]:
    channels = {"a recogniser's error": speech.channel, "a written variant": spelling.channel}
    kind = max(channels, key=lambda kind: channels[kind].log_likelihoods([source], [target])[0])
    return kind, _tidied(channels[kind].steps(source, target))


def _tidied(steps: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Trim each rule to what it changes, and join the unchanged letters between."""
    pieces: list[tuple[str, str]] = []
    for before, after in steps:
        start = Prefix.similarity(before, after)
        end = Postfix.similarity(before[start:], after[start:])
        changed = before[start : len(before) - end], after[start : len(after) - end]
        for piece in ((before[:start],) * 2, changed, (before[len(before) - end :],) * 2):
            if pieces and (pieces[-1][0] == pieces[-1][1]) == (piece[0] == piece[1]):
                pieces[-1] = (pieces[-1][0] + piece[0], pieces[-1][1] + piece[1])
            elif any(piece):
                pieces.append(piece)
    return pieces
