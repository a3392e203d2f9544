"""Which hits the language model reads."""

from collections import Counter
from collections.abc import Iterable
from statistics import fmean

from indexer.text.language import zipf
from indexer.text.words import differ_in_script
from namenorm.opinion.pretrained import LANGUAGE
from namenorm.proposing.languages import Multilingual
from namenorm.resolving.finder import Hit

DOUBTFUL_FROM, _SURE_FROM = 0.08, 0.95
_READ_OF_ANY_SPELLING, _READ_IN_ANY_SEARCH = 3, 12
_LEAST_MEAN_ZIPF = 3.0
"""English speech has over 5. A language for which there is no word list may be detected as English."""


def is_doubtful(name: str, hit: Hit) -> bool:
    """A form by rule, or in another script, is no rival to the name."""
    return (
        DOUBTFUL_FROM <= hit.score < _SURE_FROM
        and not hit.is_by_rule
        and not differ_in_script(name, hit.place.occurrence.phrase)
    )


def is_in_known_language(hit: Hit, collection: Multilingual) -> bool:
    passage = hit.place.occurrence.passage
    return collection.language_of(passage) == LANGUAGE and (
        collection.is_named or fmean(zipf(word, LANGUAGE) for word in passage.folded) >= _LEAST_MEAN_ZIPF
    )


def sampled(hits: Iterable[Hit]) -> list[Hit]:
    """The best of each spelling in turn, so that the time of a search does not grow with the archive."""
    seen, ranked = Counter[str](), []
    for hit in sorted(hits, key=lambda hit: (-hit.score, hit.place.occurrence.word_keys())):
        seen[phrase := hit.place.occurrence.phrase] += 1
        ranked.append((seen[phrase], hit))
    return [
        hit
        for place, (rank, hit) in enumerate(sorted(ranked, key=lambda one: one[0]), 1)
        if rank <= _READ_OF_ANY_SPELLING or place <= _READ_IN_ANY_SEARCH
    ]
