"""Why two names of a list are in one class, or are not."""

from collections.abc import Iterator
from itertools import product

from indexer.arrays import Floats, Integers
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions
from namenorm.classes.full_names.alignment import align
from namenorm.classes.full_names.entries import Entry
from namenorm.classes.full_names.linking import score_alignments
from namenorm.classes.full_names.word_score import word_scores
from namenorm.classes.list_links import ListLinks
from namenorm.classes.proposals import as_pairs, pair_keys
from namenorm.classes.vetoes import vetoed
from namenorm.files.exports import some_of
from namenorm.forms.parts import FullName, parse_name
from namenorm.models.model import load_model
from namenorm.results import Comparison

_NOT_PROPOSED = "They are too unlike, or each has nearer names, so no link between them was proposed."


def comparison(first: str, second: str, links: ListLinks, decisions: Decisions) -> Comparison:
    classes = links.classes(decisions, links.clusterer.threshold)
    ours, theirs = (next(found for found in classes if name in found.spellings) for name in (first, second))
    are_together, phrases = ours is theirs, (phrase_of(first), phrase_of(second))
    joined, barred = decisions.about(phrases[0])
    if phrases[1] in (*joined, *barred):
        return Comparison(are_together, None, ("You decided so.",))
    if phrases[0] == phrases[1]:
        reason = (
            "They differ only in case, accents or punctuation." if are_together else "Their symbols differ."
        )
        return Comparison(are_together, float(are_together), (reason,))
    pair = _Pair(first, second, links)
    reasons = list(dict.fromkeys(pair.reasons()))
    if ambiguous := [found for found in (ours, theirs) if found.could_be and pair.is_linked]:
        reasons += [f"“{one.root}” is ambiguous: it could be {some_of(one.could_be)}." for one in ambiguous]
    elif are_together and not pair.is_linked:
        reasons.append(f"They are joined all the same, through the other spellings of “{ours.root}”.")
    elif pair.is_linked and not are_together:
        reasons.append(
            f"But their classes, of “{ours.root}” and “{theirs.root}”, are too unlike, or are kept apart."
        )
    return Comparison(are_together, pair.score, tuple(reasons))


class _Pair:
    """The evidence on two names alone. `score` and `is_linked` are known once `reasons` has run."""

    def __init__(self, first: str, second: str, links: ListLinks) -> None:
        self._names, self._links = (first, second), links
        self.score: float | None = None
        self.is_linked = False

    def reasons(self) -> Iterator[str]:
        links, phrases = self._links, list(map(phrase_of, self._names))
        if not links.clusterer.compares_parts:
            yield from self._of_words(*phrases)
            return
        ours, theirs = (
            next(entry for entry in links.entries if number in entry.phrases)
            for number in map(links.phrases.index, phrases)
        )
        for name in self._names:
            yield from _how_it_is_read(parse_name(name))
        if ours is theirs:
            self.score, self.is_linked = 1.0, True
            yield "Their words are the same, but for spaces, punctuation, accents and particles."
        elif (one := links.word_of(ours)) and (other := links.word_of(theirs)):
            yield from self._of_words(one, other)
        else:
            yield from self._of_full_names(ours, theirs)

    def _of_words(self, first: str, second: str) -> Iterator[str]:
        links, clusterer = self._links, self._links.clusterer
        pair = as_pairs([(links.words.index(first), links.words.index(second))])
        yield self._verdict(pair, *links.word_links, clusterer.chosen_threshold)
        if clusterer.method.scored and vetoed(pair, links.words, links.word_counts, clusterer.language):
            self.is_linked = False
            yield "Both are well attested, and they sound different or are everyday words."

    def _of_full_names(self, ours: Entry, theirs: Entry) -> Iterator[str]:
        links, model = self._links, load_model("full-names")
        readings = [
            *product(ours.plain, [*theirs.plain, *theirs.others]),
            *product(ours.others, theirs.plain),
        ]
        alignments = [align(*two) for two in readings]
        scores, _ = score_alignments(alignments, model)
        threshold = links.name_threshold(links.clusterer.threshold)
        best = int(scores.argmax()) if scores.max() >= threshold else 0
        spellings, omissions, conflict = alignments[best]
        if conflict:
            self.score = 0.0
            yield f"They cannot be one name: {conflict}."
            return
        if any(reading.is_turned for reading in readings[best]):
            yield "One of them has the surname first."
        for name, lacking in zip(self._names, omissions, strict=True):
            yield from (f"“{name}” {omission}." for omission in lacking)
        for (one, other, _), score in zip(spellings, word_scores(spellings, model).tolist(), strict=True):
            yield f"The chance that “{one}” and “{other}” are spellings of one word is {score:.2f}."
        yield self._verdict(
            as_pairs([(ours.phrases[0], theirs.phrases[0])]), *links.name_links[:2], threshold
        )

    def _verdict(self, pair: Integers, pairs: Integers, scores: Floats, threshold: float) -> str:
        if not len(own := scores[pair_keys(pairs) == pair_keys(pair)]):
            return _NOT_PROPOSED
        self.score, self.is_linked = round(float(own[0]), 3), bool(own[0] >= threshold)
        return f"Their link scores {own[0]:.2f}, and the threshold is {threshold:.2f}."


def _how_it_is_read(name: FullName) -> Iterator[str]:
    if name.is_inverted:
        yield f"“{name.written}” is read as “{name.said()}”."
    for part in name.parts:
        if part.role in ("title", "honour", "legal form"):
            yield f"The {part.role} “{name.spelling(part)}” is left out."
