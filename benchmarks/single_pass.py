"""Accuracy and coverage of the two single-pass methods."""

import csv
import sys
from itertools import product

import numpy as np

import dicut
from dicut_reference.cuts import value
from dicut_reference.graphs import Graph, drop_monochromatic
from dicut_reference.positions import pos
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.forecast import forecast_adversarial, forecast_random_order
from dicut_streaming.parts.enclosure import HELD_WHOLE
from dicut_streaming.parts.hashing import coloring, colors_of
from dicut_streaming.reading import load_graph
from dicut_verification.instances.families import blow_up, copies, random_regular
from dicut_verification.oracles.brute_force import brute_force
from harness import public_graphs, publish, table

PAGE = "methods.md"
METHODS = ("adversarial", "random-order")
NAMES = " and ".join(f"`{method}`" for method in METHODS)


def regular(edges):
    return random_regular(edges, 3, np.random.default_rng(0))


def vertex_colors(edges, seed, count):
    return colors_of(np.arange(edges.max() + 1, dtype=np.uint64), coloring(seed, count))


def exact_value(edges, colors):
    """The share of the edges that pos cuts, placing one colour after another."""
    tails, heads = edges.T
    tail_colors, head_colors = (colors.astype(np.int8)[ends] for ends in (tails, heads))
    rising, falling = tail_colors < head_colors, tail_colors > head_colors

    def total(vertices, weights=None):
        return np.bincount(vertices, weights, minlength=len(colors))

    y_in, y_out, x = total(heads[falling]), total(tails[rising]), np.zeros(len(colors))
    for color in range(1, colors.max() + 1):
        inward = np.flatnonzero(rising & (head_colors == color))
        outward = np.flatnonzero(falling & (tail_colors == color))
        here = np.flatnonzero(colors == color)
        z_in = total(heads[inward], x[tails[inward]])[here]
        z_out = total(tails[outward], 1 - x[heads[outward]])[here]
        a_in, a_out = y_in[here] + z_in - z_out, y_out[here] + z_out - z_in
        x[here] = np.where(a_in <= 0, 1, np.maximum(a_out, 0) / np.maximum(a_in + a_out, 1))
    return x[tails] @ (1 - x[heads]) / len(edges)


def check_exact_value():
    edges = regular(300)
    colors = vertex_colors(edges, 0, 10)
    graph = Graph.of(map(tuple, edges.tolist()))
    expected = value(graph, pos(drop_monochromatic(graph, dict(enumerate(colors.tolist())))))
    assert abs(exact_value(edges, colors) - expected) < 1e-12


def accuracy():
    check_exact_value()
    edges, seeds = regular(10**7), range(10)
    by_tail = ArraySource(edges[np.argsort(edges[:, 0], kind="stable")])
    exact = {k: [exact_value(edges, vertex_colors(edges, s, k)) for s in seeds] for k in (4, 10)}
    cases = [
        ("adversarial", 10, "a quarter, in 100MB", {"sample_rate": 0.25, "memory": "100MB"}),
        ("adversarial", 10, "what fits in 64MB", {}),
        ("adversarial", 10, "a tenth", {"sample_rate": 0.1}),
        ("random-order", 4, "32,768 roots", {"shuffle": True}),
    ]
    rows = []
    for method, colors, sample, settings in cases:
        runs = [
            dicut.estimate(by_tail, method=method, seed=seed, colors=colors, **settings)
            for seed in seeds
        ]
        errors = np.array([run.estimate for run in runs]) - exact[colors]
        rows.append(
            [f"`{method}`", colors, sample, f"{errors.mean():+.4f}", f"{max(abs(errors)):.4f}"]
        )
    publish(
        PAGE, "pos-accuracy", table(["Method", "Colours", "Sample", "Mean error", "Worst"], rows)
    )


def misses(graphs, memory):
    """In how many runs the interval missed the optimum."""
    held = []
    for (edges, best), method, seed in product(graphs, METHODS, range(200)):
        shuffle = method == "random-order"
        run = dicut.estimate(edges, method=method, seed=seed, shuffle=shuffle, memory=memory)
        assert HELD_WHOLE not in run.notes
        held.append(run.lower <= best <= run.upper)
    return f"- {held.count(False)} of {len(held):,} runs of {NAMES} at {memory}"


def coverage():
    path, two_cycle, cubic = [(0, 1), (1, 2)], [(0, 1), (1, 0)], regular(24)
    star = np.column_stack([np.zeros(25_000, dtype=np.int64), np.arange(1, 25_001)])
    families = [
        (copies(cubic, 2000), brute_force(cubic).size / len(cubic)),
        # One end of the interval would be exactly maxval on these, but for sampling error.
        (copies(path, 25_000), 1 / 2),
        (copies(two_cycle, 25_000), 1 / 2),
        (np.repeat(copies(path, 500), 50, axis=0), 1 / 2),
        (blow_up(path, 160), 1 / 2),
        (np.vstack([star, star[:, ::-1]]), 1 / 2),
    ]
    text = f"{misses(families, '500kB')}, on {len(families)} families, most with no slack."
    publish(PAGE, "tight-coverage", text)


def public():
    with open(public_graphs() / "graphs.tsv", encoding="utf-8") as listing:
        graphs = list(csv.DictReader(listing, delimiter="\t"))
    solved = []
    for graph in graphs:
        if graph["optimal"] == "yes" and int(graph["edges"]) > 4000:
            edges = load_graph(public_graphs() / graph["file"]).edges
            assert len(edges) == int(graph["edges"]), graph["file"]
            solved.append((edges, int(graph["best_cut"]) / len(edges)))
    publish(
        PAGE, "public", f"{misses(solved, '100kB')}, on the {len(solved)} largest of those graphs."
    )


def ratios():
    rows = []
    for method, forecast in zip(
        METHODS, (forecast_adversarial, forecast_random_order), strict=True
    ):
        for memory in (64, 1000):
            cells = [
                forecast(memory * 10**6, 3, 2 * 10**power // 3).ratio for power in range(6, 10)
            ]
            rows.append([f"`{method}`", f"{memory}MB", *(f"{cell:.3f}" for cell in cells)])
    header = ["Method", "`--memory`", "10⁶ edges", "10⁷", "10⁸", "10⁹"]
    publish(PAGE, "ratios", table(header, rows))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (ratios, coverage, accuracy, public)}
    for name in sys.argv[1:] or parts:
        parts[name]()
