"""The command, saved counterexamples, the built-in methods, and the ways in from pytest."""

import json
import re
import shlex
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import dicut
from dicut.testing import ClaimFailedError
from dicut_reference.graphs import ColoredGraph
from dicut_reference.positions import pos
from dicut_reference.sampled_positions import sampled_pos
from dicut_streaming.methods import registry
from dicut_streaming.parts.method import Bounds
from dicut_verification.audit.estimators.methods import MethodPlan
from dicut_verification.audit.shared import counterexamples
from support import gallery

EXAMPLES = Path(__file__).parents[3] / "examples"
VARIANT = EXAMPLES / "variant.py"


@pytest.fixture
def saved(data, tmp_path):
    return Path(shutil.copy(data / "counterexample-format-1.txt", tmp_path / "saved.txt"))


@pytest.mark.slow
def test_the_command_finds_saves_draws_and_reproduces(run_dicut, tmp_path):
    (tmp_path / "my file.py").write_text(
        "import dicut\nprint('loading')\n@dicut.oblivious_rule(ratio=0.3)\n"
        "def coin(bias):\n    print(bias)\n    return 0.5\n"
    )
    done = run_dicut("audit", "my file.py:coin", "--json", "--html", "a.html", "--time-limit", 1000)
    result = json.loads(done.stdout)
    (finding,) = result["findings"]
    assert (done.returncode, result["verdict"], finding["check"]) == (1, "fail", "ratio")
    assert dicut.solve(finding["counterexample"]).edges == finding["edge_count"] == 1
    assert "<svg" in (tmp_path / "a.html").read_text()

    again = run_dicut(*shlex.split(finding["reproduce"])[1:], "--time-limit", 1000)
    assert again.returncode == 1
    assert finding["message"] in again.stdout


def test_an_inconclusive_audit_exits_with_3(run_dicut):
    done = run_dicut("audit", f"{VARIANT}:repaired", "--time-limit", 0.001)
    assert (done.returncode, done.stderr) == (3, "")
    assert done.stdout.splitlines()[-1].startswith("inconclusive (seed ")


def test_format_1_still_replays(saved):
    result = dicut.audit(f"{VARIANT}:first_try", replay=saved, time_limit=1000)
    (finding,) = result.findings
    assert finding.edges == ((0, 1), (0, 1), (0, 1), (1, 0), (1, 0))
    assert finding.counterexample == str(saved)
    assert dicut.audit(f"{VARIANT}:repaired", replay=saved, time_limit=1000).verdict == "pass"


def test_an_edited_counterexample_is_solved_afresh(saved):
    saved.write_text(saved.read_text() + "0 1\n5 6\n")
    instance = counterexamples.load(saved).instance
    assert (instance.cut_edges, instance.n) == (5, 7)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("# dicut", "# other", "not a counterexample that an audit saved"),
        ("format 1", "format 2", "it has format 2, and this dicut reads format 1"),
        ('"ratio"', '"speed"', "line is missing or damaged"),
        ("# replay", "# play", "line is missing or damaged"),
        ("\n1 0\n1 0", "\n1 0\n1 1", "line 9: expected two different vertex numbers"),
        ("\n1 0\n1 0", "".join(f"\n{v} {v + 1}" for v in range(40)), "too many to solve again"),
    ],
)
def test_a_damaged_counterexample_is_refused(saved, old, new, message):
    saved.write_text(saved.read_text().replace(old, new))
    with pytest.raises(dicut.InputError, match=re.escape(message)):
        dicut.audit(gallery.quarter, replay=saved)


def test_a_finding_outlives_a_folder_that_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "taken").write_text("mine")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    steps = []
    result = dicut.audit(
        gallery.breaks_ties_upward,
        seed=0,
        time_limit=1000,
        out="taken",
        progress=lambda text, share: steps.append((text, share)),
    )
    assert Path(result.findings[0].counterexample).is_file()
    assert "taken: cannot make the folder" in result.notes[-1]
    assert steps[0] == ("small graphs", 0)


@pytest.mark.slow
def test_a_built_in_method_that_errs_only_when_it_samples_is_caught(monkeypatch):
    kind = registry.method_class("snapshot-two-pass")
    honest = kind.bounds

    def without_margin(self):
        bounds = honest(self)
        return Bounds(bounds.estimate, bounds.estimate, bounds.upper, bounds.interval)

    monkeypatch.setattr(kind, "bounds", without_margin)
    result = dicut.audit("snapshot-two-pass", seed=0, time_limit=1000)
    (finding,) = result.findings
    assert finding.check == "overshoot"
    assert "so it had to sample" in " ".join(result.notes)
    assert dicut.audit("snapshot-two-pass", replay=finding.counterexample, time_limit=1000).findings


@dicut.parametrize_with_checks(
    [gallery.ramp_overclaimed],
    expected_failed_checks=lambda subject: {"ratio": "no oblivious rule reaches 0.49"},
    time_limit=1000,
)
def test_a_subject_under_pytest(subject, check):
    check(subject)


def test_a_failed_or_inconclusive_check_fails_its_test():
    def first_check(**options):
        mark = dicut.parametrize_with_checks([gallery.ramp_overclaimed], **options)
        case = mark.args[1][0]
        assert case.id == "ramp_overclaimed-ratio"
        subject, check = case.values
        check(subject)

    with pytest.raises(ClaimFailedError, match=r"Reproduce with: dicut audit .*gallery\.py:ramp_"):
        first_check(time_limit=1000)
    with pytest.raises(AssertionError, match="ratio is inconclusive") as raised:
        first_check(time_limit=1e-9)
    assert not isinstance(raised.value, ClaimFailedError)


@pytest.mark.parametrize(
    ("reasons", "message"),
    [
        ({"ratio": " "}, "the expected failure of ratio needs a reason"),
        (["ratio"], "map each check to its reason"),
        ({"speed": "slow"}, "has no check 'speed'"),
    ],
)
def test_an_expected_failure_needs_a_check_and_a_reason(reasons, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.parametrize_with_checks([gallery.quarter], expected_failed_checks=lambda _: reasons)


def test_an_implementation_is_compared_on_the_same_randomness():
    def backwards(edges, colors, alpha, draw):
        colored = ColoredGraph.of(edges[::-1], colors)
        return {v: float(sampled_pos(colored, v, alpha, draw)) for v in reversed(colored.colors)}

    dicut.compare_with_reference(backwards, "sampled_pos", examples=100)
    with pytest.raises(AssertionError, match=r"sampled_pos\(edges="):
        dicut.compare_with_reference(
            lambda edges, colors, alpha, draw: backwards(edges, colors, alpha, list), "sampled_pos"
        )


def test_a_disagreement_is_shrunk():
    def ignores_alpha(edges, colors, alpha):
        return pos(ColoredGraph.of(edges, colors), Fraction(0))

    with pytest.raises(AssertionError, match=r"pos\(edges=\[(\(\d, \d\),? ?){2,3}\], colors="):
        dicut.compare_with_reference(ignores_alpha, "pos")


@pytest.mark.parametrize("quantity", ["max_value", "value", "upper_bound", "type_masses"])
def test_every_reference_runs_and_an_exception_is_a_disagreement(quantity):
    with pytest.raises(AssertionError, match=r"\) is \S+, but it raised ZeroDivisionError"):
        dicut.compare_with_reference(lambda *arguments: 1 / 0, quantity)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "paper"),
    [
        ("primal-dual", False),
        ("adversarial", True),
        ("random-order", True),
        ("multipass", True),
    ],
)
def test_primal_dual_and_the_papers_modes_keep_their_claims(name, paper, monkeypatch):
    stages = MethodPlan.stages
    monkeypatch.setattr(
        MethodPlan, "stages", lambda plan: [s for s in stages(plan) if not s.optional_work]
    )
    result = dicut.audit(name, paper=paper, seed=0, time_limit=1000)
    assert (result.subject, result.verdict) == (name + " --paper" * paper, "pass")
