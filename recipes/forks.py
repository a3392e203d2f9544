"""Share a recipe's work among forked processes."""

import gc
import multiprocessing
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from indexer.progress import Progress
from indexer.update.workers import cores

Job = TypeVar("Job")
Result = TypeVar("Result")

_forked_work: list[Callable[[Any], Any]] = []


def in_forks(
    work: Callable[[Job], Result], jobs: Sequence[Job], task: str, progress: Progress
) -> list[Result]:
    """The processes inherit the work and the corpora that it holds, which would be slow to pickle."""
    _forked_work[:] = [work]
    gc.freeze()  # or each process would spend a quarter of its time walking them
    with multiprocessing.get_context("fork").Pool(cores()) as pool:
        return list(progress(pool.imap(_do_forked_work, jobs), task, len(jobs)))


def _do_forked_work(job: Any) -> Any:
    return _forked_work[0](job)
