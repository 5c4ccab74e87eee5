import subprocess
import sys
from fractions import Fraction as F

import numpy as np
import pytest
import z3

from dicut_spec import formulas
from dicut_spec import multipass_constants as constants
from dicut_spec.arithmetic import absolute, as_term, maximum, quotient, where
from dicut_spec.multipass_constants import Power
from dicut_spec.partial import UNDEFINED


def at(term, variable, value):
    return z3.simplify(z3.substitute(term, (variable, as_term(value)))).as_fraction()


@pytest.mark.parametrize("condition", [True, 1, np.True_])
def test_where_picks_between_numbers(condition):
    assert where(condition, F(1, 3), 0.5) == F(1, 3)
    assert where(type(condition)(not condition), F(1, 3), 0.5) == 0.5


def test_where_keeps_z3_terms_real_and_exact():
    x = z3.Real("x")
    assert at(where(x > 0, 1, 0) / 2, x, 1) == F(1, 2)
    assert at(where(x > 0, x, F(1, 3)), x, -1) == F(1, 3)
    assert at(where(x > 0, z3.IntVal(1), 0) / 2, x, 1) == F(1, 2)
    assert z3.is_bool(where(x > 0, True, x < -1))
    assert as_term(0.1).as_fraction() == F(0.1)


def test_a_term_keeps_the_value_and_is_never_an_integer():
    assert z3.is_true(as_term(True))
    assert z3.is_false(as_term(False))
    assert z3.is_real(as_term(z3.Int("n")))


def test_a_quotient_of_terms_or_arrays_is_one_too():
    x = z3.Real("x")
    assert at(quotient(1, x), x, 4) == F(1, 4)
    assert quotient(np.array([1.0, 3.0]), np.array([4.0, 0.0])).tolist() == [0.25, 3]


def test_where_keeps_arrays_numeric():
    for a, b, wanted in ((F(1, 2), 0, [0.5, 0]), (0, F(1, 4), [0, 0.25])):
        chosen = where(np.array([True, False]), a, b)
        assert (chosen.dtype, chosen.tolist()) == (np.float64, wanted)


def test_a_branch_on_a_division_by_zero_is_undefined():
    assert where(UNDEFINED, 1, 0) is UNDEFINED


def test_the_formulas_load_without_z3_or_numpy():
    code = (
        "import sys, dicut_spec.formulas; sys.exit('z3' in sys.modules or 'numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_helpers():
    assert (maximum(1, 2), maximum(2, 1), absolute(-3), absolute(3)) == (2, 2, 3, 3)
    assert (quotient(1, 3), quotient(5, 0), quotient(1.0, 4.0)) == (F(1, 3), 5, 0.25)


@pytest.mark.parametrize(
    ("difference", "wanted"), [(-2, 1), (-1, 1), (0, F(3, 4)), (F(5, 2), F(1, 8)), (3, 0), (4, 0)]
)
def test_cutoff_is_one_formula_for_fractions_terms_and_arrays(difference, wanted):
    z = z3.Real("z")
    assert formulas.cutoff(difference, 1, 3) == wanted
    assert at(formulas.cutoff(z, 1, 3), z, difference) == wanted
    assert formulas.cutoff(np.array([float(difference)]), 1.0, 3.0).tolist() == [wanted]


def test_formulas_at_one_point():
    w = formulas.Vertex(4, 1, 2, 5, F(3), F(1, 2), F(1, 2))
    assert (w.low, w.y_in, w.y_out, w.a_in, w.a_out) == (6, 2, 5, F(9, 2), F(5, 2))
    assert formulas.position(w) == formulas.truncated_ratio(w.a_in, w.a_out) == F(5, 14)
    assert formulas.piece_loss(w, 1, F(1, 4), 1, 5) == F(9, 8)
    assert [formulas.worst_loss(F(1, 4), *a) for a in ((8, 2), (2, 8))] == [2, 6]
    assert formulas.gain(F(1, 4), 8, 2) == F(13, 2)
    stakes = ((F(1, 2), F(1, 3)), (-1, 3), (3, -1), (0, 0))
    assert [formulas.piece_opt_bound(*a) for a in stakes] == [F(1, 5), 0, 0, 0]
    assert [formulas.truncated_ratio(*a) for a in stakes] == [F(2, 5), 1, 0, 1]
    assert formulas.telescope_bound(5, F(1, 2), 3) == F(17, 2)
    assert formulas.half_ratio(F(1, 10)) == F(2, 5)
    assert [formulas.rule_ratio(c) for c in (1, 2)] == [F(1, 3), F(1, 2)]
    assert formulas.cutoff_shift(1, 4, 6) == F(1, 2)


def test_the_papers_constants():
    epsilon = F(1, 200)
    assert constants.ALPHA.at(epsilon) == epsilon**5
    assert constants.SHRINK.at(epsilon) == 100 * epsilon**5
    assert constants.color_limit(epsilon) == 39_999
    assert constants.dropped_limit(epsilon) == F(1, 1600)
    assert constants.fan_out(3) == Power(-300)
    assert [constants.tolerance(3, a) for a in (1, 3)] == [Power(30), Power(10)]
    assert constants.words_exponent(3) == 1202
    assert constants.space_exponent(epsilon) == 16 * 10**10
    assert constants.hoeffding_tail(2 * Power(-7), 3 * Power(2)) == Power(3, F(1, 18))


def test_multiples_of_a_power_accumulate():
    assert 2 * Power(5, F(3)) == Power(5, F(6))


def test_a_power_is_below_another_only_with_room_for_its_coefficient():
    assert not Power(2).below(Power(2))
    assert Power(3).below(Power(2))
    assert (10_000 * Power(4)).below(Power(2))
    assert not (10_001 * Power(4)).below(Power(2))
