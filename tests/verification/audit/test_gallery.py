"""Whole audits, on one seed. The time limit is far off, so the machine's load decides nothing."""

import os

import numpy as np
import pytest

import dicut
from dicut_verification.audit.estimators import space
from support import gallery

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", gallery.FAULTY)
def test_each_fault_is_caught_for_its_reason_and_replays(name, request, monkeypatch):
    monkeypatch.setattr(space, "HIGH_RUNGS", space.HIGH_RUNGS[:1])  # The last only takes time.
    if name.startswith("hangs"):
        request.getfixturevalue("impatient")
    subject = getattr(gallery, name)
    result = dicut.audit(subject, seed=0, time_limit=1000)
    found = {finding.check for finding in result.findings}
    assert result.verdict == "fail"
    assert found <= set(gallery.FAULTY[name])
    assert not result.proved

    finding = result.findings[0]
    assert finding.edge_count <= gallery.MOST_EDGES[name]
    if finding.check != "space" or name == "root_n_called_log":  # Those replays are all alike.
        replayed = dicut.audit(subject, replay=finding.counterexample, time_limit=1000)
        assert finding.check in {again.check for again in replayed.findings}


@pytest.mark.parametrize("name", ["fails_at_half_its_rate", "random_order_snapshot"])
def test_a_sound_estimator_passes_without_a_proof(name, tmp_path):
    result = dicut.audit(getattr(gallery, name), seed=0, time_limit=1000)
    assert (result.verdict, result.proved, result.findings) == ("pass", False, ())
    assert max(row.most_edges for row in result.families) > 140_000
    assert not list(tmp_path.iterdir())


def test_a_tight_estimator_is_pressed_to_its_ratio_and_the_audit_repeats_exactly():
    first, second = (dicut.audit(gallery.exactly_tight, seed=3, time_limit=1000) for _ in range(2))
    assert first.verdict == "pass"
    assert first.worst_ratio == pytest.approx(4 / 9, abs=1e-12)
    assert first.families == second.families


def test_the_degree_bound_is_kept():
    @dicut.estimator(ratio=1 / 4, max_degree=3, space="linear")
    def insists(stream, rng):
        edges = np.concatenate(list(stream.batches()))
        assert np.bincount(edges.ravel()).max() <= 3
        assert 0 <= edges.min() <= edges.max() < stream.n
        assert (edges[:, 0] != edges[:, 1]).all()
        return 1 / 4

    assert dicut.audit(insists, seed=0, time_limit=1000).verdict == "pass"


def test_the_audit_goes_on_after_a_crash():
    @dicut.estimator(ratio=1 / 4)
    def two_faults(stream, rng):
        if stream.n == 9:
            os._exit(0)
        return 0.3

    result = dicut.audit(two_faults, seed=0, time_limit=1000)
    assert [finding.check for finding in result.findings] == ["overshoot", "crash"]
    assert result.findings[0].reproduce.startswith("dicut.audit(subject, replay='dicut-findings/")
