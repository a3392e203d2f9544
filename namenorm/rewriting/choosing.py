"""Decide what each place of a file's speech should say, where several names may claim it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from indexer.text.detection import language_of
from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import spans_of, words_of
from namenorm.defaults import MIN_SCORE
from namenorm.rewriting import spelling
from namenorm.rewriting.corrections import Correction, Edit
from namenorm.rewriting.doubts import is_in_doubt, joins_turns
from namenorm.rewriting.listed import Found, Listed
from namenorm.rewriting.speech import Speech

_CERTAIN = 1.0
LEAST_SOUGHT = 0.05
_KNOWN_ZIPF = 2.0
_FOR_AN_UNKNOWN_WORD = 0.65
"""On broadcast news, about this share of such changes were right. In other languages, far fewer were."""
_SPELT_OUT = re.compile(r"(?:\w\. ?)+\w\.(?=,| [a-z])")


class Hit(NamedTuple):
    """A place where search thinks that a name was spoken."""

    name: str
    offset: int
    text: str
    score: float


class Choice(NamedTuple):
    made: list[Correction]
    doubtful: list[Correction]


class _Proposal(NamedTuple):
    correction: Correction
    name: str
    language: str


@dataclass(frozen=True)
class Chooser:
    listed: Listed
    min_score: float = _CERTAIN
    language: str = DEFAULT_LANGUAGE

    def choice(self, speech: Speech, hits: Iterable[Hit]) -> Choice:
        """Listed spellings come first, so a right one is never changed. Then the best hit wins."""
        claims, made, doubtful = _Claims(speech), list[Correction](), list[Correction]()
        for found in self.listed.found_in(speech.text, speech.words, speech.spans):
            claims.grant(correction := self._of_listed(speech, found))
            (doubtful if joins_turns(speech, correction) else made).append(correction)
        for found_by_search, name, language in sorted(self._proposals(speech, hits), key=_precedence):
            correction = _weighed(speech, found_by_search, language)
            if correction.score < min(self.min_score, MIN_SCORE) or not claims.allow(correction):
                continue
            if is_in_doubt(speech, correction, name, language):
                doubtful += [found_by_search] * (found_by_search.score >= MIN_SCORE)
            elif claims.grant(correction):
                (made if correction.score >= self.min_score else doubtful).append(correction)
        made = _without_inner([one for one in made if one.now != one.was])
        return Choice(made, _without_inner([one for one in doubtful if one.now != one.was]))

    def label(self, speaker: str) -> str:
        """A speaker's label, with any listed wrong spelling in it corrected."""
        for start, stop, listed in reversed(
            list(self.listed.found_in(speaker, words_of(speaker), spans_of(speaker)))
        ):
            if not listed.is_right:
                speaker = (
                    speaker[:start]
                    + self._for_wrong(speaker[start:stop], listed.name, speaker)
                    + speaker[stop:]
                )
        return speaker

    def _of_listed(self, speech: Speech, found: Found) -> Correction:
        start, stop, listed = found
        was, (before, after) = speech.text[start:stop], speech.around(start, stop)
        if not listed.is_right:
            now = self._for_wrong(was, listed.name, before + after)
        elif self.listed.are_roots or was == listed.name:
            now = was
        else:
            now = spelling.restyled(
                was, listed.name, before, before + after, self._language_at(speech, start)
            )
        return _fitted(speech, Correction(start, was, now, _CERTAIN))

    def _for_wrong(self, was: str, name: str, around: str) -> str:
        if self.listed.are_roots:
            return spelling.cased_like(was, name)
        return spelling.with_own_capitals(was, name, around)

    def _proposals(self, speech: Speech, hits: Iterable[Hit]) -> Iterator[_Proposal]:
        for hit in hits:
            language = self._language_at(speech, hit.offset)
            yield _Proposal(_of_hit(speech, hit, language), hit.name, language)

    def _language_at(self, speech: Speech, offset: int) -> str:
        return language_of(speech.passage_at(offset), self.language)


class _Claims:
    """What is to become of each word that a name has claimed: an edit, or nothing."""

    def __init__(self, speech: Speech) -> None:
        self._speech, self._fates = speech, dict[int, Edit | None]()

    def allow(self, correction: Correction) -> bool:
        """A full name and its surname may both claim a word, if they agree on it."""
        return all(self._fates.get(word, fate) == fate for word, fate in self._of(correction).items())

    def grant(self, correction: Correction) -> bool:
        """Whether it changes any word that no other has."""
        fates = self._of(correction)
        is_new = any(fate and word not in self._fates for word, fate in fates.items())
        self._fates.update(fates)
        return is_new

    def _of(self, correction: Correction) -> dict[int, Edit | None]:
        kept: dict[int, Edit | None] = dict.fromkeys(self._speech.words_in(correction.start, correction.stop))
        return kept | {word: edit for edit in correction.edits(self._speech) for word in edit.words}


def _of_hit(speech: Speech, hit: Hit, language: str) -> Correction:
    name = spelling.as_spoken(hit.text, hit.name, language)
    now = spelling.as_listed(hit.text, name, "".join(speech.around(hit.offset, hit.offset + len(hit.text))))
    is_a_form = sorted(words_of(now)) == sorted(words_of(hit.text))
    return _fitted(speech, Correction(hit.offset, hit.text, hit.text if is_a_form else now, hit.score))


def _weighed(speech: Speech, correction: Correction, language: str) -> Correction:
    """A word that English hardly has is seldom right, however little search makes of it."""
    changed = (speech.words[word] for edit in correction.edits(speech) for word in edit.words)
    rarest = min((zipf(word, language) for word in changed), default=_KNOWN_ZIPF)
    is_unknown = language == DEFAULT_LANGUAGE and rarest < _KNOWN_ZIPF
    if is_unknown and correction.score >= LEAST_SOUGHT:
        return correction._replace(score=max(correction.score, _FOR_AN_UNKNOWN_WORD))
    return correction


def _fitted(speech: Speech, correction: Correction) -> Correction:
    """With an address left alone, and no word or full stop doubled."""
    start, was, now, _ = correction
    if now == was or speech.is_in_an_address(start, correction.stop):
        return correction._replace(now=was)
    before, after = speech.around(start, correction.stop)
    correction = correction._replace(now=(now := spelling.without_neighbours(was, now, before, after)))
    if (letters := _SPELT_OUT.match(speech.text, start)) and letters.end() == correction.stop + 1:
        return (
            correction._replace(was=was, now=was) if now == f"{was}." else correction._replace(was=letters[0])
        )
    if now[-1] in ".!?)" and speech.text.startswith(now[-1], correction.stop):
        return correction._replace(now=now[:-1])
    return correction


def _precedence(proposal: _Proposal) -> tuple[bool, float, int, str]:
    """A listed name with an ending is as safe as the name itself."""
    correction, name, _ = proposal
    return correction.now != correction.was, -correction.score, -len(correction.was), name


def _without_inner(corrections: list[Correction]) -> list[Correction]:
    """In order. A surname's correction is part of that of the full name."""
    kept: list[Correction] = []
    for one in sorted(corrections, key=lambda one: (one.start, -one.stop, -one.score)):
        if not kept or one.stop > kept[-1].stop:
            kept.append(one)
    return kept
