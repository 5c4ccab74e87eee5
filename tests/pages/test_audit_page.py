from dataclasses import replace
from itertools import combinations

import pytest

import dicut
from dicut.pages.audit_page import render
from dicut.pages.drawing import draw
from dicut_verification.audit.shared.results import AuditResult, CheckSummary, FamilyRatios, Finding
from dicut_verification.instances.enumeration import distinct_multigraphs
from dicut_verification.instances.families import copies
from support.pages import MARKUP, PHONE, overflow

PASSED = AuditResult(
    subject="mine",
    kind="estimator",
    claim={"ratio": 0.4, "passes": 1, "max_degree": None},
    seed=7,
    verdict="pass",
    proved=False,
    worst_ratio=0.45,
    best_ratio=None,
    findings=(),
    checks=(CheckSummary("ratio", "pass", "300 runs"),),
    families=(FamilyRatios("cycles", 300, 12, 0.45, 0.5, 1.0),),
    notes=(),
)


def failed(edges, text="too low", colors=None):
    edges = tuple(map(tuple, edges))
    vertices = len({end for edge in edges for end in edge})
    finding = Finding("ratio", text, text, text, vertices, len(edges), edges, colors)
    return replace(PASSED, verdict="fail", findings=(finding,))


@pytest.mark.slow
def test_a_real_audit_shows_its_verdict_and_counterexample(visit, tmp_path, monkeypatch):
    @dicut.local_rule(ratio=1 / 2)
    def greedy(a_in, a_out):
        return dicut.where(a_out >= a_in, 1, 0)

    monkeypatch.chdir(tmp_path)
    result = dicut.audit(greedy, seed=1)
    page, finding = visit(render(result), PHONE), result.findings[0]
    assert page.inner_text("#verdict") == "Fail: the claim is false."
    assert page.locator(".arrow").count() == len(set(finding.edges))
    assert page.locator("text.color").all_text_contents() == list(map(str, finding.colors))
    page.click("summary")
    assert "{}→{}".format(*finding.edges[0]) in page.inner_text("details pre")
    assert overflow(page) == 0


@pytest.mark.slow
@pytest.mark.parametrize("text", [MARKUP, "long" * 100])
def test_the_subject_s_words_stay_text_and_fit_a_phone(visit, text):
    result = replace(
        failed([(0, 1)], text),
        subject=text,
        claim={"ratio": 0.4, "order": text},
        checks=(CheckSummary("crash", "fail", text),),
        families=(FamilyRatios(text, 1, 1, -3.0, 0.5, 1e300),),
        notes=(text,),
    )
    page = visit(render(result), PHONE)
    assert page.title() == f"fail: audit of {text}"
    assert page.inner_text("body").count(text) == 8
    assert page.locator("#injected, script").count() == 0
    assert overflow(page) == 0


@pytest.mark.slow
def test_a_bar_stands_where_its_ratios_are_and_is_red_outside_the_claim(visit):
    low = FamilyRatios("paths", 9, 2, 0.1, 0.2, 0.4)
    page = visit(render(replace(PASSED, families=(*PASSED.families, low))))
    band = page.locator(".allowed").first.bounding_box()
    inside, outside = (bar.bounding_box() for bar in page.locator(".range").all())
    assert inside["x"] + inside["width"] == pytest.approx(band["x"] + band["width"], abs=1)
    assert outside["x"] + outside["width"] == pytest.approx(band["x"], abs=1)
    one = page.locator(".tick").last.bounding_box()
    assert one["x"] + one["width"] / 2 == pytest.approx(band["x"] + band["width"], abs=1)
    assert page.locator(".family:has(.bad)").inner_text().startswith("paths")


def test_a_pass_is_called_a_proof_only_when_it_is_one():
    assert "This is not a proof." in render(PASSED)
    assert "proved for every graph" in render(replace(PASSED, proved=True))
    assert "Inconclusive" in render(replace(PASSED, verdict="inconclusive", families=()))


def test_large_counterexamples_are_grouped_or_left_undrawn():
    repeated = render(failed(copies([(0, 1), (1, 2)], 5000).tolist()))
    assert "5,000 copies of this" in repeated
    assert repeated.count('class="arrow"') == 2
    assert "×10000" in render(failed([(0, 1)] * 10_000))
    path = render(failed((v, v + 1) for v in range(5000)))
    assert "too many to draw" in path
    assert len(path) < 20_000
    assert "0 edges on 0 vertices." in render(failed([]))


def test_a_name_that_is_not_unicode_can_still_be_written():
    assert b"bad\\udcff" in render(replace(PASSED, subject="bad\udcff")).encode()


def test_vertices_never_touch_and_stay_in_the_frame():
    star = [(0, leaf) for leaf in range(1, 24)]
    for edges in [star, *(graph.edges for graph in distinct_multigraphs(4, 3))]:
        picture = draw(edges)
        places = [dot.at for dot in picture.dots]
        assert all(abs(a - b) > 40 for a, b in combinations(places, 2))
        assert all(14 < at.real < picture.size.real - 14 for at in places)
        assert all(14 < at.imag < picture.size.imag - 14 for at in places)


def test_a_cycle_is_drawn_without_a_crossing():
    at = {dot.name: dot.at for dot in draw([(0, 1), (1, 2), (2, 3), (3, 0)]).dots}
    assert all(abs(at[v] - at[(v + 1) % 4]) < abs(at[0] - at[2]) for v in range(4))
