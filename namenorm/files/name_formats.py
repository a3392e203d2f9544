"""A directory of names as text. `normalize --names` reads each form back as a glossary."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict

from namenorm.files.escaping import csv_line, json_line, printable
from namenorm.results import Name

TEXT_HEADER = "mentions  recordings  name: its spellings (how often)"


def _text(names: Sequence[Name]) -> Iterator[str]:
    yield TEXT_HEADER
    for name in names:
        spellings = " | ".join(f"{one.text} ({one.count})" for one in name.spellings)
        has_others = [one.text for one in name.spellings] != [name.name]
        yield printable(
            f"{name.mentions:>8}  {name.recordings:>10}  {name.name}" + f": {spellings}" * has_others
        )


def _jsonl(names: Sequence[Name]) -> Iterator[str]:
    return (json_line(asdict(name)) for name in names)


def _csv(names: Sequence[Name]) -> Iterator[str]:
    yield csv_line(["name", "mentions", "recordings", "spellings", "doubt"])
    for name in names:
        spellings = " | ".join(one.text for one in name.spellings)
        yield csv_line([name.name, name.mentions, name.recordings, spellings, name.doubt])


WRITERS: dict[str, Callable[[Sequence[Name]], Iterator[str]]] = {"text": _text, "jsonl": _jsonl, "csv": _csv}
