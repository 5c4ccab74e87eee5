"""Command lines that worked at commit 99e595d keep their exit status and all their JSON keys.

That commit wrote data/released-runs.json, by running this file.
"""

import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

RECORD = Path(__file__).parents[1] / "data" / "released-runs.json"
FILES = {
    "graph.txt": "a b\nb c\nc a\na d\n",
    "bad.txt": "1 2\n3\n",
    "rules.py": "import dicut\n"
    "@dicut.local_rule(ratio=1 / 3)\n"
    "def third(a_in, a_out): return dicut.where(a_out >= a_in, 1, 0)\n"
    "@dicut.local_rule(ratio=1 / 2)\n"
    "def half(a_in, a_out): return dicut.where(a_out >= a_in, 1, 0)\n",
}
COMMANDS = (
    "check cutoff-lipschitz color-order --level quick --smtlib proofs",
    "check piece --graph graph.txt",
    "check no-such-id",
    "explain pre",
    "explain color-order",
    "trace graph.txt --alpha 1/10",
    "audit rules.py:third --seed 1 --time-limit 600",
    "audit rules.py:half --seed 1 --time-limit 600 --out found --html audit.html",
    "audit rules.py:half --seed 1 --time-limit 0.000001",
    "estimate graph.txt --seed 1 --memory 1MB --checkpoint run",
    "estimate bad.txt",
    "types graph.txt --seed 1",
    "compare graph.txt --seed 1",
    "plan",
    "solve graph.txt --seed 1 --cut cut.csv",
    "solve missing.txt",
)


def keys(value, path=""):
    """Each key's path, with the type of what it holds. Keys that are data are left out."""
    if isinstance(value, dict):
        for key, item in value.items():
            if len(key) > 1 and key.isidentifier():
                yield from keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")
    if path and not path.endswith("[]"):
        yield path
        if value is not None:
            yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"


def observed(command, folder):
    for name, text in FILES.items():
        Path(folder, name).write_text(text)
    words = [sys.executable, "-m", "dicut", *shlex.split(command), "--json"]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    found = sorted(set(keys(json.loads(done.stdout or "{}"))))
    return {"status": done.returncode, "keys": " | ".join(found)}


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_a_released_command_answers_as_it_did(command, tmp_path):
    then, now = json.loads(RECORD.read_text())[command], observed(command, tmp_path)
    assert now["status"] == then["status"]
    assert set(then["keys"].split(" | ")) <= set(now["keys"].split(" | "))


if __name__ == "__main__":
    runs = {}
    for each in COMMANDS:
        with tempfile.TemporaryDirectory() as scratch:
            runs[each] = observed(each, scratch)
    print(json.dumps(runs, indent=1))
