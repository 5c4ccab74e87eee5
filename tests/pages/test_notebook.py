"""Results, audits, graphs and counterexamples draw themselves, through `_repr_html_`."""

import pytest

import dicut
from dicut.reference import ColoredGraph, Graph, at_least, edge_type, max_value
from support.pages import MARKUP

TRIANGLE = [(0, 1), (1, 2), (2, 0)]
COLORED = ColoredGraph.of(TRIANGLE, colors=[1, 2, 3])
pytestmark = pytest.mark.slow


@dicut.lemma
def half_of_the_edges(graph):
    return at_least(2 * max_value(graph), 1)


@dicut.local_rule(ratio=1 / 2)
def greedy(a_in, a_out):
    return dicut.where(a_out >= a_in, 1, 0)


def refuted():
    return dicut.check(half_of_the_edges)


@pytest.mark.parametrize(
    ("make", "words", "drawn"),
    [
        (lambda: Graph.of(TRIANGLE), "Graph", True),
        (lambda: COLORED, "ColoredGraph", True),
        (lambda: edge_type(COLORED.graph, COLORED.colors, 1, (0, 1)), "EdgeType", True),
        (refuted, "half_of_the_edges", True),
        (lambda: refuted().statements[0].counterexample, "2/3 ≥ 1 is false", True),
        (lambda: dicut.audit(greedy, seed=1, time_limit=600), "fail", True),
        (lambda: dicut.estimate(TRIANGLE, seed=1), "upper", False),
        (lambda: dicut.solve(TRIANGLE), "cut_edges", False),
        (lambda: dicut.explain("piece"), "proved", False),
    ],
)
def test_it_shows_in_a_browser(visit, make, words, drawn, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = visit(f"<!doctype html><meta charset=utf-8>{make()._repr_html_()}")
    assert words in page.inner_text(".dicut")
    assert page.locator(".dicut svg:visible").count() >= drawn


def test_a_label_is_shown_as_text(visit):
    @dicut.lemma
    def labelled(graph):
        return at_least(0, len(graph.edges), MARKUP)

    page = visit(dicut.check(labelled)._repr_html_())
    assert page.locator("#injected").count() == 0
    assert MARKUP in page.inner_text(".dicut")


def test_a_large_result_stays_small():
    star = dicut.solve([(leaf, 0) for leaf in range(1, 20_000)])
    assert len(star._repr_html_()) < 20_000
