"""A fork that is safe beside other threads. A lock that one of them holds would stay locked."""

import _imp
import os
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from types import FrameType

from dicut_verification.oracles.z3_turns import TURN

# An import that takes longer is probably waiting for this very thread.
IMPORT_SECONDS = 20


@contextmanager
def alone() -> Iterator[None]:
    """No other thread is in z3, compiling or importing. Fork in here, and leave on both sides."""
    compiler = sys.modules.get("numba.core.compiler_lock")
    deadline = time.monotonic() + IMPORT_SECONDS
    while True:
        with TURN, getattr(compiler, "global_compiler_lock", nullcontext()):
            _imp.acquire_lock()
            try:
                if time.monotonic() > deadline or not _others_are_importing():
                    yield
                    return
            finally:
                _imp.release_lock()
        time.sleep(0.01)
        compiler = sys.modules.get("numba.core.compiler_lock")


def fork() -> int:
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        return os.fork()  # Python warns of other threads, which `alone` has dealt with.


def _others_are_importing() -> bool:
    frames = sys._current_frames()
    del frames[threading.get_ident()]
    return any(map(_is_importing, frames.values()))


def _is_importing(frame: FrameType | None) -> bool:
    while frame and frame.f_code.co_filename != "<frozen importlib._bootstrap>":
        frame = frame.f_back
    return frame is not None
