"""The three exact solvers agree with each other, and with independent values."""

import json
from fractions import Fraction

import pytest

from dicut_spec.errors import InputError
from dicut_verification.oracles.brute_force import brute_force
from dicut_verification.oracles.cuts import Cut, UnsolvedError, counted_cut
from dicut_verification.oracles.programs import with_ilp
from dicut_verification.oracles.smt import with_z3
from support.solving import clique, mixed_graphs, random_graph

each_solver = pytest.mark.parametrize("solver", [brute_force, with_z3, with_ilp])


def test_the_three_agree_and_each_cut_is_real():
    for edges in mixed_graphs(60, 10):
        cuts = [solver(edges) for solver in (brute_force, with_z3, with_ilp)]
        assert len({cut.size for cut in cuts}) == 1, edges.tolist()
        assert cuts == [counted_cut(edges, cut.sources) for cut in cuts]


@each_solver
def test_golden_values(solver, data):
    cases = json.loads((data / "golden" / "pos.json").read_text())
    assert len(cases) == 42
    for case in cases:
        assert Fraction(solver(case["edges"]).size, len(case["edges"])) == Fraction(case["maxval"])


@each_solver
def test_ids_are_labels_and_loops_are_never_cut(solver):
    assert solver([(10**15, -3), (10**15, -3), (-3, 10**15), (7, 7)]) == Cut(2, frozenset({10**15}))
    assert solver([]) == solver([(1, 1)]) == Cut(0, frozenset())


def test_brute_force_refuses_a_graph_that_it_would_never_finish():
    with pytest.raises(InputError, match="at most 30 vertices, not 31"):
        brute_force(clique(31))


def test_z3_out_of_effort_has_proved_nothing():
    with pytest.raises(UnsolvedError, match="z3 gave up"):
        with_z3(clique(12), effort=100)


def test_highs_out_of_time_has_proved_nothing():
    with pytest.raises(UnsolvedError, match="HiGHS stopped: Time limit"):
        with_ilp(random_graph(0, 200, 2000, symmetric=1), time_limit=0.01)
