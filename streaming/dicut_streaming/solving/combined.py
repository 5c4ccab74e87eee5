"""The best cut and the best bound that a time limit allows.

Roof duality and elimination shrink the graph to its core. Then this process anneals the core,
while a worker bounds it. Whatever cannot be interrupted is either small or in the worker.
"""

import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

import numpy as np
from scipy.sparse import csr_array

from dicut_streaming.solving.ledger import Ledger, PieceBound, PieceCut, Standing
from dicut_streaming.solving.proving import Prover, enumerate_piece, prove
from dicut_streaming.solving.reductions.core import Core, find_core
from dicut_streaming.solving.reductions.roof import Roof, roof_dual
from dicut_streaming.solving.room import Room, release_freed_memory
from dicut_streaming.solving.search.fusing import fused
from dicut_streaming.solving.signed import Edges, Sides, signed_graph
from dicut_streaming.solving.worker import Worker

# Up to this many edges, a flow takes about as long as a worker would take to start.
DIRECT_EDGES = 200_000
DIRECT_VERTICES = 2_000
# So many pieces are enumerated in less time than a worker takes to start.
DIRECT_PIECES = 16
# A core of up to so many vertices is often proved in that time, and so is tried here first.
DIRECT_CORE = 200
DIRECT_SECONDS = 1.0
COMPILING_SECONDS = 6.0
# A core of up to so many gets its plain semidefinite bound here, if so many seconds are left.
PLAIN_CORE = 2_100
PLAIN_SECONDS = 3.0
# What steps that are linear in the edges cost, in units of the time that the first cut took.
SETUP_COST = 10
DENSE_FLOW_COST = 100
FINISH_COST = 1.5
# With no worker, the search gets this share of the time for as long as bounds can improve.
SEARCH_SHARE = 0.2

Watch = Callable[[Standing], None]


def best_cut(
    edges: Edges,
    time_limit: float,
    seed: int = 0,
    watch: Watch | None = None,
    stopped: Callable[[], bool] = lambda: False,
    spare: int | None = None,
) -> Standing:
    """A real cut and a valid bound within `time_limit` seconds, or sooner once they meet.

    The vertices are numbered from 0, and no edge is a self-loop. Time is up once `stopped()`.
    With `spare`, the core is bounded in this process, within that many bytes.

    >>> found = best_cut(np.array([(0, 1), (1, 2), (2, 0)]), time_limit=60)
    >>> found.size, found.upper, found.lp_bound, found.optimal
    (1, 1, 1.5, True)
    """
    race = _Race(edges, time_limit, seed, watch, stopped)
    core = race.shrink_directly() if race.has_quick_flow() else race.shrink_in_worker()
    if core and not race.standing.optimal:
        race.close(core, Room(spare))
    found = race.standing
    if found.size > found.upper:
        raise AssertionError(f"a cut of {found.size} beats the bound {found.upper}")
    if found.lp_bound is None:
        found.notes.append("the LP was not solved in time; a larger --time-limit may help")
    return found


def _shrink(send: Callable[[Roof | Core], None], edges: Edges, deadline: float) -> None:
    roof = roof_dual(edges)
    send(roof)
    send(find_core(edges, roof, deadline))


def _one_blas_thread() -> AbstractContextManager[object]:
    """A pool that waits for a busy core is ten times slower than one thread.

    The limit is the whole process's, so only the main thread sets it: others could leave it set.
    """
    from threadpoolctl import threadpool_limits

    return threadpool_limits(1, user_api="blas") if _is_main_thread() else nullcontext()


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _fuse(ledger: Ledger, sides: Sides) -> None:
    ledger.offer(fused(ledger.core.graph, ledger.sides, sides))


class _Race:
    def __init__(
        self,
        edges: Edges,
        time_limit: float,
        seed: int,
        watch: Watch | None,
        stopped: Callable[[], bool],
    ) -> None:
        started = time.monotonic()
        self._seed, self._rng = seed, np.random.default_rng(seed)
        self.standing = Standing(edges, self._rng)
        # Measured, so that the allowances grow with the graph and with the machine's load.
        self._unit = time.monotonic() - started
        self._deadline = started + time_limit - FINISH_COST * self._unit
        self._stopped = stopped
        self._watch = watch or (lambda _: None)

    def has_quick_flow(self) -> bool:
        """With few vertices, a flow takes few phases, and so is about linear in the edges."""
        if len(self.standing.edges) <= DIRECT_EDGES:
            return True
        has_few = len(self.standing.sides) <= DIRECT_VERTICES
        return has_few and self._left() > DENSE_FLOW_COST * self._unit

    def shrink_directly(self) -> Core | None:
        roof = roof_dual(self.standing.edges)
        self.standing.apply(roof)
        if self.standing.optimal:
            return None
        return find_core(self.standing.edges, roof, self._share_of_time(0.5))

    def shrink_in_worker(self) -> Core | None:
        """Anneal the whole graph meanwhile, because the flow may never finish."""
        standing = self.standing
        worker = Worker()
        cores: list[Core] = []

        def is_over() -> bool:
            for message in worker.messages():
                if isinstance(message, Roof):
                    standing.apply(message)
                elif isinstance(message, Core):
                    cores.append(message)
            self._watch(standing)
            return (standing.optimal and standing.lp_bound is not None) or has_better_task()

        def has_better_task() -> bool:
            """Starting afresh on the core pays if it is far smaller, or if most time is left."""
            if not cores or self._left() < SETUP_COST * self._unit * cores[0].graph.nnz / entries:
                return False
            return 4 * cores[0].graph.nnz < entries or time.monotonic() < halfway

        if self._left() < SETUP_COST * self._unit:
            return None
        entries, halfway = 2 * len(standing.edges), self._share_of_time(0.5)
        with worker.running(_shrink, standing.edges, halfway):
            run = self._search(signed_graph(standing.edges), is_over)
            while self._left() > 0 and not is_over():
                standing.offer(run(1)[:-1])
        self._note_failure(worker)
        if cores:
            standing.apply(cores[0].roof)
        return cores[0] if has_better_task() else None

    def close(self, core: Core, room: Room) -> None:
        """Find cuts and bounds for the pieces of the core, until they meet or time is up."""
        started = time.monotonic()
        if room.is_limited:
            release_freed_memory()
        ledger = self.standing.ledger = Ledger(core, self.standing.edges)
        # Lifting the last cut will take as long again.
        self._deadline -= time.monotonic() - started
        for piece, size in enumerate(np.diff(core.starts[: DIRECT_PIECES + 1])):
            if size <= room.to_enumerate:
                enumerate_piece(ledger, piece)
        self._settle(ledger)
        if not self.standing.optimal and self._left() > 0:
            if room.is_limited:
                self._anneal_and_prove_in_turns(ledger, room, self._deadline)
            elif len(ledger.sides) <= DIRECT_CORE and self._may_try_directly():
                self._anneal_and_prove_in_turns(ledger, room, time.monotonic() + DIRECT_SECONDS)
        if not (self.standing.optimal or room.is_limited) and self._left() > 0:
            self._anneal_and_prove(ledger)
            self._settle(ledger)

    def _may_try_directly(self) -> bool:
        """HiGHS stays out of the user's threads, and compiling must not overrun the limit."""
        return _is_main_thread() and self._left() > COMPILING_SECONDS

    def _anneal_and_prove(self, ledger: Ledger) -> None:
        worker = Worker()

        def is_over() -> bool:
            for message in worker.messages():
                if isinstance(message, PieceCut | PieceBound):
                    ledger.enter(message)
                if self._left() <= 0:
                    break
            return self._is_closed(ledger)

        with worker.running(prove, ledger.copy(), self._share_of_time(0.95), self._seed):
            run = self._search(ledger.core.graph, is_over)
            if DIRECT_CORE < len(ledger.sides) <= PLAIN_CORE and self._left() > PLAIN_SECONDS:
                _fuse(ledger, run(1))
                self._bound_plainly(ledger, is_over)
            while not is_over() and self._left() > 0:
                _fuse(ledger, run(1))
                worker.tell(ledger.sides.copy())
                self._settle(ledger)
        self._note_failure(worker)

    def _bound_plainly(self, ledger: Ledger, is_over: Callable[[], bool]) -> None:
        """On a busy machine the worker may be late, and the LP's bound is far worse than this."""
        end = self._share_of_time(0.7)
        prover = Prover(
            ledger, lambda: min(self._left(), end - time.monotonic()), Room(), self._seed
        )
        with _one_blas_thread():
            for _ in prover.plain_bounds():
                if is_over():
                    return

    def _anneal_and_prove_in_turns(self, ledger: Ledger, room: Room, end: float) -> None:
        deadline, self._deadline = self._deadline, end
        steps = Prover(ledger, self._left, room, self._seed).steps()
        run, share = self._search(ledger.core.graph, lambda: self._is_closed(ledger)), SEARCH_SHARE
        with _one_blas_thread():
            while not self._is_closed(ledger) and self._left() > 0:
                started = time.monotonic()
                _fuse(ledger, run(share))
                self._settle(ledger)
                until = started + (time.monotonic() - started) / SEARCH_SHARE
                while not self._is_closed(ledger) and time.monotonic() < until:
                    if next(steps, False) is False:
                        until, share = 0, 1
        self._settle(ledger)
        self._deadline = deadline

    def _is_closed(self, ledger: Ledger) -> bool:
        self._watch(self.standing)
        return max(self.standing.size, ledger.size) >= self.standing.upper

    def _search(
        self, graph: "csr_array[np.int64]", is_over: Callable[[], bool]
    ) -> Callable[[float], Sides]:
        """A function that makes the next run, within a share of the time that is left."""
        # Imported late: many graphs are solved with no search, and so with nothing compiled.
        from dicut_streaming.solving.search.searching import Search

        search = Search(graph, self._rng)
        return lambda share: search.run(
            self._share_of_time(share), lambda: is_over() or self._stopped()
        )

    def _settle(self, ledger: Ledger) -> None:
        if ledger.size > self.standing.size:
            self.standing.offer(ledger.core.lift(ledger.sides))

    def _note_failure(self, worker: Worker) -> None:
        if worker.failure and not self._stopped():
            self.standing.notes.append(f"the process that finds bounds failed: {worker.failure}")

    def _left(self) -> float:
        return 0.0 if self._stopped() else self._deadline - time.monotonic()

    def _share_of_time(self, share: float) -> float:
        return time.monotonic() + share * self._left()
