"""Every command prints, whatever the terminal's encoding."""

import os
import subprocess
import sys

import pytest

from dicut.cli.main import COMMANDS


def printed(encoding, *arguments, cwd):
    return subprocess.run(
        [sys.executable, "-m", "dicut", *arguments],
        env=os.environ | {"PYTHONIOENCODING": encoding},
        capture_output=True,
        cwd=cwd,
        check=False,
    )


@pytest.mark.parametrize(
    ("encoding", "arguments", "shown"),
    [
        ("ascii", ["check", "cutoff-lipschitz"], b"alpha"),
        ("cp1252", ["explain", "space-exponent"], b"epsilon"),
        ("cp437", ["plan"], b"multipass"),
        ("ascii", ["trace", "labels.txt"], rb"\u6771"),
    ],
)
def test_symbols_are_spelled_out(encoding, arguments, shown, tmp_path):
    (tmp_path / "labels.txt").write_text("東 b\nb c\n", "utf-8")
    done = printed(encoding, *arguments, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, b"")
    assert shown in done.stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_help_prints(command, tmp_path):
    done = printed("cp1252", command, "--help", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, b"")


def test_utf8_is_left_alone(tmp_path):
    assert "ε" in printed("utf-8", "explain", "space-exponent", cwd=tmp_path).stdout.decode()
