"""What one recogniser is known to write for particular words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations

from indexer.lexicon import Lexicon
from indexer.text.language import DEFAULT_LANGUAGE, zipf
from namenorm.forms.form import Form
from namenorm.proposing.forms import Sought, Source

KnownErrors = dict[str, dict[str, float]]
"""For what was said, each thing that was written, with the chance that it stands for it."""

_PSEUDOCOUNT = 0.7
_WORDS_UNSEEN = 1e6
"""An everyday word will turn up in its own right, though the captioned recordings may not show it."""
_LEAST_CHANCE = 0.05


def known_errors_in(errors: Mapping[tuple[str, str], int], heard: Lexicon) -> KnownErrors:
    """Estimate from aligned errors how likely each written phrase is to stand for what was said."""
    known: KnownErrors = defaultdict(dict)
    for (said, written), times in errors.items():
        words = written.split()
        expected = _WORDS_UNSEEN * 10 ** sum(zipf(word, DEFAULT_LANGUAGE) - 9 for word in words)
        if (chance := times / (max(heard.count(words), times) + expected + _PSEUDOCOUNT)) >= _LEAST_CHANCE:
            known[said][written] = round(chance, 3)
    return known


def known_error_forms(name: list[str], known: KnownErrors) -> Iterator[Sought]:
    """The name with a known error in it. An error in one part is surer, as the rest confirms it."""
    for start, stop in combinations(range(len(name) + 1), 2):
        for written, chance in known.get(" ".join(name[start:stop]), {}).items():
            score = chance if stop - start == len(name) else chance**0.5
            words = (*name[:start], *written.split(), *name[stop:])
            yield Sought(
                Form(words, ("your recogniser has written it so before",)), Source.KNOWN_ERROR, score
            )
