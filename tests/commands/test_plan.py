import json
import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest

import dicut
from dicut_reference.edge_types import all_types
from dicut_reference.visibility import inverse_norm
from dicut_spec import costs
from dicut_spec import single_pass_constants as constants
from dicut_verification.instances.families import copies

TENTH = Fraction(1, 10)


def log(number):
    return math.log10(number.numerator) - math.log10(number.denominator)


def test_multipass_costs_are_those_of_the_erratum():
    cost = costs.multipass(Fraction(1, 200))
    assert (cost.passes, cost.colors) == (40_000, 39_999)
    fan_out = 100 * 39_999 * math.log10(200)
    assert float(cost.log_constants["fan_out"]) == pytest.approx(fan_out, rel=1e-12)
    assert float(cost.log_space) == pytest.approx(39_999 + 40_000 * fan_out, rel=1e-12)
    assert float(cost.log_space) / math.log10(200) == pytest.approx(1.6e11, rel=1e-3)
    assert costs.multipass(TENTH) == costs.multipass(Fraction(1, 100))


def test_the_small_fan_out_meets_the_space_that_the_paper_states():
    cost = costs.small_fan_out(Fraction(1, 200))
    assert (cost.passes, cost.colors) == (4001, 4000)
    words = 140 * 4001 * 115_200_000 * 640_000 * 1_280_000**4000
    assert float(cost.log_space) == pytest.approx(log(words), rel=1e-12)
    assert cost.log_space < 10**5 * 200 * math.log10(200)


def test_only_multipass_has_an_improved_cost_and_it_holds_at_every_epsilon():
    multipass, *others = dicut.plan(epsilon=0.01).methods
    assert multipass.improved.constants["fan_out"] == "160,000"
    assert multipass.paper.constants["fan_out"] == "10^(4.0·10^6)"
    assert [method.improved for method in others] == [None, None]
    loose = dicut.plan(epsilon=0.3).methods[0]
    assert (loose.improved.ratio, loose.improved.passes, loose.paper.ratio) == (0.2, 81, 0.49)


@pytest.mark.parametrize("setting", [(3, 1, 1), (2, 1, 2), (2, 2, 2), (2, 1, 3)])
def test_type_bounds_hold_where_types_can_be_listed(setting):
    bounds, types = costs.TypeBounds(*setting), all_types(*setting)
    assert bounds.size == max(kind.size for kind in types)
    assert bounds.edges >= max(len(kind.edges) for kind in types)
    assert 10**bounds.log_count >= len(types)
    assert 10**bounds.log_inverse_norm >= inverse_norm(*setting)


def test_type_bounds_are_their_formulas():
    bounds = costs.TypeBounds(colors=5, radius=2, max_degree=4)
    assert (bounds.size, bounds.edges) == (26, 52)
    assert float(bounds.log_count) == pytest.approx(log((5 * 27**4) ** 26))
    assert float(bounds.log_inverse_norm) == pytest.approx(log((2 * 52**52) ** 52))
    assert float(bounds.log_overlaps) == pytest.approx(log(constants.overlap_bound(4, 2)))


def test_the_logarithms_agree_with_the_exact_constants_on_matchings():
    reduction, types = constants.Reduction(TENTH), (4000 * 3) ** 2
    each = constants.Sampling(1, 4000, reduction.accuracy / types, reduction.failure / types)
    cost = costs.adversarial(TENTH, 1, 10**4)
    assert (cost.passes, cost.colors) == (1, 4000)
    assert float(cost.log_space) == pytest.approx(log(types * 13 * 3 * 1000))
    assert {name: float(value) for name, value in cost.log_constants.items()} == pytest.approx(
        {
            "types": log(types),
            "c": log(Fraction(1, 4)),
            "least_vertices": log(each.least_vertices(2)),
        }
    )

    roots = 2 * constants.enough_roots(types, reduction.accuracy / 4, reduction.failure)
    edges = constants.enough_edges(roots, 1, 4000, reduction.failure)
    cost = costs.random_order(TENTH, 1)
    assert (cost.passes, cost.colors) == (1, 4000)
    assert float(cost.log_space) == pytest.approx(log(2 * edges))
    assert {name: float(value) for name, value in cost.log_constants.items()} == pytest.approx(
        {
            "types": log(types),
            "inverse_norm": log(2),
            "roots": log(roots),
            "least_edges": log(edges),
        }
    )


def test_the_least_vertices_agree_with_the_exact_constants_on_paths(monkeypatch):
    # Two colours keep the exact numbers small. A type then has up to 6 vertices.
    monkeypatch.setattr(constants.Reduction, "colors", 2)
    reduction, types = constants.Reduction(TENTH), (2 * 7**2) ** 6
    each = constants.Sampling(2, 2, reduction.accuracy / types, reduction.failure / types)
    found = costs.adversarial(TENTH, 2, 10**4).log_constants["least_vertices"]
    assert float(found) == pytest.approx(log(each.least_vertices(6)))


def test_the_costs_do_not_depend_on_the_callers_decimal_precision():
    wanted = costs.multipass(TENTH)
    with localcontext(prec=3):
        assert costs.multipass(TENTH) == wanted


def test_the_roots_allow_each_failure_a_third_of_delta():
    # 2⁵ is the first power of two above 3/δ = 30, so t = (38 + 5)/(2ε²).
    assert constants.enough_roots(38, TENTH, TENTH) == 2150


@pytest.mark.parametrize(
    ("logarithm", "text"),
    [
        ("0", "1"),
        ("5", "100,000"),
        ("6", "10^6.0"),
        ("-0.6", "10^-0.6"),
        ("-999999", "10^-999999.0"),
        ("999999", "10^999999.0"),
        ("1e6", "10^(1.0·10^6)"),
        ("-1e6", "10^(-1.0·10^6)"),
        ("7.31e24087", "10^(7.3·10^24087)"),
    ],
)
def test_powers_of_ten(logarithm, text):
    assert costs.power_of_ten(Decimal(logarithm)) == text


@pytest.mark.parametrize("epsilon", [1e-9, 0.499])
@pytest.mark.parametrize(("max_degree", "vertices"), [(1, 2), (10**9, 1e18)])
def test_the_ends_of_every_range_give_a_plan(epsilon, max_degree, vertices):
    found = dicut.plan(epsilon=epsilon, max_degree=max_degree, vertices=vertices, memory="10kB")
    for method in found.methods:
        assert Decimal(method.paper.log10_space) > 0
        assert method.run.state_bytes <= 10_000
        assert 0.25 <= method.run.ratio < 0.5
    assert any("costed there" in note for note in found.notes) == (epsilon > 0.01)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("epsilon", value) for value in (0, 0.5, math.nan, "0.1")),
        *(("vertices", value) for value in (1, 2.5, math.inf)),
        ("max_degree", 0),
        ("memory", "lots"),
        ("confidence", 1),
    ],
)
def test_bad_input_names_its_flag(name, value):
    with pytest.raises(dicut.InputError, match=f"^--{name.replace('_', '-')} must be"):
        dicut.plan(**{name: value})


@pytest.mark.slow
def test_real_runs_keep_to_the_plan():
    # Directed 4-cycles have maxval ½ and no biased vertex, so the oblivious rule earns only half.
    edges = np.random.default_rng(0).permutation(copies([(0, 1), (1, 2), (2, 3), (3, 0)], 50_000))
    for method in dicut.plan(max_degree=2, vertices=200_000, memory="1MB").methods:
        found = dicut.estimate(edges, method=method.method, memory="1MB", seed=1)
        assert found.passes <= method.run.passes
        assert found.state_bytes <= 1_000_000
        assert method.run.ratio * 0.5 <= found.lower <= 0.5


def test_the_command(run_dicut):
    text = run_dicut("plan", "--vertices", "1e9").stdout
    assert "n = 1,000,000,000" in text
    assert "10^(3.7·10^11) words" in text
    assert "fan_out 640,000" in text
    methods = json.loads(run_dicut("plan", "--json").stdout)["methods"]
    assert [method["method"] for method in methods] == ["multipass", "adversarial", "random-order"]
