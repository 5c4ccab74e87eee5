import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parent / "data"


@pytest.fixture(scope="session")
def graphs():
    """The folder of public graphs, which are not ours to commit."""
    folder = os.environ.get("DICUT_GRAPHS")
    if not folder:
        pytest.skip("DICUT_GRAPHS does not name a folder with the public graphs")
    return Path(folder)


@pytest.fixture
def run_dicut(tmp_path):
    """Run the command as a user would, in a scratch folder."""

    def run(*arguments, stdin=""):
        command = [sys.executable, "-m", "dicut", *map(str, arguments)]
        return subprocess.run(
            command, input=stdin, capture_output=True, text=True, cwd=tmp_path, check=False
        )

    return run


@pytest.fixture(scope="session", autouse=True)
def without_coq():
    """Most tests are of the other evidence, and must not depend on what is installed."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DICUT_COQC", "")
        yield


@pytest.fixture(scope="session")
def coqc():
    if not shutil.which("coqc"):
        (pytest.fail if os.environ.get("DICUT_NEEDS_COQ") else pytest.skip)("coqc is not installed")
    return "coqc"


@pytest.fixture
def coq(coqc, monkeypatch):
    monkeypatch.setenv("DICUT_COQC", coqc)
