"""The checks on types pass, and each fails when what it guards is broken."""

from fractions import Fraction
from importlib import import_module

import pytest

import dicut
from dicut_reference import adversarial, edge_types, random_order, visibility
from dicut_reference.distributions import uniform
from dicut_reference.graphs import Graph, ball
from dicut_spec.single_pass_constants import Reduction, Sampling
from dicut_verification.checks import all_checks

MODULES = [
    import_module(f"dicut_spec.catalogue.{name}")
    for name in ("single_pass_theorems", "edge_types", "adversarial", "random_order")
]
STATEMENTS = [statement for module in MODULES for statement in module.STATEMENTS]
ERRATA = [erratum.id for module in MODULES for erratum in getattr(module, "ERRATA", ())]
REFERENCE = "dicut_reference."


@pytest.mark.parametrize("statement", STATEMENTS, ids=lambda statement: statement.id)
def test_statement_passes(statement):
    (outcome,) = dicut.check(statement.id).statements
    assert outcome.evidence in (
        ("proved", "exhaustive", "sampled") if statement.is_result else ("defined",)
    )


@pytest.mark.parametrize("id", ERRATA)
def test_erratum_is_reproduced_and_repaired(id):
    (outcome,) = dicut.check(id).errata
    assert (outcome.reproduced, outcome.repair_holds) == (True, True)


def test_the_errata_give_the_figures_that_the_catalogue_quotes():
    found = {outcome.id: outcome for outcome in dicut.check(ERRATA).errata}
    assert found["relative-error"].as_written.endswith("7/60 ≥ 2/15")
    assert ": 600000 ≤" in found["small-guess-space"].as_written
    assert ": 126 ≤" in found["small-guess-space"].repaired
    assert found["rescaling"].numbers["output"] == "2"
    assert found["multiplicity"].as_written.endswith("1/2 = 1/4")
    assert list(found["singular-matrix"].numbers.values()) == ["38", "16"]
    assert found["negative-mass"].numbers["M⁻¹d"] == "(2, -1)"
    assert ": 1/3 ≤" in found["few-edges"].as_written
    assert list(found["few-edges"].numbers.values()) == ["2/3"]


def without_replay(stream, colors, radius, roots):
    return [visibility.visible_type(stream[i:], colors, radius, stream[i]) for i in range(roots)]


def one_step_short(graph, colors, radius, edge, trimmed=False):
    return edge_types.edge_type(graph, colors, max(1, radius - 1), edge, trimmed=trimmed)


def sees_everything(whole, radius):
    return {whole: Fraction(1)}


def sorted_orders_only(multiset):
    edges = sorted(multiset)
    return {tuple(edges), tuple(reversed(edges))}


BREAKAGES = [
    ("vertex-ball-captured", "type_facts.ball", lambda g, r, v: ball(g, max(r, 1), v)),
    ("edge-ball-captured", "type_facts.keeps_degrees", lambda *_: True),
    ("few-overlapping-balls", "type_facts.overlap_bound", lambda d, r: d ** (2 * r)),
    ("types-determine-value", "type_facts.edge_type", one_step_short),
    ("value-from-close-types", "type_facts.total_variation", lambda *_: 0),
    ("fixed-type-count", "adversarial.Sketch.captures", lambda *_: True),
    ("fixed-type-accuracy", "adversarial_facts.rescale", lambda x, p, a, m: x / (p**2 * m)),
    ("adversarial-type-estimate", "adversarial.rescale", lambda x, p, a, m: x / (p**2 * m)),
    ("visible-type-invariance", "visibility.type_of", lambda graph, *_: graph),
    ("visible-type-locality", "visibility_facts.visible_neighborhood", lambda o, *_: Graph.of(o)),
    ("independent-orderings", "visibility_facts.orderings", sorted_orders_only),
    ("independent-visible-types", "visibility_facts.visible_distribution", sees_everything),
    ("visible-distribution-estimate", "random_order.root_types", without_replay),
    ("visibility-matrix-invertible", "visibility_facts.inverse_column", sees_everything),
    ("random-order-type-estimate", "random_order.apply_inverse", lambda weights, _: weights),
    ("adversarial-theorem", "single_pass.Fraction", lambda *_: Fraction(1)),
    ("random-order-theorem", "single_pass.local_value", lambda _: Fraction(0)),
]


@pytest.fixture
def fresh_caches():
    yield
    visibility.visible_distribution.cache_clear()
    visibility.inverse_column.cache_clear()


@pytest.mark.usefixtures("fresh_caches")
@pytest.mark.parametrize(("id", "name", "broken"), BREAKAGES, ids=[row[0] for row in BREAKAGES])
def test_a_broken_reference_fails_with_a_false_comparison(id, name, broken, monkeypatch):
    all_checks()  # Imported first, so that none of them keeps the broken function.
    monkeypatch.setattr(REFERENCE + name, broken)
    (outcome,) = dicut.check(id).statements
    violations = [c.counterexample.violation for c in outcome.checks if c.counterexample]
    assert outcome.evidence == "failed"
    assert all(violation.endswith("is false") for violation in violations)


def test_every_result_has_a_breakage():
    assert {row[0] for row in BREAKAGES} == {s.id for s in STATEMENTS if s.is_result}


@pytest.mark.parametrize(
    ("id", "owner", "name", "broken"),
    [
        ("adversarial-theorem", Reduction, "additive_error", property(lambda self: self.epsilon)),
        ("fixed-type-accuracy", Sampling, "least_vertices", lambda *_: 1),
    ],
)
def test_the_constants_as_written_do_not_suffice(id, owner, name, broken, monkeypatch):
    monkeypatch.setattr(owner, name, broken)
    assert dicut.check(id).statements[0].evidence == "failed"


@pytest.mark.parametrize(
    ("id", "owner", "name", "broken"),
    [
        ("adversarial-type-estimate", adversarial, "rescale", lambda x, *_: Fraction(x)),
        ("visible-distribution-estimate", random_order, "uniform", lambda t: uniform(t[:5])),
    ],
)
def test_the_statistical_checks_can_fail(id, owner, name, broken, monkeypatch):
    monkeypatch.setattr(owner, name, broken)
    checks = dicut.check(id).statements[0].checks
    assert any("p-value" in c.counterexample.violation for c in checks if c.counterexample)


@pytest.mark.parametrize(
    ("id", "name", "broken"),
    [
        ("fixed-type-accuracy", "adversarial.reaches_cap", lambda *_: False),
        (
            "visible-distribution-estimate",
            "visibility_facts.visible_neighborhood",
            lambda order, *_: Graph.of(order),
        ),
    ],
)
def test_the_checks_on_space_can_fail(id, name, broken, monkeypatch):
    all_checks()
    monkeypatch.setattr(REFERENCE + name, broken)
    failed = next(c for c in dicut.check(id).statements[0].checks if c.counterexample)
    assert failed.scope.startswith("the space of")
