"""Where an index and its decisions are kept."""

import hashlib
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import platformdirs

from indexer.cache import cache_folder
from indexer.engines import Engine
from indexer.engines.notes import DECISIONS, DECISIONS_PATH, FileNote, Note
from indexer.engines.whoosh.engine import WhooshEngine
from indexer.engines.whoosh.relocation import places_near
from indexer.engines.whoosh.snapshot import View
from indexer.errors import InputError
from namenorm.files.paths import Where, absolute

_HOST_AND_PORT = re.compile(r"[\w.-]{2,}:\d{2,5}/")
_SCHEME = re.compile(r"\w{2,}://")


@dataclass(frozen=True)
class CachedIndex:
    """The path of an index that was made on demand, with how its user named the transcripts."""

    folder: Path
    view: View

    def __fspath__(self) -> str:
        return str(self.folder)

    __str__ = __fspath__


def place_in_cache(sources: Iterable[Path], options: Iterable[object]) -> Path:
    key = repr((sorted(map(str, sources)), list(options))).encode()
    return cache_folder() / hashlib.sha256(key).hexdigest()[:16]


def kept_file(where: Where, *what: str) -> Path:
    """For something that was gathered from an index. A reader may be unable to write beside that."""
    place = Path(where).resolve() if Path(where).exists() else Path(where)
    return place_in_cache([place], what).with_suffix(".npz")


def engine_at(where: Where) -> Engine:
    """The engine for a folder or an OpenSearch address."""
    if isinstance(where, CachedIndex):
        return WhooshEngine(where.folder, where.view)
    if _HOST_AND_PORT.match(os.fspath(where)) and not Path(where).exists():
        raise InputError(f"{where}: this looks like an OpenSearch address; put http:// or https:// before it")
    if not (isinstance(where, str) and _SCHEME.match(where)):
        return WhooshEngine(Path(where))
    if not find_spec("opensearchpy"):
        raise InputError(
            "an index in a cluster needs the `opensearch` extra; run `pip install opensearch-py`"
        )
    from indexer.engines.opensearch.engine import OpenSearchEngine

    return OpenSearchEngine(where, cache_folder())


def decisions_in(engine: Engine) -> Note:
    """An index's decisions: in the index itself, unless it has been given a file elsewhere."""
    if not (chosen := engine.note(DECISIONS_PATH).read().rstrip("\n")):
        return engine.note(DECISIONS)
    places = [Path(chosen)]
    if isinstance(engine, WhooshEngine) and not places[0].parent.exists():  # moved, along with the index
        places += places_near(places[0], absolute(engine.folder)[0])
    return FileNote(next(filter(Path.is_file, places), places[0]))


def own_decisions() -> FileNote:
    """The decisions that all indexes made on demand share. They are kept outside the cache."""
    return FileNote(platformdirs.user_data_path("namenorm") / DECISIONS)
