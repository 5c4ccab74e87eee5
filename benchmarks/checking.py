"""`dicut check` on one core and on two. It needs Linux, to choose the cores."""

import os
import subprocess
import sys

from harness import publish, seconds, table

COMMAND = [sys.executable, "-m", "dicut", "check", "--json"]
CORES = sorted(os.sched_getaffinity(0))
if len(CORES) < 2:
    raise SystemExit("This benchmark needs two cores.")
outputs = set()


def check_on(count: int) -> None:
    os.sched_setaffinity(0, CORES[:count])
    outputs.add(subprocess.run(COMMAND, capture_output=True, check=True).stdout)


check_on(2)  # It fills the cache of Coq's proofs, which is then no part of the times.
outputs.clear()
one, two = seconds(lambda: check_on(1), repeats=1), seconds(lambda: check_on(2), repeats=1)
row = [f"{one:.0f} s", f"{two:.0f} s", f"{two / one:.0%}", "yes" if len(outputs) == 1 else "no"]
publish("checking.md", "cores", table(["One core", "Two cores", "Ratio", "Same JSON"], [row]))
