"""The user's cache folder, and how a process keeps what it uses there from being evicted.

An entry's modification time is that of its last use, as many file systems keep no times of access.
"""

import os
import sys
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl


def cache_folder() -> Path:
    import platformdirs

    return platformdirs.user_cache_path("namenorm")


def mark_used(path: Path) -> None:
    with suppress(OSError):
        os.utime(path)


def hold_open(descriptor: int) -> None:
    """Until the file is closed and unmapped. Windows needs no lock, as it renames nothing that is open."""
    if sys.platform != "win32":
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_SH)


class Hold:
    """Keeps a folder of the cache from eviction, until it is released or its process ends."""

    def __init__(self, folder: Path) -> None:
        self._folder, descriptors = folder, list[int]()
        self._close = weakref.finalize(self, lambda: list(map(os.close, descriptors)))
        mark_used(folder)
        with suppress(OSError):
            descriptors.append(os.open(folder, os.O_RDONLY))
            hold_open(descriptors[0])

    def close(self) -> None:
        mark_used(self._folder)
        self._close()


@contextmanager
def unheld(path: Path) -> Iterator[None]:
    """Raises OSError if any process holds it, and otherwise keeps them all waiting."""
    if sys.platform == "win32":
        yield
        return
    descriptor = os.open(path, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield
    finally:
        os.close(descriptor)
