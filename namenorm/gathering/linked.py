"""An archive's scored links. They rest on its text and the models alone, so they are made once and kept."""

from typing import Any, NamedTuple, Self

from indexer.engines import Snapshot
from indexer.text.tokens import numbering
from namenorm.gathering.census import Census
from namenorm.gathering.keeping import Kept
from namenorm.proposing.models import Models
from namenorm.resolving.candidates import Candidates, Search, Searches
from namenorm.resolving.linker import Linker, ScoredLink
from namenorm.resolving.tallies import Tally

_FAINTEST = 0.1


class Linked(NamedTuple):
    links: list[ScoredLink]
    searches: Searches
    written: dict[str, str]
    """How each of their names is written."""

    @classmethod
    def of(cls, snapshot: Snapshot, census: Census, models: Models, search: Search, kept: Kept) -> Self:
        signature = " ".join([snapshot.language, str(snapshot.settings.language), *census.files])
        if stored := kept.load(signature):
            return cls._from_json(stored)
        linker = Linker.shipped()
        candidates = Candidates(census.names.possible, snapshot.lexicon, snapshot.language, models)
        searches = candidates.searched(linker.prior, search)
        links = [link for link in linker.scored(candidates, searches) if link.same >= _FAINTEST]
        names = sorted({link.name for link in links})
        linked = cls(
            links, {one: searches[one] for one in names}, {one: candidates.written[one] for one in names}
        )
        kept.save(signature, linked._to_json())
        return linked

    def _to_json(self) -> list[Any]:
        """Without the neighbours, which only the linker reads."""
        recordings = numbering()

        def stored(tally: Tally) -> list[Any]:
            text, places, keys, *scores, _ = tally
            return [text, places, [recordings[key] for key in keys], *scores, {}]

        searches = {
            name: {key: stored(one) for key, one in own.items()} for name, own in self.searches.items()
        }
        return [self.links, searches, self.written, list(recordings)]

    @classmethod
    def _from_json(cls, stored: list[Any]) -> Self:
        links, searches, written, recordings = stored

        def tally(text: str, places: int, numbers: list[int], *rest: Any) -> Tally:
            return Tally(text, places, frozenset(map(recordings.__getitem__, numbers)), *rest)

        return cls(
            list(map(ScoredLink._make, links)),
            {name: {phrase: tally(*one) for phrase, one in own.items()} for name, own in searches.items()},
            written,
        )
