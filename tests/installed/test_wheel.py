"""The wheel works outside the checkout, with nothing writable but the working folder."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from dicut_verification.proofs.coq.development import THEORIES
from support.manual import ROOT, run_console, shown_blocks

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A new environment that holds the wheel, and borrows only our dependencies."""
    home = tmp_path_factory.mktemp("installed")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", home / "dist"]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    venv.create(home / "env", symlinks=True)
    [packages] = (home / "env").glob("lib/python*/site-packages")
    with zipfile.ZipFile(next((home / "dist").iterdir())) as wheel:
        wheel.extractall(packages)
    borrowed = {sysconfig.get_path("purelib"), str(Path(pytest.__file__).parents[1])}
    (packages / "borrowed.pth").write_text("\n".join(borrowed))
    python = home / "env/bin/python"
    for name in ("dicut", "mypy", "pytest"):
        (script := python.with_name(name)).write_text(
            f'#!/bin/sh\nexec "{python}" -m {name} "$@"\n'
        )
        script.chmod(0o755)
    return python, packages


@pytest.fixture
def elsewhere(installed, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    return installed[0]


def test_the_wheel_is_what_runs_and_has_the_proofs(installed, elsewhere):
    program = "import dicut_verification.proofs.coq.development as d; print(d.THEORIES)"
    theories = Path(subprocess.check_output([elsewhere, "-c", program], text=True).strip())
    assert theories.is_relative_to(installed[1])
    shipped = {path.relative_to(theories) for path in theories.rglob("*") if path.is_file()}
    assert shipped == {path.relative_to(THEORIES) for path in THEORIES.rglob("*.v")}


def test_the_tutorial_runs_on_the_wheel(elsewhere):
    blocks = shown_blocks((ROOT / "docs/tutorial.md").read_text("utf-8"))
    commands = [block for kind, block in blocks if kind == "console"]
    assert "mypy --strict" in "".join(commands)
    for block in commands:
        run_console(block, elsewhere.parent)


def test_a_copy_with_nowhere_to_write_still_answers(installed, elsewhere, tmp_path):
    # A file in place of each folder stops root too, which permissions would not.
    frozen = shutil.copytree(installed[1], tmp_path / "frozen", ignore=lambda *_: ["__pycache__"])
    for package in frozen.rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    (blocked := tmp_path / "blocked").touch()
    before = set(frozen.rglob("*"))
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "DICUT_CACHE"), str(blocked))
    done = subprocess.run(
        [elsewhere, "-m", "dicut", "estimate", "examples/trade.txt", "--seed", "1", "--json"],
        env=os.environ | nowhere | {"PYTHONPATH": str(frozen)},
        capture_output=True,
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert json.loads(done.stdout)["lower"] <= 2692 / 4000 <= json.loads(done.stdout)["upper"]
    assert set(frozen.rglob("*")) == before
