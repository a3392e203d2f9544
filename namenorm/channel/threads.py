"""Threads for work that releases the GIL, as kernels do."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from indexer.update.workers import cores

Job = TypeVar("Job")
Result = TypeVar("Result")


def in_threads(work: Callable[[Job], Result], jobs: Iterable[Job]) -> Generator[Result, None, None]:
    """As `map`. The threads go on with later jobs while the caller uses each result.

    The caller keeps a core for itself, since what it does needs the GIL and cannot be shared out. When it
    would wait, it takes a job that no thread has started. So a job may itself use the threads.
    """
    if cores() == 1:
        yield from map(work, jobs)
        return
    handed: deque[tuple[Job, Future[Result]]] = deque()
    try:
        handed.extend((job, _pool().submit(work, job)) for job in jobs)
        while handed:
            if not handed[0][1].done():
                _take_one_back(work, handed)
            if handed[0][1].done() or all(future.running() or future.done() for _, future in handed):
                yield handed.popleft()[1].result()
    finally:
        wait([future for _, future in handed if not future.cancel()])


def _take_one_back(work: Callable[[Job], Result], handed: deque[tuple[Job, Future[Result]]]) -> None:
    for place, (job, future) in enumerate(handed):
        if future.cancel():
            done: Future[Result] = Future()
            done.set_result(work(job))
            handed[place] = job, done
            return


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(cores() - 1)


if hasattr(os, "register_at_fork"):  # a forked child has none of the pool's threads
    os.register_at_fork(after_in_child=_pool.cache_clear)


def in_chunks(
    work: Callable[[NDArray[Any]], NDArray[Any]], items: NDArray[Any], size: int = 2000
) -> NDArray[Any]:
    """The results for consecutive chunks of the items, joined."""
    if len(items) <= size:
        return work(items)
    return np.concatenate(list(in_threads(work, (items[n : n + size] for n in range(0, len(items), size)))))
