"""Search for a list of names, on every core if they are enough to repay the starting of processes."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import lru_cache, partial
from itertools import starmap, zip_longest
from typing import TYPE_CHECKING, Any, TypeVar

from indexer.errors import InputError
from indexer.progress import Progress
from indexer.text.words import phrase_of
from indexer.update.workers import cores, in_processes
from namenorm.archive.live import Archive
from namenorm.classes.decisions import holds_any
from namenorm.resolving.findings import Finding, merged
from namenorm.resolving.sharing import LEAST_RIVAL, shared

if TYPE_CHECKING:
    from namenorm.opinion.second_opinion import SecondOpinion

Found = TypeVar("Found")
_Find = Callable[[Archive, str], Found]

_NAMES_WORTH_PROCESSES = 100
_NAMES_IN_A_JOB = 10


def find_all(
    archive: Archive,
    names: Sequence[str],
    min_score: float,
    progress: Progress,
    *,
    exact: bool = False,
    explain: bool = False,
    second_opinion: "SecondOpinion | None" = None,
    only_noted: Sequence[str] = (),
) -> list[list[Finding]]:
    """Each name's findings, with the others as its rivals. Those of the `only_noted` names follow."""
    every = [*names, *only_noted]
    least = min(min_score, LEAST_RIVAL) if every[1:] else min_score
    find = partial(
        Archive.findings,
        listed=tuple(names),
        min_score=least,
        exact=exact,
        explain=explain,
        second_opinion=second_opinion,
    )
    with closing(for_each(archive, names, find)) as each:
        found = list(progress(each, "Searching", len(names)))
    if not exact:
        noted = archive.noted_findings(every, least, progress, explain)
        found = list(starmap(merged, zip_longest(found, noted, fillvalue=())))
    return [[one for one in own if one.is_certain or one.mention.score >= min_score] for own in shared(found)]


def noted_names(archive: Archive, listed: Sequence[str]) -> list[str]:
    """Those that the user has neither listed, nor called no name."""
    decisions = archive.decisions_for_search(archive.snapshot())
    ignored = [phrase for phrase, action in decisions.left_alone.items() if action == "ignore"]
    names = sorted(set(archive.noted().dossier.names()).difference(map(phrase_of, listed)))
    return [name for name in names if not holds_any(name, ignored)]


def for_each(archive: Archive, names: Sequence[str], find: _Find[Found]) -> Generator[Found, None, None]:
    is_shared = len(names) >= _NAMES_WORTH_PROCESSES and cores() > 1 and archive.reopening
    here = names[:1] if is_shared else names  # the first shows any fault, and compiles for all
    yield from (find(archive, name) for name in here)
    if jobs := [
        names[start : start + _NAMES_IN_A_JOB] for start in range(len(here), len(names), _NAMES_IN_A_JOB)
    ]:
        with closing(in_processes(partial(_in_a_worker, archive.reopening, find), jobs)) as results:
            for some in results:
                if isinstance(some, InputError):
                    raise some
                yield from some


def _in_a_worker(reopening: Any, find: _Find[Found], names: Sequence[str]) -> list[Found] | InputError:
    try:
        return [find(_reopened(*reopening), name) for name in names]
    except InputError as error:
        return InputError(str(error))  # its subclasses do not unpickle


_reopened = lru_cache(maxsize=1)(Archive)
"""A worker opens the index once, so its names share the passages and pronunciations that they need."""
