"""An archive's links, as the user's list, reviewed classes and decisions amend them.

The names that these touch are searched again, as `search` would now, so a verdict spreads to like spellings.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from indexer.engines import Snapshot
from indexer.engines.roots import Classes, Classification, Member
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions
from namenorm.defaults import MIN_SCORE
from namenorm.gathering.grouping import LIKELY, entries_of
from namenorm.gathering.index_classes import file_keys, in_force, migrated, reviewed_only
from namenorm.gathering.linked import Linked
from namenorm.proposing.occurrences import NEVER_CERTAIN
from namenorm.resolving.candidates import Searches
from namenorm.resolving.findings import Source
from namenorm.resolving.inventory import Pool
from namenorm.resolving.linker import ScoredLink
from namenorm.resolving.tallies import Tallies, Tally, file_of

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
    sources: Mapping[str, Source] = {}
    """Where the notes have each of their names."""
    noted_links: frozenset[tuple[str, str]] = frozenset()
    """Those that the notes alone gave. Correcting weighs them place by place, and not as guesses."""


class Amender:
    """It remembers its searches, so a decision costs only those of the names that it touches."""

    def __init__(self, snapshot: Snapshot, linked: Linked, search: DecidedSearch) -> None:
        self._snapshot, self._search = snapshot, search
        self._given = migrated(snapshot.classification, snapshot)
        keys = set(self._given.files.split())
        self._reviewed_files = {file for key, file in file_keys(snapshot).items() if key in keys}
        links = [
            link
            for link in linked.links
            if any(self._is_unreviewed(linked.searches[link.name].get(phrase)) for phrase in link[:2])
        ]
        self._linked = linked._replace(links=links)
        self._same = {frozenset(link[:2]): link.same for link in links}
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
        settled = kept | self._only_inside(binding.spelling_of)
        links = [
            link
            for link in self._linked.links
            if link.spelling not in settled
            and not (link.name in settled and link.spelling_is_right > link.name_is_right)
        ]
        touched = vouched | self._touched(links, binding)
        searches = self._searches({name: written[name] for name in touched}, binding)
        rescored = (self._rescored(link, searches) for link in links if link.name not in named)
        spreading = decisions.vouched.union(map(phrase_of, listed))
        own = [
            link
            for name in sorted(vouched)
            for link in self._of_vouched(
                {name, *(one.phrase for one in decided.get(name, ()))}, name, searches[name]
            )
            if link.spelling not in settled
            and (name in spreading or self._is_unreviewed(searches[name][link.spelling]))
        ]
        likeliest = {link.spelling: link for link in sorted(own, key=lambda link: link.same)}
        taken = self._only_inside(link.spelling for link in own if link.mend >= LIKELY)
        links = [*(link for link in rescored if link and taken.isdisjoint(link[:2])), *likeliest.values()]
        absent = self._absent - named
        return Amended(links, self._linked.searches | searches, written, absent, vouched, decided, binding)

    def _is_unreviewed(self, tally: Tally | None) -> bool:
        """What the user's classes leave apart stays so. Only a later file brings a new spelling."""
        return tally is not None and self._reviewed_files.isdisjoint(map(file_of, tally.recordings))

    def joined(self, decisions: Decisions, listed: Sequence[str]) -> Classes:
        """Each is a root, which may be a gathered one, and the other spellings that the user has joined."""
        binding, reviewed = decisions.after_joining(self._given.reviewed), reviewed_only(self._given)
        if not binding.vouched:
            return []
        fixed = {
            *decisions.left_alone,
            *map(phrase_of, listed),
            *(one.phrase for own in reviewed for one in own),
        }
        links = [
            one for one in self._linked.links if one.spelling not in fixed and one.name not in self._absent
        ]
        gathered = [
            [
                Member(heading, self._linked.written[heading], 1.0),
                *(Member(one.spelling, "", 1.0) for one in own),
            ]
            for heading, own in entries_of(links, (), (), Decisions()).items()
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

    def _only_inside(self, phrases: Iterable[str]) -> set[str]:
        """The words that stand nowhere but in these full names. A verdict on Rob Shrab settles Shrab."""
        count, inside = self._snapshot.lexicon.count, Counter[str]()
        for words in (phrase.split() for phrase in phrases if " " in phrase):
            inside.update(dict.fromkeys(words, count(words)))
        return {word for word, places in inside.items() if places >= count([word])}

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

    def _of_vouched(self, joined: set[str], name: str, tallies: Tallies) -> Iterator[ScoredLink]:
        """The name is right, so the resolver's own score holds. Spellings like the `joined` ones follow."""
        for spelling, tally in tallies.items():
            if tally.text:
                words = spelling.split()
                places = self._snapshot.lexicon.count(words) if len(words) < 3 else 0
                mend = round(tally.score * tally.misspelt * tally.places / max(places, tally.places), 3)
                same = max(self._same.get(frozenset((one, spelling)), 0) for one in joined)
                yield ScoredLink(name, spelling, max(mend, same), 1.0, 0.0, mend)
