"""Speed and memory of the streaming methods, beside pyarrow's bare read of the same file."""

import json
import os
import platform
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
from pyarrow import csv

import dicut
from dicut_streaming.methods.registry import METHODS
from dicut_verification.instances.families import EdgeArray
from harness import ROOT, edge_file, publish, regular_file, seconds, table

EDGES = 10**7
REPEATS = 5
SETTINGS = {"adversarial": {"sample_rate": 0.1}}
# A child's own high-water mark. The one that the kernel gives its parent starts at the parent's.
MEASURED = """
import atexit, pathlib, sys
from dicut.cli.main import main
atexit.register(lambda: print(pathlib.Path("/proc/self/status").read_text(), file=sys.stderr))
main()
"""


def pyarrow_read(path: Path) -> None:
    csv.read_csv(
        path,
        read_options=csv.ReadOptions(column_names=["tail", "head"]),
        parse_options=csv.ParseOptions(delimiter="\t"),
    )


def passes() -> None:
    path, rows = regular_file(EDGES), []
    for method in METHODS:
        run = partial(dicut.estimate, path, method=method, seed=1, **SETTINGS.get(method, {}))
        count = run().passes
        # Taking turns, so that both meet the same machine.
        times = [(seconds(run, 1), seconds(partial(pyarrow_read, path), 1)) for _ in range(REPEATS)]
        ours, peer = np.min(times, axis=0)
        rows.append(
            [f"`{method}`", count, f"{ours:.2f}", f"{peer:.2f}", f"{ours / count / peer:.2f}"]
        )
    header = ["Method", "Passes", "Whole run, s", "pyarrow, s", "One pass / pyarrow"]
    publish("performance.md", "passes", table(header, rows))


def whole_process(path: Path, method: str) -> tuple[float, float, float]:
    """Seconds, peak resident megabytes and megabytes of state, for the command at 64MB."""
    flags = ["estimate", str(path), "--method", method, "--seed", "1", "--json"]
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", MEASURED, *flags], capture_output=True, check=True)
    elapsed = time.perf_counter() - start
    peak = int(done.stderr.partition(b"VmHWM:")[2].split()[0]) * 1024
    return elapsed, peak / 1e6, json.loads(done.stdout)["state_bytes"] / 1e6


def hub() -> EdgeArray:
    """Half of the edges meet one vertex."""
    rng = np.random.default_rng(0)
    edges = rng.integers(1, EDGES // 2, size=(EDGES, 2))
    edges[np.arange(0, EDGES, 2), rng.integers(2, size=EDGES // 2)] = 0
    return edges


def scale() -> None:
    files = [regular_file(EDGES), regular_file(10 * EDGES), edge_file("hub", hub)]
    rows = []
    for method in METHODS:
        small, large, with_hub = (whole_process(path, method) for path in files)
        rows.append(
            [
                f"`{method}`",
                f"{small[2]:.1f} / {large[2]:.1f} / {with_hub[2]:.1f}",
                f"{small[1]:.0f} → {large[1]:.0f} ({large[1] / small[1] - 1:+.0%})",
                f"{small[0]:.1f} → {large[0]:.1f} ({large[0] / small[0]:.1f}×)",
            ]
        )
    header = ["Method", "State, MB: 10⁷ / 10⁸ / hub", "Peak memory, MB", "Time, s"]
    publish("performance.md", "scale", table(header, rows))


def start_up() -> None:
    def timed(*arguments: str) -> float:
        command = [sys.executable, *arguments]
        return seconds(
            lambda: subprocess.run(command, capture_output=True, check=True, cwd=ROOT), 7
        )

    bare, rows = timed("-c", "import numba"), []
    for arguments in ("--help", "estimate examples/trade.txt"):
        ours = timed("-m", "dicut", *arguments.split())
        rows.append([f"`dicut {arguments}`", f"{ours:.2f}", f"{ours / bare:.2f}"])
    header = ["Command", "Seconds", "Ratio to importing numba alone"]
    publish("performance.md", "start-up", table(header, rows))


def machine() -> None:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    text = f"Measured on {os.cpu_count()} cores of {(models or [platform.machine()])[0]}, "
    publish("performance.md", "machine", text + f"Linux, Python {platform.python_version()}.")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (machine, passes, scale, start_up)}
    for name in sys.argv[1:] or parts:
        parts[name]()
