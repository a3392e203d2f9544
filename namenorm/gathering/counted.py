"""What a census has counted, kept in a file, so that the next need read only the transcripts that are new."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple, Self

from indexer.arrays import array_as_text, text_as_array
from indexer.cache import mark_used
from indexer.errors import InputError
from indexer.storage import StoredFormat
from namenorm.gathering.sightings import Runs

_FORMAT = StoredFormat("namenorm census", 1, "delete it")


class Heard(NamedTuple):
    mentions: int = 0
    recordings: tuple[int, ...] = ()
    """By number."""


@dataclass
class Counted:
    language: str
    files: set[str] = field(default_factory=set)
    """A fingerprint of each."""
    runs: Runs = field(default_factory=Runs)
    recordings: dict[str, int] = field(default_factory=dict)
    heard: dict[tuple[str, bool], Heard] = field(default_factory=dict)
    """By phrase, and by whether a capital is needed."""

    @classmethod
    def of_some(cls, files: set[str], language: str, path: Path) -> Self:
        """What was counted of these files before. That is nothing if one has since changed or gone."""
        mark_used(path)
        with suppress(InputError):
            header, arrays = _FORMAT.load(path)
            if header == _header(language):
                counted, runs, recordings, heard = json.loads(array_as_text(arrays["counts"]))
                if files.issuperset(counted):
                    return cls(
                        language,
                        set(counted),
                        Runs({(text, follows): count for text, follows, count in runs}),
                        recordings,
                        {(text, needs): Heard(count, tuple(where)) for text, needs, count, where in heard},
                    )
        return cls(language)

    def save(self, path: Path) -> None:
        runs = [(*run, count) for run, count in self.runs.items()]
        heard = [(*key, *one) for key, one in self.heard.items()]
        counts = text_as_array(json.dumps([list(self.files), runs, self.recordings, heard]))
        with suppress(InputError, OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            _FORMAT.save(path, _header(self.language), {"counts": counts})


def _header(language: str) -> dict[str, str]:
    """Another release may count by other rules."""
    return {"language": language, "release": version("namenorm")}
