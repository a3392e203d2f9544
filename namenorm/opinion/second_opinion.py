"""Move the scores of doubtful hits by what the language model makes of their sentences."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice, repeat
from pathlib import Path
from statistics import fmean

from indexer.progress import Progress, log, silently
from namenorm.matching.finder import Finder, Hit, mentions_of
from namenorm.matching.languages import Multilingual
from namenorm.matching.occurrences import NEVER_CERTAIN
from namenorm.models.scoring import sigmoid
from namenorm.opinion.evidence import (
    DOUBTFUL_FROM,
    READ_OF_A_SPELLING,
    Question,
    by_spelling,
    evidence_on,
    is_doubtful,
)
from namenorm.opinion.pretrained import LANGUAGE
from namenorm.opinion.reader import reader_in
from namenorm.opinion.weights import Weights
from namenorm.results import Mention


@dataclass(frozen=True)
class SecondOpinion:
    """It holds no model, so it can be sent to another process."""

    folder: Path | None
    progress: Progress = silently

    def mentions(self, finder: Finder, name: str, min_score: float) -> list[Mention]:
        """As the finder's own. No score depends on `min_score`."""
        kept, doubtful = _parted(name, finder.hits(name, min(min_score, DOUBTFUL_FROM)), finder.collection)
        hits = chain(kept, self._reconsidered(name, by_spelling(doubtful)))
        return mentions_of(name, (hit for hit in hits if hit.is_certain or hit.score >= min_score))

    def _reconsidered(self, name: str, spellings: list[list[Hit]]) -> Iterator[Hit]:
        questions = [Question.about(name, hit) for same in spellings for hit in same[:READ_OF_A_SPELLING]]
        shifts = iter(evidence_on(questions, reader_in(self.folder), self.progress) @ Weights.shipped())
        for same in spellings:
            own = list(islice(shifts, min(len(same), READ_OF_A_SPELLING)))
            yield from map(_moved, same, chain(own, repeat(fmean(own))))


def _parted(name: str, hits: list[Hit], collection: Multilingual) -> tuple[list[Hit], list[Hit]]:
    """Those that keep their scores, and those that the model is to read."""
    kept, doubtful, languages = list[Hit](), list[Hit](), {collection.language}
    for hit in hits:
        if is_doubtful(name, hit):
            languages.add(language := collection.language_of(hit.place.occurrence.passage))
            (doubtful if language == LANGUAGE else kept).append(hit)
        else:
            kept.append(hit)
    for other in sorted(languages - {LANGUAGE}):
        log.warning("the second opinion knows only English, so text in %r keeps search's own scores", other)
    return kept, doubtful


def _moved(hit: Hit, shift: float) -> Hit:
    score = round(min(float(sigmoid(math.log(hit.score / (1 - hit.score)) + shift)), NEVER_CERTAIN), 4)
    if not (why := hit.explanation):
        return hit._replace(score=score)
    evidence = {**why.evidence, "second opinion": round(float(shift), 2)}
    ranked = dict(sorted(evidence.items(), key=lambda kind: -abs(kind[1])))
    return hit._replace(score=score, explanation=replace(why, evidence=ranked))
