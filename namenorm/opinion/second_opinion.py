"""Move the scores of doubtful hits by what the language model makes of their sentences."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

from indexer.progress import Progress, log, silently
from namenorm.models.scoring import sigmoid
from namenorm.opinion.doubts import DOUBTFUL_FROM, is_doubtful, is_in_known_language, sampled
from namenorm.opinion.evidence import Question, evidence_on
from namenorm.opinion.pretrained import LANGUAGE
from namenorm.opinion.reader import reader_in
from namenorm.opinion.weights import Weights
from namenorm.proposing.occurrences import NEVER_CERTAIN
from namenorm.resolving.finder import Finder, Hit


@dataclass(frozen=True)
class SecondOpinion:
    """It holds no model, so it can be sent to another process."""

    folder: Path | None
    progress: Progress = silently
    reads_all: bool = False
    """Whether every doubtful place is read, however long that takes."""

    def hits(self, finder: Finder, name: str, min_score: float) -> list[Hit]:
        """As the finder's own. No score depends on `min_score`, and an unread place keeps its own."""
        hits = finder.hits(name, min(min_score, DOUBTFUL_FROM))
        doubtful = [hit for hit in hits if is_doubtful(name, hit)]
        readable = [hit for hit in doubtful if is_in_known_language(hit, finder.collection)]
        if len(readable) < len(doubtful) or finder.collection.language != LANGUAGE:
            log.warning("the second opinion knows only English, so other text keeps search's own scores")
        read = readable if self.reads_all else sampled(readable)
        evidence = evidence_on(
            [Question.about(name, hit) for hit in read], reader_in(self.folder), self.progress
        )
        moved = {
            id(hit): _moved(hit, shift) for hit, shift in zip(read, evidence @ Weights.shipped(), strict=True)
        }
        hits = [moved.get(id(hit), hit) for hit in hits]
        return [hit for hit in hits if hit.is_certain or hit.score >= min_score]


def _moved(hit: Hit, shift: float) -> Hit:
    score = round(min(float(sigmoid(math.log(hit.score / (1 - hit.score)) + shift)), NEVER_CERTAIN), 4)
    if not (why := hit.explanation):
        return hit._replace(score=score)
    evidence = {**why.evidence, "second opinion": round(float(shift), 2)}
    ranked = dict(sorted(evidence.items(), key=lambda kind: -abs(kind[1])))
    return hit._replace(score=score, explanation=replace(why, evidence=ranked))
