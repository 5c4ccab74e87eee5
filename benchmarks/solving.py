"""`dicut solve` beside HiGHS, SCIP and CP-SAT, and within --memory. Needs the extra `peers`.

`solving.py [SECONDS]` takes under ten minutes at the default limit.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

import dicut
from dicut_streaming.reading import load_graph
from dicut_streaming.solving.signed import Edges
from harness import SCRATCH, edge_file, public_graphs, publish, table
from peers import integer_programs

PUBLIC = {
    "Wiki-Vote": "Wiki-Vote.txt",
    "s9234": "s9234.d",
    "chesapeake": "chesapeake.mtx",
    "powergrid": "out.opsahl-powergrid",
    "USAir97": "USAir97.net",
    "rome99": "rome99.gr",
    "CollegeMsg": "CollegeMsg.txt",
    "bitcoinotc": "soc-sign-bitcoinotc.csv.gz",
    "g05_60.0": "g05_60.0",
    "G14": "G14.txt",
    "G48": "G48.txt",
}
# A peer is killed this long after its limit.
OVERRUN = 15
MEMORY = "64MB"
# The peak is read in the process itself, since a child's ru_maxrss starts from its parent's.
PEAK_SCRIPT = """
import sys, time, dicut
started = time.perf_counter()
found = dicut.solve(sys.argv[1], memory=sys.argv[2], certificate=sys.argv[3], time_limit=60)
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print([found.cut_edges, found.certified_upper_edges, time.perf_counter() - started, int(peak)])
"""


class Result(NamedTuple):
    cut: int
    upper: int
    seconds: float

    def rank(self) -> tuple[int, float]:
        return self.upper - self.cut, self.seconds

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s" if self.cut == self.upper else f"{self.cut}–{self.upper}"


def graphs() -> Iterator[tuple[str, Edges]]:
    for name, file in PUBLIC.items():
        yield name, load_graph(public_graphs() / file).edges
    yield "G(80, ½)", np.array(nx.gnp_random_graph(80, 0.5, seed=0).to_directed().edges)
    yield (
        "Sparse random",
        load_graph(np.random.default_rng(0).integers(10**4, size=(25_000, 2))).edges,
    )


def ours(edges: Edges, limit: float) -> Result:
    """The bound is the one that `verify` accepts."""
    started = time.perf_counter()
    dicut.solve(edges, time_limit=limit, certificate=SCRATCH / "certificate.json")
    seconds = time.perf_counter() - started
    checked = dicut.verify(edges, SCRATCH / "certificate.json")
    if checked.cut_edges is None or checked.upper_edges is None:
        raise SystemExit(f"A certificate is invalid: {checked.reason}")
    return Result(checked.cut_edges, checked.upper_edges, seconds)


def peer(name: str, edges: Edges, limit: float) -> Result | None:
    np.save(path := SCRATCH / "peer.npy", edges)
    command = [sys.executable, integer_programs.__file__, name, str(path), str(limit)]
    try:
        output = subprocess.check_output(command, timeout=limit + OVERRUN)
    except subprocess.TimeoutExpired:
        return None
    return Result(*json.loads(output.splitlines()[-1]))


def peer_table(limit: float) -> None:
    dicut.solve(nx.gnp_random_graph(40, 0.5, seed=0), time_limit=60)  # Compile.
    rows = []
    for graph, edges in graphs():
        results = {"dicut": ours(edges, limit)}
        results |= {name: r for name in integer_programs.PEERS if (r := peer(name, edges, limit))}
        if max(r.cut for r in results.values()) > min(r.upper for r in results.values()):
            raise SystemExit(f"The solvers contradict each other on {graph}: {results}")
        best = min(results, key=lambda name: results[name].rank())
        cells = [results.get(name, "overran") for name in ("dicut", *integer_programs.PEERS)]
        optimum = results[best].cut if results[best].cut == results[best].upper else "open"
        rows.append([graph, optimum, *cells, best if best == "dicut" else f"**{best}**"])
        print(*rows[-1], file=sys.stderr)
    header = ["Graph", "Optimum", "dicut", *integer_programs.PEERS, "Best"]
    caption = f"Limit {limit:g} s, on {os.cpu_count()} cores."
    publish("solving.md", "peers", f"{caption}\n\n{table(header, rows)}")


def power_law(vertices: int, edges: int) -> Edges:
    rng, chances = np.random.default_rng(0), np.arange(1, vertices + 1) ** -0.75
    ends = [rng.choice(vertices, edges, p=rng.permutation(chances) / chances.sum()) for _ in "uv"]
    return np.column_stack(ends)


def within_memory(path: Path) -> tuple[Result, int]:
    """The result, and the process's peak in MB."""
    command = [sys.executable, "-c", PEAK_SCRIPT, path, MEMORY, SCRATCH / "certificate.json"]
    *result, peak = json.loads(subprocess.check_output(command))
    return Result(*result), peak * 1024 // 10**6


def memory_table() -> None:
    large = edge_file("solving-power-law", lambda: power_law(10**6, 10**7))
    paths = {
        "chesapeake": public_graphs() / PUBLIC["chesapeake"],
        "CollegeMsg": public_graphs() / PUBLIC["CollegeMsg"],
        "Power law, 10⁶ vertices, 10⁷ edges": large,
    }
    within_memory(edge_file("solving-warm-up", lambda: power_law(20_000, 200_000)))  # Compile.
    rows = [[name, *within_memory(path)] for name, path in paths.items()]
    publish("solving.md", "memory", table([f"`--memory {MEMORY}`", "Proof", "Peak MB"], rows))


if __name__ == "__main__":
    SCRATCH.mkdir(parents=True, exist_ok=True)
    peer_table(float(sys.argv[1]) if sys.argv[1:] else 10)
    memory_table()
