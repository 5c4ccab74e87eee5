"""Running collected tests in a forked process, which takes its changes with it when it ends."""

import json
import multiprocessing
import os
import resource
import select
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import pytest

A, B = TypeVar("A"), TypeVar("B")
Send = Callable[[Any], None]

OUT_OF_TIME = "out of time"
STALLED = "stalled"
CRASHED = "crashed"

_STOPS = (signal.SIGINT, signal.SIGTERM)
_MEMORY_LIMIT = 6 << 30
_SILENT_SECONDS = 45
# Neighbouring mutants tend to fall to the same test, which a worker then tries first.
_CHUNK = 16
_inherited: list[Any] = []


def in_fork(work: Callable[[Send], None]) -> tuple[list[Any], str | None]:
    """What `work` sent, and how it ended if it did not return. An error of its own is raised."""
    reader, writer = os.pipe()
    with tempfile.TemporaryDirectory(prefix="mutant-", ignore_cleanup_errors=True) as scratch:
        # Python discards an exception that a signal raises during a fork.
        signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS)
        child = os.fork()
        if not child:
            _work_and_exit(work, writer, scratch)
        os.close(writer)
        try:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)
            received, stalled = _read(reader)
        finally:
            os.close(reader)
            # The child leads a process group, so this also ends whatever its tests started.
            for kill in (os.killpg, os.kill):
                with suppress(ProcessLookupError):
                    kill(child, signal.SIGKILL)
            code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    messages = [json.loads(line) for line in received.splitlines()]
    if messages and "end" in messages[-1]:
        if error := messages.pop()["end"]:
            raise RuntimeError(f"the mutation runner itself failed:\n{error}")
        ending = None
    else:
        ending = STALLED if stalled else OUT_OF_TIME if code == -signal.SIGPROF else CRASHED
    return [message["value"] for message in messages], ending


def side_by_side(work: Callable[[A], B], inputs: Sequence[A], jobs: int) -> Iterator[B]:
    """`map` in forked workers. They inherit `work` and `inputs`, so neither need be picklable."""
    _inherited[:] = work, inputs
    with multiprocessing.get_context("fork").Pool(jobs) as pool:
        yield from pool.imap(_apply_inherited, range(len(inputs)), _CHUNK)


def _apply_inherited(place: int) -> Any:
    work, inputs = _inherited
    return work(inputs[place])


def run_tests(items: Sequence[pytest.Item], limits: Sequence[float]) -> Iterator[bool]:
    """Whether each test passes. The process dies when one exceeds its limit in CPU seconds."""
    for item, following, limit in zip(items, [*items[1:], None], limits, strict=True):
        signal.setitimer(signal.ITIMER_PROF, limit)
        try:
            item.ihook.pytest_runtest_setup(item=item)
            # pytest's own reports of a failure are slow, but tmp_path expects one of the setup.
            setup = pytest.CallInfo.from_call(lambda: None, "setup")
            item.ihook.pytest_runtest_makereport(item=item, call=setup)
            item.ihook.pytest_runtest_call(item=item)
            item.ihook.pytest_runtest_teardown(item=item, nextitem=following)
        except BaseException:
            passed = False
        else:
            passed = True
        signal.setitimer(signal.ITIMER_PROF, 0)
        yield passed


def _work_and_exit(work: Callable[[Send], None], writer: int, scratch: str) -> None:
    with open(writer, "w", buffering=1) as pipe:
        error = ""
        try:
            _isolate(scratch)
            work(lambda value: print(json.dumps({"value": value}), file=pipe))
        except BaseException:
            error = traceback.format_exc()
        print(json.dumps({"end": error}), file=pipe)
    os._exit(0)


def _isolate(scratch: str) -> None:
    os.setpgid(0, 0)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)
    multiprocessing.current_process().daemon = False
    os.chdir(scratch)
    tempfile.tempdir = os.environ["TMPDIR"] = scratch
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in range(3):
        os.dup2(nowhere, descriptor)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_LIMIT, _MEMORY_LIMIT))
    sys.dont_write_bytecode = True
    sys.addaudithook(partial(_confine, os.path.realpath(scratch)))


def _confine(scratch: str, event: str, arguments: tuple[Any, ...]) -> None:
    """A mutant may lose its address or its path, so it gets no network and replaces no file."""
    if event in ("socket.bind", "socket.connect"):
        raise RuntimeError("a mutant may not use the network")
    if event == "os.rename" and not Path(arguments[1]).resolve().is_relative_to(scratch):
        raise RuntimeError("a mutant may not replace a file outside its scratch folder")


def _read(reader: int) -> tuple[bytes, bool]:
    """Everything up to the end of the pipe, and whether we gave up waiting for it."""
    received, deadline = b"", time.monotonic() + _SILENT_SECONDS
    while select.select([reader], [], [], max(0, deadline - time.monotonic()))[0]:
        if not (chunk := os.read(reader, 1 << 16)):
            return received, False
        received, deadline = received + chunk, time.monotonic() + _SILENT_SECONDS
    return received, True
