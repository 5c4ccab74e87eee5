"""Sharing a pass, against a stand-in for Dask that runs each task at once and opens no socket."""

import logging
import sys
from contextlib import nullcontext
from itertools import islice
from types import SimpleNamespace

import numpy as np
import pytest

from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.settings import Settings
from dicut_streaming.reading import open_graph
from dicut_streaming.running.cluster import SharedPasses, shared_passes
from dicut_streaming.running.driver import read_pass, run

EDGES = np.array([*((v, (v + step) % 30) for v in range(30) for step in (1, 7)), (7, 7)])


class Done:
    def __init__(self, value):
        self.value = value

    def result(self):
        return self.value


class Client:
    """Two workers. It insists on pure=False, without which Dask would reuse an earlier pass."""

    def __init__(self):
        self.results = []

    def nthreads(self):
        return {"first": 1, "second": 1}

    def run(self, function):
        return {"first": function(), "second": function()}

    def submit(self, function, *arguments, pure):
        assert pure is False
        given = [each.value if isinstance(each, Done) else each for each in arguments]
        self.results.append(function(*given))
        return Done(self.results[-1])

    def counts(self):
        return sum(isinstance(each[1], int) for each in self.results if isinstance(each, tuple))


class KilledWorker(Exception):
    pass


@pytest.fixture
def dask(monkeypatch):
    """Records how the cluster and the client are asked for."""
    asked = SimpleNamespace(KilledWorker=KilledWorker, error=None)

    def local_cluster(**options):
        asked.cluster = options
        return nullcontext("the cluster")

    def wait_for_workers(count, timeout):
        asked.waited = count, timeout
        if asked.error:
            raise asked.error

    class Connected(Client, nullcontext):
        def __init__(self, address, **options):
            super().__init__()
            self.enter_result, self.wait_for_workers = self, wait_for_workers
            asked.client = address, options

    asked.LocalCluster, asked.Client = local_cluster, Connected
    asked.comm = SimpleNamespace(addressing=SimpleNamespace(resolve_address=str))
    monkeypatch.setitem(sys.modules, "distributed", asked)
    return asked


def fresh(name="multipass", **settings):
    return build(name, Settings(3, 10_000, **settings))


def refusal(method, source, workers=None, scheduler=None):
    with pytest.raises(InputError) as caught, shared_passes(method, source, workers, scheduler):
        raise KilledWorker
    return str(caught.value)


@pytest.mark.parametrize(
    ("name", "counts"), [("multipass", 4), ("adversarial", 0), ("primal-dual", 0)]
)
def test_the_answer_is_that_of_one_process(name, counts):
    source, client = ArraySource(EDGES, 7), Client()
    shared = run(fresh(name), source, make_pass=SharedPasses(client, source))
    assert shared == run(fresh(name), ArraySource(EDGES))
    assert (source.self_loops, client.counts()) == (1, counts)


def test_a_pass_reports_progress_totals_and_each_note_once():
    source, totals = ArraySource(EDGES), []
    source.notes, source.confirm_totals = ("whole",), lambda *both: totals.append(both)
    passes = SharedPasses(Client(), source)
    for partition in passes.partitions:
        partition.notes = ("part",)
    assert list(passes(fresh(), source)) == [0.25, 0.5, 0.75, 1]
    assert (totals, source.notes) == ([(60, 1)], ("whole", "part"))


def test_a_worker_names_a_vertex_by_its_label():
    source = open_graph([("hub", leaf) for leaf in range(200)])
    with pytest.raises(InputError, match="the degree of vertex hub is above"):
        list(SharedPasses(Client(), source)(fresh("adversarial", max_degree=1), source))


def test_a_pass_that_has_begun_is_finished_without_the_workers():
    source, client, method = ArraySource(EDGES, 20), Client(), fresh()
    list(islice(read_pass(method, source), 1))
    list(SharedPasses(client, source)(method, source))
    assert (method.seen, client.results) == (60, [])


def test_a_source_that_changes_meanwhile_is_refused():
    source = ArraySource(EDGES)
    steps = SharedPasses(Client(), source)(fresh(), source)
    next(steps)
    source.tails[0] += 1
    with pytest.raises(InputError, match=r"^the graph changed while it was being read$"):
        list(steps)


def test_own_workers_listen_on_the_loopback_address_only(dask):
    source = ArraySource(EDGES)
    with shared_passes(fresh(), source, 1, None) as passes:
        assert list(passes(fresh(), source))[-1] == 1
    assert dask.cluster == {
        "n_workers": 1,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
        "silence_logs": logging.CRITICAL,
    }
    assert dask.client == ("the cluster", {"set_as_default": False, "timeout": 30})
    assert dask.waited == (1, 30)


def test_trouble_with_the_workers_is_named(dask, monkeypatch):
    given = fresh(), ArraySource(EDGES), None, "there"
    assert refusal(*given) == "workers keep dying on one partition of the graph"
    dask.error = OSError("timed out")
    assert refusal(*given) == "no Dask workers at there: timed out"
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert refusal(*given) == "--workers and --scheduler need dicut's extra `dask`"


def test_what_cannot_be_shared_is_refused(dask):
    source = ArraySource(EDGES)
    assert refusal(fresh(), source, 1, "there") == "give --workers or --scheduler, not both"
    assert {refusal(fresh(), source, 0), refusal(fresh(), source, None, "")} == {
        "--workers must be at least 1, and --scheduler must be an address"
    }
    assert refusal(fresh("random-order"), source, 2) == (
        "random-order depends on the order of the edges: run it in one process"
    )
    source.rereadable = False
    assert refusal(fresh(), source, 2) == (
        "workers cannot share the graph, which can be read only once"
    )
