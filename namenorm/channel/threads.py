"""A thread pool for work that releases the GIL, as kernels do."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from indexer.update.workers import cores

Job = TypeVar("Job")
Result = TypeVar("Result")


def in_threads(work: Callable[[Job], Result], jobs: Iterable[Job]) -> Generator[Result, None, None]:
    """As `map`. The threads go on with later jobs while the caller uses each result."""
    pool = ThreadPoolExecutor(cores())
    try:
        yield from pool.map(work, jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def in_chunks(
    work: Callable[[NDArray[Any]], NDArray[Any]], items: NDArray[Any], size: int = 2000
) -> NDArray[Any]:
    """The results for consecutive chunks of the items, joined."""
    if len(items) <= size:
        return work(items)
    return np.concatenate(list(in_threads(work, (items[n : n + size] for n in range(0, len(items), size)))))
