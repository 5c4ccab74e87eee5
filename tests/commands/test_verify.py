"""`solve --certificate` and `dicut verify`, with --memory, Ctrl-C and threads."""

import csv
import json
import os
import pickle
import signal
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import threadpool_info

import dicut
from dicut_streaming.edges import ArraySource
from dicut_verification.oracles.brute_force import brute_force
from support.solving import clique, random_graph

AMPLE = 600
HARD = random_graph(0, 300, 6000, symmetric=1)


def written(path, edges, prefix=""):
    path.write_text("".join(f"{prefix}{u} {prefix}{v}\n" for u, v in edges.tolist()))
    return path


def sources_in(path):
    with open(path, encoding="utf-8-sig", newline="") as stream:
        return {row["vertex"] for row in csv.DictReader(stream) if row["side"] == "source"}


def assert_verified(graph, certificate, found):
    checked = dicut.verify(graph, certificate)
    wanted = None, found.cut_edges, found.certified_upper_edges
    assert (checked.reason, checked.cut_edges, checked.upper_edges) == wanted


@pytest.mark.parametrize("options", [[], ["--memory", "1MB"]])
def test_the_commands(run_dicut, tmp_path, options):
    written(tmp_path / "graph.txt", clique(5))
    solved = run_dicut("solve", "graph.txt", "--certificate", "proof.json", "--json", *options)
    assert json.loads(solved.stdout)["certified_upper_edges"] == 6
    done = run_dicut("verify", "graph.txt", "proof.json", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["valid"]) == (0, True)
    assert result["cut_edges"] == result["upper_edges"] == 6


def test_invalid_and_missing_certificates(run_dicut, data):
    folder = data / "certificates"
    done = run_dicut("verify", folder / "flow.txt", folder / "cycles.json")
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.startswith("INVALID   it was made for another graph")
    assert not dicut.verify(folder / "flow.txt", folder / "flow.txt")
    with pytest.raises(dicut.InputError, match="cannot read the certificate"):
        dicut.verify(folder / "flow.txt", folder / "missing.json")


@pytest.mark.parametrize("prefix", ["", "v"])
@pytest.mark.parametrize("memory", [40_000, "10MB"])
def test_memory_gives_the_same_optimum_and_all_the_outputs(tmp_path, prefix, memory):
    edges = random_graph(0, 400, 500)
    graph = written(tmp_path / "graph.txt", edges, prefix)
    outputs = {"cut": tmp_path / "cut.csv", "certificate": tmp_path / "proof.json"}
    found = dicut.solve(graph, memory=memory, time_limit=AMPLE, **outputs)
    assert found.cut_edges == found.upper_edges == dicut.solve(graph, time_limit=AMPLE).upper_edges
    assert_verified(graph, outputs["certificate"], found)
    sources = sources_in(outputs["cut"])
    assert (set(found.sources), len(found.sources)) == (sources, len(sources))
    assert pickle.loads(pickle.dumps(found)) == found
    named = [(f"{prefix}{u}", f"{prefix}{v}") for u, v in edges]
    assert sum(u in sources and v not in sources for u, v in named) == found.cut_edges


def test_a_core_that_does_not_fit_is_left_open_with_a_note(tmp_path):
    found = dicut.solve(HARD, memory="50kB", time_limit=AMPLE, certificate=tmp_path / "proof.json")
    assert (found.optimal, found.upper_edges) == (False, len(HARD) // 2)
    assert "--memory has room for" in found.notes[0]
    assert_verified(HARD, tmp_path / "proof.json", found)


@pytest.mark.slow
@pytest.mark.parametrize(("vertices", "edges"), [(20, 150), (180, 2500), (1500, 2900)])
def test_a_core_that_just_fits_is_solved_within_the_memory(tmp_path, vertices, edges):
    source = ArraySource(random_graph(0, vertices, edges, symmetric=1))
    options = {"memory": 6_000_000, "certificate": tmp_path / "proof.json"}
    # Sparse, and beyond the plain bound, so that every kernel is compiled.
    dicut.solve(ArraySource(random_graph(0, 80, 300, symmetric=1)), time_limit=AMPLE, **options)
    tracemalloc.start()
    try:
        found = dicut.solve(source, time_limit=3, **options)
        assert tracemalloc.get_traced_memory()[1] <= options["memory"]
    finally:
        tracemalloc.stop()
    assert found.lp_bound == edges


@pytest.mark.parametrize(("memory", "message"), [("lots", "must be a size"), (5, "at least 10kB")])
def test_bad_memory(memory, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.solve([(0, 1)], memory=memory)


def test_memory_refuses_a_pipe(run_dicut):
    done = run_dicut("solve", "-", "--memory", "1MB", stdin="0 1\n")
    assert (done.returncode, "read again" in done.stderr) == (2, True)


@pytest.mark.parametrize("memory", [None, "20MB"])
def test_ctrl_c_keeps_a_bound_that_the_search_has_found(tmp_path, memory):
    pressed = []

    def press(text, share):
        if not pressed and text.startswith("cut") and not text.endswith("6,000"):
            pressed.append(signal.raise_signal(signal.SIGINT))

    proof = tmp_path / "proof.json"
    with pytest.raises(KeyboardInterrupt) as caught:
        dicut.solve(HARD, time_limit=AMPLE, memory=memory, certificate=proof, progress=press)
    assert caught.value.solution.certified_upper_edges < 6000
    assert_verified(HARD, proof, caught.value.solution)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_ctrl_c_at_a_terminal_prints_the_result_and_writes_the_files(tmp_path):
    graph = written(tmp_path / "graph.txt", HARD)
    # The command itself, but for a line that says when the search is under way.
    script = (
        "import sys; from dicut.cli.main import main\n"
        "from dicut_streaming.solving.timetable import Timetable\n"
        "lines = iter(['searching\\n'])\n"
        "Timetable._watch = lambda *_: print(next(lines, ''), end='', file=sys.stderr); main()"
    )
    options = ["--time-limit", "600", "--json", "--cut", "cut.csv", "--certificate", "proof.json"]
    command = [sys.executable, "-c", script, "solve", graph, *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **pipes) as process:
        assert process.stderr.readline() == "searching\n"
        os.killpg(process.pid, signal.SIGINT)
        output, errors = process.communicate()
    result = json.loads(output)
    assert (process.returncode, "Traceback" in errors) == (130, False)
    assert result["notes"][-1] == "stopped by Ctrl-C"
    sides = np.isin(HARD, [int(each) for each in sources_in(tmp_path / "cut.csv")])
    size = np.count_nonzero(sides[:, 0] > sides[:, 1])
    assert size == result["cut_edges"] == dicut.verify(graph, tmp_path / "proof.json").cut_edges


@pytest.mark.slow
def test_threads_each_get_their_own_answer(tmp_path):
    def run(seed):
        edges, proof = random_graph(seed, 23, 120, symmetric=1), tmp_path / f"{seed}.json"
        memory = "3MB" if seed % 3 else None
        found = dicut.solve(edges, time_limit=AMPLE, memory=memory, certificate=proof)
        assert_verified(edges, proof, found)
        return found.cut_edges == found.certified_upper_edges == brute_force(edges).size

    dicut.solve(clique(5), memory="1MB")
    before = threadpool_info()
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(run, range(9)))
    assert threadpool_info() == before
