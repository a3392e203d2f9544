"""A directory of names as text. `normalize --names` reads each form back as a glossary."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict

from namenorm.files.escaping import csv_line, json_line, printable, readable_csv_line
from namenorm.files.glossary_cells import ARROW, bare, is_no_name, quoted
from namenorm.files.guess_marks import Guessed, in_brackets, mark_for
from namenorm.files.own_files import DIRECTORY_HEADER, right_spelling, spellings_of_cell
from namenorm.results import Name

_SYNTAX = re.compile(r'[,;:：|"]|\(\d+\)')


def _text(names: Sequence[Name]) -> Iterator[str]:
    yield DIRECTORY_HEADER
    for name in names:
        spellings = " | ".join(f"{_in_text(one.text)} ({one.count})" for one in name.spellings)
        has_others = any(one.text != name.name for one in name.spellings)
        notes = list(_notes(name))
        yield (
            f"{name.mentions:>8}  {name.recordings:>10}  {_in_text(name.name)}"
            + f": {spellings}" * has_others
            + f"  {in_brackets(notes, _mark(name, _printed))}" * bool(notes or _guess(name, _printed))
        )


def _notes(name: Name) -> Iterator[str]:
    if name.source:
        yield f"from {printable(name.source)}"
    if name.proposed:
        yield f"proposed {name.proposed:.2f}"
    if name.could_be:
        yield f"could be {printable(name.could_be.text)} {name.could_be.score:.2f}"
    if name.maybe:
        yield f"maybe also {', '.join(printable(one.text) for one in name.maybe)}"


def _guessed(name: Name) -> Guessed:
    if not name.is_yours:
        return Guessed.ALL
    return Guessed.SPELLINGS if any(one.score for one in name.spellings) else Guessed.NOTHING


def _mark(name: Name, as_written: Callable[[str], str]) -> str:
    return mark_for(_guessed(name), as_written(name.name), (as_written(one.text) for one in name.spellings))


def _guess(name: Name, as_written: Callable[[str], str]) -> str | None:
    return None if _guessed(name) is Guessed.NOTHING else _mark(name, as_written)


def _printed(spelling: str) -> str:
    return printable(spelling).strip()


def _in_text(spelling: str) -> str:
    """In quotes if it could be misread anywhere, since people move spellings and delete their counts."""
    text = _printed(spelling)
    is_plain = bare(text) == text and not (_SYNTAX.search(text) or ARROW.search(text) or is_no_name(text))
    return text if is_plain else quoted(text)


def record(name: Name) -> dict[str, object]:
    return asdict(name) | {"guess": _guess(name, str)}


def _jsonl(names: Sequence[Name]) -> Iterator[str]:
    return (json_line(record(name)) for name in names)


def _csv(names: Sequence[Name]) -> Iterator[str]:
    """Programs read this too, so it has quotes of its own only where nothing else will do."""
    yield csv_line(
        [
            "name",
            "mentions",
            "recordings",
            "spellings",
            "doubt",
            "proposed",
            "could be",
            "maybe also",
            "guess",
            "source",
        ]
    )
    for name in names:
        right, *spellings = map(_printed, (name.name, *(one.text for one in name.spellings)))
        named = right if right_spelling(right, spellings) == right else quoted(right)
        if spellings_of_cell(listed := " | ".join(spellings), bare(named)) != spellings:
            listed = " | ".join(map(quoted, spellings))
        could_be, maybe = (
            name.could_be.text if name.could_be else "",
            " | ".join(one.text for one in name.maybe),
        )
        notes = [name.proposed or "", _printed(could_be), _printed(maybe), _guess(name, _printed) or ""]
        yield readable_csv_line(
            [named, name.mentions, name.recordings, listed, name.doubt, *notes, _printed(name.source or "")]
        )


WRITERS: dict[str, Callable[[Sequence[Name]], Iterator[str]]] = {"text": _text, "jsonl": _jsonl, "csv": _csv}
