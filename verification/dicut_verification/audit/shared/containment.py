"""A process of its own for the subject, so that a hang, an exit or a leak ends only that process.

The process is forked, so the subject need not be importable or picklable. This contains
accidents. It is no sandbox: the subject keeps the user's files and network.
"""

import ctypes
import faulthandler
import os
import re
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe, wait
from pathlib import Path
from typing import Any, NoReturn, TypeVar, cast

from dicut_spec.errors import InputError
from dicut_verification.audit.shared.forking import alone, fork
from dicut_verification.audit.shared.loading import source_file, source_place
from dicut_verification.audit.shared.streams import BadResultError
from dicut_verification.audit.shared.user_files import describe_error, place

MEMORY_LIMIT = 2_000_000_000
# A run that the time limit ends after so many seconds may be an endless loop.
LONG_RUN = 1.0
_SET_PARENT_DEATH_SIGNAL = 1

Result = TypeVar("Result")


class OutOfTimeError(Exception):
    """The audit's time limit has passed. Its message, if any, says where a long run had got to."""


class CrashError(Exception):
    """The subject gave no answer. `runaway` marks the slow ways: a hang, or memory used up."""

    def __init__(self, message: str, runaway: bool = False) -> None:
        super().__init__(message, runaway)
        self.message = message
        self.runaway = runaway


class Container:
    """Holds the subject in a child process, which is replaced whenever it dies."""

    def __init__(self, subject: object, deadline: float) -> None:
        if not hasattr(os, "fork"):
            raise InputError("an audit forks a process, which Windows cannot: run it under WSL")
        self.subject = subject
        self.deadline = deadline
        self.pid: int | None = None
        self.last_seconds = 0.0

    def call(self, task: Callable[..., Result], *arguments: Any, patience: float) -> Result:
        """task(subject, *arguments), unless that computes or sleeps for `patience` seconds."""
        self.check_time()
        if self.pid is None:
            self._start()
        start = time.monotonic()
        try:
            self.pipe.send((task, arguments, patience))
            while not self.pipe.poll(0.05):
                if self.seconds_left() <= 0 and (seconds := time.monotonic() - start) > LONG_RUN:
                    self._interrupt(seconds)
                self.check_time()
                self._check_alive(patience)
            result, self.last_seconds = self.pipe.recv()
        except (EOFError, OSError):
            self._await_death(patience)
        if isinstance(result, CrashError):
            if result.runaway:
                self.close()
            raise result
        return cast(Result, result)

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def check_time(self) -> None:
        if self.seconds_left() <= 0:
            self.close()
            raise OutOfTimeError

    def close(self) -> None:
        if self.pid is not None:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self.pid, signal.SIGKILL)
                os.waitpid(self.pid, 0)
            self._forget(self.pid)

    def _start(self) -> None:
        with alone():
            self.pipe, far_end = Pipe()
            self.last_words, for_last_words = os.pipe()
            if pid := fork():
                far_end.close()
                os.close(for_last_words)
        if pid == 0:
            try:
                self.pipe.close()
                _isolate(for_last_words)
                self._answer(far_end)
            finally:
                os._exit(1)
        self.pid = pid
        os.set_blocking(self.last_words, False)

    def _interrupt(self, seconds: float) -> NoReturn:
        assert self.pid is not None
        os.kill(self.pid, signal.SIGPROF)  # It writes its stack, and dies.
        wait([self.pipe], timeout=1)
        where = self._last_line()
        self.close()
        raise OutOfTimeError(f"one run had not ended after {seconds:.0f} s{where}")

    def _await_death(self, patience: float) -> NoReturn:
        while True:
            self._check_alive(patience)
            self.check_time()
            time.sleep(0.001)

    def _check_alive(self, patience: float) -> None:
        assert self.pid is not None
        ended, status = os.waitpid(self.pid, os.WNOHANG)
        if ended:
            where = self._last_line()
            self._forget(ended)
            raise _obituary(os.waitstatus_to_exitcode(status), patience, where)

    def _last_line(self) -> str:
        """Where in its own file the subject was when it died, by the stack that it left."""
        file = source_file(self.subject)
        with suppress(BlockingIOError):
            stack = os.read(self.last_words, 65536).decode(errors="replace")
            escaped = (file or "").encode("ascii", "backslashreplace").decode()
            if file and (found := re.search(rf'"{re.escape(escaped)}", line (\d+)', stack)):
                return f" ({place(file, found[1])})"
        return source_place(self.subject)

    def _forget(self, pid: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)  # Whatever the subject itself started.
        self.pipe.close()
        os.close(self.last_words)
        self.pid = None

    def _answer(self, pipe: "Connection[Any, Any]") -> NoReturn:
        while True:
            task, arguments, patience = pipe.recv()
            start = time.process_time()
            _set_alarms(patience)
            result = self._attempt(task, arguments)
            _set_alarms(0)
            pipe.send((result, time.process_time() - start))

    def _attempt(self, task: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        try:
            return task(self.subject, *arguments)
        except MemoryError:
            message = f"it ran out of memory: {MEMORY_LIMIT / 1e9:g} GB is allowed"
            return CrashError(message + source_place(self.subject), runaway=True)
        except BadResultError as error:
            return CrashError(f"{error}{'' if error.__cause__ else source_place(self.subject)}")
        except BaseException as error:
            return CrashError(f"it raised {describe_error(error, source_file(self.subject))}")


def _obituary(code: int, patience: float, where: str) -> CrashError:
    if code == -signal.SIGPROF:
        message = f"it hung: there was no answer after {patience:.3g} s{where}"
        return CrashError(message, runaway=True)
    if code < 0:
        return CrashError(f"its process was killed: {signal.strsignal(-code)}{where}")
    return CrashError(f"it exited its process, with status {code}{where}")


def _isolate(last_words: int) -> None:
    """Cut the child off from the terminal, and cap its memory where Linux tells what it has."""
    import resource

    os.setsid()
    if sys.platform == "linux":  # Or an endless loop would outlive an audit that was killed.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, ctypes.c_ulong(signal.SIGKILL))
    faulthandler.enable(last_words, all_threads=False)
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nothing, descriptor)
    # A notebook or pytest has streams of its own. They are kept alive, or they would be flushed.
    _inherited_streams.extend([sys.stdin, sys.stdout, sys.stderr])
    sys.stdin = os.fdopen(nothing, closefd=False)
    sys.stdout = sys.stderr = os.fdopen(nothing, "w", encoding="utf-8", closefd=False)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(OSError, ValueError):
        mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        ceiling = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (mapped + MEMORY_LIMIT, ceiling))
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    faulthandler.register(signal.SIGPROF, last_words, all_threads=False, chain=True)


_inherited_streams: list[object] = []


def _set_alarms(seconds: float) -> None:
    """Die after so much CPU time, or so long asleep. A busy machine brings neither closer."""
    used = time.process_time()

    def die_if_idle(*_: object) -> None:
        nonlocal used
        if time.process_time() - used < seconds / 1000:
            os.kill(os.getpid(), signal.SIGPROF)
        used = time.process_time()

    signal.signal(signal.SIGALRM, die_if_idle)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
