"""When a run saves and reports, and what it says when it cannot start."""

import os
from types import SimpleNamespace

import numpy as np
import pytest

from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource, EdgeSource
from dicut_streaming.files import replacing
from dicut_streaming.methods.registry import METHODS, build
from dicut_streaming.parts.method import VertexError
from dicut_streaming.parts.settings import Settings, seed_or_fresh
from dicut_streaming.running import checkpoint, storage
from dicut_streaming.running.checkpoint import Checkpoint
from dicut_streaming.running.driver import naming_vertices, read_pass, run

PATH = [(v, v + 1) for v in range(5)]


def fresh(name="snapshot-two-pass", seed=1, **settings):
    return build(name, Settings(seed, **settings))


def pipe():
    source = ArraySource(PATH)
    source.rereadable = False
    return source


def complaint(action, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        action(*arguments, **keywords)
    return str(caught.value)


def test_a_run_saves_after_each_batch_and_each_pass_and_reports_the_sources_progress():
    source, saved, reported = ArraySource(PATH, 3), [], []
    source.progress = iter([0.1, 0.2, 0.3, 0.4]).__next__
    run(
        fresh(),
        source,
        progress=lambda *both: reported.append(both),
        save=lambda method: saved.append((method.passes, method.seen)),
    )
    assert saved == [(0, 3), (0, 5), (1, 0), (1, 3), (1, 5), (2, 0)]
    assert reported == [
        (f"snapshot-two-pass, pass {number}", share)
        for number, share in [(1, 0.1), (1, 0.2), (2, 0.3), (2, 0.4)]
    ]


def test_a_resumed_pass_skips_the_batches_that_were_seen():
    method = fresh()
    next(read_pass(method, ArraySource(PATH, 2)))
    assert [method.seen for _ in read_pass(method, ArraySource(PATH, 1))] == [3, 4, 5]


def test_the_rest_of_a_batch_keeps_its_place_in_the_stream():
    _, batch = ArraySource(PATH, 3).batches()
    rest = batch.after(1)
    assert (rest.tails.tolist(), rest.heads.tolist(), rest.start) == ([4], [5], 4)


def test_only_a_single_pass_takes_a_pipe():
    assert run(fresh("snapshot-random"), pipe()).upper == pytest.approx(0.6)
    assert complaint(run, fresh(), pipe()) == (
        "the graph can be read only once, and snapshot-two-pass makes several passes: "
        "save it to a file, or use a single-pass method such as cgv"
    )


def test_a_vertex_is_named_by_the_source_or_else_by_its_key():
    def fail(*source):
        with naming_vertices(*source):
            raise VertexError("{vertex} is odd", 255)

    assert complaint(fail) == "255 is odd"
    assert complaint(fail, SimpleNamespace(label=hex)) == "0xff is odd"
    source = ArraySource(PATH)
    source.label = "vertex-{}".format
    assert "vertex-1 is above" in complaint(run, fresh("snapshot-bounded", max_degree=1), source)


def test_partitions_of_an_array_keep_its_batches_and_count_its_loops_once():
    source = ArraySource([*PATH, (7, 7)], 2)
    parts = source.partitions(2)
    assert [[batch.tails.tolist() for batch in part.batches()] for part in parts] == [
        [[0, 1], [2]],
        [[3, 4]],
    ]
    assert [part.self_loops for part in parts] == [1, 0]
    assert EdgeSource.partitions(source, 2) == [source]


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("best", {}, f"there is no method 'best': choose from {', '.join(METHODS)}"),
        (
            "cgv",
            {"paper": True},
            "--paper applies to adversarial, random-order, multipass, not to cgv",
        ),
        (
            "cgv",
            {"roots": 1, "fan_out": 1},
            "cgv has no use for --fan-out: it takes no parameters. That is for --method multipass",
        ),
        (
            "snapshot-bounded",
            {"depth": 0},
            "snapshot-bounded has no use for --depth: it takes --max-degree, --sample-rate. "
            "That is for --method adversarial, random-order, multipass",
        ),
        (
            "multipass",
            {"paper": True, "alpha": 0, "fan_out": 1},
            "multipass --paper needs --colors, --alpha and --fan-out",
        ),
        (
            "multipass",
            {"paper": True, "colors": 2, "fan_out": 1},
            "multipass --paper needs --colors, --alpha and --fan-out",
        ),
    ],
)
def test_a_method_that_cannot_be_built_says_why(name, settings, message):
    assert complaint(fresh, name, **settings) == message


def test_settings_become_plain_numbers_and_may_lie_on_their_limits():
    settings = Settings(np.uint64(2**64 - 1), 10_000, colors=np.int8(2), alpha=np.float32(0.5))
    assert (settings.seed, settings.colors, settings.alpha) == (2**64 - 1, 2, 0.5)
    assert [type(each) for each in (settings.seed, settings.alpha)] == [int, float]


def test_a_drawn_seed_has_32_bits(monkeypatch):
    monkeypatch.setattr("secrets.randbelow", lambda limit: limit - 1)
    assert (seed_or_fresh(None), seed_or_fresh(0)) == (2**32 - 1, 0)


class TestCheckpoint:
    def test_it_saves_between_passes_and_otherwise_every_five_seconds(self, tmp_path, monkeypatch):
        clock = SimpleNamespace(now=100.0)
        monkeypatch.setattr(checkpoint, "time", SimpleNamespace(monotonic=lambda: clock.now))
        method, source, saved = fresh(), ArraySource(PATH, 1), []
        keeper = Checkpoint(tmp_path / "saved")
        keeper.resume(method, source)
        for _ in read_pass(method, source):
            clock.now += 2.5
            keeper.save_if_due(method)
            saved.append(Checkpoint(tmp_path / "saved").found.seen)
        assert saved == [0, 2, 2, 4, 4]
        method.end_pass()
        keeper.save_if_due(method)
        assert Checkpoint(tmp_path / "saved").found.passes == 1

    def test_it_brings_back_what_the_source_had_said(self, tmp_path):
        first, second = ArraySource([*PATH, (1, 1)]), ArraySource(PATH)
        first.notes = ("a note",)
        Checkpoint(tmp_path / "saved").resume(fresh(), first)
        keeper = Checkpoint(tmp_path / "saved")
        keeper.resume(fresh(), second)
        assert (second.self_loops, second.notes, keeper.found) == (1, ("a note",), None)
        assert storage.load((tmp_path / "saved").read_bytes())[1] == {
            "input": first.fingerprint(),
            "self_loops": 1,
            "notes": ["a note"],
        }

    def test_each_refusal_names_the_file_and_a_way_out(self, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
        Checkpoint("saved").resume(fresh(), ArraySource(PATH))
        resume = Checkpoint("saved").resume
        assert complaint(resume, fresh(), pipe()) == (
            "--checkpoint needs input that can be read again, not the graph"
        )
        assert complaint(resume, fresh(seed=2), ArraySource(PATH)) == (
            "saved was made with --seed 1, not 2: "
            "repeat that run's flags, or name another checkpoint"
        )
        assert complaint(resume, fresh(), ArraySource([(u, v + 1) for u, v in PATH])) == (
            "saved was made from other input, or the graph has changed since: "
            "name another checkpoint"
        )
        (tmp_path / "notes").write_text("precious")
        assert complaint(Checkpoint, "notes").startswith("notes is not a dicut sketch")


def test_a_file_is_on_the_disk_before_it_takes_the_old_ones_place(tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda file: synced.append(os.fstat(file).st_size))
    with replacing(tmp_path / "out") as file:
        file.write(b"new")
        (draft,) = os.listdir(tmp_path)
    assert (synced, os.listdir(tmp_path)) == ([3], ["out"])
    assert (draft[:5], draft[-5:]) == (".out.", ".part")
