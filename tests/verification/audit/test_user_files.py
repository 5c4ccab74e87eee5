"""A whole file of subjects, its mistakes, its types, and audits side by side."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import dicut
from dicut_verification.audit.shared import containment

MISTAKES = """\
import dicut

@dicut.estimator(ratio=0.25)
def wrong_type(stream, rng):
    return "a quarter"

@dicut.oblivious_rule()
def raises(bias):
    return {}[bias]

@dicut.local_rule(ratio=0.25)
def loops(a_in, a_out):
    while True: pass

@dicut.estimator(ratio=0.25)
def unknown_parameter(stream, rng, graph):
    return 0.25

@dicut.estimator(rato=0.25)
def misspelt(stream, rng):
    return 0.25

@dicut.oblivious_rule(ratio=0.25)
def coin(bias):
    return 0.5

alias = coin
"""
COINS = """\
import dicut
honest = dicut.oblivious_rule(ratio=0.25)(lambda bias: 0.5)
boastful = dicut.oblivious_rule(ratio=0.3)(lambda bias: 0.5)
"""
TYPED = """\
from typing import assert_type

import numpy as np

import dicut
from dicut.reference import EdgeType

@dicut.estimator()
def quarter(stream: dicut.Stream, rng: np.random.Generator) -> float:
    return 1 / 4

@dicut.local_rule(ratio=1 / 3)
def greedy(a_in: float, a_out: float) -> float:
    return dicut.where(a_out >= a_in, 1, 0)

@dicut.oblivious_rule()
def sign(bias: float) -> int:
    return int(bias > 0)

@dicut.type_estimator(radius=1)
def nothing(
    stream: dicut.Stream, color: dicut.Colors, rng: np.random.Generator
) -> dict[EdgeType, float]:
    return {}

def use(stream: dicut.Stream, color: dicut.Colors, rng: np.random.Generator) -> None:
    assert_type(quarter(stream, rng), float)
    assert_type(nothing(stream, color, rng), dict[EdgeType, float])
    assert_type(dicut.audit(quarter, seed=1), dicut.AuditResult)
    greedy("one", 2)  # type: ignore[arg-type]

assert assert_type(sign(bias=0.5), int) == greedy(a_in=1, a_out=2) == 1
assert quarter.__name__ == "quarter"
"""


@pytest.mark.slow
@pytest.mark.usefixtures("impatient")
def test_each_mistake_gets_its_line_and_stops_no_other_subject():
    Path("mine.py").write_text(MISTAKES)
    audits = dicut.audit("mine.py", seed=1, time_limit=1000)
    *wrong, coin = audits.results
    assert (audits.verdict, coin.subject, coin.verdict) == ("fail", "coin", "pass")
    messages = [result.findings[0].message for result in wrong] + list(audits.errors)
    wanted = [
        ("it returned 'a quarter', not a finite number", 3),
        ("raised KeyError", 9),
        ("it hung", 13),
        ("unknown_parameter must be a function of (stream, rng)", 15),
        ("unexpected keyword argument 'rato'", 19),
    ]
    for message, (cause, line) in zip(messages, wanted, strict=True):
        assert cause in message
        assert message.endswith(f"(mine.py, line {line})")


def test_a_loop_that_outlasts_the_time_limit_gets_its_line_too(monkeypatch):
    monkeypatch.setattr(containment, "LONG_RUN", 0)
    Path("mine.py").write_text(MISTAKES)
    result = dicut.audit("mine.py:loops", seed=1, time_limit=4)
    assert result.verdict == "inconclusive"
    assert result.checks[0].detail.endswith("(mine.py, line 13)")


@pytest.mark.slow
def test_the_command_prints_one_table_or_one_result_for_each_subject(run_dicut):
    Path("coins.py").write_text(COINS)
    command = "audit", "coins.py", "--seed", 1, "--time-limit", 1000
    done = run_dicut(*command, "--html", "coins.html")
    assert done.returncode == 1
    assert [" ".join(line.split()) for line in done.stdout.splitlines()[:3]] == [
        "subject kind claimed best verdict",
        "honest oblivious rule 0.2500 0.2500 pass",
        "boastful oblivious rule 0.3000 0.2500 FAIL: ratio",
    ]
    assert "<svg" in Path("coins.html").read_text(encoding="utf-8")
    results = json.loads(run_dicut(*command, "--json").stdout)["results"]
    assert [each["verdict"] for each in results] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("html", "arguments"),
    [
        ("coins.py", ["coins.py:honest"]),
        ("folder/../coins.py", ["coins.py"]),
        ("soft.html", ["coins.py:honest"]),
        ("hard.html", ["coins.py:honest"]),
        ("helper.py", ["coins.py:honest"]),
        ("./graph.txt", ["coins.py:honest", "--graph", "graph.txt"]),
        ("graph.txt", ["cgv", "--replay", "graph.txt"]),
    ],
)
def test_the_page_never_replaces_an_input(html, arguments, run_dicut):
    inputs = {"coins.py": COINS, "helper.py": "HALF = 0.5\n", "graph.txt": "0 1\n"}
    for name, text in inputs.items():
        Path(name).write_text(text)
    Path("folder").mkdir()
    os.symlink("coins.py", "soft.html")
    os.link("coins.py", "hard.html")
    done = run_dicut("audit", *arguments, "--html", html)
    assert (done.returncode, done.stdout) == (2, "")
    assert "--html" in done.stderr
    assert {name: Path(name).read_text() for name in inputs} == inputs


@pytest.mark.slow
def test_audits_from_several_threads_agree_with_the_truth():
    def verdict(ratio):
        greedy = dicut.local_rule(ratio)(lambda a_in, a_out: 1 if a_out >= a_in else 0)
        result = dicut.audit(greedy, seed=0, time_limit=1000)
        return result.verdict, result.proved, result.best_ratio

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(verdict, [0.3, 0.5, 1 / 3, 0.5]))
    assert found == [("pass", True, 1 / 3), ("fail", False, 1 / 3)] * 2


@pytest.mark.slow
def test_a_decorated_function_keeps_its_type_and_stays_callable(tmp_path, pytestconfig):
    Path("typed.py").write_text(TYPED)
    exec(compile(TYPED, "typed.py", "exec"), {})
    mypy = [sys.executable, "-m", "mypy", "--strict", str(tmp_path / "typed.py")]
    done = subprocess.run(mypy, cwd=pytestconfig.rootpath, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
