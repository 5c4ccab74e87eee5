import json
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import numpy as np
import pytest

import dicut
from dicut.cli.main import main
from dicut_streaming.methods.registry import METHODS
from dicut_verification.audit.shared.loading import load_subject
from dicut_verification.instances.families import blow_up

# Each vertex has degree 80, and the best cut has 1600 of the 2400 edges.
DENSE = 5 * blow_up([(0, 1), (1, 2), (0, 2)] * 2, 20) + 3
PATH = [(0, 1), (1, 2)]
MINE = """
import dicut

@dicut.estimator(ratio=1 / 4)
def quarter(stream, rng):
    print("chatter")
    return 1 / 4
"""


def only(subject, graph=PATH, **options):
    result = dicut.compare(graph, methods=(), estimators=[subject], seed=1, **options)
    [outcome] = result.rows + result.left_out
    return outcome


@pytest.fixture
def cli(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    np.savetxt("dense.txt", DENSE, fmt="%d")
    (tmp_path / "mine.py").write_text(MINE)

    def run(arguments):
        monkeypatch.setattr(sys, "argv", ["dicut", "compare", *arguments.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.mark.slow
def test_each_row_is_what_estimate_gives_and_the_rest_have_a_reason():
    result = dicut.compare(DENSE, memory="50kB", seed=4)
    assert (result.edges, result.cut_edges, result.optimal) == (2400, 1600, True)
    [absent] = result.left_out
    assert absent.method == "snapshot-bounded"
    assert absent.reason == "it is for degrees up to 8, and the graph has 80"
    assert [row.method for row in result.rows] == [m for m in METHODS if m != absent.method]
    for row in result.rows:
        shuffle = row.method in ("snapshot-random", "random-order")
        alone = dicut.estimate(DENSE, method=row.method, memory="50kB", seed=4, shuffle=shuffle)
        for key in ("estimate", "lower", "upper", "interval", "passes", "state_bytes"):
            assert getattr(row, key) == getattr(alone, key)
        assert row.ratio == pytest.approx(row.lower * 1.5)
        assert row.state_bytes <= 50_000


def test_an_estimator_is_measured_and_its_faults_are_noted():
    @dicut.estimator(ratio=1 / 2)
    def greedy_for_memory(stream, rng):
        kept = np.ones(10_000)
        return len(list(stream)) * len(list(stream)) * kept[0] / 5

    row = only(greedy_for_memory, memory="10kB")
    assert (row.lower, row.upper, row.ratio, row.passes) == (0.8, None, 1.6, 2)
    assert 80_000 <= row.state_bytes < 90_000
    assert row.notes == (
        "it kept more than --memory",
        "it made more passes than the 1 that it claims",
        "it overshoots: no cut is that large",
    )


def test_an_estimator_for_random_order_gets_one():
    orders = []

    @dicut.estimator(ratio=1 / 4, order="random")
    def watcher(stream, rng):
        orders.append(list(stream))
        return 1 / 4

    edges = [(0, v) for v in range(1, 30)]
    assert only(watcher, edges).notes == ("it was given the edges in a random order",)
    assert orders[0] != edges == sorted(orders[0])


@pytest.mark.parametrize(
    ("function", "claim", "reason"),
    [
        (lambda stream, rng: 1 / 0, {}, "it failed with ZeroDivisionError: division by zero (test"),
        (lambda stream, rng: sys.exit(3), {}, "it failed with SystemExit: 3"),
        (lambda stream, rng: float("nan"), {}, "not a finite number"),
        (lambda stream, rng: 0.25, {"max_degree": 1}, "degrees up to 1, and the graph has 2"),
    ],
)
def test_an_estimator_that_cannot_run_is_left_out(function, claim, reason):
    assert reason in only(dicut.estimator(ratio=1 / 4, **claim)(function)).reason


@pytest.mark.slow
def test_a_local_rule_runs_inside_multipass():
    @dicut.local_rule(ratio=1 / 3)
    def greedy(a_in, a_out):
        return dicut.where(a_out >= a_in, 1, 0)

    row, alone = only(greedy, DENSE), dicut.estimate(DENSE, rule=greedy, seed=1)
    assert (row.method, row.estimate, row.lower) == ("greedy", alone.estimate, alone.lower)
    assert only(dicut.local_rule(ratio=0)(lambda a_in, a_out: 2), DENSE).reason


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": ["best"]}, "there is no method 'best'"),
        ({"methods": []}, "there is nothing to compare"),
        ({"time_limit": 0}, "--time-limit must be a positive number"),
        ({"plot": "out.gif"}, r"ends in \.png, \.svg or \.pdf"),
        ({"plot": "nowhere/out.png"}, "there is no such folder"),
        ({"estimators": [len]}, "len claims nothing"),
        ({"estimators": dicut.oblivious_rule(ratio=0)(lambda bias: 0)}, "is an oblivious rule"),
        ({"estimators": [dicut.estimator(ratio=0)(lambda s, r: 0)] * 2}, "two of the methods"),
    ],
)
def test_bad_options_are_refused_before_the_graph_is_read(options, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.compare("missing.txt", **options)


@pytest.mark.parametrize("body", ["pass", "time.sleep(0.01)"])
def test_an_endless_estimator_is_stopped_and_the_others_go_on(tmp_path, body):
    loop = f"    while True:\n        try: {body}\n        except Exception: pass\n"
    path = tmp_path / "mine.py"
    path.write_text(f"import time{MINE}\n@dicut.estimator(ratio=0)\ndef endless(s, r):\n{loop}")
    estimators = [f"{path}:endless", f"{path}:quarter"]
    result = dicut.compare(PATH, methods=(), estimators=estimators, time_limit=0.5)
    assert [row.method for row in result.rows] == ["quarter"]
    assert re.match(
        r"it was stopped after 1.5 s \(mine.py, line 1[123]\)", result.left_out[0].reason
    )


def test_the_plot_does_not_replace_an_estimators_file(tmp_path):
    path, link = tmp_path / "mine.py", tmp_path / "plot.svg"
    path.write_text(MINE)
    link.symlink_to(path)
    for given in (f"{path}:quarter", load_subject(f"{path}:quarter")):
        with pytest.raises(dicut.InputError, match="would overwrite an estimator's file"):
            dicut.compare(PATH, methods=(), estimators=iter([given]), plot=link)
    assert path.read_text() == MINE


def test_comparisons_in_threads_meter_their_own_estimator_and_leave_the_output_alone():
    @dicut.estimator(ratio=1 / 4)
    def holder(stream, rng):
        kept = np.ones(1_000_000)
        time.sleep(0.05)
        return len(list(stream)) * kept[0] / 8

    only(holder)
    before = sys.stdout
    with ThreadPoolExecutor(4) as pool:
        rows = list(pool.map(only, [holder] * 4))
    assert sys.stdout is before
    assert all(8_000_000 <= row.state_bytes < 12_000_000 for row in rows)


def test_the_plot_does_not_replace_the_graph(tmp_path):
    graph = tmp_path / "graph.svg"
    graph.write_text("0 1\n")
    with pytest.raises(dicut.InputError, match="would overwrite the graph"):
        dicut.compare(graph, plot=graph)
    assert graph.read_text() == "0 1\n"


@pytest.mark.slow
def test_the_plot_shows_each_method_at_each_budget_and_names_stay_text(tmp_path):
    subject = dicut.estimator(ratio=1 / 4)(lambda stream, rng: 1 / 4)
    subject.name = r"_$\odd$ <b>"
    path = tmp_path / "out.svg"
    result = dicut.compare(DENSE, methods="gvv", estimators=subject, memory="200kB", plot=path)
    assert [(row.method, row.memory) for row in result.sweep] == [("gvv", 50_000), ("gvv", 12_500)]
    texts = [element.text for element in ElementTree.parse(path).iter()]
    assert texts.count("gvv") == texts.count(subject.name) == 2
    assert {"optimum", "Error against memory"} <= set(texts)


@pytest.mark.slow
def test_the_table_has_every_column_and_says_what_was_left_out(cli):
    methods = "--method sparsify --method snapshot-bounded --estimator mine.py:quarter"
    status, out, _ = cli(f"dense.txt {methods} --memory 57.8kB --seed 2")
    lines = [line.split() for line in out.splitlines()]
    assert status == 0
    assert "best cut  1,600 = 0.6667 (optimal)" in out
    assert " ".join(lines[4]) == "method maxval in interval estimate ratio passes bytes seconds"
    assert (lines[5][0], lines[5][3]) == ("sparsify", "proved")
    assert lines[6][:6] == ["quarter", "-", "-", "0.2500", "0.375", "0"]
    assert "left out  snapshot-bounded: it is for degrees up to 8" in out
    assert "note      sparsify: solved 2397 sampled edges" in out


def test_json_is_alone_on_standard_output(cli):
    status, out, err = cli(
        "dense.txt --method snapshot-two-pass --estimator mine.py:quarter --json"
    )
    assert (status, "chatter" in err) == (0, True)
    assert [row["passes"] for row in json.loads(out)["rows"]] == [2, 0]
