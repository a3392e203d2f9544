"""An archive's links, as notes or answers amend them. Their name heads what is probably it, as a guess."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from namenorm.classes.decisions import holds_any
from namenorm.defaults import MIN_SCORE
from namenorm.gathering.amending import Amended
from namenorm.gathering.census import Census
from namenorm.gathering.grouping import LIKELY
from namenorm.resolving.findings import Source
from namenorm.resolving.linker import ScoredLink
from namenorm.resolving.tallies import Tallies


class NotedNames(NamedTuple):
    """Both are by folded name."""

    found: Mapping[str, Tallies]
    evident: Mapping[str, Source]
    """Those that are listed whether or not they are misspelt, or even spoken."""
    sources: Mapping[str, Source]
    """Of those that are found."""


def with_notes(amended: Amended, noted: NotedNames, census: Census) -> Amended:
    """A likely link from the notes takes the place of any that contradicts it."""
    own = {link[:2]: link for link in _links(amended, noted.found, census)}
    taken = {link.spelling for link in own.values() if link.same >= LIKELY}
    right = {link.name for link in own.values() if link.same >= LIKELY} - taken
    kept = {
        link[:2]: link
        for link in amended.links
        if (link.mend >= own[link[:2]].mend if link[:2] in own else taken.isdisjoint(link[:2]))
        and link.spelling not in right
    }
    added = {pair: link for pair, link in own.items() if pair not in kept and link.name not in taken}
    names = sorted({name for name, _ in own}.difference(taken))
    searches = {
        name: noted.found[name]
        | {key: one for key, one in amended.searches.get(name, {}).items() if one.text}
        for name in names
    }
    return amended._replace(
        links=[*kept.values(), *added.values()],
        searches=amended.searches | searches,
        written=amended.written
        | {name: noted.sources[name].written for name in names if name not in amended.vouched},
        absent=amended.absent
        | {name for name in names if name not in amended.vouched and not census.count(name)[0]},
        sources={
            name: source for name, source in {**amended.sources, **noted.evident}.items() if name not in taken
        }
        | {name: noted.sources[name] for name in names},
        noted_links=amended.noted_links.union(added),
    )


def _links(amended: Amended, found: Mapping[str, Tallies], census: Census) -> Iterator[ScoredLink]:
    """An entry speaks of all a spelling's places, so the score is shared among them."""
    decisions = amended.binding
    settled = {*amended.vouched, *decisions.spelling_of}
    unwanted = {*decisions.left_alone, *(one.phrase for own in amended.decided.values() for one in own)}
    for name, tallies in found.items():
        _, barred = decisions.on_name(name.split())
        for spelling, tally in tallies.items() if name not in unwanted else ():
            if tally.text and spelling not in settled and not holds_any(spelling, barred):
                chance = round(tally.score * tally.places / max(census.count(spelling)[0], tally.places), 3)
                yield from [ScoredLink(name, spelling, chance, 1.0, 0.0, chance)] * (chance >= MIN_SCORE)
