"""`dicut solve` on the public graphs and on large ones, and beside HiGHS on the plain ILP."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy.sparse import coo_array

import dicut
from dicut_streaming.reading import load_graph
from dicut_streaming.solving.bounds.highs import add_rows, maximizer, run_until
from dicut_streaming.solving.signed import Edges, vertex_count
from harness import public_graphs, publish, regular_file, seconds, table

HIGHS_LIMIT = 60


def run(path: Path, **environment: str) -> tuple[dict[str, Any], float]:
    """The result at the default limit, and the seconds that the whole process took."""
    command = [sys.executable, "-m", "dicut", "solve", str(path), "--json"]
    started = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=True, env=os.environ | environment)
    return json.loads(done.stdout), time.perf_counter() - started


def columns(result: dict[str, Any], elapsed: float) -> list[object]:
    upper = "proved" if result["optimal"] else result["upper_edges"]
    lp_bound = str(result["lp_bound"] or "not in time").removesuffix(".0")
    return [result["edges"], result["cut_edges"], upper, lp_bound, f"{elapsed:.1f}"]


def misses(known: dict[str, str], result: dict[str, Any]) -> bool:
    best = int(known["best_cut"])
    if known["optimal"] == "yes" and not known["basis"].startswith("published"):
        is_good = result["optimal"] and result["cut_edges"] == best
    else:
        is_good = result["cut_edges"] >= 0.997 * best and result["upper_edges"] >= best
    return not (is_good and result["lp_bound"] == float(known["lp_bound"]))


def graph_table(folder: Path) -> list[str]:
    """Publish the table, and return the graphs that fall short of graphs.tsv."""
    rows, missed = [], []
    run(folder / "chesapeake.mtx")  # Compile.
    with open(folder / "graphs.tsv", encoding="utf-8") as listing:
        for known in csv.DictReader(listing, delimiter="\t"):
            result, elapsed = run(folder / known["file"])
            rows.append([known["file"], *columns(result, elapsed), known["best_cut"]])
            missed += [known["file"]] * misses(known, result)
    rows += [["random 3-regular", *columns(*run(regular_file(m))), ""] for m in (10**6, 10**7)]
    header = ["Graph", "Edges", "Cut", "At most", "LP bound", "Seconds", "Reference cut"]
    publish("solving.md", "graphs", table(header, rows))
    return missed


def plain_ilp(edges: Edges) -> Any:
    """max Σ z, where z ≤ x_tail and z ≤ 1 − x_head, built without PuLP's overhead."""
    count, ones = vertex_count(edges), np.ones(len(edges), np.int64)
    highs = maximizer(np.concatenate([np.zeros(count, np.int64), ones]))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    rows = np.arange(len(edges))
    for ends, sign, limits in ((edges[:, 0], -1, 0 * ones), (edges[:, 1], 1, ones)):
        places = np.tile(rows, 2), np.concatenate([count + rows, ends])
        add_rows(highs, coo_array((np.concatenate([ones, sign * ones]), places)).tocsr(), limits)
    return highs


def wiki_vote_table(path: Path) -> None:
    with tempfile.TemporaryDirectory() as empty_cache:
        _, cold = run(path, NUMBA_CACHE_DIR=empty_cache)
    edges = load_graph(path).edges
    found = dicut.solve(edges)
    ours = seconds(lambda: dicut.solve(edges))
    if not found.optimal:
        raise SystemExit("solve did not prove the optimum of Wiki-Vote")
    model = plain_ilp(edges)
    if run_until(model, time.monotonic() + HIGHS_LIMIT) == highspy.HighsModelStatus.kOptimal:
        if round(model.getObjectiveValue()) != found.cut_edges:
            raise SystemExit("HiGHS and solve disagree on Wiki-Vote")
        highs, ratio = f"{model.getRunTime():.1f} s", f"{model.getRunTime() / ours:.0f}"
    else:
        highs = f"stopped with no proof at its limit of {HIGHS_LIMIT} s"
        ratio = f"more than {HIGHS_LIMIT / ours:.0f} (only a lower bound, as HiGHS did not finish)"
    rows = [
        ["`dicut solve`, whole process, nothing compiled yet", f"{cold:.1f} s"],
        ["`dicut.solve`, edges in memory", f"{ours:.3f} s"],
        ["HiGHS on the plain ILP, model already built", highs],
        ["Ratio of the last two", ratio],
    ]
    publish("solving.md", "wiki-vote", table(["Proving Wiki-Vote's optimum", "Time"], rows))


if __name__ == "__main__":
    short = graph_table(public_graphs())
    wiki_vote_table(public_graphs() / "Wiki-Vote.txt")
    if short:
        raise SystemExit(f"Short of graphs.tsv: {', '.join(short)}")
