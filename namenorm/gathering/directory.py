"""The directory of an archive: who and what is in it, how often, and under which spellings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain

from indexer.engines.roots import Classes, Member
from indexer.text.words import phrase_of
from namenorm.classes.groups import Linkage
from namenorm.defaults import MIN_SCORE
from namenorm.forms.name_rules import name_rules
from namenorm.forms.parts import parse_name
from namenorm.gathering.amending import Amended
from namenorm.gathering.census import Census
from namenorm.gathering.grouping import LIKELY, Entries, entries_of, grouped, worth
from namenorm.proposing.links import Link
from namenorm.proposing.occurrences import NEVER_CERTAIN
from namenorm.resolving.link_priors import core_of
from namenorm.resolving.linker import ScoredLink
from namenorm.results import Name, Spelling

_OF_A_CLASS = 0.3
"""The least mean of the likely links between two entries of a class. It was chosen on Whisper's spellings."""


class Directory:
    """Under one state of the decisions. An entry has only spellings that a search for its name finds."""

    def __init__(self, census: Census, amended: Amended) -> None:
        self._census, self._amended = census, amended
        noted = {phrase: source.written for phrase, source in amended.sources.items()}
        self._written = noted | census.names.possible | amended.written
        links, absent, vouched, decisions = amended.links, amended.absent, amended.vouched, amended.binding
        entries: Entries = {heading: [] for heading in amended.decided}
        entries |= entries_of(links, absent, vouched, decisions)
        self._heading_of = {
            phrase: heading for heading, own in entries.items() for phrase in self._phrases(heading, own)
        }
        self._ignored = {phrase for phrase, action in decisions.left_alone.items() if action == "ignore"}
        self._entries = {heading: own for heading, own in entries.items() if self._holds_a_name(heading, own)}

    @cached_property
    def names(self) -> list[Name]:
        """The most often mentioned first. A name's mentions include those inside a longer name.

        The noted names that nobody spoke come last.
        """
        decisions = self._amended.binding
        written = {phrase: decisions.spelling_of[phrase] for phrase in decisions.left_alone}
        alone = {
            *self._census.names.evident,
            *self._amended.vouched,
            *written,
            *self._offered_to,
            *self._better,
            *self._amended.sources,
        }
        headings = {*self._entries, *alone.difference(self._heading_of, self._ignored)}
        names = (
            self._name(heading, written.get(heading) or self._written[heading])
            for heading in headings
            if heading in self._entries or not self._adds_only_a_legal_form(heading, headings)
        )
        return sorted(
            (one for one in names if one.mentions or one.source),
            key=lambda one: (-one.mentions, -one.recordings, one.name),
        )

    def guesses(self) -> Iterator[tuple[str, str, float]]:
        """Each name that is no user's, a folded spelling, and the probability that it should be that name."""
        for link in chain(*self._entries.values(), *self._offered_to.values(), self._better.values()):
            if (
                link.name not in self._amended.vouched
                and link[:2] not in self._amended.noted_links
                and self._heading_of.get(link.name, link.name) == link.name
            ):
                yield self._written[link.name], link.spelling, link.mend

    def classes(self, linkage: Linkage | None = None, threshold: float | None = None) -> Classes:
        """The entries, merged along likely links too: a ranking loses most by a spelling that is missed."""
        amended = self._amended
        links = [
            link for link in amended.links if link.name not in amended.absent and self._is_of_a_name(link)
        ]
        entries = (self._phrases(heading, own) for heading, own in self._entries.items())
        decisions = amended.binding.after_joining(own for own in entries if own[1:])
        least = _OF_A_CLASS if threshold is None else threshold
        likely = [link for link in links if link.same >= LIKELY] if threshold is None else links
        groups = grouped(likely, (), decisions, linkage or "average", least, distinct=amended.vouched)
        links += chain(*self._entries.values())
        members, support = self._members(links), defaultdict[str, float](float)
        for link in links:
            support[link.name] += worth(link)

        def as_a_root(phrase: str) -> tuple[bool, bool, bool, float]:
            is_listed_under_none = self._heading_of.get(phrase, phrase) == phrase
            return phrase in amended.vouched, phrase in self._entries, is_listed_under_none, support[phrase]

        def rooted(phrases: list[str]) -> list[Member]:
            root = max(phrases, key=as_a_root)
            others = [members[phrase] for phrase in phrases if phrase != root]
            others.sort(key=lambda one: (-self._census.lexicon.count(one.phrase.split()), one.score is None))
            return [members[root], *others]

        known = ([phrase for phrase in own if phrase in members] for own in groups)
        return sorted((rooted(own) for own in known if own[1:]), key=lambda own: own[0].phrase)

    def _members(self, links: Iterable[ScoredLink]) -> dict[str, Member]:
        """Each end of a link, with its best score."""
        members = {}
        for link in sorted(links, key=lambda link: link.same):
            members[link.spelling] = Member(link.spelling, self._spelling(link).text, link.same)
            members[link.name] = Member(link.name, self._written[link.name], link.same)
        for heading, own in self._amended.decided.items():
            members.setdefault(heading, Member(heading, self._written[heading], None))
            members |= {member.phrase: member for member in own}
        return members

    def _phrases(self, heading: str, links: list[ScoredLink]) -> list[str]:
        decided = self._amended.decided.get(heading, ())
        return [heading, *(member.phrase for member in decided), *(link.spelling for link in links)]

    def _holds_a_name(self, heading: str, links: list[ScoredLink]) -> bool:
        """Ordinary words are misspelt too."""
        is_the_users = heading in self._amended.vouched or heading in self._amended.decided
        return is_the_users or any(map(self._is_of_a_name, links))

    def _is_of_a_name(self, link: ScoredLink) -> bool:
        tallies, evident = self._amended.searches[link.name], self._census.names.evident
        return self._ignored.isdisjoint(self._heading_of.get(phrase, phrase) for phrase in link[:2]) and (
            link.name in self._amended.vouched
            or link.name in self._amended.sources
            or any(one in evident or (one in tallies and not tallies[one].text.islower()) for one in link[:2])
        )

    @cached_property
    def _offers(self) -> list[ScoredLink]:
        """For each spelling that stands under no other, the likeliest name that it may yet be.

        A word is not offered again if it is what tells the spellings of a full name apart.
        """
        listed = {core_of(Link(*link[:2])) for link in chain(*self._entries.values())}
        links = (
            link
            for link in sorted(self._amended.links, key=worth)
            if link.same >= MIN_SCORE
            and link.name_is_right >= link.spelling_is_right
            and self._heading_of.get(link.spelling, link.spelling) == link.spelling
            and self._heading_of.get(link.name) != link.spelling
            and (link[:2] not in listed or link.name in self._census.names.evident)
            and self._is_of_a_name(link)
        )
        return list({(link.spelling, self._is_unlisted(link.name)): link for link in links}.values())

    def _is_unlisted(self, name: str) -> bool:
        return name in self._amended.absent and name not in self._entries

    @cached_property
    def _offered_to(self) -> dict[str, list[ScoredLink]]:
        """By heading."""
        offered = defaultdict(list)
        for link in self._offers:
            if not self._is_unlisted(link.name):
                offered[self._heading_of.get(link.name, link.name)].append(link)
        return offered

    @cached_property
    def _better(self) -> dict[str, ScoredLink]:
        """By heading, a word of the language's list that may be its right spelling."""
        return {
            one.spelling: one
            for one in self._offers
            if self._is_unlisted(one.name) and one.spelling in self._written
        }

    def _name(self, heading: str, written: str) -> Name:
        links, decided = self._entries.get(heading, []), self._amended.decided.get(heading, [])
        tallies = self._amended.searches.get(heading, {})
        texts = {heading: written} | {member.phrase: member.spelling for member in decided}
        counts = {
            one: (tallies[one].places, tallies[one].recordings) if one in tallies else self._census.count(one)
            for one in self._phrases(heading, links)
        }
        settled, _ = self._amended.binding.on_name(heading.split())
        spellings = [
            *(Spelling(text, counts[phrase][0], None) for phrase, text in texts.items()),
            *(self._spelling(link, is_settled=link.spelling.split() in settled) for link in links),
        ]
        offered = sorted(map(self._spelling, self._offered_to.get(heading, ())), key=_commonest_first)
        better = self._better.get(heading)
        could_be = Spelling(self._written[better.name], 0, better.same) if better else None
        own, mentions = counts[heading][0], sum(count for count, _ in counts.values())
        doubt = sum(one.count * (1 - one.score) for one in spellings if one.score)
        doubt += sum(one.count * (one.score or 0) for one in offered)
        doubt += own * max(
            better.same if better else 0, 1 - max((one.name_is_right for one in links), default=1)
        )
        return Name(
            written,
            mentions,
            len(frozenset().union(*(recordings for _, recordings in counts.values()))),
            tuple(sorted((one for one in spellings if one.count), key=_commonest_first)),
            max(round(doubt, 2), 0.01) if doubt else 0,
            proposed=max(link.same for link in links) if heading in self._amended.absent and links else None,
            could_be=could_be,
            maybe=tuple(offered),
            is_yours=heading in self._amended.vouched,
            source=source.citation if (source := self._amended.sources.get(heading)) else None,
        )

    def _spelling(self, link: ScoredLink, *, is_settled: bool = False) -> Spelling:
        tally = self._amended.searches[link.name][link.spelling]
        return Spelling(tally.text, tally.places, None if is_settled else min(link.same, NEVER_CERTAIN))

    def _adds_only_a_legal_form(self, heading: str, headings: set[str]) -> bool:
        """The mentions of Acme Inc are among those of Acme already."""
        if heading in self._amended.binding.spelling_of or heading in self._amended.vouched:
            return False
        if heading.rpartition(" ")[2] not in name_rules().legal_forms:
            return False
        name = parse_name(self._written[heading])
        return bool(name.texts("legal form")) and phrase_of(name.said("legal form")) in headings


def _commonest_first(spelling: Spelling) -> tuple[int, bool, str]:
    return -spelling.count, spelling.score is not None, spelling.text
