"""A directory of names as text. `normalize --names` reads each form back as a glossary."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict

from namenorm.files.escaping import csv_line, json_line, printable, readable_csv_line
from namenorm.files.glossary_cells import ARROW, bare, is_no_name, quoted
from namenorm.files.own_files import DIRECTORY_HEADER, right_spelling, spellings_of_cell
from namenorm.results import Name

_SYNTAX = re.compile(r'[,;:：|"]|\(\d+\)')


def _text(names: Sequence[Name]) -> Iterator[str]:
    yield DIRECTORY_HEADER
    for name in names:
        spellings = " | ".join(f"{_in_text(one.text)} ({one.count})" for one in name.spellings)
        has_others = any(one.text != name.name for one in name.spellings)
        yield (
            f"{name.mentions:>8}  {name.recordings:>10}  {_in_text(name.name)}"
            + f": {spellings}" * has_others
        )


def _in_text(spelling: str) -> str:
    """In quotes if it could be misread anywhere, since people move spellings and delete their counts."""
    text = printable(spelling).strip()
    is_plain = bare(text) == text and not (_SYNTAX.search(text) or ARROW.search(text) or is_no_name(text))
    return text if is_plain else quoted(text)


def _jsonl(names: Sequence[Name]) -> Iterator[str]:
    return (json_line(asdict(name)) for name in names)


def _csv(names: Sequence[Name]) -> Iterator[str]:
    """Programs read this too, so it has quotes of its own only where nothing else will do."""
    yield csv_line(["name", "mentions", "recordings", "spellings", "doubt"])
    for name in names:
        right, *spellings = (
            printable(text).strip() for text in (name.name, *(one.text for one in name.spellings))
        )
        named = right if right_spelling(right, spellings) == right else quoted(right)
        if spellings_of_cell(listed := " | ".join(spellings), bare(named)) != spellings:
            listed = " | ".join(map(quoted, spellings))
        yield readable_csv_line([named, name.mentions, name.recordings, listed, name.doubt])


WRITERS: dict[str, Callable[[Sequence[Name]], Iterator[str]]] = {"text": _text, "jsonl": _jsonl, "csv": _csv}
