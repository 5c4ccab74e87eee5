"""Statements in several processes give what they give in one."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import dicut
from dicut_reference import passes
from dicut_verification.suite import parallel, selection

IDS = ["induced-twice", "color-order", "ball-size", "reservoir-sampling", "pre"]


def mapped(work, items, workers=2):
    return parallel.in_parallel(work, items, workers, lambda place: None, lambda item: "lost")


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr(selection, "usable_cores", lambda: 2)


def test_the_work_is_done_in_other_processes_and_comes_back_in_order():
    found = mapped(lambda n: (n, os.getpid()), range(50))
    assert [n for n, _ in found] == list(range(50))
    assert os.getpid() not in {pid for _, pid in found}


def test_one_core_and_two_give_equal_results_from_any_thread(monkeypatch):
    monkeypatch.setattr(selection, "usable_cores", lambda: 1)
    alone = dicut.check(IDS)
    monkeypatch.setattr(selection, "usable_cores", lambda: 2)
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(dicut.check, [IDS] * 2)) == [alone] * 2


def test_a_worker_that_dies_loses_only_its_own_item():
    assert mapped(lambda n: os._exit(1) if n == 1 else n, range(4)) == [0, "lost", 2, 3]


def test_without_a_fork_the_work_is_done_here(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(parallel, "fork", refuse)
    assert mapped(abs, [-1, -2]) == [1, 2]


@pytest.mark.usefixtures("two_cores")
def test_the_workers_check_the_code_that_this_process_holds(monkeypatch):
    monkeypatch.setattr(passes.Reservoir, "offer", lambda self, item: None)
    assert [each.id for each in dicut.check(IDS).statements if not each.passed] == [IDS[3]]


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import dicut\nprint('once')\nprint(dicut.check(['pre', 'ball']).passed)\n")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["once", "True"]


THREADS_ON_Z3 = """
from concurrent.futures import ThreadPoolExecutor
import z3
from dicut_verification.oracles.z3_turns import using_z3

@using_z3()
def squares_are_not_negative(n):
    solver, xs = z3.Solver(), z3.Reals([f"x{i}" for i in range(2 + n % 5)])
    solver.add(z3.Sum([x * x for x in xs]) < 0)
    return solver.check() == z3.unsat

with ThreadPoolExecutor(8) as pool:
    assert all(pool.map(squares_are_not_negative, range(400)))
"""


@pytest.mark.slow
def test_threads_take_turns_with_z3():
    """Without turns z3 crashes or hangs, so this has a process of its own."""
    subprocess.run([sys.executable, "-c", THREADS_ON_Z3], check=True, timeout=600)
