"""The tables of docs/methods.md that compare the methods."""

import csv
import sys
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean, median

import numpy as np

import dicut
from dicut_reference import biases
from dicut_reference.cuts import max_value, value
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_reference.positions import pos
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import METHODS, build, method_class
from dicut_streaming.parts.method import TooLargeError
from dicut_streaming.parts.settings import Settings, memory_bytes
from dicut_streaming.reading import load_graph
from dicut_verification.checks.earlier_algorithms import two_way
from dicut_verification.instances.families import EdgeArray, random_regular
from harness import public_graphs, publish, table

PAGE = "methods.md"
SEEDS = 20
BUDGETS = ("64MB", "1MB", "100kB")
SHOWN = ("Wiki-Vote.txt", "p2p-Gnutella08.txt", "G48.txt")
COLORS = 1000
# More than the edges within a colour, one in 1,000, can account for.
CLEAR_LEAD = 0.0015


@dataclass(frozen=True)
class Solved:
    name: str
    edges: EdgeArray
    best: float


def solved_graphs() -> list[Solved]:
    """The public graphs whose optimum is proved."""
    with open(public_graphs() / "graphs.tsv", encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream, delimiter="\t") if row["optimal"] == "yes"]
    graphs = []
    for row in rows:
        edges = load_graph(public_graphs() / row["file"]).edges
        assert len(edges) == int(row["edges"]), row["file"]
        graphs.append(Solved(row["file"], edges, int(row["best_cut"]) / len(edges)))
    return graphs


def estimates(edges: EdgeArray, name: str, memory: str) -> list[dicut.Estimate]:
    source, shuffle = ArraySource(edges), method_class(name).claim.order == "random"
    try:
        return [
            dicut.estimate(source, method=name, memory=memory, seed=seed, shuffle=shuffle)
            for seed in range(SEEDS)
        ]
    except TooLargeError:
        return []


def claims() -> None:
    spaces = {"log": "flat", "sqrt": "√m", "sublinear": "sublinear", "linear": "linear"}
    rows = []
    for name in METHODS:
        kind, claim = method_class(name), method_class(name).claim
        order = "any" if claim.order == "adversarial" else claim.order
        degree = f"≤ {claim.max_degree}" if claim.max_degree else "any"
        merges = "yes" if kind.mergeable else "no"
        rows.append(
            [f"`{name}`", claim.ratio, claim.passes, order, degree, spaces[claim.space], merges]
        )
    header = ["Method", "Ratio", "Most passes", "Order", "Degrees", "State", "Merges"]
    publish(PAGE, "claims", table(header, rows))


def real_graphs() -> None:
    graphs = solved_graphs()
    runs = {
        (name, memory, graph.name): estimates(graph.edges, name, memory)
        for name in METHODS
        for memory in BUDGETS
        for graph in graphs
    }

    def interval(name: str, memory: str, graph: str) -> str:
        if not (found := runs[name, memory, graph]):
            return "no room"
        return f"{median(r.lower for r in found):.3f}–{median(r.upper for r in found):.3f}"

    def error(name: str, memory: str, exact: Fraction) -> str:
        worst = max(abs(run.estimate - exact) for run in runs[name, memory, SHOWN[0]])
        return f"`{name}` at {memory} is within {worst:.4f} of {float(exact):.4f}"

    by_name = {graph.name: graph for graph in graphs}
    columns = [(memory, SHOWN[0]) for memory in BUDGETS] + [(BUDGETS[-1], g) for g in SHOWN[1:]]
    rows = [["*maxval*", *(f"*{by_name[graph].best:.3f}*" for _, graph in columns)]]
    rows += [[f"`{name}`", *(interval(name, *column) for column in columns)] for name in METHODS]
    header = ["Method", *(f"{graph.removesuffix('.txt')}, {memory}" for memory, graph in columns)]
    publish(PAGE, "intervals", table(header, rows))

    held = [r.lower <= by_name[g].best <= r.upper for (*_, g), found in runs.items() for r in found]
    text = f"- {held.count(False)} of {len(held):,} runs of every method, at those three budgets, "
    publish(PAGE, "coverage", text + f"on the {len(graphs)} graphs below.")

    wiki = Graph.of(by_name[SHOWN[0]].edges)
    sketch = error("cgv", "1MB", biases.cgv_value(wiki))
    snapshot = error("snapshot-two-pass", "64MB", biases.oblivious_value(wiki))
    text = f"On Wiki-Vote, for each of {SEEDS} seeds, the estimate of {sketch}, and {snapshot}."
    publish(PAGE, "accuracy", text)


def pos_value(edges: EdgeArray, seed: int) -> float:
    """`adversarial` holds these graphs whole, and so computes pos without sampling."""
    options = {"colors": COLORS, "depth": COLORS - 1, "memory": "1GB", "seed": seed}
    return dicut.estimate(edges, method="adversarial", **options).estimate


def rules() -> None:
    rows = []
    for solved in solved_graphs():
        graph = Graph.of(solved.edges)
        values = [
            float(biases.cgv_value(graph)),
            float(biases.oblivious_value(graph)),
            mean(pos_value(solved.edges, seed) for seed in range(SEEDS)),
        ]
        ratios = [each / solved.best for each in values]
        ahead = sorted(ratios)[-2] + CLEAR_LEAD
        marked = [f"**{ratio:.3f}**" if ratio > ahead else f"{ratio:.3f}" for ratio in ratios]
        rows.append([solved.name, *marked])
    header = ["Graph", "`cgv`", "Oblivious rule", "pos"]
    publish(PAGE, "rules", table(header, rows))


def nearly_balanced_pairs() -> None:
    ratios = []
    for back in range(7, 17):
        graph = two_way(back + 1, back)
        colored = (ColoredGraph(graph, {0: color, 1: 3 - color}) for color in (1, 2))
        worst = min(value(graph, pos(each, Fraction(0))) for each in colored)
        ratios.append([each / max_value(graph) for each in (biases.oblivious_value(graph), worst)])
    rule, own = np.array(ratios, dtype=float).T
    text = f"For k from 7 to 16 the rule gets {rule.min():.4f} to {rule.max():.4f} of maxval, "
    publish(PAGE, "pairs", text + f"and pos at least {own.min():.4f}.")


def growth() -> None:
    sizes = (10**5, 10**6, 10**7)
    graphs = [ArraySource(random_regular(size, 3, np.random.default_rng(0))) for size in sizes]
    rows = []
    for name in METHODS:
        memory = "1GB" if method_class(name).claim.space == "linear" else "64MB"
        states = [peak_bytes(name, graph, memory) for graph in graphs]
        cells = [f"{state / 1e6:.1f}" for state in states]
        rows.append([f"`{name}`", *cells])
    header = ["Method", "MB at 10⁵ edges", "10⁶", "10⁷"]
    publish(PAGE, "growth", table(header, rows))


def peak_bytes(name: str, source: ArraySource, memory: str) -> int:
    """The passes alone: solving `sparsify`'s sample would take minutes, and adds no state."""
    method = build(name, Settings(0, memory_bytes(memory)))
    while not method.done:
        for batch in source.batches():
            method.update(batch)
        method.end_pass()
    return method.peak_bytes


if __name__ == "__main__":
    steps = (claims, nearly_balanced_pairs, rules, growth, real_graphs)
    parts = {part.__name__: part for part in steps}
    for name in sys.argv[1:] or parts:
        parts[name]()
