"""The right spellings that go with the questions, from the user's list and the notes."""

from collections.abc import Iterable, Iterator, Sequence

from indexer.text.words import phrase_of, words_of
from namenorm.archive.noted import Noted
from namenorm.classes.decisions import holds_any
from namenorm.files.notes.matching import Matched
from namenorm.files.questions.sheet import Sheet, size_of
from namenorm.resolving.answers.scopes import Coder
from namenorm.resolving.notes.evident import evident_names
from namenorm.resolving.notes.wording import Wording

_OF_A_PART, _OF_THE_BUDGET = 0.08, 0.1
"""The most that the names for all recordings take of each part, and the recordings' own of the whole.
They are set by hand, to leave most of the budget to questions."""
_SHORT_NOTE = 120
"""In characters. A title is given as it stands."""


def sheet_for(listed: Sequence[str], noted: Noted, coder: Coder, budget: int, part_size: int) -> Sheet:
    """Names that the archive never spells right say the most, so they come first."""

    def unwritten_first(names: Iterable[str]) -> list[str]:
        return sorted(names, key=lambda name: bool(len(coder.text.places_of(words_of(name)))))

    matched = sorted(noted.dossier.matched if noted.notes else (), key=lambda one: len(one.document.lines))
    shared = _names_in([one for one in matched if len(one.recordings) > 1], noted)
    known = _within(unwritten_first([*listed, *shared]), _OF_A_PART * min(part_size, budget))
    own: dict[str, list[Matched]] = {}
    for one in matched:
        if len(one.recordings) == 1 and (labels := coder.labels.get(min(one.recordings))):
            own.setdefault(labels[0], []).append(one)
    room = _OF_THE_BUDGET * min(budget / max(len(own), 1), part_size)
    return Sheet(
        part_size,
        known,
        {label: _within(unwritten_first(_names_in(its, noted)), room) for label, its in own.items()},
    )


def _names_in(matched: Sequence[Matched], noted: Noted) -> Iterator[str]:
    dossier, language = noted.dossier, noted.snapshot.language
    for one in matched:
        if len(text := " ".join(line for _, line in one.document.lines)) <= _SHORT_NOTE:
            yield text
        else:
            possible = sorted(
                Wording(one.document, language).names, key=lambda name: (-name.count(" "), name)
            )
            yield from (
                dossier.source(name).written for name in evident_names([one.document], possible, language)
            )


def _within(names: Iterable[str], room: float) -> list[str]:
    """Less those that are part of an earlier one."""
    kept, phrases = [], list[str]()
    for name in names:
        phrase, size = phrase_of(name), size_of(name) + 2
        if phrase and size <= room and not any(holds_any(earlier, [phrase]) for earlier in phrases):
            kept.append(name)
            phrases.append(phrase)
            room -= size
    return kept
