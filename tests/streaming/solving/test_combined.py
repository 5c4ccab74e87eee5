"""The solver as a whole. A generous limit here ends at the proof, not at the clock."""

import csv
import math
import os
import sys
import time
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import dicut
from dicut_reference.certificates.checking import check_certificate
from dicut_streaming.reading import load_graph
from dicut_streaming.solving import combined
from dicut_streaming.solving.certificates.writing import certificate_text
from dicut_streaming.solving.combined import best_cut
from dicut_streaming.solving.reductions.roof import roof_dual
from dicut_streaming.solving.search.annealing import local_search
from dicut_streaming.solving.signed import cut_size
from dicut_streaming.solving.worker import Worker
from dicut_verification.instances.families import copies
from dicut_verification.oracles.brute_force import brute_force
from support import solving
from support.solving import clique, labelled, mixed_graphs, random_graph

AMPLE = 600
OPTIMA = {
    "USAir97.net": 1420,
    "rome99.gr": 4103,
    "CollegeMsg.txt": 28235,
    "out.opsahl-powergrid": 5958,
}


def wait_for(condition):
    while not (result := condition()):
        time.sleep(0.01)
    return result


def test_it_proves_what_brute_force_finds():
    for edges in mixed_graphs(200, 18):
        found = best_cut(edges, AMPLE)
        assert cut_size(edges, found.sides) == found.size == brute_force(edges).size
        assert (found.upper, found.optimal, found.notes) == (found.size, True, [])
        assert found.lp_bound == roof_dual(edges).bound


def test_with_no_time_at_all_the_cut_is_real_and_the_bound_valid():
    unproved = 0
    for edges in mixed_graphs(100, 24):
        found, best = best_cut(edges, 0), brute_force(edges).size
        assert cut_size(edges, found.sides) == found.size <= best <= found.upper
        unproved += not found.optimal
    assert unproved > 0


def test_a_small_core_needs_no_worker(monkeypatch):
    monkeypatch.setattr(combined, "DIRECT_SECONDS", AMPLE)
    monkeypatch.setattr(combined, "Worker", None)
    found = best_cut(clique(30), AMPLE)
    assert found.size == found.certified == 225


def test_the_plain_semidefinite_bound_does_not_wait_for_the_worker(monkeypatch):
    monkeypatch.setattr(combined, "prove", solving.hang)
    bounds = [math.inf]
    found = best_cut(
        clique(210), AMPLE, 0, lambda so: bounds.append(so.upper), lambda: bounds[-1] < 20_000
    )
    assert found.certified == 105**2


def test_a_worker_proves_a_core_too_large_to_enumerate(monkeypatch):
    monkeypatch.setattr(combined, "DIRECT_CORE", 0)
    edges = random_graph(3, 25, 110, symmetric=0.95)
    seen = []
    found = best_cut(edges, AMPLE, watch=lambda standing: seen.append(standing.upper))
    assert found.size == found.upper == brute_force(edges).size < seen[0]
    assert seen == sorted(seen, reverse=True)


@pytest.mark.slow
def test_a_large_graph_is_shrunk_in_a_worker(monkeypatch):
    monkeypatch.setattr(combined, "DIRECT_EDGES", 1)
    monkeypatch.setattr(combined, "DIRECT_VERTICES", 0)
    found = best_cut(copies(clique(5), 40), AMPLE)
    assert (found.size, found.upper, found.lp_bound) == (240, 240, 400)


def test_a_large_graph_with_no_time_has_no_lp_bound_and_says_so():
    edges = copies([(0, 1), (1, 2), (2, 0)], 70_000)
    found = best_cut(edges, 0)
    assert cut_size(edges, found.sides) == found.size <= 70_000 <= found.upper
    assert (found.lp_bound, found.optimal) == (None, False)
    assert found.notes == ["the LP was not solved in time; a larger --time-limit may help"]


@pytest.mark.parametrize(("job", "direct"), [("prove", 20_000), ("_shrink", 1)])
def test_a_solver_that_never_returns_is_stopped_and_proves_nothing(monkeypatch, job, direct):
    monkeypatch.setattr(combined, job, solving.hang)
    monkeypatch.setattr(combined, "DIRECT_EDGES", direct)
    monkeypatch.setattr(combined, "DIRECT_VERTICES", 0)
    found = best_cut(clique(30), 0.5)
    assert cut_size(clique(30), found.sides) == found.size <= 225
    assert (found.upper, found.optimal) == (435, False)


def test_a_bound_below_a_real_cut_is_an_error(monkeypatch):
    monkeypatch.setattr(combined, "roof_dual", lambda edges: replace(roof_dual(edges), bound=0.5))
    with pytest.raises(AssertionError, match="a cut of 1 beats the bound 0"):
        best_cut(np.array([(0, 1)]), AMPLE)


def test_a_worker_hears_what_it_is_told():
    worker = Worker()
    with worker.running(solving.echo):
        worker.tell("a cut")
        assert wait_for(lambda: list(worker.messages())) == ["a cut"]


def test_a_worker_is_gone_when_its_block_ends():
    worker = Worker()
    with worker.running(solving.greet_and_hang):
        (process_id,) = wait_for(lambda: list(worker.messages()))
    with pytest.raises(ProcessLookupError):
        os.kill(process_id, 0)
    assert worker.failure is None


@pytest.mark.parametrize(
    ("job", "reason"), [(solving.fail, "MemoryError('no room')"), (solving.vanish, "ended early")]
)
def test_a_worker_reports_its_failure(job, reason):
    worker = Worker()
    with worker.running(job):
        assert reason in wait_for(lambda: worker.failure)


def test_a_worker_that_cannot_start_costs_only_the_bound(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    monkeypatch.setattr(combined, "DIRECT_EDGES", 0)
    monkeypatch.setattr(combined, "DIRECT_VERTICES", 0)
    monkeypatch.setattr(combined, "DIRECT_CORE", 0)
    # The clock runs out as soon as the search has found the best cut.
    monkeypatch.setattr(combined._Race, "_left", lambda race: AMPLE * (race.standing.size < 225))
    found = best_cut(clique(30), AMPLE, seed=1)
    assert (found.size, found.optimal) == (225, False)
    assert "the process that finds bounds failed: it could not start" in found.notes[0]


def public_table(graphs):
    with open(graphs / "graphs.tsv", encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def has_proof(row):
    return row["optimal"] == "yes" or row["file"] in OPTIMA


@pytest.mark.slow
def test_public_graphs_are_proved_with_a_certificate(graphs, tmp_path):
    for row in filter(has_proof, public_table(graphs)):
        path, best = graphs / row["file"], OPTIMA.get(row["file"], int(row["best_cut"]))
        found = dicut.solve(path, time_limit=AMPLE, certificate=tmp_path / "proof.json")
        wanted = int(row["edges"]), best, float(row["lp_bound"]), True
        assert (found.edges, found.cut_edges, found.lp_bound, found.optimal) == wanted, path.name
        checked = dicut.verify(path, tmp_path / "proof.json")
        assert checked.cut_edges == checked.upper_edges == best, path.name


@pytest.mark.slow
def test_g14_gets_below_the_plain_semidefinite_bound(graphs):
    edges, bounds = load_graph(graphs / "G14.txt").edges, [math.inf]
    found = best_cut(
        edges, AMPLE, 0, lambda so: bounds.append(so.upper), lambda: bounds[-1] <= 3143
    )
    assert 3064 <= check_certificate(certificate_text(found), labelled(edges)).upper_edges <= 3143


@pytest.mark.slow
def test_a_dense_graph_of_80_vertices_is_proved():
    edges = np.array(nx.gnp_random_graph(80, 0.5, seed=0).to_directed().edges)
    claim = check_certificate(certificate_text(best_cut(edges, AMPLE)), labelled(edges))
    assert claim.cut_edges == claim.upper_edges


@pytest.mark.slow
def test_the_other_public_graphs_come_close_at_a_fixed_effort(graphs):
    for row in public_table(graphs):
        if not has_proof(row):
            edges = load_graph(graphs / row["file"]).edges
            assert roof_dual(edges).bound == float(row["lp_bound"]), row["file"]
            size = cut_size(edges, local_search(edges, seed=0, sweeps=10_000))
            assert size >= 0.997 * int(row["best_cut"]), row["file"]
