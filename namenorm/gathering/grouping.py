"""From links to entries. The sure links make groups, and each group goes under its likeliest right spellings.

A heading takes only what its own search finds, so entries cannot chain.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, combinations
from statistics import median

import numpy as np

from namenorm.classes.decisions import Decisions
from namenorm.classes.groups import Groups, Linkage, Links
from namenorm.defaults import MIN_SCORE_TO_CORRECT
from namenorm.resolving.linker import ScoredLink

LIKELY = 0.5
_SURELY_THE_SAME, _MAY_WELL_MEND = 0.88, 0.45
"""Either makes a link sure. They were chosen on whole archives, where nine in ten of such links hold."""
_LEAST_RIGHT_OF_A_PAIR = 0.25
"""A heading invites a correction. If neither of two spellings may well be right, one is only offered."""

Entries = dict[str, list[ScoredLink]]
"""By heading, its link to each of its other spellings."""


def entries_of(
    links: Sequence[ScoredLink], absent: Collection[str], vouched: Collection[str], decisions: Decisions
) -> Entries:
    """`absent` holds the names that only the word list has. Those `vouched` for head first."""
    sure = [link for link in links if _is_sure(link) and link.name not in absent]
    groups = grouped(sure, [link.spelling for link in links], decisions, "single", 0.0)
    number_of = {phrase: number for number, group in enumerate(groups) for phrase in group}
    claims: list[Entries] = [defaultdict(list) for _ in groups]
    for link in links:
        number = number_of[link.spelling]
        is_inside = number_of.get(link.name) == number and link.same >= LIKELY
        if link.name in absent or (is_inside and link.name_is_right >= link.spelling_is_right):
            claims[number][link.name].append(link)
    entries = Entries()
    for own in claims:
        for heading, members in _split(own, absent, vouched):
            entries.setdefault(heading, []).extend(members)
    return entries


def _is_sure(link: ScoredLink) -> bool:
    return link.same >= _SURELY_THE_SAME or link.mend >= _MAY_WELL_MEND


def _split(
    claims: Entries, absent: Collection[str], vouched: Collection[str]
) -> Iterator[tuple[str, list[ScoredLink]]]:
    """One group's headings. Each spelling goes to that which explains it best."""
    headings, best = set[str](), dict[str, ScoredLink]()
    for name in sorted(claims, key=lambda name: (name not in vouched, -sum(map(worth, claims[name])), name)):
        links = [
            link
            for link in claims[name]
            if link.spelling not in headings
            and (link.spelling not in best or worth(link) > worth(best[link.spelling]))
        ]
        if name not in best and _may_head(links, is_absent=name in absent):
            headings.add(name)
            best |= {link.spelling: link for link in links}
    for name in sorted(headings):
        if members := [link for link in best.values() if link.name == name]:
            yield name, members


def _may_head(links: list[ScoredLink], *, is_absent: bool) -> bool:
    """A word of the list heads what would be corrected to it, or several spellings that are likely it."""
    if is_absent:
        are_likely = len(links) > 1 and median(link.same for link in links) >= LIKELY
        return are_likely or any(link.mend >= MIN_SCORE_TO_CORRECT for link in links)
    return len(links) > 1 or any(link.name_is_right >= _LEAST_RIGHT_OF_A_PAIR for link in links)


def worth(link: ScoredLink) -> float:
    """The probability that the spelling stands for the name, as that is written."""
    return link.same * link.name_is_right


def grouped(
    links: Sequence[ScoredLink],
    phrases: Iterable[str],
    decisions: Decisions,
    linkage: Linkage,
    threshold: float,
    distinct: Collection[str] = (),
) -> list[list[str]]:
    """The links' ends and any other phrases, merged as a list's names are. Decisions come first.

    No link brings two of the `distinct` names together.
    """
    score_of = {tuple(sorted(link[:2])): link.same for link in sorted(links, key=lambda link: link.same)}
    linked = set(chain(*score_of))
    every = sorted({*phrases, *decisions.spelling_of, *linked})
    number_of, groups = {phrase: number for number, phrase in enumerate(every)}, Groups(len(every))
    decisions.bind(groups, number_of)
    for first, second in combinations([number_of[name] for name in sorted(linked.intersection(distinct))], 2):
        groups.separate(first, second)
    pairs = np.array([list(map(number_of.__getitem__, pair)) for pair in score_of], np.int64).reshape(-1, 2)
    groups.merge(Links(pairs, np.array(list(score_of.values()))), linkage, threshold)
    return [[every[number] for number in members] for members in groups.members()]
