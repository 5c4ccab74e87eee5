"""The paper's lemmas and a user's go through the same listing and the same search."""

from dataclasses import replace
from fractions import Fraction
from math import factorial

import dicut
from dicut_reference import biases
from dicut_reference.comparison import at_least, at_most
from dicut_reference.graphs import ball
from dicut_spec import bias_formulas
from dicut_verification.engine.kinds import Context
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import ranged
from dicut_verification.engine.runner import run_check
from dicut_verification.instances import choices
from dicut_verification.suite.selection import statement_checks

CENTERS = Each("every centre", radius=(1, 2), center=lambda graph: graph.vertices)


def balls_of_at_most(most):
    def lemma(graph, radius, center):
        return at_most(len(ball(graph, radius, center)), most, "size")

    return ranged("ball-size", lemma, up_to=((3, 2), (3, 2)), each=CENTERS)


def test_a_false_statement_of_the_paper_fails_alike_as_a_lemma_of_a_user(monkeypatch):
    monkeypatch.setattr(bias_formulas, "GVV_RATIO", Fraction(3, 5))
    own = dicut.check(dicut.lemma(lambda graph: biases.gvv_ratio(graph))).statements[0]
    paper = run_check(statement_checks()["gvv-ratio"][1], Context())
    assert paper.counterexample.instance == own.counterexample.instance == "graph = {0→1, 1→0}"
    assert paper.counterexample.violation == own.counterexample.violation


def test_a_failure_names_the_other_parameters():
    found = run_check(balls_of_at_most(2)[0], Context()).counterexample
    assert found.instance == "graph = {0→1, 0→2}"
    assert found.violation == "at radius = 1, center = 0, size: 3 ≤ 2 is false"


def test_the_search_goes_past_the_listing_and_replays():
    listing, search = balls_of_at_most(5)
    assert run_check(listing, Context()).tightest.comparison.startswith("at radius = ")
    found = run_check(search, Context()).counterexample
    assert found.violation.endswith("6 ≤ 5 is false")
    assert run_check(search, replace(Context(), only=found.case)).counterexample == found


def test_a_parameter_with_no_values_meets_no_hypothesis():
    checks = ranged(
        "ball-size", lambda graph, v: at_least(v, 0), up_to=((2, 1), (2, 1)), each=Each("", v=[])
    )
    assert [run_check(check, Context()).status for check in checks] == ["unchecked"] * 2


def test_the_choices_are_all_there():
    assert len(set(choices.subsets(range(5), [3]))) == 2**4
    assert all(3 in subset for subset in choices.subsets(range(5), [3]))
    assert len({tuple(each.values()) for each in choices.renamings(range(4))}) == factorial(4)
    assert len({tuple(each.values()) for each in choices.assignments(range(3), "abc")}) == 3**3
