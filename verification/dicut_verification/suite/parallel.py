"""A map over forked processes, with its results in order.

A fork checks the very code that this process holds, patched or not, and never imports the user's
script again, so that needs no main guard. Where there is no fork, the work is done here.
"""

import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe, wait
from typing import NoReturn, TypeVar, cast

from dicut_verification.audit.shared.forking import alone, fork

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_parallel(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    workers: int,
    starting: Callable[[int], None],
    lost: Callable[[Item], Result],
) -> list[Result]:
    """`starting` hears each item's place. `lost` gives the result of one whose process died."""
    results: dict[int, Result] = {}
    places = iter(range(len(items)))
    if workers > 1 and hasattr(os, "fork"):
        results = dict(_forked(lambda place: work(items[place]), places, workers, starting))
        taken = next(places, len(items))
        results = {p: results[p] if p in results else lost(items[p]) for p in range(taken)}
    # Whatever is left when the system refuses a fork, or every worker has died.
    for place in range(len(results), len(items)):
        starting(place)
        results[place] = work(items[place])
    return list(results.values())


def _forked(
    work: Callable[[int], Result],
    places: Iterator[int],
    workers: int,
    starting: Callable[[int], None],
) -> Iterator[tuple[int, Result]]:
    children: dict[Connection, int] = {}
    try:
        with suppress(OSError):
            for _ in range(workers):
                line, child = _start(work)
                children[line] = child
        busy = list(children)
        while busy:
            for line in cast("list[Connection]", wait(busy)):
                try:
                    if (done := line.recv()) is not None:
                        yield done
                    place = next(places)
                    line.send(place)
                except (EOFError, ConnectionError, StopIteration):
                    busy.remove(line)
                else:
                    starting(place)
    finally:
        for line, child in children.items():
            line.close()
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _start(work: Callable[[int], object]) -> tuple[Connection, int]:
    # All within `alone`, or another thread's child could inherit an end and hold it open.
    with alone():
        ours, theirs = Pipe()
        child = fork()
        (theirs if child else ours).close()
    if not child:
        _serve(work, theirs)
    return ours, child


def _serve(work: Callable[[int], object], line: Connection) -> NoReturn:
    def answer() -> None:
        with suppress(EOFError, ConnectionError):
            line.send(None)
            while True:
                place = line.recv()
                line.send((place, work(place)))

    try:
        # On a new thread: HiGHS keeps a pool for each thread, and a fork does not copy its workers.
        thread = threading.Thread(target=answer)
        thread.start()
        thread.join()
    finally:
        os._exit(0)
