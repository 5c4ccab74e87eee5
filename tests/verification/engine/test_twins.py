"""Twins, replays and the tightest instance."""

import shlex
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from typer.testing import CliRunner

import dicut
from dicut.cli.main import app
from dicut_reference import passes
from dicut_reference.comparison import at_least, at_most
from dicut_spec import catalogue
from dicut_verification.engine import kinds
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import Context
from dicut_verification.engine.runner import run_check, run_statement
from dicut_verification.engine.twins import edited, instead, run_twin, tightened
from dicut_verification.suite.selection import statement_checks


def over_numbers(predicate):
    return kinds.exhaustive("piece", predicate, lambda _: Domain("0 to 4", zip(range(5))))


def run(check):
    return run_statement(catalogue.find("piece"), [check], Context(), needs_twin=True)


def below(limit):
    return over_numbers(lambda n: at_most(n, limit, "n"))


def test_a_result_needs_a_refuted_twin():
    alone = run(below(4))
    assert (alone.evidence, alone.twins_refuted) == ("unchecked", 0)
    assert "no false twin was refuted" in alone.checks[-1].note
    found = run(below(4).refuting(tightened("n"), instead("below 3", lambda n: n < 3)))
    assert (found.evidence, found.twins_refuted) == ("exhaustive", 2)


def test_a_bound_that_was_loosened_lets_its_twin_survive():
    found = run(below(5).refuting(tightened("n"), instead("below 3", lambda n: n < 3)))
    assert (found.evidence, found.twins_refuted) == ("unchecked", 1)
    assert found.checks[-1].note == "a false twin passes too: the bound on n, stricter by 1%"


def test_a_lower_bound_is_tightened_upwards():
    check = over_numbers(lambda n: at_least(n - 9, -9, "n"))
    assert run(check.refuting(tightened("n ≥"))).twins_refuted == 1
    assert run(check.refuting(tightened("n ≤"))).twins_refuted == 0


def test_a_crash_refutes_nothing():
    found = run(below(4).refuting(instead("divides by 0", lambda n: 1 / n < 9)))
    assert (found.evidence, found.checks[0].twins[0].verdict) == ("unchecked", "not run")


def test_a_check_that_fails_refutes_nothing():
    found = run(below(2).refuting(tightened("n")))
    assert (found.evidence, found.twins_refuted) == ("failed", 0)
    assert found.counterexample.instance == "n = 3"


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("below(self.count)", "below(2)", "refuted"),
        ("== 0", "== self.count - 1", "survived"),
        ("below(self.count)", "below(missing)", "not run"),
        ("no such text", "", "not run"),
    ],
)
def test_an_edit_reaches_the_check(old, new, verdict):
    check = statement_checks()["reservoir-sampling"][0]
    assert run_twin(edited("", passes.Reservoir, old, new), check, Context()).verdict == verdict


def test_no_other_thread_sees_an_edit():
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(dicut.check, ["reservoir-sampling"] * 4))
    assert all(result == results[0] and result.passed for result in results)


def test_the_tightest_instance_is_kept():
    tightest = run_check(over_numbers(lambda n: at_least(abs(n - F(7, 3)), 0)), Context()).tightest
    assert (tightest.instance, tightest.slack) == ("n = 2", "1/3")


@pytest.mark.parametrize("predicate", [lambda n: n < 5, lambda n: [True, np.int64(n) < 5]])
def test_truth_values_are_verdicts(predicate):
    assert run_check(over_numbers(predicate), Context()).status == "exhaustive"


def test_a_false_truth_value_is_named_plainly():
    found = run_check(over_numbers(lambda n: n < 3), Context()).counterexample
    assert (found.instance, found.violation) == ("n = 3", "it returned False")


def test_a_random_case_replays_alone():
    def make(holds):
        return kinds.sampled(
            "piece", lambda rng: holds(rng.randrange(99)), lambda _, rng: Domain("", [(rng,)] * 99)
        )

    found = run_check(make(lambda n: at_most(n, 90)), Context())
    only = replace(Context(), only=found.counterexample.case)
    again = run_check(make(lambda n: at_most(n, 90)), only)
    assert (again.counterexample, again.cases) == (found.counterexample, 1)
    mended = run_check(make(lambda n: at_most(n, 999)), only)
    assert (mended.status, mended.cases) == ("sampled", 1)


def test_the_replay_command_fails_until_the_fault_is_mended(monkeypatch):
    monkeypatch.setattr(passes.Reservoir, "offer", lambda self, item: None)
    found = dicut.check("reservoir-sampling").statements[0].counterexample
    arguments = shlex.split(found.replay)[1:]
    done = CliRunner().invoke(app, arguments)
    assert done.exit_code == 1
    assert found.instance in done.stdout
    monkeypatch.undo()
    assert CliRunner().invoke(app, arguments).exit_code == 0


@pytest.mark.parametrize(("ids", "token"), [([], "1:1"), (["piece"], "9:1"), (["piece"], "x")])
def test_a_replay_that_names_no_check_is_refused(ids, token):
    with pytest.raises(dicut.InputError, match="--replay"):
        dicut.check(ids, replay=token)


def test_the_provers_come_from_the_run():
    proved, other = dicut.check(["piece", "pre"]).statements
    assert ("z3" in proved.provers, other.provers) == (True, ())
