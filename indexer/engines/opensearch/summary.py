"""All that a search needs to know of an index, in one document whose size does not follow the files'.

A writer leaves it at the end of its run. It holds only while the index has the digest that it names.
"""

import json
from dataclasses import dataclass, replace
from typing import Self

from indexer.engines.catalog import Catalog
from indexer.engines.opensearch.lexicons import Sum
from indexer.engines.roots import Classification

_VERSION = 1


@dataclass(frozen=True)
class Summary:
    digest: float
    lexicon: Sum
    settings: Catalog
    classification: Classification

    def to_text(self) -> str:
        """Less what only writers use."""
        shared = replace(self.settings, files={}, sources={}, forgotten=[])
        return json.dumps(
            {
                "version": _VERSION,
                "digest": self.digest,
                "base": self.lexicon.base,
                "added": sorted(self.lexicon.added),
                "settings": shared.to_json(),
                "classes": self.classification.to_json(),
            }
        )

    @classmethod
    def from_text(cls, text: str) -> Self | None:
        """It can always be made again, so one of another version counts as none."""
        if (stored := json.loads(text or "{}")).get("version") != _VERSION:
            return None
        return cls(
            stored["digest"],
            Sum(stored["base"], frozenset(stored["added"])),
            Catalog.from_json(stored["settings"]),
            Classification.from_json(stored["classes"]),
        )
