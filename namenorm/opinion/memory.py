"""The language model's past answers, in the user's cache folder. A question is kept only as its hash."""

import hashlib
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from typing import Any

from indexer.cache import cache_folder, mark_used
from indexer.progress import log
from namenorm.opinion.pretrained import REVISION

Pair = tuple[str, str]

_VERSION = 1
_TABLE = "CREATE TABLE IF NOT EXISTS answers (key BLOB PRIMARY KEY, answer REAL) WITHOUT ROWID"


class Memory:
    """If its file cannot be used, it says so once and recalls nothing."""

    def __init__(self) -> None:
        self._file = cache_folder() / f"second-opinion-{_VERSION}.sqlite"
        self._is_usable = True

    def recall(self, pairs: Iterable[Pair]) -> dict[Pair, float]:
        keys = {_key(pair): pair for pair in pairs}
        rows = self._run("SELECT key, answer FROM answers WHERE key = ?", [[key] for key in keys])
        return {keys[key]: answer for key, answer in rows}

    def keep(self, answers: Mapping[Pair, float]) -> None:
        rows = [(_key(pair), answer) for pair, answer in answers.items()]
        self._run("INSERT OR IGNORE INTO answers VALUES (?, ?)", rows)

    def _run(self, statement: str, rows: Sequence[Sequence[object]]) -> list[Any]:
        try:
            if self._is_usable:
                self._file.parent.mkdir(parents=True, exist_ok=True)
                mark_used(self._file)
                with closing(sqlite3.connect(self._file)) as database, database:
                    database.execute(_TABLE)
                    return [found for row in rows for found in database.execute(statement, row)]
        except (OSError, sqlite3.Error) as error:
            self._is_usable = False
            log.warning(
                "%s: second opinions cannot be cached (%s); delete it, or set XDG_CACHE_HOME",
                self._file,
                error,
            )
        return []


def _key(pair: Pair) -> bytes:
    return hashlib.blake2b(ascii((REVISION, *pair)).encode(), digest_size=16).digest()
