"""The distinct names of a list. Phrases that differ in nothing that tells names apart are one entry."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from namenorm.classes.full_names.readings import Reading, identity, other_readings, plain_reading
from namenorm.classes.groups import Groups
from namenorm.forms.parts import FullName


class Entry(NamedTuple):
    phrases: list[int]
    """Their numbers in the list. The first stands for the entry in links."""
    plain: list[Reading]
    others: list[Reading]


def entries_of(names: Sequence[Sequence[FullName]]) -> list[Entry]:
    """`names` has the spellings of each phrase."""
    groups, first_with = Groups(len(names)), dict[Hashable, int]()
    read = [[(name, plain_reading(name)) for name in spellings] for spellings in names]
    for number, spellings in enumerate(read):
        for name, reading in spellings:
            groups.join(first_with.setdefault(identity(name, reading), number), number)
            groups.join(first_with.setdefault(reading, number), number)
    entries = []
    for phrases in groups.members():
        spellings = [spelling for number in phrases for spelling in read[number]]
        plain = {reading for _, reading in spellings}
        others = {other for spelling in spellings for other in other_readings(*spelling)}
        entries.append(Entry(phrases, sorted(plain), sorted(others - plain)))
    return entries
