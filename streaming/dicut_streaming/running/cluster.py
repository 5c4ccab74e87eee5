"""Sharing each pass among the workers of a Dask cluster."""

import logging
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource
from dicut_streaming.parts.method import Method
from dicut_streaming.running import storage, versions
from dicut_streaming.running.driver import naming_vertices, read_pass

# More than one each, so that a lost or slow worker holds up little.
_PARTITIONS_PER_WORKER = 2
_SECONDS_TO_CONNECT = 30
# The filters of `warnings` belong to the whole process.
_FILTERING = threading.Lock()


@dataclass(frozen=True)
class _Share:
    """What a worker brings back from one partition."""

    state: bytes
    self_loops: int
    notes: tuple[str, ...]


class SharedPasses:
    """A `driver.Pass` whose result is that of one process, to the bit."""

    def __init__(self, client: Any, source: EdgeSource) -> None:
        self.client = client
        found = client.run(versions.version_reader(versions.OURS[0]))
        versions.require_ours({f"the worker {at}": found[at] for at in found})
        self.partitions = source.partitions(_PARTITIONS_PER_WORKER * len(client.nthreads()))
        self.starts: Sequence[int] = ()

    def __call__(self, method: Method, source: EdgeSource) -> Iterator[float | None]:
        if method.seen:
            # A checkpoint from mid-pass has lost the state that the workers would start from.
            yield from read_pass(method, source)
            return
        before = source.fingerprint()
        futures = self._submit(method)
        self_loops, notes = 0, list(source.notes)
        # Merging in order keeps the state that of a prefix, which a checkpoint can go on from.
        while futures:
            share: _Share = self._result(futures.pop(0))
            method.merge(storage.load(share.state)[0])
            self_loops += share.self_loops
            notes += share.notes
            yield 1 - len(futures) / len(self.partitions)
        if source.fingerprint() != before:
            raise InputError(f"{source.name} changed while it was being read")
        source.self_loops, source.notes = self_loops, tuple(dict.fromkeys(notes))
        source.confirm_totals(method.seen, self_loops)

    def _submit(self, method: Method) -> list[Any]:
        if method.positional and not self.starts:
            counting = [self._task(versions.guarded(_count, each)) for each in self.partitions]
            self.starts = list(accumulate(list(map(self._result, counting))[:-1], initial=0))
        # Scattered data would die with its worker. A task's input is sent again.
        state = self._task(bytes, storage.dump(method))
        starts = self.starts or [0] * len(self.partitions)
        return [
            self._task(versions.guarded(_absorb, partition, start), state)
            for partition, start in zip(self.partitions, starts, strict=True)
        ]

    def _task(self, function: Callable[..., Any], *arguments: Any) -> Any:
        with _FILTERING, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self.client.submit(function, *arguments, pure=False)

    def _result(self, future: Any) -> Any:
        version, result = future.result()
        versions.require_ours({"a worker that joined later": version})
        return result


def _count(partition: EdgeSource) -> int:
    return sum(len(batch) for batch in partition.batches())


def _absorb(partition: EdgeSource, start: int, state: bytes) -> _Share:
    method, _ = storage.load(state)
    with naming_vertices(partition):
        for batch in partition.batches():
            method.update(replace(batch, start=start + batch.start))
    return _Share(storage.dump(method), partition.self_loops, partition.notes)


@contextmanager
def shared_passes(
    method: Method, source: EdgeSource, workers: int | None, scheduler: str | None
) -> Iterator[SharedPasses]:
    """Start that many workers on the loopback address, or join the scheduler's."""
    _require_shareable(method, source, workers, scheduler)
    try:
        import distributed
    except ImportError as error:
        raise InputError("--workers and --scheduler need dicut's extra `dask`") from error
    with ExitStack() as stack:
        address = scheduler or stack.enter_context(
            distributed.LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False},
                # An error in the input comes back to us, and the workers need not print it too.
                silence_logs=logging.CRITICAL,
            )
        )
        try:
            if scheduler:
                # A client that fails on a malformed address hangs when it is collected.
                distributed.comm.addressing.resolve_address(scheduler)
            client = distributed.Client(address, set_as_default=False, timeout=_SECONDS_TO_CONNECT)
            stack.enter_context(client).wait_for_workers(1, timeout=_SECONDS_TO_CONNECT)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask workers at {address}: {error}") from error
        try:
            yield SharedPasses(client, source)
        except distributed.KilledWorker as error:
            raise InputError(f"workers keep dying on one partition of {source.name}") from error


def _require_shareable(
    method: Method, source: EdgeSource, workers: int | None, scheduler: str | None
) -> None:
    if workers is not None and scheduler is not None:
        raise InputError("give --workers or --scheduler, not both")
    if not scheduler and (workers is None or workers < 1):
        raise InputError("--workers must be at least 1, and --scheduler must be an address")
    if not method.mergeable:
        raise InputError(f"{method.name} depends on the order of the edges: run it in one process")
    if not source.rereadable:
        raise InputError(f"workers cannot share {source.name}, which can be read only once")
