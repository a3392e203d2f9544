"""From groups of names to classes: the user's decisions come first, and each class gets its root."""

from collections.abc import Callable
from functools import cache
from itertools import chain

from indexer.engines.roots import Classes, Member
from indexer.progress import log
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions
from namenorm.classes.groups import Groups


def settle(classes: Classes, decisions: Decisions, count: Callable[[str], float]) -> Classes:
    """Classes of two or more, as the decisions amend them, each with its root first."""
    members: dict[str, Member] = {}
    decided = [Member(phrase, spelling, None) for phrase, spelling in decisions.spelling_of.items()]
    for member in chain(*classes, decided):
        members.setdefault(member.phrase, member)
    for phrase in decisions.roots:
        members[phrase] = members[phrase]._replace(spelling=decisions.spelling_of[phrase])
    numbers = {phrase: number for number, phrase in enumerate(members)}
    groups = Groups(len(numbers))
    decisions.bind(groups, numbers)
    reviewed_roots = {
        members[0].phrase for members in classes if len(members) > 1 and members[0].score is None
    }

    @cache
    def precedence(member: Member) -> tuple[int, bool, float, float, str]:
        phrase, pinned = member.phrase, decisions.roots.get(member.phrase, 0)
        return -pinned, phrase not in reviewed_roots, -count(phrase), -(member.score or 0), phrase

    def may_follow(member: Member) -> bool:
        return member.phrase not in decisions.left_alone

    for root, *others in (sorted(found, key=precedence) for found in classes):
        leaders = [root]
        for member in filter(
            may_follow, others
        ):  # one that is barred from the root's group stays with another that is
            if not any(_united(groups, numbers[leader.phrase], numbers[member.phrase]) for leader in leaders):
                leaders.append(member)

    listed = list(members.values())
    settled = [
        sorted((listed[n] for n in group), key=precedence) for group in groups.members() if len(group) > 1
    ]
    return sorted(settled, key=lambda members: members[0].phrase)


def reviewed_classes(classes: list[list[str]]) -> Classes:
    """The user's own classes. Lines that share a spelling become one class."""
    lines = [
        [Member(phrase, text, None) for text in spellings if (phrase := phrase_of(text))]
        for spellings in classes
    ]
    if lines and max(map(len, lines)) < 2:
        log.warning("no class has two spellings; put those of a name on one line, with tabs between them")
    return settle([members for members in lines if members], Decisions(), lambda phrase: 0)


def _united(groups: Groups, first: int, second: int) -> bool:
    groups.join(first, second)
    return groups.leader(first) == groups.leader(second)
