"""Long work, done once in the background for all who ask."""

import threading
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import Future
from typing import Generic, NamedTuple, TypeVar

from indexer.progress import Item, Progress

Result = TypeVar("Result")


class Stage(NamedTuple):
    task: str
    done: int
    total: int


class UnfinishedError(Exception):
    def __init__(self, stage: Stage) -> None:
        self.stage = stage


class Work(Generic[Result]):
    """Keeps the result for the latest key. A new key stops the work for the one before."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._run: _Run[Result] | None = None

    def start(self, key: Hashable, make: Callable[[Progress], Result]) -> "_Run[Result]":
        with self._lock:
            if self._run is None or self._run.key != key or self._run.is_abandoned:
                if self._run:
                    self._run.is_abandoned = True
                self._run = _Run(key, make)
            return self._run

    def result(self, key: Hashable, make: Callable[[Progress], Result], patience: float | None) -> Result:
        """Raises UnfinishedError if it takes more seconds than `patience`, or is stopped meanwhile."""
        run = self.start(key, make)
        try:
            return run.outcome.result(patience)
        except TimeoutError:
            raise UnfinishedError(run.stage) from None
        except Exception:
            run.is_abandoned = True  # so that the next to ask tries again
            raise


class _Run(Generic[Result]):
    def __init__(self, key: Hashable, make: Callable[[Progress], Result]) -> None:
        self.key, self.stage, self.is_abandoned = key, Stage("Starting", 0, 0), False
        self.outcome: Future[Result] = Future()
        threading.Thread(target=self._make, args=[make], daemon=True).start()  # Ctrl-C need not wait for it

    def _make(self, make: Callable[[Progress], Result]) -> None:
        try:
            self.outcome.set_result(make(self._progress))
        except Exception as error:
            self.outcome.set_exception(error)

    def _progress(self, items: Iterable[Item], task: str, total: int, /) -> Iterator[Item]:
        self.stage = Stage(task, 0, total)
        for done, item in enumerate(items, 1):
            if self.is_abandoned:
                raise UnfinishedError(self.stage)
            yield item
            self.stage = Stage(task, done, total)
