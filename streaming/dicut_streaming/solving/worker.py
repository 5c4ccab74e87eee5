"""Work that cannot be interrupted from within, run in a process that can be killed.

Neither HiGHS nor a maximum flow stops reliably on time. multiprocessing is no help here: a fork
is unsafe once threads run, and a spawn runs the user's script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from queue import SimpleQueue
from typing import IO

# The parent keeps a core busy, and a pool of threads that wait for each other would crawl.
_ONE_THREAD = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"], "1")

# Filled only in a worker process.
_heard: SimpleQueue[object] = SimpleQueue()


@dataclass(frozen=True)
class Failure:
    """The last message of a job that did not run to its end."""

    reason: str


class Worker:
    """The messages of a job in another process, and why the job failed if it did."""

    def __init__(self) -> None:
        self._inbox: SimpleQueue[object] = SimpleQueue()
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._stopping = False
        self.failure: str | None = None

    @contextmanager
    def running(self, job: Callable[..., None], *arguments: object) -> Iterator[None]:
        """Run `job(send, *arguments)` in a new process, which is killed when the block ends."""
        try:
            process = _start()
        except OSError as error:
            self.failure = f"it could not start ({error.strerror})"
            yield
            return
        self.tell((job, arguments))
        threads = [threading.Thread(target=f, args=[process]) for f in (self._speak, self._listen)]
        try:
            for thread in threads:
                thread.start()
            yield
        finally:
            self._stopping = True
            process.kill()
            self.tell(None)
            for thread in filter(threading.Thread.is_alive, threads):
                thread.join()
            with suppress(OSError), process:
                pass  # Leaving the block closes the pipes and reaps the process.

    def messages(self) -> Iterator[object]:
        """What has arrived so far, without waiting."""
        for _ in range(self._inbox.qsize()):
            yield self._inbox.get()

    def tell(self, message: object) -> None:
        """Pass this to the running job's `heard`, without waiting."""
        self._outbox.put(message)

    def _speak(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin
        with suppress(OSError):  # The listener reports a process that is gone.
            while (message := self._outbox.get()) is not None:
                _write(process.stdin, message)

    def _listen(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout
        try:
            while (message := pickle.load(process.stdout)) is not None:
                if isinstance(message, Failure):
                    self.failure = message.reason
                else:
                    self._inbox.put(message)
        except (OSError, EOFError, pickle.UnpicklingError):
            if not self._stopping:
                self.failure = "it ended early, perhaps for lack of memory"


def _start() -> "subprocess.Popen[bytes]":
    # Ctrl-C reaches the whole process group, and is the parent's to act on.
    deafen = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"{deafen}; from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
    )


def _write(stream: IO[bytes], message: object) -> None:
    pickle.dump(message, stream, protocol=5)
    stream.flush()


def serve() -> None:
    """The other end: read a job, run it, and send None after its last message."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A library that prints must not corrupt the replies.
    try:
        job, arguments = pickle.load(sys.stdin.buffer)
        threading.Thread(target=_follow_parent, daemon=True).start()
        job(lambda message: _write(replies, message), *arguments)
    except Exception as error:
        _write(replies, Failure(repr(error)))
    _write(replies, None)
    os._exit(0)  # An orderly exit would abort, since a thread holds the standard input.


def heard() -> Iterator[object]:
    """In a job: what the parent has told it since the last call."""
    for _ in range(_heard.qsize()):
        yield _heard.get()


def _follow_parent() -> None:
    """Take its messages, and exit when it is gone."""
    try:
        while True:
            _heard.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(1)
