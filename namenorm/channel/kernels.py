"""The decorators that compile functions with numba, and the steps that several kernels share."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
import numpy as np
from numba.core import caching, event
from numba.core.runtime import rtsys

from indexer.arrays import Floats, Integers
from indexer.derived import private_temporary_folder
from indexer.progress import log

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")

SPACE = ord(" ")
COST_STEP = 0.25
HASH_STEP = 1_000_003
HASH_MASK = (1 << 42) - 1
_FOR_KERNELS_ONLY: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

on_first_compilation: set[Callable[[], None]] = set()
"""What a caller wants done if its kernels turn out not to be in the cache."""


class _BareEnvironment:
    """Stands in for that of a function which a kernel calls, so that its module need not be imported."""

    def __init__(self, original: Any) -> None:
        self._rebuild, (_, *self._rest) = original.__reduce__()

    def __reduce__(self) -> tuple[Any, ...]:
        return self._rebuild, ("builtins", *self._rest)


class _QuickEntry(caching.CompileResultCacheImpl):  # type: ignore[misc]
    """A kernel on disk. Its bitcode is slow to parse, and serves only to compile another that calls it."""

    def reduce(self, compiled: Any) -> tuple[Any, ...]:
        (name, kind, (code, bitcode)), *rest, environments = super().reduce(compiled)
        module, no_bitcode = compiled.library._get_module_for_linking(), llvm.parse_assembly("").as_bitcode()
        symbols = [
            one.name for one in (*module.functions, *module.global_variables) if not one.is_declaration
        ]
        library = name, kind, (code, no_bitcode)
        return symbols, bitcode, (library, *rest, tuple(map(_BareEnvironment, environments)))

    def rebuild(self, target_context: Any, payload: tuple[Any, ...]) -> Any:
        symbols, bitcode, rest = payload
        target_context.codegen()._engine._defined_symbols.update(symbols)
        compiled = super().rebuild(target_context, rest)
        compiled.library._get_module_for_linking = cache(partial(llvm.parse_bitcode, bitcode))
        return compiled


class _QuickCache(caching.FunctionCache):  # type: ignore[misc]
    """numba's disk cache, changed to load without setting up the compiler and to survive bad files.

    `cache=True` does neither, so this rests on internals, which `test_kernels.py` checks.
    """

    _impl_class = _QuickEntry

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)  # cached code needs only the memory allocator
        try:
            return self._load_overload(sig, target_context)
        except Exception:
            self._forget()  # nothing can be saved while the index is unreadable
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:
            self._forget()  # the index is written first, and may now name a file of outdated code

    def _forget(self) -> None:
        with suppress(OSError):
            self.flush()


def kernel(function: Callable[..., Result]) -> Callable[..., Result]:
    """Compile a function with numba, cached on disk and releasing the GIL.

    Its arguments go unchecked by mypy, which cannot follow the unpacking of tuples of arrays.
    """
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True)(function)
    compiled._compilation_chain_init_hook = lambda: None  # it searches all packages for extensions of numba
    with suppress(RuntimeError, OSError):  # with no folder to cache in, each process compiles for itself
        compiled._cache = _cache_for(function)
    return cast(Callable[..., Result], compiled)


def _cache_for(function: Callable[..., Any]) -> _QuickCache:
    """numba tries the package's folder and the user's cache. A read-only container may have neither."""
    with suppress(RuntimeError):
        return _QuickCache(function)
    settings: Any = numba.config
    chosen, settings.CACHE_DIR = settings.CACHE_DIR, str(private_temporary_folder())
    try:
        return _QuickCache(function)
    finally:
        settings.CACHE_DIR = chosen


def part(function: Function) -> Function:
    """Compile a function that only kernels call, and so needs no way in from Python."""
    return cast(Function, numba.njit(**_FOR_KERNELS_ONLY)(function))


def inlined(function: Function) -> Function:
    """Compile a step of an inner loop, without reference counting. It cannot create or return an array.

    Otherwise each step that is given a tuple of arrays updates all their counts, atomically, which doubles
    the time of a search. numba has no public option for this. LLVM does the inlining, as numba's own is slow.
    """
    return cast(Function, numba.njit(_nrt=False, forceinline=True, **_FOR_KERNELS_ONLY)(function))


class _CompilationNotice(event.Listener):  # type: ignore[misc]
    """Logs once that kernels are being compiled, which would otherwise look like a hang."""

    given = False

    def on_start(self, compilation: Any) -> None:
        if not self.given and compilation.data["dispatcher"].py_func.__module__.startswith("namenorm."):
            self.given = True
            log.info("Compiling the matching kernels. This happens once, and takes up to half a minute.")
            while on_first_compilation:
                on_first_compilation.pop()()

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _CompilationNotice())


@inlined
def lower_bound(values: Integers, start: int, stop: int, wanted: int) -> int:
    """Binary search: the first index in the sorted `values[start:stop]` that holds `wanted` or more."""
    low, high = np.int64(start), np.int64(stop)
    while low < high:
        middle = (low + high) >> 1
        if values[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return int(low)


@inlined
def child(first_child: Integers, label: Integers, node: int, code: int) -> int:
    """The child of a trie node along a letter, or -1."""
    stop = first_child[node + 1]
    place = lower_bound(label, first_child[node], stop, code)
    return place if place < stop and label[place] == code else -1


@part
def cheapest_first(costs: Floats, floor: float, steps: int) -> Integers:
    """The indices of the costs within `steps` of `floor`, by a counting sort in bins of `COST_STEP`."""
    ends = np.zeros(steps + 2, np.int64)
    for cost in costs:
        step = int((cost - floor) / COST_STEP)
        if step <= steps:
            ends[step + 1] += 1
    for step in range(steps + 1):
        ends[step + 1] += ends[step]
    places = np.empty(ends[-1], np.int64)
    for place in range(len(costs)):
        step = int((costs[place] - floor) / COST_STEP)
        if step <= steps:
            places[ends[step]] = place
            ends[step] += 1
    return places


@inlined
def claim_slot(keys: Integers, key: int) -> int:
    """Find or insert a non-negative key in an open-addressed table, whose size is a power of two."""
    mask = len(keys) - 1
    slot = (key ^ key >> 17) * 40_503 >> 4 & mask
    while keys[slot] != key and keys[slot] >= 0:
        slot = (slot + 1) & mask
    keys[slot] = key
    return slot
