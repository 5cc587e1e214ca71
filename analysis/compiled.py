"""Numba compilation and threads, set up the same way for every kernel."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar, cast

import numba

from analysis.kernel_cache import KernelCache

_Function = TypeVar("_Function", bound=Callable[..., Any])
THREADS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def compiled(function: _Function) -> _Function:
    """Compile a function that may allocate arrays."""
    return _compile(function)


def compiled_inner(function: _Function) -> _Function:
    """Compile a function that allocates nothing, and so can skip counting references to its arrays."""
    return _compile(function, _nrt=False)


def compiled_inline(function: _Function) -> _Function:
    """The same, for a piece of an inner loop: it becomes part of each caller, so that vectors stay in registers."""
    return _compile(function, _nrt=False, forceinline=True)


def in_threads(work: Callable[[slice], object], count: int, *, least_per_thread: int) -> None:
    """Call `work` on slices that together cover `range(count)`. It should release the GIL."""
    parts = max(1, min(THREADS, count // least_per_thread))
    slices = [slice(*ends) for ends in pairwise(count * part // parts for part in range(parts + 1))]
    others = [_pool(os.getpid()).submit(work, part) for part in slices[1:]]
    work(slices[0])
    for other in others:
        other.result()


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    # One for each process: a forked child inherits the pool but not its threads.
    return ThreadPoolExecutor(THREADS)


def _compile(function: _Function, **options: Any) -> _Function:
    # No fastmath: two triangles must agree on which side of the water their shared corner is.
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    dispatcher: Any = numba.njit(**options)(function)
    dispatcher._cache = KernelCache(function)
    return cast(_Function, dispatcher)
