"""`estimate` with a user's own subject."""

import json

import numpy as np
import pytest

import dicut
from dicut_streaming.edges import ArraySource
from dicut_streaming.parts.hashing import coloring, colors_of
from dicut_verification.instances.families import copies
from support import type_subjects
from support.manual import ROOT

TRADE, VARIANT = ROOT / "examples" / "trade.txt", ROOT / "examples" / "variant.py"
# B = 1/2, so the degrees alone give [1/2, 3/4].
PATH = [(5, 70), (70, "port")]


def constant(output, ratio=None, **claim):
    return dicut.estimator(ratio, **claim)(lambda stream, rng: output)


def test_it_gives_what_compare_gives():
    @dicut.estimator()
    def digest(stream, rng):
        ids = np.array(list(stream))
        assert set(ids.ravel()) == set(range(stream.n))
        return (ids[:, 0] @ rng.random(len(ids))) % 0.25

    for subject in (digest, f"{VARIANT}:three_steps"):
        result = dicut.estimate(TRADE, estimator=subject, seed=1)
        [row] = dicut.compare(TRADE, methods=[], estimators=subject, seed=1).rows
        assert (result.method, result.estimate) == (row.method, row.estimate)
        assert (result.passes, result.assumes) == (row.passes, ("claim",))
        assert result.lower <= 2692 / 4000 <= result.upper


@pytest.mark.parametrize(
    ("subject", "interval", "assumes", "note"),
    [
        (constant(0.6), (0.6, 0.75), ("claim",), "keeps its claim"),
        (constant(0.3, 0.5), (0.5, 0.6), ("claim",), "keeps its claim"),
        (constant(0.3, order="random"), (0.5, 0.75), ("claim", "random-order"), "--shuffle"),
        (constant(0.76), (0.5, 0.75), (), "overshoots"),
        (constant(0.24, 0.5), (0.5, 0.75), (), "falls short"),
    ],
)
def test_the_interval_is_where_the_claim_and_the_degrees_meet(subject, interval, assumes, note):
    result = dicut.estimate(PATH, estimator=subject)
    assert (result.lower, result.upper) == pytest.approx(interval)
    assert (result.assumes, result.confidence) == (assumes, 0.9 if assumes else 1)
    assert (result.interval == "proved") == (not assumes)
    assert note in " ".join(result.notes)
    assert "random-order" not in dicut.estimate(PATH, estimator=subject, shuffle=True).assumes


def test_a_local_rule_runs_inside_multipass():
    greedy = dicut.local_rule()(lambda a_in, a_out: dicut.where(a_out >= a_in, 1, 0))
    result = dicut.estimate(TRADE, estimator=greedy, seed=1)
    assert result == dicut.estimate(TRADE, method="multipass", rule=greedy, seed=1)
    assert result.estimate != dicut.estimate(TRADE, seed=1).estimate
    with pytest.raises(dicut.InputError, match="runs inside multipass, not inside cgv"):
        dicut.estimate(TRADE, estimator=greedy, method="cgv")


@pytest.mark.parametrize("sampler", ["adversarial", "random-order"])
def test_a_function_of_a_type_gets_both_samplers(sampler):
    edges = copies([(0, 1), (1, 2), (3, 2)], 2000)
    run = {"estimator": type_subjects.measured_share, "method": sampler, "seed": 3, "shuffle": True}
    colors = colors_of(np.arange(8000, dtype=np.uint64), coloring(3, 3))
    kept = edges[colors[edges[:, 0]] != colors[edges[:, 1]]]
    out, into = (np.bincount(ends, minlength=8000) for ends in kept.T)
    x = out / np.maximum(out + into, 1)
    exact = x[kept[:, 0]] @ (1 - x[kept[:, 1]]) / len(edges)
    whole, part = {
        "adversarial": ({}, {"sample_rate": 0.7}),
        "random-order": ({"roots": 6000}, {"roots": 3000}),
    }[sampler]
    assert dicut.estimate(edges, **run, **whole).estimate == pytest.approx(exact)
    sampled = dicut.estimate(edges, **run, **part)
    # Over 40 seeds, either sampler's error has a standard deviation below 0.01.
    assert 1e-9 < abs(sampled.estimate - exact) < 0.05
    assert (sampled.method, sampled.passes) == (sampler, 1)
    assert sampled.lower <= 2 / 3 <= sampled.upper


def test_type_estimators_are_compared():
    edges = copies([(0, 1), (1, 2)], 300)
    own = [type_subjects.measured_share, type_subjects.uniform_roots]
    rows = dicut.compare(edges, methods=[], estimators=own, seed=1).rows
    names = ["out_shares/adversarial", "out_shares/random-order", "uniform_roots"]
    assert [row.method for row in rows] == names
    for row, subject in zip(rows, [own[0], *own], strict=True):
        assert row.estimate == pytest.approx(
            dicut.estimate(edges, estimator=subject, seed=1).estimate
        )
    left_out = dicut.compare(TRADE, methods=[], estimators=own, seed=1).left_out
    assert [each.reason[:26] for each in left_out] == ["it is for degrees up to 2,"] * 3


@pytest.mark.parametrize("scale", [1, 1.1])
def test_a_distribution_of_types_gives_its_value_less_its_error(scale):
    kept = []

    @dicut.type_estimator(colors=3, error=0.05)
    def first_edges(stream, color, rng):
        first = [next(iter(stream))]
        kept.extend(stream)
        found = type_subjects.masses(first, color, first)
        return {kind: scale * mass for kind, mass in found.items()}

    lone = ArraySource(np.arange(600).reshape(-1, 2), batch_edges=7)
    result = dicut.estimate(lone, estimator=first_edges, seed=1)
    assert 150 < len(kept) < 250
    local = 1  # pos cuts a lone edge.
    expected = (scale * local - 0.05 - (scale - 1) / 2) * len(kept) / 300
    assert (result.estimate, result.passes) == (pytest.approx(expected), 2)


@pytest.mark.parametrize(
    ("subject", "more", "message"),
    [
        (constant(None), {}, r"estimators.py.*returned None"),
        (dicut.estimator()(lambda stream, rng: 1 / 0), {}, r"ZeroDivisionError.*estimators.py"),
        (lambda stream, rng: 0, {}, "claims nothing"),
        (dicut.oblivious_rule()(lambda bias: 0), {}, "is an oblivious rule"),
        (constant(0, max_degree=1), {}, "degrees up to 1, and .* has 2"),
        (constant(0), {"method": "cgv"}, "no use for --method"),
        (type_subjects.keyed_by_names, {"seed": 1}, r"type_subjects.py.*'an edge' is not a type"),
        (type_subjects.no_probability, {"seed": 1}, "not a number from 0 to 1"),
        (dicut.type_estimator(colors=99)(lambda kind: json.loads("")), {"seed": 1}, "ors.py, line"),
        (type_subjects.measured_share, {"radius": 2}, "declared for --radius 1"),
        (type_subjects.measured_share, {"method": "cgv"}, "adversarial or random-order, not"),
        (constant(0), {"roots": 5}, "no use for --roots"),
        (constant(0), {"workers": 2}, "no use for --workers"),
    ],
)
def test_a_mistake_is_named(subject, more, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.estimate(PATH, estimator=subject, **more)


def test_the_numbering_keeps_to_the_budget_and_notices_a_change():
    class Shrinking(ArraySource):
        def batches(self):
            yield from super().batches()
            self.tails, self.heads = self.tails[1:], self.heads[1:]

    edges = np.arange(2000).reshape(-1, 2)
    assert dicut.estimate(edges, estimator=constant(1), memory="60kB").state_bytes <= 60_000
    with pytest.raises(dicut.InputError, match=r"more than 1,966 vertices.*raise --memory"):
        dicut.estimate(edges, estimator=constant(1), memory="59kB")
    with pytest.raises(dicut.InputError, match="changed between passes"):
        dicut.estimate(Shrinking(edges), estimator=f"{VARIANT}:repaired")


@pytest.mark.slow
def test_the_command_keeps_its_output_and_the_users_file(run_dicut, tmp_path):
    text = "import dicut\nprint('loading')\nmine = dicut.estimator()(lambda stream, rng: 0.5)\n"
    (tmp_path / "own.py").write_text(text)
    flags = ["--estimator", "own.py:mine"]
    assert json.loads(run_dicut("estimate", TRADE, *flags, "--json").stdout)["assumes"] == ["claim"]
    assert "assumes   claim\n" in run_dicut("estimate", TRADE, *flags).stdout
    assert "save it to a file" in run_dicut("estimate", "-", *flags, stdin="0 1\n").stderr
    assert run_dicut("estimate", TRADE, *flags, "--checkpoint", "own.py").returncode == 2
    assert (tmp_path / "own.py").read_text() == text


def test_a_function_of_a_type_goes_on_from_a_checkpoint(tmp_path):
    edges, run = copies([(0, 1), (1, 2)], 300), {"checkpoint": tmp_path / "state", "seed": 1}
    first = dicut.estimate(edges, estimator=type_subjects.measured_share, **run)
    assert dicut.estimate(edges, estimator=type_subjects.measured_share, **run) == first
    assert (
        dicut.estimate(edges, estimator=type_subjects.doubled_share, **run).estimate
        > first.estimate
    )
