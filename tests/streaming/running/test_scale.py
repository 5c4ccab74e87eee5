"""Storing, merging, resuming and sharing a run must not change its answer."""

import io
import json
import os
import pickle
import signal
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from copy import copy, deepcopy
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

import dicut
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import METHODS, build, method_class
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running import checkpoint, storage
from dicut_streaming.running.driver import read_pass, run
from dicut_verification.instances.families import random_regular
from support.scale import KillsItsWorker, StopsAfter

EDGES = random_regular(900, 3, np.random.default_rng(5))
MEMORY = 30_000
MERGEABLE = [name for name in METHODS if method_class(name).mergeable]
SINGLE_PASS = [name for name in METHODS if method_class(name).claim.passes == 1]
PAPER = {"paper": True, "colors": 3, "alpha": 0.1, "fan_out": 2, "roots": 8}
RUNS = [*((name, {}) for name in METHODS), ("multipass", PAPER)]


def estimate(graph, method="multipass", **more):
    return dicut.estimate(graph, **{"method": method, "seed": 3, "memory": MEMORY} | more)


def answer(result):
    return result.edges, result.self_loops, result.estimate, result.lower, result.upper


@pytest.mark.parametrize(("name", "given"), RUNS)
def test_state_survives_storage_after_every_batch(name, given):
    settings, source = Settings(3, MEMORY, **given), ArraySource(EDGES, 250)
    method = build(name, settings)
    while not method.done:
        for batch in source.batches():
            method.update(batch)
            method, _ = storage.load(storage.dump(method))
        method.end_pass()
    assert method.bounds() == run(build(name, settings), ArraySource(EDGES))
    assert method.nbytes <= method.peak_bytes <= MEMORY


@pytest.mark.parametrize(("name", "given"), [run for run in RUNS if run[0] in MERGEABLE])
def test_merged_copies_give_the_answer_of_one(name, given):
    def in_three_shares(method, source):
        copies = [storage.load(storage.dump(method))[0] for _ in range(3)]
        for number, batch in enumerate(source.batches()):
            copies[number % 3].update(batch if method.positional else replace(batch, start=0))
        for each in reversed(copies):
            method.merge(each)
            yield None

    settings = Settings(3, MEMORY, **given)
    merged = run(build(name, settings), ArraySource(EDGES, 100), make_pass=in_three_shares)
    assert merged == run(build(name, settings), ArraySource(EDGES))


class TestStorage:
    def stored(self):
        method = build("multipass", Settings(3, MEMORY))
        list(islice(read_pass(method, ArraySource(EDGES, 9)), 2))
        return method, storage.dump(method, {"kept": 1})

    def test_damage_is_refused_or_harmless(self):
        method, data = self.stored()
        rng, refused = np.random.default_rng(0), 0
        for place in rng.integers(len(data), size=150):
            flipped = data[:place] + bytes([data[place] ^ 4]) + data[place + 1 :]
            try:
                loaded, context = storage.load(flipped)
            except dicut.InputError:
                refused += 1
            else:
                assert (storage.dump(loaded), context) == (storage.dump(method), {"kept": 1})
        assert refused > 50

    @pytest.mark.parametrize("cut", [0, 3, 200, -1])
    def test_a_truncated_file_is_refused(self, cut):
        with pytest.raises(dicut.InputError, match=r"^x\.bin is not a dicut sketch or checkpoint"):
            storage.load(self.stored()[1][:cut], "x.bin")

    def test_a_later_version_is_named(self, monkeypatch):
        with monkeypatch.context() as patch:
            patch.setattr(storage, "VERSION", 2)
            data = self.stored()[1]
        with pytest.raises(dicut.InputError, match="version 2, and this dicut reads version 1"):
            storage.load(data)

    def test_a_pickle_is_never_opened(self):
        buffer, array = io.BytesIO(self.stored()[1]), io.BytesIO()
        np.save(array, np.array([{}], dtype=object))
        with zipfile.ZipFile(buffer, "a") as archive:
            archive.writestr("extra.npy", array.getvalue())
        with pytest.raises(dicut.InputError, match="damaged"):
            storage.load(buffer.getvalue())


class TestCheckpoint:
    @pytest.mark.parametrize("batches", [0, 3, 5, 13])
    def test_a_stopped_run_goes_on_without_its_seed(self, tmp_path, monkeypatch, batches):
        monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0)
        path, edges = tmp_path / "saved", np.vstack([EDGES, [(7, 7)]])
        with pytest.raises(KeyboardInterrupt):
            estimate(StopsAfter(edges, 200, batches), checkpoint=path)
        saved, _ = storage.load(path.read_bytes())
        assert (saved.passes, saved.seen) == (batches // 5, batches % 5 * 200)
        expected = estimate(ArraySource(edges))
        assert estimate(ArraySource(edges, 70), checkpoint=path, seed=None) == expected
        assert estimate(StopsAfter(edges, 200, 0), checkpoint=path) == expected

    @pytest.mark.slow
    def test_a_killed_process_goes_on(self, tmp_path, run_dicut):
        np.savetxt(tmp_path / "graph.txt", EDGES, fmt="%d")
        script = (
            "import dicut, os, signal\n"
            "def kill(text, share):\n"
            "    if text.endswith('pass 2'): os.kill(os.getpid(), signal.SIGKILL)\n"
            "dicut.estimate('graph.txt', seed=3, memory=30000, checkpoint='saved', progress=kill)"
        )
        killed = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=False)
        assert killed.returncode == -signal.SIGKILL
        assert storage.load((tmp_path / "saved").read_bytes())[0].passes == 1
        flags = ["estimate", "graph.txt", "--memory", "30kB", "--json"]
        resumed = json.loads(run_dicut(*flags, "--checkpoint", "saved").stdout)
        assert resumed == json.loads(run_dicut(*flags, "--seed", 3).stdout)

    @pytest.mark.parametrize(
        ("edges", "change", "message"),
        [
            (EDGES, {"seed": 4}, "made with --seed 3, not 4: repeat"),
            (EDGES, {"fan_out": 2}, "made with --fan-out None, not 2"),
            (EDGES, {"method": "cgv"}, "made with --method multipass, not cgv"),
            (EDGES[::-1], {}, "made from other input"),
        ],
    )
    def test_another_run_is_refused_and_nothing_is_lost(self, tmp_path, edges, change, message):
        path = tmp_path / "saved"
        estimate(ArraySource(EDGES), checkpoint=path)
        before = path.read_bytes()
        with pytest.raises(dicut.InputError, match=message):
            estimate(ArraySource(edges), checkpoint=path, **change)
        assert path.read_bytes() == before

    def test_it_never_takes_the_place_of_the_graph(self, tmp_path):
        graph = tmp_path / "graph.txt"
        graph.write_text("0 1\n")
        for given in (graph, tmp_path.glob("*.txt")):
            with pytest.raises(dicut.InputError, match="the checkpoint would overwrite the graph"):
                estimate(given, checkpoint=tmp_path / "missing" / ".." / "graph.txt")
        assert graph.read_text() == "0 1\n"

    def test_a_file_that_is_no_checkpoint_is_left_alone(self, tmp_path):
        (tmp_path / "notes").write_text("precious")
        for name, message in [("notes", "not a dicut"), (".", "cannot read"), ("a/b", "cannot w")]:
            with pytest.raises(dicut.InputError, match=message):
                estimate(ArraySource(EDGES), checkpoint=tmp_path / name)
        assert (tmp_path / "notes").read_text() == "precious"
        assert os.listdir(tmp_path) == ["notes"]


class TestSketch:
    @pytest.mark.parametrize("name", SINGLE_PASS)
    def test_updates_add_up_to_one_pass(self, name):
        sketch = dicut.Sketch(name, seed=3, memory=MEMORY)
        sketch.update(ArraySource(EDGES[:400]))
        assert sketch.estimate().edges == 400
        sketch = dicut.Sketch.from_bytes(sketch.to_bytes())
        sketch.update(ArraySource([*EDGES[400:], (1, 1)]))
        assert answer(sketch.estimate()) == answer(estimate(ArraySource([*EDGES, (1, 1)]), name))

    def test_linear_sketches_merge_to_the_whole(self):
        left, right = (dicut.Sketch("cgv", seed=3, memory=MEMORY) for _ in range(2))
        left.update(ArraySource(EDGES[:400]))
        right.update(ArraySource(EDGES[400:]))
        left.merge(right)
        assert answer(left.estimate()) == answer(estimate(ArraySource(EDGES), "cgv"))

    def test_edge_samples_merge_only_from_different_parts(self):
        first, same, other = (dicut.Sketch("sparsify", seed=3, part=part) for part in (0, 0, 1))
        for sketch in (first, same, other):
            sketch.update([(0, 1), (1, 2)])
        first.merge(other)
        for again in (same, other):
            with pytest.raises(dicut.InputError, match="both sketches hold part"):
                first.merge(again)
        assert first.estimate().edges == 4

    def test_threads_lose_no_update_and_no_merge(self):
        class Slow(ArraySource):
            def batches(self):
                time.sleep(0.02)
                return super().batches()

        shared, other = (dicut.Sketch("cgv", seed=3, memory=MEMORY) for _ in range(2))
        other.update(EDGES[:100])
        with ThreadPoolExecutor(9) as pool:
            jobs = [
                pool.submit(shared.update, Slow(part)) for part in np.array_split(EDGES[100:], 8)
            ]
            for job in [*jobs, pool.submit(shared.merge, other)]:
                job.result()
        assert answer(shared.estimate()) == answer(estimate(ArraySource(EDGES), "cgv"))

    def test_a_copy_goes_its_own_way(self):
        sketch = dicut.Sketch("cgv", seed=3, memory=MEMORY)
        sketch.update(EDGES[:100])
        for twin in (copy(sketch), deepcopy(sketch), pickle.loads(pickle.dumps(sketch))):
            twin.update(EDGES[100:])
            assert (twin.estimate().edges, sketch.estimate().edges) == (len(EDGES), 100)

    def test_refusals(self, tmp_path):
        sketch = dicut.Sketch("cgv", seed=3, memory=MEMORY)
        before = sketch.to_bytes()
        with pytest.raises(KeyboardInterrupt):
            sketch.update(StopsAfter(EDGES, 100, 2))
        assert sketch.to_bytes() == before
        estimate(ArraySource(EDGES), checkpoint=tmp_path / "saved")
        ordered = dicut.Sketch("random-order", seed=3)
        for action, message in [
            (sketch.estimate, "no edges"),
            (lambda: sketch.merge(dicut.Sketch("cgv", seed=4)), "differ in seed: 3 and 4"),
            (lambda: ordered.merge(ordered), "depends on the order"),
            (lambda: dicut.Sketch("multipass", seed=3), "several passes"),
            (lambda: dicut.Sketch("cgv", seed=3, part=-1), "part must be"),
            (lambda: dicut.Sketch.from_bytes((tmp_path / "saved").read_bytes()), "a checkpoint"),
        ]:
            with pytest.raises(dicut.InputError, match=message):
                action()


@pytest.fixture(scope="module")
def scheduler(request):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    # The workers import the test's own edge sources.
    path = {"PYTHONPATH": str(request.config.rootpath / "tests")}
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "env": path}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster.scheduler_address


@pytest.mark.slow
class TestCluster:
    def test_every_mergeable_method_gives_the_answer_of_one_process(self, scheduler, tmp_path):
        path = tmp_path / "graph.txt"
        np.savetxt(path, [*EDGES, (1, 1)], fmt="%d", header="a comment")
        for name in MERGEABLE:
            shared = estimate(path, name, scheduler=scheduler)
            assert answer(shared) == answer(estimate(path, name)), name

    def test_a_worker_killed_in_mid_pass_changes_nothing(self, scheduler, tmp_path):
        shared = estimate(KillsItsWorker(EDGES, tmp_path / "killed"), scheduler=scheduler)
        assert int((tmp_path / "killed").read_text()) != os.getpid()
        assert answer(shared) == answer(estimate(ArraySource(EDGES)))

    def test_workers_go_on_from_a_checkpoint(self, scheduler, tmp_path, monkeypatch):
        monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0)
        with pytest.raises(KeyboardInterrupt):
            estimate(StopsAfter(EDGES, 200, 7), checkpoint=tmp_path / "saved")
        shared = estimate(ArraySource(EDGES), checkpoint=tmp_path / "saved", scheduler=scheduler)
        assert answer(shared) == answer(estimate(ArraySource(EDGES)))

    def test_the_command_starts_its_own_workers(self, run_dicut, tmp_path):
        pytest.importorskip("distributed", reason="the dask extra is not installed")
        np.savetxt(tmp_path / "graph.txt", EDGES, fmt="%d")
        flags = ["estimate", "graph.txt", "--seed", 3, "--memory", MEMORY, "--workers", 2, "--json"]
        done = run_dicut(*flags)
        assert json.loads(done.stdout)["lower"] == estimate(ArraySource(EDGES)).lower
        with open(tmp_path / "graph.txt", "a") as file:
            file.write("7\n")
        done = run_dicut(*flags)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert f"line {len(EDGES) + 1}" in done.stderr


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"method": "random-order", "workers": 2}, "depends on the order of the edges"),
        ({"method": "snapshot-random", "workers": 2}, "depends on the order of the edges"),
        ({"workers": 0}, "--workers must be at least 1"),
        ({"scheduler": "nonsense://"}, "no Dask workers at nonsense://: unknown address scheme"),
        ({"workers": 1, "scheduler": "nonsense://"}, "not both"),
    ],
)
def test_what_workers_cannot_do_is_refused(given, message):
    with pytest.raises(dicut.InputError, match=message):
        estimate(ArraySource(EDGES), **given)
