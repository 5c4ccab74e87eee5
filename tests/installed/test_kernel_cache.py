"""Compiled code is never stale, and is never needed on disk."""

import os
import subprocess
import sys

import pytest

KERNELS = {
    "__init__": "",
    "constants": "STEP = 1\n",
    "inner": "from dicut_streaming.compiled import kernel\n"
    "from dicut_sample.constants import STEP\n"
    "@kernel\ndef step(x):\n    return x + STEP\n",
    "outer": "from dicut_streaming.compiled import kernel\n"
    "from dicut_sample import inner\n"
    "@kernel\ndef twice(x):\n    return 2 * inner.step(x)\n",
}
PROGRAM = "from dicut_sample.outer import twice; print(twice(1), len(twice.stats.cache_hits))"


@pytest.fixture
def package(tmp_path):
    (folder := tmp_path / "dicut_sample").mkdir()
    for name, source in KERNELS.items():
        (folder / f"{name}.py").write_text(source)
    return folder


def run(package, program=PROGRAM, **variables):
    environment = os.environ | {"DICUT_CACHE": str(package.parent / "cache"), **variables}
    done = subprocess.run(
        [sys.executable, "-B", "-c", program],
        env=environment,
        cwd=package.parent,
        capture_output=True,
        text=True,
        check=False,
    )
    assert not done.stderr
    return tuple(map(int, done.stdout.split()))


def test_a_change_two_imports_away_is_compiled_afresh(package):
    assert [run(package), run(package)] == [(4, 0), (4, 1)]
    constants = package / "constants.py"
    before = constants.stat()
    constants.write_text("STEP = 2\n")
    os.utime(constants, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run(package) == (6, 0)
    assert sorted(path.stem for path in package.iterdir()) == sorted(KERNELS)


def test_an_upgrade_under_a_running_process_does_not_poison_the_cache(package):
    upgrade = (
        "import time, dicut_streaming.compiled, dicut_sample.constants as c; time.sleep(0.05); "
        "file = open(c.__file__, 'w'); file.write('STEP = 2'); file.close(); "
    )
    assert run(package, upgrade + PROGRAM) == (4, 0)
    assert run(package) == (6, 0)


def test_a_damaged_cache_is_ignored(package):
    run(package)
    for path in (package.parent / "cache").rglob("*-*"):
        if path.is_file():
            path.write_bytes(path.read_bytes()[:-9])
    assert run(package) == (4, 0)


def test_kernels_run_with_nowhere_to_write(package):
    # A file in place of each folder stops root too, which permissions would not.
    (blocked := package / "__pycache__").write_text("")
    nowhere = {"DICUT_CACHE": "", "HOME": str(blocked), "XDG_CACHE_HOME": str(blocked)}
    assert run(package, NUMBA_CACHE_DIR="", **nowhere) == (4, 0)
