"""`check`, `explain` and `trace`, as a user meets them."""

import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction as F
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest
import z3
from typer.testing import CliRunner

import dicut
import dicut_spec
from dicut import manual
from dicut.cli.main import app
from dicut_reference import passes
from dicut_reference.graphs import Graph
from dicut_spec import catalogue, formulas, multipass_constants
from dicut_spec.arithmetic import where
from dicut_verification.checks import multipass, own_graph
from dicut_verification.engine.kinds import Check, Context
from dicut_verification.engine.runner import run_check, run_erratum
from dicut_verification.instances import families
from dicut_verification.suite.selection import statement_checks

ROOT = Path(__file__).parents[2]
SMALL = str(ROOT / "examples/small.txt")
PROVED = {
    "pos-as-truncated-ratio",
    "piece",
    "piece-opt",
    "telescope-step",
    "cutoff-lipschitz",
    "pos-half-approximation",
    "assignment-upper-bound",
}


def invoke(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def evidence(*ids, **options):
    return {each.id: each.evidence for each in dicut.check(ids, **options).statements}


@pytest.fixture(scope="module")
def everything():
    return dicut.check()


@pytest.mark.slow
def test_everything_passes(everything):
    assert [each for each in (*everything.statements, *everything.errata) if not each.passed] == []
    assert everything.passed
    assert {each.id for each in everything.statements if each.evidence == "proved"} >= PROVED
    for statement in everything.statements:
        twins = [twin for check in statement.checks for twin in check.twins]
        assert [twin for twin in twins if twin.verdict != "refuted"] == []
        assert statement.twins_refuted >= catalogue.find(statement.id).is_result
        assert all(callable(resolve_name(name)) for name in statement.reference)


@pytest.mark.slow
def test_with_coq_the_manual_gives_what_a_run_gives(coq):
    result = dicut.check()
    assert (result.passed, result.notes) == (True, ())
    proved = [each for each in result.statements if each.evidence == "proved"]
    assert sum(catalogue.find(each.id).is_result for each in proved) >= 40
    readme = (ROOT / "README.md").read_text("utf-8")
    assert manual.summary(result) in readme, "the README is stale: run `make docs`"
    for name, text in manual.pages(result).items():
        current = (ROOT / "docs" / name).read_text("utf-8") == text
        assert current, f"docs/{name} is stale: run `make docs`"


@pytest.mark.parametrize("module", ["graphs", "probability", "multipass_errata"])
def test_the_cheap_checks_pass(module):
    for check in import_module(f"dicut_verification.checks.{module}").CHECKS:
        if isinstance(check, Check):
            assert run_check(check, Context()).status not in ("failed", "unchecked"), check.id
        else:
            assert run_erratum(check.id, check).passed, check.id


def test_the_worked_examples_pass():
    ids = ["edge-parts", "y-values", "pos", "a-values", "pre", "sampled-pos", "sampled-value"]
    assert evidence(*ids, "multipass-algorithm") == dict.fromkeys(
        [*ids, "multipass-algorithm"], "defined"
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "old", "new"),
    [
        ("telescope-step", "2 * loss", "2.1 * loss"),
        (
            "pos-as-truncated-ratio",
            "1, where(difference <= y_out, ramp, 0))",
            "0, where(difference <= y_out, ramp, 1))",
        ),
        (
            "pos-half-approximation",
            "1, where(difference <= y_out, ramp, 0))",
            "1, where(difference <= y_out, 0, ramp))",
        ),
    ],
)
def test_one_edit_to_the_formulas_fails_both_the_proof_and_the_enumeration(tmp_path, id, old, new):
    copy = shutil.copytree(Path(dicut_spec.__file__).parent, tmp_path / "dicut_spec")
    source = (copy / "formulas.py").read_text(encoding="utf-8")
    assert source.count(old) == 1
    (copy / "formulas.py").write_text(source.replace(old, new), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "dicut", "check", id, "--json"],
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        cwd=tmp_path,
        capture_output=True,
        check=False,
    )
    [statement] = json.loads(done.stdout)["statements"]
    proof, enumeration, *_ = statement["checks"]
    assert (done.returncode, statement["evidence"], proof["status"]) == (1, "failed", "failed")
    assert "=" in proof["counterexample"]["instance"]
    assert len(enumeration["counterexample"]["graph"]["edges"]) <= 3
    assert os.listdir(tmp_path) == ["dicut_spec"]


def test_the_order_of_the_cases_matters_where_both_y_are_0(monkeypatch):
    def zero_first(difference, y_in, y_out):
        return where(difference >= y_out, 0, cutoff(difference, y_in, y_out))

    cutoff = formulas.cutoff
    monkeypatch.setattr(formulas, "cutoff", zero_first)
    done = invoke("check", "pos-as-truncated-ratio")
    assert done.exit_code == 1
    assert "counterexample: colored = {0→1, 1→0} with χ = {0: 1, 1: 2}; alpha = 0" in done.stdout


@pytest.mark.parametrize(
    ("id", "step"),
    [
        ("gvv-ratio", "one loses nothing and one gains nothing"),
        ("cgv-ratio", "one loses nothing and one gains nothing"),
        ("local-rule-ratio", "stakes with a negative sum"),
    ],
)
def test_a_proof_includes_the_lemmas_that_it_leans_on(id, step):
    proof = run_check(statement_checks()[id][0], Context())
    assert proof.status == "proved"
    assert any(step in each.name for each in proof.steps)


def test_constants_that_are_too_small_fail(monkeypatch):
    monkeypatch.setattr(
        multipass_constants, "fan_out", lambda k: multipass_constants.Power(-20 * k)
    )
    assert evidence("neighbor-sample-concentration") == {"neighbor-sample-concentration": "failed"}


def test_a_biased_reservoir_fails(monkeypatch):
    start = passes.Reservoir.__init__

    def biased(self, slots, below):
        start(self, slots, lambda count: below(1))

    monkeypatch.setattr(passes.Reservoir, "__init__", biased)
    assert set(evidence("reservoir-sampling", "sampled-pos-streams").values()) == {"failed"}


def test_an_algorithm_that_misses_its_ratio_fails(monkeypatch):
    monkeypatch.setattr(multipass, "streamed_multipass", lambda *_: F(1, 10))
    assert evidence("multipass-theorem") == {"multipass-theorem": "failed"}


def test_json_has_the_promised_keys():
    result = json.loads(invoke("check", "pre", "color-order", "pre", "--json").stdout)
    assert [(s["id"], s["evidence"], s["cases"]) for s in result["statements"]] == [
        ("pre", "defined", 17)
    ]
    [erratum] = result["errata"]
    assert (erratum["id"], erratum["reproduced"], erratum["repair_holds"]) == (
        "color-order",
        True,
        True,
    )
    assert erratum["graph"] == {"edges": [[0, 1], [0, 2]], "colors": {"0": 1, "1": 2, "2": 2}}


def test_the_full_level_goes_further():
    quick, full = (
        dicut.check("ball-size", level=level).statements[0] for level in ("quick", "full")
    )
    assert full.cases > quick.cases
    assert "4 vertices and 5 edges" in full.checks[0].scope


def test_exported_proofs_stand_alone(tmp_path):
    result = dicut.check("telescope-step", smtlib=tmp_path / "proofs")
    scripts = sorted((tmp_path / "proofs").iterdir())
    assert len(scripts) == len(result.statements[0].checks[0].steps)
    for script in scripts:
        solver = z3.Solver()
        solver.from_string(script.read_text(encoding="utf-8"))
        assert solver.check() == z3.unsat


@pytest.mark.parametrize("edges", [[(0, 1)], [(0, 1), (1, 0)], SMALL])
def test_the_invariants_hold_on_a_users_graph(edges):
    found = evidence(graph=edges)
    assert set(found.values()) == {"sampled"}
    assert set(found) >= PROVED - {"cutoff-lipschitz"}


@pytest.mark.slow
def test_a_large_graph_says_what_was_left_out():
    clique = [(u, v) for u in range(7) for v in range(u + 1, 7)]
    [statement] = dicut.check("telescope-step", graph=families.copies(clique, 300)).statements
    assert statement.evidence == "sampled"
    assert "less its 300 monochromatic edges" in statement.checks[0].scope
    assert "2,000 of its 2,100 steps" in statement.checks[0].scope


def test_a_false_lemma_fails_on_a_users_graph(monkeypatch):
    monkeypatch.setattr(formulas, "telescope_bound", lambda loss, alpha, low: 3 * loss)
    monkeypatch.setattr(formulas, "half_ratio", lambda alpha: F(51, 100))
    found = evidence(
        "telescope-step", "pos-half-approximation", graph=[(0, 1), (1, 0), (0, 1), (1, 0)]
    )
    assert found["pos-half-approximation"] == "failed"
    assert found["telescope-step"] == "failed"


def test_an_unsettled_optimum_is_a_skip(monkeypatch):
    subject = own_graph.Subject(Graph.of([(0, 1), (1, 0)]))
    subject.upper = 2
    monkeypatch.setattr(own_graph, "_subject", lambda graph: subject)
    done = invoke("check", "pos-half-approximation", "--graph", SMALL)
    assert done.exit_code == 1
    assert "skipped: the best cut is only known to have 1 to 2 edges" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "peice"], "did you mean piece"),
        (["check", "--level", "deep"], "quick or full, not 'deep'"),
        (["check", "--undirected"], "needs a --graph"),
        (["check", "--graph", "no-such-file"], "no-such-file"),
        (["check", "hoeffding", "--graph", SMALL], "hoeffding has no check that reads a graph"),
        (["check", "pre", "--smtlib", SMALL], "cannot make the folder"),
        (["explain", ""], "no statement or erratum"),
        (["trace", SMALL, "--alpha", "-1"], "alpha must be"),
        (["trace", SMALL, "--alpha", "1/0"], "alpha must be"),
        (["trace", SMALL, "--alpha", "9" * 400 + "/1009"], "alpha must be"),
        (["trace", SMALL, "--alpha", "nan"], "alpha must be"),
        (["trace", SMALL, "--alpha", "1e999999999"], "alpha must be"),
        (["trace", SMALL, "--coloring", "a=1"], "leaves out the vertex"),
        (["trace", SMALL, "--coloring", "a=1,b=1,c=2,d=3"], "'a' and 'b' are joined"),
        (["trace", SMALL, "--coloring", "a=1,a=2"], "names the vertex 'a' twice"),
        (["trace", SMALL, "--coloring", "a=red"], "not 'a=red'"),
        (["trace", str(ROOT / "examples/trade.txt")], "at most 24 vertices"),
    ],
)
def test_bad_input_gets_one_line(arguments, message):
    with pytest.raises(dicut.InputError, match=message) as error:
        invoke(*arguments)
    assert "\n" not in str(error.value)


def test_explain_shows_a_statement():
    text = invoke("explain", "piece").stdout
    for part in (
        "Lemma 7.11",
        "Used by: piece-opt",
        "Errata: color-order",
        "Evidence: proved",
        "def piece(",
    ):
        assert part in text


def test_explain_shows_an_erratum():
    assert "Repair: Multiply the output" in invoke("explain", "overshoot").stdout
    outcome = json.loads(invoke("explain", "overshoot", "--json").stdout)["outcome"]
    output = F(outcome["as_written"].split()[1])
    assert round(output, 7) == F("0.5000125")


def test_trace_is_tight_on_two_opposite_edges():
    trace = dicut.trace([(0, 1), (1, 0)], coloring={0: 1, 1: 2})
    assert [(step.vertex, step.pos, step.zero, step.one) for step in trace.steps] == [
        ("0", F(1, 2), F(1, 4), F(1, 4)),
        ("1", 1, F(1, 4), F(1, 4)),
    ]
    assert {(step.piece_opt_slack, step.telescope_slack) for step in trace.steps} == {(0, 0)}


def test_trace_telescopes():
    trace = dicut.trace(SMALL, alpha=0.1)
    last = trace.steps[-1]
    assert trace.alpha == F(1, 10)
    assert last.optimal == last.zero == last.one == trace.value
    assert sum(step.loss for step in trace.steps) == trace.max_value - trace.value
    slack = sum(step.telescope_slack for step in trace.steps)
    assert slack == 4 * trace.value - 2 * trace.max_value + trace.alpha
    assert f"val(pos) = {trace.value} ≥" in invoke("trace", SMALL, "--alpha", "1/10").stdout
    assert json.loads(invoke("trace", SMALL, "--json").stdout)["max_value"] == "1/2"
