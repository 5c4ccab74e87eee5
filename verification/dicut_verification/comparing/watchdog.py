"""Stopping a user's function that does not return, in the thread that called it."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_SECONDS_BETWEEN_TRIES = 1.0


class Overdue(BaseException):
    """Not an Exception, so that the function's own `except Exception` does not swallow it."""


@contextmanager
def stopped_after(seconds: float) -> Iterator[None]:
    """Raise Overdue inside the block. A call into compiled code is stopped once it returns."""
    thread, over, turn = ctypes.c_ulong(threading.get_ident()), threading.Event(), threading.Lock()

    def watch() -> None:
        wait = min(seconds, threading.TIMEOUT_MAX)
        while not over.wait(wait):
            wait = _SECONDS_BETWEEN_TRIES
            with turn:
                if not over.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Overdue))

    threading.Thread(target=watch, name="dicut-watchdog", daemon=True).start()
    try:
        yield
    finally:
        try:
            with turn:
                over.set()
        finally:
            over.set()  # Again, in case Overdue came just now.
