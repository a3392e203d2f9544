"""The logger for warnings, and the protocol by which long tasks report progress."""

import logging
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Protocol, TypeVar

log = logging.getLogger("namenorm")
Item = TypeVar("Item")


class Progress(Protocol):
    """Passes the items of a task through, and may show how far it has come."""

    def __call__(self, items: Iterable[Item], task: str, total: int, /) -> Iterable[Item]: ...


def silently(items: Iterable[Item], task: str, total: int, /) -> Iterable[Item]:
    """A `Progress` that shows nothing."""
    return items


@contextmanager
def each_warning_once() -> Iterator[None]:
    """For work that reads the same files several times."""
    said: set[str] = set()

    def is_new(record: logging.LogRecord) -> bool:
        count = len(said)
        said.add(record.getMessage())
        return len(said) > count

    log.addFilter(is_new)
    try:
        yield
    finally:
        log.removeFilter(is_new)


@contextmanager
def no_warnings() -> Iterator[None]:
    """From this thread, for a rehearsal of work that will give them itself."""
    thread = threading.get_ident()

    def is_of_another(record: logging.LogRecord) -> bool:
        return record.thread != thread

    log.filters.insert(0, is_of_another)  # first, lest another filter take the warning for given
    try:
        yield
    finally:
        log.removeFilter(is_of_another)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Those of this thread, each once. They are logged as usual too."""
    said: list[str] = []
    thread = threading.get_ident()

    def collect(record: logging.LogRecord) -> bool:
        if record.thread == thread and record.levelno >= logging.WARNING and record.getMessage() not in said:
            said.append(record.getMessage())
        return True

    log.addFilter(collect)
    try:
        yield said
    finally:
        log.removeFilter(collect)
