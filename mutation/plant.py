"""Plant false versions, one at a time, and see whether `dicut check` turns red.

    python mutation/plant.py mutation/rounds/NAME.toml [--only TEXT] [--hinted]

Each `[[plant]]` has a `name`, a `file`, an `old` text that occurs once in it, and the `new` text.
Its `ids` are checked first, to save time. If they pass, the plain command is run. Coq is off, so
that the checks themselves must catch the plant.
"""

import argparse
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLANTED = ("spec", "reference")
_UNPLANTED = ("", "streaming", "verification")
CAUGHT = "refuted, and it replays"


@dataclass(frozen=True)
class Plant:
    name: str
    file: str
    old: str
    new: str
    ids: Sequence[str] = ()


def read_round(path: Path) -> list[Plant]:
    return [Plant(**row) for row in tomllib.loads(path.read_text(encoding="utf-8"))["plant"]]


def verdict(plant: Plant, hinted: bool = False) -> tuple[str, str]:
    """What became of the plant, and the evidence. With `hinted`, only its own ids are checked."""
    source = (ROOT / plant.file).read_text(encoding="utf-8")
    if source.count(plant.old) != 1 or Path(plant.file).parts[0] not in PLANTED:
        return "not planted", f"the old text must occur once, in a file of {' or '.join(PLANTED)}"
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for folder in PLANTED:
            shutil.copytree(ROOT / folder, scratch / folder)
        (scratch / plant.file).write_text(source.replace(plant.old, plant.new), encoding="utf-8")
        found = _judged(scratch, plant.ids)
        return _judged(scratch, ()) if found[0] != CAUGHT and plant.ids and not hinted else found


def _judged(scratch: Path, ids: Sequence[str]) -> tuple[str, str]:
    if (result := _run(scratch, ["check", *ids])) is None:
        return "crashed", "the command printed no result"
    if result["passed"]:
        return "SURVIVED", ""
    for statement in result["statements"]:
        if (found := statement["counterexample"]) and not found["raised"] and found["replay"]:
            again = _run(scratch, shlex.split(found["replay"])[1:])
            if again and again["statements"][0]["counterexample"] == found:
                return CAUGHT, f"{found['replay']}: {found['violation']}"
    red = [
        each["id"] for each in result["statements"] if each["evidence"] in ("failed", "unchecked")
    ]
    return "red, with no counterexample", ", ".join(red) or "an erratum"


def _run(scratch: Path, arguments: list[str]) -> dict | None:
    folders = [*(scratch / name for name in PLANTED), *(ROOT / name for name in _UNPLANTED)]
    done = subprocess.run(
        [sys.executable, "-B", "-m", "dicut", *arguments, "--json"],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, folders)), "DICUT_COQC": ""},
        cwd=scratch,
        capture_output=True,
        check=False,
    )
    return json.loads(done.stdout) if done.stdout else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("round", type=Path)
    parser.add_argument("--only", default="", help="the plants whose names contain this")
    parser.add_argument("--hinted", action="store_true", help="never run the plain command")
    options = parser.parse_args()
    plants = [plant for plant in read_round(options.round) if options.only in plant.name]
    caught = 0
    for plant in plants:
        outcome, evidence = verdict(plant, options.hinted)
        caught += outcome == CAUGHT
        print(f"{plant.name}: {outcome}\n    {evidence[:200]}", flush=True)
    print(f"{caught} of {len(plants)} were refuted by a counterexample that replays.")
    return int(caught < len(plants))


if __name__ == "__main__":
    sys.exit(main())
