import json
import os
import stat

import numpy as np
import pytest

import dicut
from dicut_streaming.edges import ArraySource
from dicut_streaming.files import replacing
from dicut_streaming.methods.registry import METHODS, build
from dicut_streaming.parts.settings import Settings, memory_bytes
from dicut_streaming.running.driver import run

PATH = [(0, 1), (1, 2)]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_encloses_a_small_optimum(method, data):
    result = dicut.estimate(data / "inputs/late-name.txt", method=method, seed=1)
    assert (result.method, result.seed, result.edges, result.self_loops) == (method, 1, 7, 1)
    assert 0.25 <= result.lower <= 4 / 7 <= result.upper <= 1


@pytest.mark.slow
def test_wiki_vote_at_8_megabytes(graphs):
    for seed in range(20):
        result = dicut.estimate(graphs / "Wiki-Vote.txt", memory="8MB", seed=seed)
        assert result.lower <= 70932 / 103689 <= result.upper <= result.lower + 0.15
        assert (result.interval, result.method) == ("proved", "multipass")
        assert result.state_bytes <= 8_000_000


def test_a_drawn_seed_repeats_the_run():
    edges = np.random.default_rng(0).integers(50, size=(300, 2))
    first = dicut.estimate(edges, memory="20kB")
    assert dicut.estimate(edges, memory="20kB", seed=first.seed) == first


def test_a_local_rule_runs_inside_multipass():
    @dicut.local_rule(ratio=1 / 2)
    def own_pos(a_in, a_out):
        return dicut.where(a_in <= 0, 1, dicut.where(a_out < 0, 0, a_out / (a_in + a_out)))

    edges = np.random.default_rng(0).integers(50, size=(300, 2))
    ours, theirs = dicut.estimate(edges, seed=1), dicut.estimate(edges, seed=1, rule=own_pos)
    assert (theirs.estimate, theirs.upper) == (ours.estimate, ours.upper)
    assert dicut.estimate(edges, seed=1, rule=lambda a_in, a_out: 0.5).estimate == 0.25


def test_progress_names_each_pass():
    steps = []
    dicut.estimate(ArraySource(PATH), seed=1, progress=lambda text, share: steps.append(text))
    assert steps == [f"multipass, pass {number}" for number in (1, 2, 3)]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"method": "best"}, "no method 'best': choose from .*multipass"),
        ({"method": "cgv", "paper": True}, "--paper applies to .*multipass, not to cgv"),
        ({"radius": 2}, "multipass has no use for --radius: it takes --alpha, --colors, "),
        ({"paper": True, "depth": 2}, "multipass --paper has no use for --depth"),
        ({"memory": "lots"}, "--memory must be a size such as 500kB, 64MB or 2GiB, not 'lots'"),
        ({"memory": 9999}, "--memory must be at least 10kB, not 9999 bytes"),
        ({"colors": 1}, "--colors must be a whole number from 2 to 1048576, not 1"),
        ({"fan_out": 1.5}, "--fan-out must be a whole number"),
        ({"seed": -1}, "--seed must be a whole number"),
        ({"confidence": 1}, "--confidence must be a number above 0 and below 1, not 1"),
        ({"confidence": 0}, "--confidence must be"),
        ({"alpha": float("nan")}, "--alpha must be a number from 0 to"),
        ({"alpha": "0"}, "--alpha must be a number"),
        ({"sample_rate": 0}, "--sample-rate must be a number above 0 and at most 1"),
    ],
)
def test_bad_settings_are_named(given, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.estimate(ArraySource(PATH), **given)


def test_sizes_take_decimal_and_binary_units():
    sizes = ["12345", "20kb", "3 G", "1tib", "0.5MiB"]
    assert list(map(memory_bytes, sizes)) == [12345, 20_000, 3 * 10**9, 2**40, 2**19]


def test_a_source_that_changes_or_is_empty_or_is_a_pipe_is_refused():
    class Shrinking(ArraySource):
        def batches(self):
            yield from super().batches()
            self.tails, self.heads = self.tails[1:], self.heads[1:]

    class Pipe(ArraySource):
        rereadable = False

    for source, message in [
        (Shrinking(PATH), "the graph changed between passes: it had 2 edges, then 1"),
        (ArraySource([(1, 1)]), "the graph has no edges"),
        (Pipe(PATH), "can be read only once, and multipass makes several passes"),
    ]:
        with pytest.raises(dicut.InputError, match=message):
            run(build("multipass", Settings(1)), source)
    assert dicut.estimate(Pipe(PATH), memory="20kB").method == "cgv"


class TestReplacing:
    def test_a_failure_leaves_the_old_file(self, tmp_path):
        target = tmp_path / "out"
        target.write_text("old")

        def fail():
            with replacing(target) as file:
                file.write(b"new")
                raise OSError(28, "No space left on device")

        with pytest.raises(dicut.InputError, match="out: cannot write: No space left"):
            fail()
        assert (target.read_text(), os.listdir(tmp_path)) == ("old", ["out"])

    def test_a_link_and_its_permissions_are_kept(self, tmp_path):
        target, link = tmp_path / "out", tmp_path / "link"
        target.touch(0o600)
        link.symlink_to(target)
        with replacing(link) as file:
            file.write(b"new")
        assert (link.is_symlink(), target.read_text()) == (True, "new")
        assert stat.S_IMODE(target.stat().st_mode) == 0o600

    def test_a_pipe_is_written_not_replaced(self, tmp_path):
        os.mkfifo(tmp_path / "pipe")
        reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        with replacing(tmp_path / "pipe") as file:
            file.write(b"new")
        assert os.read(reader, 9) == b"new"
        os.close(reader)


@pytest.mark.slow
class TestCommand:
    def test_a_pipe_gets_cgv_and_json_stands_alone(self, run_dicut):
        done = run_dicut("estimate", "-", "--json", stdin="a b\nb c\n")
        result = json.loads(done.stdout)
        assert (result["method"], result["passes"], done.stderr) == ("cgv", 1, "")
        assert result["lower"] <= 0.5 <= result["upper"]

    @pytest.mark.parametrize("command", ["estimate", "solve", "trace"])
    @pytest.mark.parametrize(
        ("content", "cause"), [("", "no edges"), (None, "graph.txt"), ("1 2\n3\n", "line 2")]
    )
    def test_bad_input_gets_one_line(self, run_dicut, tmp_path, command, content, cause):
        if content is not None:
            (tmp_path / "graph.txt").write_text(content)
        done = run_dicut(command, "graph.txt")
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
        assert cause in done.stderr

    def test_help_names_every_method_and_loads_nothing_heavy(self, run_dicut, monkeypatch):
        monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
        done = run_dicut("estimate", "--help")
        text = "".join(done.stdout.split())
        assert all(method in text for method in METHODS)
        loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
        assert "typer" in loaded
        assert not loaded & {"numpy", "numba", "z3", "rich", "hypothesis"}


def test_advice_names_the_flag_that_would_help():
    edges = [(v, v + step) for v in range(300) for step in (1, 2)]
    with pytest.raises(dicut.InputError, match=r"--roots\. That is for --method primal-dual$"):
        dicut.estimate(edges, passes=5)
    with pytest.raises(dicut.InputError, match="give it as --estimator"):
        dicut.estimate(edges, method="mine.py:variant")
    few = dicut.estimate(edges, method="snapshot-two-pass", roots=20, seed=1)
    assert "raise --roots and --memory" in few.notes[-1]
