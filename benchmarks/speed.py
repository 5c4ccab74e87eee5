"""Speed and memory of the streaming methods, beside pyarrow's bare read of the same file."""

import json
import os
import platform
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from pyarrow import csv

import dicut
from dicut_streaming.methods.registry import METHODS, method_class
from dicut_verification.instances.families import EdgeArray
from harness import ROOT, edge_file, public_graphs, publish, regular_file, seconds, table

PAGE = "methods.md"
EDGES = 10**7
REPEATS = 5
# A run that takes longer than this is timed once.
LONG_SECONDS = 5
SETTINGS = {"adversarial": {"sample_rate": 0.1}, "primal-dual": {"memory": "400MB"}}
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
        dicut.estimate(ROOT / "examples" / "trade.txt", method=method, seed=1, memory="100kB")
        start, count = time.perf_counter(), run().passes
        ours, peer = time.perf_counter() - start, seconds(partial(pyarrow_read, path))
        # Taking turns, so that both meet the same machine.
        for _ in range(REPEATS if ours < LONG_SECONDS else 0):
            ours, peer = (
                min(ours, seconds(run, 1)),
                min(peer, seconds(partial(pyarrow_read, path), 1)),
            )
        rows.append([f"`{method}`", count, f"{ours:.2f}", f"{ours / count / peer:.2f}"])
    header = ["Method", "Passes", "Whole run, s", "One pass / pyarrow"]
    publish(PAGE, "passes", table(header, rows))


def whole_process(path: Path, method: str, *more: str) -> tuple[float, float, dict[str, Any]]:
    """Seconds, peak resident megabytes and the result, for the command at 64MB."""
    flags = ["estimate", str(path), "--method", method, "--seed", "1", "--json", *more]
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", MEASURED, *flags], capture_output=True, check=True)
    elapsed = time.perf_counter() - start
    peak = int(done.stderr.partition(b"VmHWM:")[2].split()[0]) * 1024
    return elapsed, peak / 1e6, json.loads(done.stdout)


def power_law(edges: int, balanced: bool = False) -> EdgeArray:
    """On 10^6 vertices, each with an edge. In- and out-degrees are unrelated, or balanced."""
    rng, vertices = np.random.default_rng(0), 10**6
    ranks = (vertices * rng.random((2, edges - vertices // 2)) ** 3).astype(np.int64)
    tails, heads = rng.permutation(vertices), rng.permutation(vertices)
    drawn = np.column_stack([tails[ranks[0]], (tails if balanced else heads)[ranks[1]]])
    return np.vstack([drawn, heads.reshape(-1, 2)])


def widths() -> None:
    names = ("Wiki-Vote.txt", "polblogs.gml", "s9234.d", "CollegeMsg.txt", "G14.txt")
    files = {name: public_graphs() / name for name in names}
    for label, name, make in (
        ("Power law, 10⁶ edges", "power-small", partial(power_law, EDGES // 10)),
        ("10⁷ edges, same vertices", "power", partial(power_law, EDGES)),
        ("Likewise, with in ≈ out", "power-balanced", partial(power_law, EDGES, balanced=True)),
    ):
        files[label] = edge_file(name, make)
    rows = []
    for label, path in files.items():
        early = dicut.estimate(path, method="primal-dual", passes=5, seed=1)
        _, peak, late = whole_process(path, "primal-dual")
        gaps = (f"{early.upper - early.lower:.5f}", f"{late['upper'] - late['lower']:.5f}")
        rows.append([label, *gaps, f"{late['state_bytes'] / 1e6:.1f}", f"{peak:.0f}"])
    header = ["Graph", "Width, 5 passes", "20 passes", "State, MB", "Process, MB"]
    publish(PAGE, "widths", table(header, rows))


def hub() -> EdgeArray:
    """Half of the edges meet one vertex."""
    rng = np.random.default_rng(0)
    edges = rng.integers(1, EDGES // 2, size=(EDGES, 2))
    edges[np.arange(0, EDGES, 2), rng.integers(2, size=EDGES // 2)] = 0
    return edges


def scale() -> None:
    files = [regular_file(EDGES), regular_file(10 * EDGES), edge_file("hub", hub)]
    rows = []
    for method in (name for name in METHODS if method_class(name).samples):
        small, large, with_hub = (whole_process(path, method) for path in files)
        states = (f"{run[2]['state_bytes'] / 1e6:.0f}" for run in (large, with_hub))
        growth = (f"{small[1]:.0f}→{large[1]:.0f}", f"{small[0]:.1f}→{large[0]:.1f}")
        rows.append([f"`{method}`", "/".join(states), *growth])
    header = ["Method", "State, MB: 10⁸/hub", "Process, MB", "Seconds"]
    publish(PAGE, "scale", table(header, rows))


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
    publish(PAGE, "start-up", table(header, rows))


def machine() -> None:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    text = f"Measured on {os.cpu_count()} cores of {(models or [platform.machine()])[0]}, "
    publish(PAGE, "machine", text + f"Linux, Python {platform.python_version()}.")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (machine, passes, widths, scale, start_up)}
    for name in sys.argv[1:] or parts:
        parts[name]()
