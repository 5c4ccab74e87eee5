"""Estimators that claim no ratio, and the user's own graphs."""

import json

import pytest

import dicut
from dicut_verification.audit.estimators.plan import EstimatorPlan
from support import gallery, known_ratios

pytestmark = pytest.mark.slow


@pytest.fixture
def required_stages(monkeypatch):
    stages = EstimatorPlan.stages
    monkeypatch.setattr(
        EstimatorPlan, "stages", lambda plan: [s for s in stages(plan) if not s.optional_work]
    )


@pytest.mark.parametrize(
    "name", ["random_cut", "bias_or_quarter", "bias_formula_that_may_fail", "three_steps"]
)
def test_the_measured_ratio_is_the_known_one_and_its_witness_shows_it(name, request):
    if name != "three_steps":  # Its worst graph takes the weight search.
        request.getfixturevalue("required_stages")
    subject = getattr(known_ratios, name)
    result = dicut.audit(subject, seed=1, time_limit=1000)
    assert (result.verdict, result.proved, result.claim["ratio"]) == ("pass", False, None)
    assert -1e-9 <= result.best_ratio - known_ratios.KNOWN[name] <= 0.005
    assert any("upper bound, found by search, and not a proof" in note for note in result.notes)

    witness = result.witness
    proof = dicut.verify(witness.counterexample, witness.certificate)
    assert (proof.valid, proof.cut_edges) == (True, proof.upper_edges)
    again = dicut.audit(subject, replay=witness.counterexample, time_limit=1000)
    assert again.best_ratio == pytest.approx(result.best_ratio)


@pytest.mark.usefixtures("required_stages")
def test_an_estimator_that_overshoots_has_no_ratio():
    result = dicut.audit(dicut.estimator()(lambda stream, rng: 0.3), seed=1, time_limit=1000)
    assert (result.verdict, result.best_ratio, result.witness) == ("fail", None, None)


@pytest.mark.usefixtures("required_stages")
def test_a_given_graph_joins_the_search(tmp_path):
    @dicut.estimator(space="linear", failure=0)
    def weak_on_one_graph(stream, rng):
        edges = list(stream)
        is_the_one = (stream.n, len(edges)) == (101, 101)
        return 0.1 if is_the_one else gallery.cgv(known_ratios.total_bias(edges))

    (tmp_path / "ring.txt").write_text("".join(f"v{v} v{(v + 1) % 101}\n" for v in range(101)))
    without, given = (
        dicut.audit(weak_on_one_graph, seed=1, time_limit=1000, graphs=graphs)
        for graphs in ([], ["ring.txt"])
    )
    assert without.best_ratio == pytest.approx(4 / 9)
    assert given.best_ratio == pytest.approx(0.1 * 101 / 50)
    assert "ring.txt" in {row.family for row in given.families}
    assert dicut.verify(given.witness.counterexample, given.witness.certificate).cut_edges == 50


def test_a_certificate_proves_its_own_counterexample_and_no_other(run_dicut, tmp_path):
    (finding,) = dicut.audit(gallery.breaks_ties_upward, seed=0, time_limit=1000).findings
    done = run_dicut("verify", finding.counterexample, finding.certificate, "--json")
    proof = json.loads(done.stdout)
    assert (proof["valid"], proof["cut_edges"], proof["upper_edges"]) == (True, 1, 1)
    (tmp_path / "other.txt").write_text("0 1\n0 1\n")
    assert not dicut.verify("other.txt", finding.certificate).valid
