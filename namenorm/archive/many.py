"""Search for many names, on every core if they are enough to repay the starting of processes."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import lru_cache, partial
from typing import Any, TypeVar

from indexer.errors import InputError
from indexer.update.workers import cores, in_processes
from namenorm.archive.live import Archive
from namenorm.results import Mention

Result = TypeVar("Result")
Find = Callable[..., list[Mention]]
"""`Archive.mentions`, for one name."""

_NAMES_WORTH_PROCESSES = 100
_NAMES_IN_A_JOB = 10


def for_each_name(
    archive: Archive, names: Sequence[str], ask: Callable[[Find], Result]
) -> Generator[Result, None, None]:
    """In their order. `ask` and its results may cross to other processes, so they must pickle."""
    is_shared = len(names) >= _NAMES_WORTH_PROCESSES and cores() > 1 and archive.reopening
    here = names[:1] if is_shared else names  # the first shows any fault, and compiles for all
    yield from (ask(partial(archive.mentions, name)) for name in here)
    if jobs := [
        names[start : start + _NAMES_IN_A_JOB] for start in range(len(here), len(names), _NAMES_IN_A_JOB)
    ]:
        with closing(in_processes(partial(_in_a_worker, archive.reopening, ask), jobs)) as results:
            for some in results:
                if isinstance(some, InputError):
                    raise some
                yield from some


def _in_a_worker(
    reopening: Any, ask: Callable[[Find], Result], names: Sequence[str]
) -> list[Result] | InputError:
    try:
        return [ask(partial(_reopened(*reopening).mentions, name)) for name in names]
    except InputError as error:
        return InputError(str(error))  # its subclasses do not unpickle


_reopened = lru_cache(maxsize=1)(Archive)
"""A worker opens the index once, so its names share the passages and pronunciations that they need."""
