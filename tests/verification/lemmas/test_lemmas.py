import json
import shlex
from functools import cache
from pathlib import Path

import pytest

import dicut
from dicut.reference import Graph, max_value
from dicut_spec.lemmas import kind_of
from dicut_verification.lemmas import guarding
from support import lemmas

NAMES = [name for name, value in vars(lemmas).items() if kind_of(value)]
SOURCE = Path(lemmas.__file__).read_text().splitlines()


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(guarding, "PATIENCE", 3)


@cache
def checked(name):
    return dicut.check(getattr(lemmas, name)).statements[0]


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_each_lemma_gets_its_grade(name):
    outcome = checked(name)
    assert (outcome.id, outcome.evidence) == (name, name.partition("_")[0])
    assert ("z3" in outcome.provers) == (outcome.evidence == "proved")
    assert (outcome.counterexample is not None) == (outcome.evidence == "failed")
    if outcome.counterexample:
        again = eval(outcome.counterexample.replay, vars(lemmas)).statements[0]
        assert again.cases == 1
        assert again.counterexample.instance == outcome.counterexample.instance


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "vertices", "edges"),
    [
        ("failed_three_fifths", 2, 2),
        ("failed_three_tenths", 7, 21),
        ("failed_simple_cut", 6, 9),
        ("failed_matching", 6, 3),
    ],
)
def test_a_counterexample_is_small(name, vertices, edges):
    graph = Graph.of(checked(name).counterexample.graph.edges)
    assert (len(graph.vertices), len(graph.edges)) == (vertices, edges)


def test_a_vertex_counterexample_is_small_and_whole():
    assert "in_high = 1000," in checked("failed_at_a_hub").counterexample.instance


def test_a_true_lemma_shows_its_tightest_instance():
    @dicut.lemma
    def few_cut(graph):
        return dicut.reference.at_least(max_value(graph), 0) if len(graph.vertices) < 3 else None

    tightest = dicut.check(few_cut).statements[0].checks[0].tightest
    assert (tightest.slack, tightest.graph.edges) == ("1/2", ((0, 1), (1, 0)))


@pytest.mark.parametrize(
    ("name", "line", "cause"),
    [
        ("unchecked_parameter", "@dicut.lemma", "unknown parameter 'grpah'"),
        ("unchecked_number", "@dicut.lemma", "not Fraction"),
        ("unchecked_exception", "# raises", "ZeroDivisionError"),
        ("unchecked_loop", "while True", "no answer after 3 s"),
        ("unchecked_sleep", "time.sleep", "no answer after 3 s"),
        ("unchecked_exit", "sys.exit", "SystemExit"),
        ("unchecked_death", "@dicut.lemma", "exited its process"),
        ("unchecked_two_meanings", "@dicut.vertex_lemma", "symbols and numbers differently"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(name, line, cause):
    note = checked(name).checks[-1].note
    place, _, message = note.partition(": ")
    file, _, number = place.partition(", line ")
    assert (file, cause in message) == (lemmas.__file__, True)
    assert line in SOURCE[int(number) - 1]


def test_a_lemma_stays_the_function_that_it_was():
    assert lemmas.failed_three_tenths(Graph.of([(0, 1)])).slack == pytest.approx(0.7)


def test_a_lemma_runs_on_a_given_graph():
    complete = [(u, v) for u in range(7) for v in range(7) if u != v]
    assert dicut.check(lemmas.failed_three_tenths, graph=complete[:9]).passed
    assert not dicut.check(lemmas.failed_three_tenths, graph=complete).passed


@pytest.fixture
def ideas(tmp_path):
    (path := tmp_path / "my ideas.py").write_text(
        "import dicut\n"
        "@dicut.lemma\ndef typo(g): return True\n"
        "@dicut.lemma\ndef short(graph):\n    print('noise')\n    return len(graph.edges) < 3\n"
        "again = short\n"
    )
    return path


def test_a_file_is_checked_whole_and_its_counterexample_replays(ideas, run_dicut):
    done = run_dicut("check", ideas.name, "--json")
    typo, short = json.loads(done.stdout)["statements"]
    assert (done.returncode, typo["evidence"], short["evidence"]) == (1, "unchecked", "failed")
    assert typo["checks"][0]["note"].startswith("my ideas.py, line 2: ")
    again = run_dicut(*shlex.split(short["counterexample"]["replay"])[1:])
    assert again.returncode == 1
    assert short["counterexample"]["instance"] in again.stdout


def test_the_report_draws_the_counterexample_and_spares_the_source(ideas, tmp_path):
    assert not dicut.report(tmp_path / "out.html", f"{ideas}:short").checks.passed
    assert "A graph with the edges 0 to 1, 0 to 1, 0 to 1" in (tmp_path / "out.html").read_text()
    (tmp_path / "link.html").hardlink_to(ideas)
    for path in (ideas, tmp_path / "link.html"):
        with pytest.raises(dicut.InputError, match="would overwrite"):
            dicut.report(path, ideas)


@pytest.mark.parametrize(
    ("suffix", "options", "message"),
    [
        (":other", {}, "nothing is called other. It has typo, short"),
        (":dicut", {}, "dicut is no lemma"),
        ("x", {}, "cannot read"),
        ("", {"replay": "1:1"}, "exactly one"),
        (":short", {"replay": "3"}, "no such check"),
    ],
)
def test_a_bad_target_is_refused(ideas, suffix, options, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.check(f"{ideas}{suffix}", **options)


test_with_one_line = dicut.lemma_tests([lemmas.proved_stakes, lemmas.proved_negation])


@dicut.parametrize_with_checks(
    [lemmas.failed_three_fifths], expected_failed_checks=lambda _: {"lemma": "it is false"}
)
def test_a_lemma_may_be_expected_to_fail(subject, check):
    check(subject)


@pytest.mark.parametrize(
    ("name", "message"), [("typo", "is unchecked: .* line 2"), ("short", "Reproduce with")]
)
def test_under_pytest_only_a_pass_passes(ideas, name, message):
    test = dicut.lemma_tests(f"{ideas}:{name}")
    with pytest.raises(AssertionError, match=message):
        test(test.pytestmark[0].args[1][0])
