"""From links to classes. A class is a root, and the spellings that a search for that root finds.

No spelling joins through another, so classes cannot chain.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from indexer.engines.roots import Classes, Member
from namenorm.classes.clustering import classes_of
from namenorm.classes.groups import Groups, Linkage, Links
from namenorm.gathering.likelihood import Likelihoods
from namenorm.gathering.linking import Link


def with_links(classes: Classes, links: Iterable[Link], likelihoods: Likelihoods) -> Classes:
    """Give each spelling that has no class to its best root. Those that have one keep it."""
    class_of = {member.phrase: own for own in map(list, classes) for member in own}
    roots = {max((member.phrase for member in own), key=likelihoods.of_root) for own in classes}
    roots |= {member.phrase for own in classes for member in own if member.score is None}
    incoming = defaultdict(list)
    for link in links:
        incoming[link.spelling].append(link)
    for spelling in sorted(incoming, key=lambda phrase: (likelihoods.of_root(phrase), phrase), reverse=True):
        if spelling in roots:  # a name that is new to the archive, and likelier, takes the class over
            for link in sorted(incoming[spelling], key=lambda link: -link.score):
                if link.name not in class_of and likelihoods.of_root(link.name) > likelihoods.of_root(
                    spelling
                ):
                    class_of[link.name] = class_of[spelling]
                    class_of[spelling].append(Member(link.name, link.written[0], link.score))
                    roots.add(link.name)
                    break
        possible = [link for link in incoming[spelling] if link.name in roots or link.name not in class_of]
        if possible and spelling not in class_of:
            name, _, score, written = max(possible, key=lambda link: (link.score, link.name))
            class_of[spelling] = class_of.setdefault(name, [Member(name, written[0], score)])
            class_of[spelling].append(Member(spelling, written[1], score))
            roots.add(name)
    return list({id(own): own for own in class_of.values()}.values())


def with_listed(classes: Classes, links: Iterable[Link], listed: dict[str, str]) -> Classes:
    """Each of the user's right spellings takes the spellings that it explains best, from whatever class.

    `listed` gives the spelling of each phrase. No two of them share a class. The rest of a class follows, if
    that held the right spelling itself or gave it a third of its members.
    """
    taken = {link.spelling: link for link in sorted(links, key=lambda link: link.score)}
    own = {phrase: [Member(phrase, spelling, 1.0)] for phrase, spelling in listed.items()}
    for link in taken.values():
        own[link.name].append(Member(link.spelling, link.written[1], link.score))
    others = []
    for members in classes:
        rest = [member for member in members if member.phrase not in listed and member.phrase not in taken]
        held = [member.phrase for member in members if member.phrase in listed]
        heirs = held or [taken[member.phrase].name for member in members if member.phrase in taken]
        if any(member.score is None for member in members):
            others.append(members)
        elif len(set(heirs)) == 1 and (held or len(heirs) >= len(members) / 3):
            own[heirs[0]] += rest
        else:
            others.append(rest)
    return [members for members in (*own.values(), *others) if len(members) > 1]


def by_linkage(links: Sequence[Link], linkage: Linkage, threshold: float) -> Classes:
    """As a list's names are merged."""
    written = {phrase: text for link in links for phrase, text in zip(link[:2], link.written, strict=True)}
    number_of = {phrase: number for number, phrase in enumerate(written)}
    pairs = np.array([(number_of[link.name], number_of[link.spelling]) for link in links], np.int64).reshape(
        -1, 2
    )
    groups, numbered = Groups(len(written)), Links(pairs, np.array([link.score for link in links]))
    groups.merge(numbered, linkage, threshold)
    classes = classes_of(groups, numbered, list(written))
    return [[member._replace(spelling=written[member.phrase]) for member in members] for members in classes]
