"""Inputs at the edge of what an interval assumes. It must hold, or the run must be refused."""

import itertools

import numpy as np
import pytest

import dicut

PRIME = 2**61 - 1


def two_cycles(count, offset):
    ids = np.arange(count)
    return np.r_[np.c_[ids, ids + offset], np.c_[ids + offset, ids]]


class TestIdsThatAreEqualModuloTheHashPrime:
    @pytest.mark.parametrize("multiple", [1, 2, 3])
    def test_the_papers_adversarial_mode_holds(self, multiple):
        edges = two_cycles(100_000, multiple * PRIME)
        result = dicut.estimate(
            edges, method="adversarial", paper=True, radius=1, sample_rate=0.1, seed=1
        )
        assert result.lower <= 1 / 2 <= result.upper

    def test_snapshot_bounded_holds(self):
        ids = np.arange(10**5, 10**5 + 40_000)
        edges = np.r_[two_cycles(40_000, 2 * PRIME), np.c_[ids, ids + 10**5]]
        result = dicut.estimate(edges, method="snapshot-bounded", sample_rate=0.25, seed=1)
        assert result.lower <= 2 / 3 <= result.upper


def test_rounding_over_a_million_parallel_edges_stays_inside_the_interval():
    forward, back = 1_111_114, 1_000_003
    edges = np.repeat([(0, 1), (1, 0)], [forward, back], axis=0)
    result = dicut.estimate(edges, method="adversarial", seed=0)
    assert 0 <= result.upper - forward / (forward + back) < 1e-9


class TestRules:
    @pytest.mark.parametrize("paper", [False, True])
    def test_one_that_breaks_ties_in_turn_is_refused(self, paper):
        turns = itertools.cycle([1, 0])

        def rule(a_in, a_out):
            return next(turns) if a_in == a_out else float(a_out > a_in)

        given = {"colors": 50, "alpha": 0, "fan_out": 1, "paper": paper}
        with pytest.raises(dicut.InputError, match="must depend on those two numbers alone"):
            dicut.estimate(two_cycles(2000, 10**6), rule=rule, seed=1, **given)

    def test_one_that_mixes_the_vertices_up_is_refused(self):
        edges = np.random.default_rng(0).integers(50, size=(300, 2))
        with pytest.raises(dicut.InputError, match="must depend on those two numbers alone"):
            dicut.estimate(edges, rule=lambda a_in, a_out: a_out >= np.max([a_in, a_out]), seed=1)

    def test_one_may_change_its_arguments(self):
        def rule(a_in, a_out):
            a_out -= a_in
            return 1 if a_out >= 0 else 0

        edges = np.random.default_rng(0).integers(50, size=(300, 2))
        plain = dicut.estimate(edges, rule=lambda a_in, a_out: a_out >= a_in, seed=1)
        assert dicut.estimate(edges, rule=rule, seed=1) == plain


@pytest.mark.parametrize("method", ["random-order", "snapshot-random"])
class TestAWeightThatFillsTheRoots:
    ROWS = ((0, 1, 5000), (1, 0, 5000), (2, 3, 5000))

    @pytest.mark.parametrize("first", range(3))
    def test_is_not_taken_for_a_random_order(self, method, first):
        rows = self.ROWS[first:] + self.ROWS[:first]
        result = dicut.estimate(rows, weight=3, method=method, roots=1000, seed=1)
        assert result.lower <= 2 / 3 <= result.upper
        assert any("pass --shuffle" in note for note in result.notes)

    @pytest.mark.parametrize("roots", [1, 1000, 14_999])
    def test_draws_no_warning_once_shuffled(self, method, roots):
        given = {"method": method, "roots": roots, "shuffle": True}
        result = dicut.estimate(self.ROWS, weight=3, seed=1, **given)
        assert result.lower <= 2 / 3 <= result.upper
        assert not any("--shuffle" in note for note in result.notes)


@pytest.mark.parametrize("method", ["random-order", "snapshot-random"])
def test_an_interval_that_takes_the_order_on_trust_says_so(method):
    def says_so(edges, **flags):
        notes = dicut.estimate(edges, method=method, seed=1, roots=30, **flags).notes
        return any("assumes that the order is random" in note for note in notes)

    matching = np.arange(400).reshape(-1, 2)
    assert says_so(matching)
    assert not says_so(matching, shuffle=True)
    assert not says_so(matching[:30])
