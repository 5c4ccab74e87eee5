import math
import re
from fractions import Fraction

import numpy as np
import pytest
import z3

import dicut
from dicut_spec.claims import Claim
from dicut_spec.partial import UNDEFINED, Exact
from dicut_verification.audit.shared.loading import load_subject, target_of


@dicut.local_rule(ratio=1 / 2)
def guarded(a_in, a_out):
    """The paper's rule."""
    share = a_out / (a_in + a_out)
    return dicut.where(a_in <= 0, 1, dicut.where(a_out < 0, 0, dicut.where(share > 1, 1, share)))


def test_only_the_ratio_is_required_and_the_function_stays_itself():
    subject = dicut.estimator(ratio=Fraction(1, 4))(lambda stream, rng: (stream, rng))
    assert subject.claim == Claim(0.25, 1, "adversarial", "log", 0.1, None)
    assert subject(1, rng=2) == (1, 2)
    assert (guarded.__name__, guarded.__doc__) == ("guarded", "The paper's rule.")


def test_a_second_claim_leaves_the_first_alone():
    modest = dicut.local_rule(ratio=0.1)(guarded)
    assert (modest.ratio, guarded.ratio, modest.function) == (0.1, 0.5, guarded.function)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({"ratio": 44}, "ratio must be a number from 0 to 1, not 44"),
        ({"ratio": math.nan}, "ratio must be"),
        ({"ratio": "1/2"}, "ratio must be"),
        ({"ratio": print}, "write @dicut.estimator(ratio=...)"),
        ({"passes": 0}, "passes must be a whole number from 1 up, not 0"),
        ({"passes": 1.5}, "passes must be"),
        ({"order": "sorted"}, "order must be one of adversarial, random, not 'sorted'"),
        ({"space": "constant"}, "space must be one of log, sqrt, sublinear, linear"),
        ({"failure": 1}, "failure must be at least 0 and below 1, not 1"),
        ({"max_degree": True}, "max_degree must be"),
    ],
)
def test_a_senseless_claim_is_refused(claim, message):
    with pytest.raises(dicut.InputError, match=re.escape(message)):
        dicut.estimator(**{"ratio": 0.4} | claim)


def test_the_wrong_arguments_are_refused():
    with pytest.raises(dicut.InputError, match=r"must be a function of \(stream, rng\)"):
        dicut.estimator(ratio=0.4)(lambda stream: 0)


def test_a_guarded_division_runs_on_every_kind_of_number():
    assert [guarded(0, 0), guarded(Fraction(1), Fraction(-1)), guarded(0.0, 0.0)] == [1, 0, 1]
    assert repr(guarded(1, 2)) == "Fraction(2, 3)"
    assert guarded(np.array([1.0, 3.0]), np.array([3.0, 1.0])).tolist() == [0.75, 0.25]
    assert z3.is_real(guarded(*z3.Reals("a_in a_out")))


@pytest.mark.parametrize(
    "rule",
    [
        lambda a_in, a_out: a_out / (a_in + a_out),
        lambda a_in, a_out: 0 * (1 / a_in),
        lambda a_in, a_out: dicut.where(a_out / a_in > 1, 1, 0),
        lambda a_in, a_out: max(0, a_out / a_in),
    ],
)
def test_an_unguarded_division_still_raises(rule):
    with pytest.raises(ZeroDivisionError):
        dicut.local_rule(ratio=0)(rule)(0, 0)


def test_exact_numbers_keep_the_order_of_their_operands():
    assert (1 - Exact(3), Fraction(1) / Exact(4), 2 ** Exact(3), -Exact(1)) == (-2, 0.25, 8, -1)
    assert Fraction(1) / Exact(0) is UNDEFINED


def test_a_file_may_print_import_its_neighbor_and_share_a_name_with_the_library(tmp_path, capsys):
    (tmp_path / "neighbor_of_a_subject.py").write_text("HALF = 0.5")
    (tmp_path / "random.py").write_text(
        "import dicut, random, neighbor_of_a_subject as near\nprint(random.Random)\n"
        "coin = dicut.oblivious_rule(ratio=0.25)(lambda bias: near.HALF)"
    )
    subject = load_subject("random.py:coin")
    assert subject(0) == 0.5
    assert target_of(subject) == f"{(tmp_path / 'random.py').resolve()}:coin"
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("", "gone.py:f", "gone.py: cannot read: No such file"),
        ("", "mine.py:f", "mine.py: nothing is called f. It has no decorated function"),
        ("import dicut\ng = dicut.oblivious_rule(0)(abs)", "mine.py:f", "is called f. It has g"),
        ("def f(): pass", "mine.py", "mine.py: it has no estimator or rule"),
        ("def f(): pass", "mine.py:f", "mine.py:f claims nothing: decorate it"),
        ("\n1 / 0", "mine.py:f", "mine.py: ZeroDivisionError: division by zero (mine.py, line 2)"),
        ("def f(:", "mine.py:f", "mine.py: SyntaxError: "),
        ("raise SystemExit", "mine.py:f", "mine.py: SystemExit (mine.py, line 1)"),
        ("", "cvg", "cvg: expected FILE.py:NAME, or one of sparsify"),
    ],
)
def test_a_bad_target_gets_one_clear_line(source, target, message, tmp_path):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(dicut.InputError, match=re.escape(message)):
        dicut.audit(target)


@pytest.mark.parametrize("options", [{"time_limit": 0}, {"time_limit": math.nan}, {"seed": -1}])
def test_bad_options_are_refused(options):
    with pytest.raises(dicut.InputError, match="must be"):
        dicut.audit(guarded, **options)
