"""Compilation of the kernels. NUMBA_DISABLE_JIT=1 runs them as plain Python."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile on first use, and cache the machine code between runs."""
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """A small kernel that is pasted into its callers, which spares their inner loops a call."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))
