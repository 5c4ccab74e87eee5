"""What the three decorators accept, what they record, and how a local rule is called."""

import functools
import re
from fractions import Fraction as F

import numpy as np
import pytest

from dicut_spec.arithmetic import where
from dicut_spec.claims import Claim
from dicut_spec.decorators import estimator, local_rule, oblivious_rule
from dicut_spec.errors import InputError


def constant(stream, rng):
    """A quarter."""
    return 1 / 4


def test_an_estimator_records_every_part_of_its_claim():
    subject = estimator(1, passes=2, order="random", space="sqrt", failure=0, max_degree=3)(
        constant
    )
    assert subject.claim == Claim(1.0, 2, "random", "sqrt", 0.0, 3)
    assert repr(subject) == "<estimator constant, ratio 1>"


def test_a_subject_takes_the_name_and_the_docstring_but_no_attribute_of_its_function():
    def rule(bias):
        """A fair coin."""
        return 1 / 2

    rule.kind = "something else"
    subject = oblivious_rule(1 / 4)(rule)
    assert (subject.__name__, subject.__doc__) == ("rule", "A fair coin.")
    assert repr(subject) == "<oblivious_rule rule, ratio 0.25>"


def test_a_callable_without_a_name_goes_by_its_class():
    assert oblivious_rule(0)(functools.partial(max, 0)).name == "partial"


@pytest.mark.parametrize("decorator", [estimator, local_rule, oblivious_rule])
def test_a_bad_ratio_names_the_decorator(decorator):
    message = f"{decorator.__name__}: ratio must be a number from 0 to 1, not 1.5"
    with pytest.raises(InputError, match=f"^{re.escape(message)}$"):
        decorator(1.5)


@local_rule(0)
def share(a_in, a_out, otherwise=0):
    return where(a_in + a_out == 0, otherwise, a_out / (a_in + a_out))


@pytest.mark.parametrize(
    ("a_in", "a_out", "wanted"),
    [(1, 3, F(3, 4)), (0, 0, F(1, 2)), (1, 3.0, 0.75), (1.0, 3, 0.75), (0.0, 0.0, 0.5)],
)
def test_a_local_rule_is_exact_just_when_both_arguments_are(a_in, a_out, wanted):
    found = share(a_in, a_out, otherwise=F(1, 2))
    assert (found, type(found)) == (wanted, type(wanted))


def test_a_local_rule_passes_keywords_on_and_leaves_other_results_alone():
    echo = local_rule(0)(lambda a_in, a_out, answer=None: answer)
    assert echo(1.0, 2.0, answer="inexact") == "inexact"
    assert echo(1, 2, answer="exact") == "exact"
    assert type(echo(1, F(2), answer=0.5)) is float


def test_one_float_makes_the_division_inexact():
    kinds = local_rule(0)(lambda a_in, a_out: (type(a_in), type(a_out)))
    assert kinds(1, 2.0) == (np.float64, np.float64)


def test_a_division_by_zero_is_not_retried_beside_an_array():
    with pytest.raises(ZeroDivisionError):
        local_rule(0)(lambda a_in, a_out: a_out + 1 / a_in)(0.0, np.array([1.0, 2.0]))
