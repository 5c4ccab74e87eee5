"""Compilation of the kernels. NUMBA_DISABLE_JIT=1 runs them as plain Python."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

from dicut_streaming.compiled.cache import attach_cache

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile on first use, and cache the machine code between runs."""
    return _cached(function, fastmath=False)


def approximate(function: Function) -> Function:
    """A kernel that may reorder its floating-point sums. For searches, and never for a bound."""
    return _cached(function, fastmath={"reassoc", "contract", "nsz"})


def inlined(function: Function) -> Function:
    """A small kernel that is pasted into its callers, which spares their inner loops a call."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def _cached(function: Function, fastmath: bool | set[str]) -> Function:
    compiled = numba.njit(nogil=True, error_model="numpy", fastmath=fastmath)(function)
    if compiled is not function:
        attach_cache(compiled)
    return cast(Function, compiled)
