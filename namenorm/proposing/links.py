"""With no list: the pairs of a name and a spelling that the channel, edit distance and Soundex propose.

The names are the archive's own, and the words of the language's list that are like its rare ones.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from indexer.arrays import Strings, offsets_of
from indexer.lexicon import Lexicon
from indexer.text.language import EVERYDAY_ZIPF, rarest_zipf, zipfs
from indexer.text.words import fold, romanise
from namenorm.channel.threads import in_threads
from namenorm.channel.walk import nearest_phrases
from namenorm.classes.decisions import holds_any
from namenorm.classes.methods import DEFAULT
from namenorm.classes.proposals import Names
from namenorm.proposing.models import Models
from namenorm.proposing.word_list import word_list

_WALKED, _MOST_WORDS, _BEAM_MARGIN = 6, 3, 13.0
_AMONG_NAMES = DEFAULT._replace(nearest=5)
_FROM_THE_WORD_LIST = 6
_PRIOR_WEIGHT, _COMMONEST_PRIOR = 0.7, 3.0
"""What each step on the Zipf scale counts for among those. A commoner word is seldom a misspelt name."""
_NAMES_AT_ONCE = 500


class Link(NamedTuple):
    """Both are folded."""

    name: str
    spelling: str


class Proposed(NamedTuple):
    links: list[Link]
    written: dict[str, str]
    """How each of their names is written."""


def proposed_links(names: Mapping[str, str], lexicon: Lexicon, language: str, models: Models) -> Proposed:
    """`names` gives how each of the archive's is written."""
    own = sorted(names)
    rare = [name for name in own if name.count(" ") < 2 and rarest_zipf(name, language) < EVERYDAY_ZIPF]
    pairs = {*_among(own, models), *chain(*in_threads(partial(walked_links, lexicon, models), _parts(own)))}
    pairs |= {Link(spelling, name) for name, spelling in pairs if spelling in names}
    written = dict(names)
    word_list(language)  # or each thread would make it
    for word, spelling in chain(*in_threads(partial(_listed, language, models), _parts(rare))):
        pairs.add(Link(fold(word), spelling))
        written.setdefault(fold(word), _as_a_name(word, names[spelling], lexicon))
    return Proposed(sorted(link for link in pairs if not _is_either_a_part(*link)), written)


def _parts(names: list[str]) -> Iterator[list[str]]:
    return (names[start : start + _NAMES_AT_ONCE] for start in range(0, len(names), _NAMES_AT_ONCE))


def _among(names: list[str], models: Models) -> list[Link]:
    pairs = _AMONG_NAMES.propose(Names(names), models.spelling).tolist() if names else []
    return [Link(names[first], names[second]) for first, second in pairs]


def walked_links(lexicon: Lexicon, models: Models, names: Sequence[str]) -> list[Link]:
    """The archive's phrases that each name's letters, or its sound, may have become."""
    links, sounds = [], models.pronouncer.sounds(list(map(romanise, names)))
    for sources, channel in ((names, models.speech.channel), (sounds, models.dictation_channel)):
        strings = Strings.pack(sources)
        seekers = np.flatnonzero(np.diff(strings.offsets))
        found = nearest_phrases(strings, seekers, channel, lexicon.graph, _WALKED, _MOST_WORDS, _BEAM_MARGIN)
        links += [
            Link(names[seeker], " ".join([lexicon.words[number] for number in words if number >= 0]))
            for seeker, *words in found.tolist()
        ]
    return links


def _listed(language: str, models: Models, spellings: Sequence[str]) -> list[tuple[str, str]]:
    """The words of the list that would likeliest be written as each spelling, itself among them."""
    near = word_list(language).near(spellings, models)
    if not (pairs := [(word, one) for one, own in zip(spellings, near, strict=True) for word in own]):
        return []
    words = [fold(word) for word, _ in pairs]
    letters = list(map(romanise, words)), [romanise(spelling) for _, spelling in pairs]
    by_letters = models.speech.channel.log_likelihoods(*letters)
    by_sound = models.sound_channel.log_likelihoods(*map(models.pronouncer.sounds, letters))
    merits = (by_letters + by_sound) / 2 + _PRIOR_WEIGHT * np.minimum(
        zipfs(words, language), _COMMONEST_PRIOR
    )
    return [
        pairs[start + row]
        for start, stop in pairwise(offsets_of(list(map(len, near))).tolist())
        for row in np.argsort(-merits[start:stop], kind="stable")[: _FROM_THE_WORD_LIST + 1].tolist()
    ]


def _as_a_name(word: str, spelling: str, lexicon: Lexicon) -> str:
    """The list has no capitals. The archive's are taken if it has any, or else those of the spelling."""
    return lexicon.written(fold(word)) or (word.upper() if spelling.isupper() else word.title())


def _is_either_a_part(first: str, second: str) -> bool:
    return holds_any(first, [second]) or holds_any(second, [first])
