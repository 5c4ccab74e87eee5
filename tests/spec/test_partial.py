"""Exact numbers whose division by zero is a value."""

import operator
from fractions import Fraction as F

import pytest

from dicut_spec.partial import UNDEFINED, Exact, _exactly, defined


@pytest.mark.parametrize(
    ("use", "verb"), [(bool, "branches on"), (float, "uses"), (defined, "returns")]
)
def test_each_use_of_an_undefined_value_says_what_the_rule_did(use, verb):
    message = f"^the rule {verb} the result of a division by zero$"
    with pytest.raises(ZeroDivisionError, match=message):
        use(UNDEFINED)


def test_an_operator_is_exact_on_floats_and_keeps_the_order_of_its_operands():
    difference = _exactly(operator.sub)(Exact(1, 3), 0.25)
    assert (difference, type(difference)) == (F(1, 12), Exact)
    assert _exactly(operator.sub, reflected=True)(Exact(1, 3), 0.25) == F(-1, 12)


def test_an_operator_leaves_an_irrational_result_a_float():
    root = _exactly(operator.pow)(Exact(2), 0.5)
    assert (root, isinstance(root, float)) == (pytest.approx(2**0.5), True)


def test_an_operator_yields_to_an_operand_that_is_no_number():
    assert _exactly(operator.add)(Exact(1), UNDEFINED) is NotImplemented
    assert _exactly(operator.truediv)(Exact(1), 0) is UNDEFINED
