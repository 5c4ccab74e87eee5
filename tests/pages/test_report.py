import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

import dicut
from dicut.cli.main import app
from dicut.pages import illustrations, report_page
from dicut.pages.dependencies import sections
from dicut.pages.typesetting import Typesetter
from dicut_spec import catalogue
from dicut_verification.engine.results import CheckOutcome, Counterexample, Drawing
from support.pages import MARKUP, PHONE, overflow

pytestmark = pytest.mark.slow

SOME = ["telescope-step", "piece-opt", "edge-ball-captured", "edge-type", "singular-matrix"]


@pytest.fixture(scope="module")
def some():
    return dicut.check(SOME)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """One real run of every check, and the page that it wrote."""
    path = tmp_path_factory.mktemp("report") / "report.html"
    return dicut.report(path).checks, path.read_text(encoding="utf-8")


def with_first(result, **changes):
    first, *rest = result.statements
    return replace(result, statements=(replace(first, **changes), *rest))


def failing(result):
    found = Counterexample(MARKUP, "1 ≥ 2 is false", Drawing(((0, 1), (0, 1)), {0: 1, 1: 2}))
    checks = (CheckOutcome("failed", "two edges", 1, found),)
    errata = tuple(replace(each, repair_holds=False) for each in result.errata)
    return replace(
        with_first(result, evidence="failed", checks=checks), passed=False, errata=errata
    )


def with_opinion(result, opinion):
    def revised(check):
        return replace(check, steps=tuple(replace(step, cvc5=opinion) for step in check.steps))

    statements = (replace(s, checks=tuple(map(revised, s.checks))) for s in result.statements)
    return replace(result, statements=tuple(statements))


def test_the_map_shows_the_evidence_of_the_run(visit, whole):
    result, html = whole
    page = visit(html)
    shown = page.eval_on_selector_all(
        "#map .chip", "chips => chips.map(chip => [chip.textContent, chip.classList[1]])"
    )
    assert sorted(shown) == sorted([each.id, each.evidence] for each in result.statements)
    assert {id for id, _ in shown} == set(catalogue.statements())
    assert page.locator("#links path").count() > len(shown) / 2
    dangling = """[...document.querySelectorAll("[href^='#']")]
        .map(each => each.getAttribute("href").slice(1))
        .filter(id => !document.getElementById(id))"""
    assert page.evaluate(dangling) == []


def test_a_click_shows_the_statement_with_its_checks_and_code(visit, whole):
    result, html = whole
    page, panel = visit(html), "#panel .statement:visible"
    page.click('#map [href="#edge-ball-captured"]')
    text = page.inner_text(panel)
    assert catalogue.find("edge-ball-captured").title in text
    assert "def edge_ball_captured(" in text
    outcome = next(each for each in result.statements if each.id == "edge-ball-captured")
    assert all(f"{check.scope} ({check.cases:,} cases)" in text for check in outcome.checks)
    assert page.locator(f"{panel} .formula use").first.bounding_box()["width"] > 0
    assert "induced-twice" in page.locator("#map .chip.related").all_inner_texts()

    page.click(f'{panel} [href="#edge-type"]')
    assert page.locator(panel).get_attribute("id") == "edge-type"
    page.go_back()
    page.click(f'{panel} [href="#ball-endpoints"]')
    assert 0 <= page.locator("#ball-endpoints").bounding_box()["y"] < 100


def test_errata_and_examples_are_drawn(visit, whole):
    result, html = whole
    page = visit(html)
    for erratum in result.errata:
        card = page.locator(f"#{erratum.id}")
        assert " ".join(erratum.as_written.split()) in " ".join(card.inner_text().split())
        arrows = len(set(erratum.graph.edges)) if erratum.graph else 0
        assert card.locator(".arrow").count() == arrows
    assert page.evaluate("document.querySelector('.plot').naturalWidth") > 0
    assert page.locator(".view").count() == 4


def test_it_fits_a_phone_whichever_statement_is_open(visit, whole):
    page = visit(whole[1], PHONE)
    assert overflow(page) == 0
    assert not page.is_visible("#panel")
    too_wide = """[...document.querySelectorAll("#map .chip")].filter(chip => {
        chip.click();
        const panel = document.getElementById("panel");
        return !panel.clientWidth || panel.scrollWidth > panel.clientWidth;
    }).map(chip => chip.textContent)"""
    assert page.evaluate(too_wide) == []
    page.click("#close")
    assert not page.is_visible("#panel")


def test_an_address_opens_its_statement_and_the_page_reads_without_scripts(visit, some):
    html = report_page.render(some)
    assert visit(html, anchor="#piece-opt").is_visible("#piece-opt")
    assert visit(html, scripts=False).locator(".statement:visible").count() == len(some.statements)


def test_a_failure_comes_first_and_its_text_stays_text(visit, some):
    broken = failing(some)
    page = visit(report_page.render(broken))
    assert page.inner_text("#verdict") == "Not every check passed."
    assert page.locator(".verdict .chip").all_inner_texts() == [broken.statements[0].id, SOME[-1]]
    assert MARKUP in page.inner_text(".statement:visible")
    assert page.locator("#injected").count() == 0
    assert "×2" in page.text_content(".statement:visible .graph")
    assert "repair fails" in page.inner_text("#singular-matrix")


@pytest.mark.parametrize(
    ("opinion", "said"),
    [
        ("confirmed", "cvc5 confirmed {steps} of {steps} steps"),
        ("unfinished", "cvc5 confirmed 0 of {steps} steps"),
        ("disagrees", "disagrees: "),
        ("not installed", "cvc5 is not installed"),
    ],
)
def test_it_says_what_cvc5_made_of_the_proofs(some, opinion, said):
    steps = sum(len(check.steps) for each in some.statements for check in each.checks)
    html = report_page.render(with_opinion(some, opinion))
    assert said.format(steps=steps) in html
    assert ("cvc5 is not installed" in html) == (opinion == "not installed")


@pytest.mark.parametrize("passes", [True, False])
def test_the_command_prints_the_checks_and_names_the_page(some, passes, tmp_path, monkeypatch):
    result, path = some if passes else failing(some), tmp_path / "out.html"
    monkeypatch.setattr("dicut.commands.report.check", lambda *_, **__: result)
    run = CliRunner().invoke(app, ["report", str(path)])
    assert run.exit_code == (0 if passes else 1)
    assert "Statements: " in run.stdout
    assert run.stdout.endswith(f"Wrote the report to {path}\n")
    assert path.read_text(encoding="utf-8").startswith("<!DOCTYPE html>")
    printed = json.loads(CliRunner().invoke(app, ["report", str(path), "--json"]).stdout)
    assert (printed["path"], printed["checks"]["passed"]) == (str(path), passes)


def test_bad_input_is_refused_and_the_old_page_kept(tmp_path):
    with pytest.raises(dicut.InputError, match="cannot write"):
        dicut.report(tmp_path / "missing" / "out.html")
    path = tmp_path / "out.html"
    path.write_text("old")
    with pytest.raises(dicut.InputError, match="quick or full"):
        dicut.report(path, level="slow")
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]


def test_each_statement_is_below_what_it_uses_in_its_section():
    statements = catalogue.statements()
    for section in sections(list(statements.values())):
        assert section.title
        assert all(
            set(used) <= set(statements[id].depends_on) for id, used in section.lines.items()
        )
        for layers in section.clusters:
            row = {id: number for number, layer in enumerate(layers) for id in layer}
            assert all(
                row.get(used, -1) < row[id] for id in row for used in statements[id].depends_on
            )


def test_formulas_break_only_outside_brackets():
    typesetter = Typesetter()
    assert len(typesetter.formula(r"a = 1, \quad b = \frac{1}{2}")) == 2
    assert len(typesetter.formula(r"\left(a \quad b\right)")) == 1


def test_the_example_type_shows_a_column_of_the_matrix_and_of_its_inverse():
    views = illustrations.seen_type().views
    assert [str(view.chance) for view in views] == ["1/3", "1/6", "1/6", "1/3"]
    assert [view.weight for view in views] == [3, -1, -1, 0]
    assert [sum(arrow.faded for arrow in view.picture.arrows) for view in views] == [0, 1, 1, 2]
