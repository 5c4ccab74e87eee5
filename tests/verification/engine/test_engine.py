"""Each kind of check, run on something that is broken."""

import dataclasses
import itertools
from fractions import Fraction as F

import networkx as nx
import pytest
import scipy.stats
import z3

from dicut_reference.comparison import at_most, equal
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_spec import catalogue
from dicut_verification.engine import binomial, kinds
from dicut_verification.engine.cases import Domain, Skip
from dicut_verification.engine.kinds import Context, Reproduction
from dicut_verification.engine.runner import run_erratum, run_statement
from dicut_verification.instances import enumeration
from dicut_verification.proofs.smt import kind, outcome, second_solver
from dicut_verification.proofs.smt.lemmas import Implication, Lemma, obligations
from dicut_verification.proofs.smt.solver import Obligation, smtlib

X = z3.Real("x")
TRUE = Obligation("squares are not negative", [], X * X >= 0)
FALSE = Obligation("squares grow", [X > 0], X * X >= X)


def run(*checks, id="piece", **context):
    return run_statement(catalogue.find(id), checks, Context(**context))


def numbers(*_):
    return Domain("0 to 4", ((n,) for n in range(5)))


def proof(*steps, whole=True):
    return kind.proof("piece", "all x", lambda: steps, whole=whole)


def below(limit):
    return kinds.exhaustive("piece", lambda n: at_most(n, limit, "n"), numbers)


def test_evidence_is_the_best_that_ran():
    sampled = kinds.sampled("piece", lambda n: at_most(n, 9), numbers)
    assert run(sampled).evidence == "sampled"
    assert run(sampled, below(9)).evidence == "exhaustive"
    found = run(sampled, below(9), proof(TRUE))
    assert (found.evidence, found.cases, found.passed) == ("proved", 11, True)


def test_a_proved_statement_still_fails_if_any_check_does():
    found = run(proof(TRUE), below(2))
    assert (found.evidence, found.passed) == ("failed", False)
    assert dataclasses.astuple(found.checks[1].counterexample)[:3] == (
        "n = 3",
        "n: 3 ≤ 2 is false",
        None,
    )


def test_a_result_is_never_merely_defined():
    example = kinds.example("piece", "one", lambda: equal(1, 1), [])
    assert run(example).evidence == "unchecked"
    assert run(example, id="pos").evidence == "defined"
    assert run(kinds.example("pos", "one", lambda: equal(1, 2), []), id="pos").evidence == "failed"
    assert run().evidence == "unchecked"


def test_a_side_condition_can_fail_but_earns_nothing():
    assert run(proof(TRUE, whole=False)).evidence == "unchecked"
    assert run(proof(TRUE, whole=False), below(9)).evidence == "exhaustive"
    assert run(proof(FALSE, whole=False), below(9)).evidence == "failed"
    for limit, evidence in ((9, "unchecked"), (2, "failed")):
        side = kinds.side_condition("piece", lambda n, limit=limit: at_most(n, limit), numbers)
        assert run(side).evidence == evidence


def test_instances_outside_the_hypotheses_are_not_counted():
    assert (
        run(kinds.exhaustive("piece", lambda n: equal(n, n) if n > 2 else None, numbers)).cases == 2
    )
    assert run(kinds.exhaustive("piece", lambda n: [], numbers)).evidence == "unchecked"


def test_floating_point_is_not_exhaustive():
    assert run(below(9.5)).evidence == "sampled"


@pytest.mark.parametrize(
    "predicate", [lambda n: 1 / n, lambda n: 1, lambda n: "yes", lambda n: n < 3]
)
def test_a_crash_a_wrong_type_or_a_false_boolean_fails(predicate):
    assert run(kinds.exhaustive("piece", predicate, numbers)).evidence == "failed"


def test_a_broken_domain_fails():
    assert run(kinds.exhaustive("piece", equal, lambda _: 1 / 0)).evidence == "failed"


def test_a_skip_is_not_a_pass():
    def skip(*_):
        raise Skip("too large")

    for check in (kinds.exhaustive("piece", skip, numbers), kinds.on_graph("piece", equal, skip)):
        found = run(check, proof(TRUE), graph=Graph.of([(0, 1)]))
        assert (found.evidence, found.checks[0].note) == ("unchecked", "skipped: too large")


def test_a_false_claim_gets_z3s_values():
    [found] = run(proof(TRUE, FALSE)).checks
    assert [step.status for step in found.steps] == ["proved", "failed"]
    assert 0 < F(found.counterexample.instance.removeprefix("x = ")) < 1


def test_a_time_out_is_unchecked():
    pigeons = z3.Reals(" ".join(f"p{i}" for i in range(20)))
    in_holes = [z3.Or([pigeon == hole for hole in range(19)]) for pigeon in pigeons]
    shared = z3.Or([a == b for a, b in itertools.combinations(pigeons, 2)])
    found = run(proof(Obligation("pigeonhole", in_holes, shared)), below(9), proof_seconds=0.01)
    assert (found.evidence, found.passed) == ("unchecked", False)
    assert found.checks[0].note.startswith("pigeonhole: z3 gave up")


def test_a_vacuous_or_empty_proof_is_unchecked():
    [found] = run(proof(Obligation("absurd", [X > 0, X < 0], X == 7))).checks
    assert (found.status, found.note) == (
        "unchecked",
        "absurd: the hypotheses contradict each other",
    )
    assert run(proof()).evidence == "unchecked"


def test_a_proof_includes_every_lemma_that_it_uses():
    @Lemma
    def false_helper(x):
        """Everything is positive."""
        return Implication(then=x > 0)

    @Lemma
    def follows(y):
        """So is one more than anything."""
        return Implication(then=y + 1 > 0, using=[false_helper(y)])

    [found] = run(proof(*obligations(follows))).checks
    assert found.counterexample.violation == "Everything is positive: false at these values"


def test_cvc5_answers_for_itself():
    pytest.importorskip("cvc5")
    assert second_solver.second_opinion(smtlib(TRUE)) == "confirmed"
    assert second_solver.second_opinion(smtlib(FALSE)) == "disagrees"
    assert second_solver.second_opinion(smtlib(FALSE), effort=1) == "unfinished"


def test_a_proof_that_cvc5_disputes_is_unchecked(monkeypatch):
    monkeypatch.setattr(outcome, "second_opinion", lambda script: "disagrees")
    assert run(proof(TRUE)).evidence == "unchecked"


def test_without_cvc5_z3s_proof_stands(monkeypatch):
    monkeypatch.setattr(second_solver, "find_spec", lambda name: None)
    found = run(proof(TRUE))
    assert (found.evidence, found.checks[0].steps[0].cvc5) == ("proved", "not installed")


@pytest.mark.parametrize(
    ("as_written", "repaired", "verdict"),
    [
        ([equal(1, 1), equal(1, 2)], equal(1, 1), (True, True)),
        (equal(1, 1), equal(1, 1), (False, True)),
        (equal(1, 2), [equal(1, 1), equal(1, 2)], (True, False)),
        (None, None, (False, False)),
        (0, 1, (False, False)),
    ],
)
def test_an_erratum_needs_both_its_counterexample_and_its_repair(as_written, repaired, verdict):
    edge = ColoredGraph.of([(0, 1)], [1, 2])
    found = run_erratum("x", kinds.erratum("x", lambda: Reproduction(as_written, repaired, edge)))
    assert (found.reproduced, found.repair_holds) == verdict
    assert found.passed == all(verdict)


def test_an_erratum_with_no_reproduction_does_not_pass():
    assert not run_erratum("x", None).passed


@pytest.mark.parametrize("rate", [0, F(1, 10), 0.75, 1])
@pytest.mark.parametrize("count", [0, 1, 7, 20, 21])
def test_the_binomial_tail_agrees_with_scipy(count, rate):
    wanted = scipy.stats.binom.sf(count - 1, 20, float(rate))
    assert float(binomial.upper_tail(count, 20, rate)) == pytest.approx(wanted)


@pytest.mark.parametrize("test", [binomial.rate_at_most, binomial.rate_equals])
def test_the_false_alarm_rate_is_as_stated(test):
    alarms = [count for count in range(101) if not test(count, 100, F(3, 10), F(1, 100))]
    assert 0.004 < scipy.stats.binom.pmf(alarms, 100, 0.3).sum() <= 0.01
    assert (0 in alarms) == (test is binomial.rate_equals)


def test_every_coloured_multigraph_is_enumerated():
    """Against the plain product of all edge lists and all colourings, renamed by colour."""
    wanted = set()
    pairs = list(itertools.permutations(range(4), 2))
    for count in (1, 2, 3):
        for graph in map(Graph.of, itertools.combinations_with_replacement(pairs, count)):
            for colored in enumeration.proper_colorings(graph, len(graph.vertices)):
                order = sorted(graph.vertices, key=colored.colors.get)
                palette = sorted(set(colored.colors.values()))
                edges = sorted((order.index(u), order.index(v)) for u, v in graph.edges)
                wanted.add((*edges, *(palette.index(colored.colors[v]) + 1 for v in order)))
    found = [(*c.graph.edges, *c.colors.values()) for c in enumeration.colored_multigraphs(4, 3)]
    assert (set(found), len(found)) == (wanted, len(wanted))


def test_distinct_multigraphs_has_one_of_each_class():
    kept = [nx.MultiDiGraph(list(g.edges)) for g in enumeration.distinct_multigraphs(3, 3)]
    for graph in enumeration.multigraphs(3, 3):
        assert sum(nx.is_isomorphic(nx.MultiDiGraph(list(graph.edges)), g) for g in kept) == 1
