"""Which names are spoken near which.

Distance is measured in the text, since many transcripts have no times, or one for a whole turn.
"""

import math
import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from indexer.engines import Snapshot
from indexer.text.passages import Passage
from indexer.text.words import phrase_of
from namenorm.defaults import WITHIN
from namenorm.files.queries import LONGEST_NAME
from namenorm.resolving.capitals import LONGEST_NAME as MOST_WORDS
from namenorm.results import Mention

_CHARACTERS_IN_A_WORD = 6
_LONGEST_SILENCE = 300.0
"""In seconds. Words that are further apart by the clock are not near, however few lie between."""
_CUT_FROM_A_FILE = re.compile(r"#\d+$")
_MOST_READ = 600

_Stretch = tuple[str, str, str | None]


class Neighbourhood:
    """The surroundings of some mentions."""

    def __init__(self, mentions: Iterable[Mention], within: int) -> None:
        self._reach = within * _CHARACTERS_IN_A_WORD
        self._mentions: dict[_Stretch, list[Mention]] = defaultdict(list)
        for mention in sorted(mentions, key=lambda one: one.offset):
            self._mentions[_stretch(mention)].append(mention)

    def __bool__(self) -> bool:
        return bool(self._mentions)

    def __contains__(self, mention: Mention) -> bool:
        """The same words are not near themselves."""
        around = self._mentions.get(_stretch(mention), [])
        first, last = (
            bisect_left(
                around, mention.offset + side * (self._reach + LONGEST_NAME), key=lambda one: one.offset
            )
            for side in (-1, +1)
        )
        return any(
            0 <= _gap(mention, other.offset, other.offset + len(other.text)) <= self._reach
            and (
                mention.start is None
                or other.start is None
                or abs(mention.start - other.start) <= _LONGEST_SILENCE
            )
            for other in around[first:last]
        )


def names_near(
    mentions: Sequence[Mention],
    name_of: Mapping[str, str],
    snapshot: Snapshot,
    most: int,
    within: int = WITHIN,
) -> list[str]:
    """Those that are beside the mentions most beyond chance. `name_of` gives the name of each phrase."""
    sample = mentions[:: math.ceil(len(mentions) / _MOST_READ) or 1]
    own_words = {word for mention in mentions for word in phrase_of(mention.text).split()}
    places = {
        (passage.file, passage.offset + start): phrase
        for mention, passage in _with_passages(sample, snapshot)
        for start, stop, phrase in _names_in(passage, name_of)
        if 0 <= _gap(mention, passage.offset + start, passage.offset + stop) <= within * _CHARACTERS_IN_A_WORD
        and own_words.isdisjoint(phrase.split())
    }
    seen, by_chance = Counter[str](), defaultdict[str, float](float)
    share_read = min(2 * within * len(sample) / max(snapshot.lexicon.size, 1), 1 / math.e)
    for phrase, count in Counter(places.values()).items():
        seen[name_of[phrase]] += count
        by_chance[name_of[phrase]] += share_read * max(snapshot.lexicon.count(phrase.split()), count)
    weights = {name: count * math.log(count / by_chance[name]) for name, count in seen.items()}
    return sorted(weights, key=lambda name: (seen[name] == 1, -weights[name], name))[:most]


def _stretch(mention: Mention) -> _Stretch:
    """Speech does not run on from one recording into another, nor from one untimed record into the next."""
    is_a_record = mention.start is None and not _CUT_FROM_A_FILE.search(mention.passage)
    return mention.file, mention.recording, mention.passage if is_a_record else None


def _gap(mention: Mention, start: int, stop: int) -> int:
    """In characters. It is negative if they overlap."""
    return max(start - mention.offset - len(mention.text), mention.offset - stop)


def _with_passages(mentions: Sequence[Mention], snapshot: Snapshot) -> Iterator[tuple[Mention, Passage]]:
    passages = {
        (passage.file, passage.id): passage
        for phrase in {phrase_of(mention.text) for mention in mentions}
        for passage in snapshot.passages_with(phrase.split())
    }
    return ((one, passages[one.file, one.passage]) for one in mentions if (one.file, one.passage) in passages)


def _names_in(passage: Passage, name_of: Mapping[str, str]) -> Iterator[tuple[int, int, str]]:
    """From left to right, the longest at each place. Where there are capitals, a name has one."""
    (words, starts, stops), text, done = passage.words, passage.running_text, 0
    for first, start in enumerate(starts):
        if first < done or (text[start].islower() and passage.is_cased):
            continue
        for stop in range(min(first + MOST_WORDS, len(words)), first, -1):
            if (phrase := " ".join(words[first:stop])) in name_of:
                yield start, stops[(done := stop) - 1], phrase
                break
