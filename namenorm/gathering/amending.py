"""An archive's links, as the user's list, reviewed classes and decisions amend them.

The names that these touch are searched again, as `search` would now, so a verdict spreads to like spellings.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from indexer.engines import Snapshot
from indexer.engines.roots import Classes, Classification, Member
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions
from namenorm.defaults import MIN_SCORE
from namenorm.gathering.grouping import entries_of
from namenorm.gathering.index_classes import file_keys, in_force, migrated, reviewed_only
from namenorm.gathering.linked import Linked
from namenorm.proposing.occurrences import NEVER_CERTAIN
from namenorm.resolving.candidates import Searches
from namenorm.resolving.inventory import Pool
from namenorm.resolving.linker import ScoredLink
from namenorm.resolving.tallies import Tallies, file_of

DecidedSearch = Callable[[Sequence[str], Decisions], Iterable[Tallies]]
"""Searches for each of some names alone, under decisions."""


class Amended(NamedTuple):
    links: list[ScoredLink]
    searches: Searches
    written: dict[str, str]
    absent: set[str]
    """The names that only the word list has."""
    vouched: set[str]
    """The headings that the user has named."""
    decided: dict[str, list[Member]]
    """By heading, the spellings that the user has joined to it."""
    binding: Decisions
    """With each reviewed class as an earlier `join`."""


class Amender:
    """It remembers its searches, so a decision costs only those of the names that it touches."""

    def __init__(self, snapshot: Snapshot, linked: Linked, search: DecidedSearch) -> None:
        self._snapshot, self._search = snapshot, search
        self._given = migrated(snapshot.classification, snapshot)
        self._linked = linked._replace(links=self._outside_the_review(linked))
        self._absent = {name for name, tallies in linked.searches.items() if name not in tallies}
        self._searched: dict[tuple[str, str], Tallies] = {}

    def amended(self, decisions: Decisions, listed: Sequence[str]) -> Amended:
        binding = decisions.after_joining(self._given.reviewed)
        spelling_of = binding.spelling_of | {phrase_of(name): name for name in listed}
        named = binding.vouched.union(map(phrase_of, listed))
        written = self._linked.written | {phrase: spelling_of[phrase] for phrase in named}
        decided = {own[0].phrase: own[1:] for own in self.joined(decisions, listed)}
        joined = {member.phrase for members in decided.values() for member in members}
        vouched = set(named - joined)
        kept = {*named, *decided, *decisions.left_alone}
        links = [link for link in self._linked.links if link.spelling not in kept]
        touched = vouched | self._touched(links, binding)
        searches = self._searches({name: written[name] for name in touched}, binding)
        links = [
            *(
                rescored
                for link in links
                if link.name not in named and (rescored := self._rescored(link, searches))
            ),
            *self._of_vouched({name: decided.get(name, []) for name in vouched}, searches, kept),
        ]
        absent = self._absent - named
        return Amended(links, self._linked.searches | searches, written, absent, vouched, decided, binding)

    def _outside_the_review(self, linked: Linked) -> list[ScoredLink]:
        """What the user's classes leave apart stays so. Only later files bring new links."""
        if not (keys := set(self._given.files.split())):
            return linked.links
        reviewed = {file for key, file in file_keys(self._snapshot).items() if key in keys}

        def is_new(name: str, phrase: str) -> bool:
            tally = linked.searches[name].get(phrase)
            return bool(tally and reviewed.isdisjoint(map(file_of, tally.recordings)))

        return [link for link in linked.links if any(is_new(link.name, phrase) for phrase in link[:2])]

    def joined(self, decisions: Decisions, listed: Sequence[str]) -> Classes:
        """Each is a root, and the other spellings that the user has joined. The root may be a gathered one."""
        binding, reviewed = decisions.after_joining(self._given.reviewed), reviewed_only(self._given)
        if not binding.vouched:
            return []
        fixed = {
            *decisions.left_alone,
            *map(phrase_of, listed),
            *(one.phrase for own in reviewed for one in own),
        }
        links = [link for link in self._linked.links if link.spelling not in fixed]
        gathered = [
            [
                Member(heading, self._linked.written[heading], 1.0),
                *(Member(one.spelling, "", 1.0) for one in own),
            ]
            for heading, own in entries_of(links, self._absent, (), Decisions()).items()
            if not binding.vouched.isdisjoint([heading, *(link.spelling for link in own)])
        ]
        classes = in_force(
            Classification([*reviewed, *gathered], listed=list(listed)), decisions, self._snapshot
        )
        given = {phrase: Member(phrase, binding.spelling_of[phrase], None) for phrase in binding.vouched}
        return [
            [given.get(root.phrase, root), *(given[one.phrase] for one in others if one.phrase in given)]
            for root, *others in classes
        ]

    def _touched(self, links: Iterable[ScoredLink], decisions: Decisions) -> set[str]:
        """The names that a decision is about, and those with a spelling like one that is left alone."""
        if not decisions.made:
            return set()
        left_alone, pairwise = Pool(decisions.left_alone), decisions.without_left_alone()
        likely = [link for link in links if link.same >= MIN_SCORE]
        return {name for name in {link.name for link in likely} if any(pairwise.on_name(name.split()))} | {
            link.name for link in likely if left_alone.phrases and left_alone.nearest(link.spelling)
        }

    def _searches(self, names: dict[str, str], decisions: Decisions) -> Searches:
        keys = {name: (text, repr(decisions.on_name(name.split()))) for name, text in sorted(names.items())}
        new = [key for key in keys.values() if key not in self._searched]
        self._searched.update(zip(new, self._search([text for text, _ in new], decisions), strict=True))
        return {name: self._searched[key] for name, key in keys.items()}

    def _rescored(self, link: ScoredLink, searches: Searches) -> ScoredLink | None:
        """It moves as the resolver's score has."""
        if link.name not in searches:
            return link
        if not (tally := searches[link.name].get(link.spelling)):
            return None
        ratio = tally.score / self._linked.searches[link.name][link.spelling].score
        return link._replace(
            same=min(round(link.same * ratio, 3), NEVER_CERTAIN), mend=link.mend * min(ratio, 1)
        )

    def _of_vouched(
        self, decided: dict[str, list[Member]], searches: Searches, kept: set[str]
    ) -> list[ScoredLink]:
        """Such a name is right, so the resolver's own score holds. A spelling goes to the likeliest."""
        heading_of = {one.phrase: name for name, own in decided.items() for one in own} | {
            n: n for n in decided
        }
        same_as = defaultdict[tuple[str, str], float](float)
        for link in self._linked.links:
            for ours, theirs in (link[:2], link[1::-1]):
                if name := heading_of.get(ours):
                    same_as[name, theirs] = max(same_as[name, theirs], link.same)
        found = []
        for name in sorted(decided):
            for spelling, tally in searches[name].items():
                if tally.text and spelling not in kept:
                    share = tally.places / max(self._snapshot.lexicon.count(spelling.split()), tally.places)
                    mend = round(tally.score * tally.misspelt * (share if spelling.count(" ") < 2 else 1), 3)
                    found.append(
                        ScoredLink(name, spelling, max(mend, same_as[name, spelling]), 1.0, 0.0, mend)
                    )
        return list({link.spelling: link for link in sorted(found, key=lambda link: link.same)}.values())
