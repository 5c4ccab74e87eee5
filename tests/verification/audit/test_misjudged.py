"""Subjects that are easy to judge wrongly. The time limit is far off, so load decides nothing.

`benchmarks/auditing.py` audits all of them, the slowest too, within a limit.
"""

from functools import partial

import pytest

import dicut
from dicut_verification.audit.estimators import forgetting, space
from dicut_verification.audit.estimators.moduli import moduli
from dicut_verification.audit.estimators.plan import EstimatorPlan
from dicut_verification.audit.shared.meters import sees_whole_process
from support import gallery, misjudged, variants

EXPECTED = misjudged.EXPECTED | variants.EXPECTED
needs_glibc = pytest.mark.skipif(not sees_whole_process(), reason="it needs glibc's mallinfo2")


def audited(name):
    subject = getattr(misjudged, name, None) or getattr(variants, name)
    return dicut.audit(subject, seed=1, time_limit=1000)


def only(monkeypatch, *labels):
    stages = EstimatorPlan.stages
    monkeypatch.setattr(
        EstimatorPlan, "stages", lambda plan: [s for s in stages(plan) if s.label in labels]
    )


def assert_judged(name):
    result = audited(name)
    checks = [finding.check for finding in result.findings]
    assert (result.verdict, checks[:1]) == (
        ("fail", [EXPECTED[name]]) if EXPECTED[name] else ("pass", [])
    )
    return result


@pytest.mark.slow
@pytest.mark.parametrize("name", ["greedy_at_hubs", "counts_truth_values", "sqrt_rule"])
def test_only_a_true_rule_is_proved(name):
    assert assert_judged(name).proved == (name == "sqrt_rule")


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["linear_hash", "high_bits_hash", "prime_table_hash", "strong_hash"]
)
def test_structured_ids_tell_a_weak_hash_from_a_strong_one(name, monkeypatch):
    only(monkeypatch, "graphs of 16,000 edges", "graphs of 140,000 edges")
    assert_judged(name)


def test_moduli_are_found_in_helpers_closures_defaults_and_masks():
    def hashed(v, table=1013, *, other=1019):
        return [(v % 1021 & 2**18 - 1) % 64 % (2**61 - 1) for _ in range(2)]

    def outer(stream, rng, extra):
        return hashed(outer)

    subject = dicut.estimator()(partial(outer, extra=1031))
    assert set(moduli(subject)) == {1013, 1019, 1021, 1031, 2**18}


@needs_glibc
@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["numba_dict", "table_from_calloc", "table_in_a_map", "table_kept_between_runs"]
)
def test_memory_is_seen_wherever_it_is_held(name, monkeypatch):
    only(monkeypatch, "graphs of 16,000 edges", "memory growth")
    monkeypatch.setattr(space, "HIGH_RUNGS", space.HIGH_RUNGS[:1])
    assert_judged(name)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["two_pass_small_eps", "short_prefix"])
def test_the_graphs_outgrow_the_sample(name, monkeypatch):
    only(monkeypatch, "memory growth", "graphs longer than its sample")
    assert "edges whole, so graphs of up to" in " ".join(assert_judged(name).notes)


@pytest.mark.slow
def test_a_sample_that_no_graph_outgrew_is_no_pass(monkeypatch):
    only(monkeypatch, "graphs longer than its sample")
    monkeypatch.setattr(forgetting, "can_afford", lambda examiner, edges: edges < 100_000)
    result = dicut.audit(gallery.large_fixed_buffer, seed=1, time_limit=1000)
    assert result.verdict == "inconclusive"
    assert "no time for longer streams" in result.checks[0].detail
