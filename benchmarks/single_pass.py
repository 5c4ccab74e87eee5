"""Accuracy, coverage and state of the two single-pass methods."""

import csv
import sys
import tracemalloc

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

PAGE = "single-pass.md"
METHODS = ("adversarial", "random-order")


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
        ("adversarial", 10, "a quarter, in 100MB", {"sample_rate": 0.25, "memory": "100MB"}, 0.01),
        ("adversarial", 10, "what fits in 64MB", {}, 0.01),
        ("adversarial", 10, "a tenth", {"sample_rate": 0.1}, 0.03),
        ("random-order", 4, "32,768 roots", {"shuffle": True}, 0.02),
    ]
    rows = []
    for method, colors, sample, settings, target in cases:
        runs = [
            dicut.estimate(by_tail, method=method, seed=seed, colors=colors, **settings)
            for seed in seeds
        ]
        errors = np.array([run.estimate for run in runs]) - exact[colors]
        near = f"{(abs(errors) <= target).sum()} of {len(runs)} within {target}"
        figures = [
            f"{np.mean(exact[colors]):.4f}",
            f"{errors.mean():+.4f}",
            f"{max(abs(errors)):.4f}",
        ]
        rows.append([f"`{method}`", colors, sample, *figures, near, median_interval(runs)])
    header = ["Method", "k", "Sample", "val(pos)", "Mean error", "Worst", "Runs", "Median interval"]
    publish(PAGE, "accuracy", table(header, rows))


def median_interval(runs):
    lower, upper = np.median([(run.lower, run.upper) for run in runs], axis=0)
    return f"{lower:.3f} to {upper:.3f}"


def covering(edges, best, method, count, **settings):
    """Two cells: how often the interval holds the optimum, and what it usually is."""
    source, shuffle = ArraySource(edges), method == "random-order"
    runs = [
        dicut.estimate(source, method=method, seed=seed, shuffle=shuffle, **settings)
        for seed in range(count)
    ]
    held = ", all held" if all(HELD_WHOLE in run.notes for run in runs) else ""
    covered = sum(run.lower <= best <= run.upper for run in runs)
    return [f"{covered} of {count}", median_interval(runs) + held]


def coverage():
    path, two_cycle, cubic = [(0, 1), (1, 2)], [(0, 1), (1, 0)], regular(24)
    star = np.column_stack([np.zeros(25_000, dtype=np.int64), np.arange(1, 25_001)])
    families = {
        "Copies of a 3-regular graph": (copies(cubic, 2000), brute_force(cubic).size / len(cubic)),
        "2-edge paths": (copies(path, 25_000), 1 / 2),
        "2-cycles": (copies(two_cycle, 25_000), 1 / 2),
        "2-edge paths, each edge 50 times": (np.repeat(copies(path, 500), 50, axis=0), 1 / 2),
        "A blown-up 2-edge path": (blow_up(path, 160), 1 / 2),
        "One hub, with edges both ways": (np.vstack([star, star[:, ::-1]]), 1 / 2),
    }
    rows = []
    for name, (edges, best) in families.items():
        cells = [covering(edges, best, method, 200, memory="500kB") for method in METHODS]
        rows.append([name, f"{best:.3f}", *cells[0], *cells[1]])
    header = ["Graph", "maxval", "`adversarial`", "Median", "`random-order`", "Median"]
    publish(PAGE, "coverage", table(header, rows))


def public():
    with open(public_graphs() / "graphs.tsv", encoding="utf-8") as listing:
        graphs = list(csv.DictReader(listing, delimiter="\t"))
    rows = []
    for graph in graphs:
        if graph["optimal"] == "yes" and int(graph["edges"]) > 4000:
            edges = load_graph(public_graphs() / graph["file"]).edges
            assert len(edges) == int(graph["edges"]), graph["file"]
            best = int(graph["best_cut"]) / len(edges)
            cells = [covering(edges, best, method, 200, memory="100kB") for method in METHODS]
            rows.append([f"`{graph['file']}`", f"{best:.3f}", *cells[0], *cells[1]])
    header = ["Graph", "maxval", "`adversarial`", "Median", "`random-order`", "Median"]
    publish(PAGE, "public", table(header, rows))


def state():
    sizes = (10**5, 10**6, 10**7)
    sources = [ArraySource(regular(edges)) for edges in sizes]
    cases = [
        ("`adversarial`", "adversarial", lambda edges: {}),
        (
            "`adversarial`, rate √(10⁵/m)",
            "adversarial",
            lambda m: {"sample_rate": (1e5 / m) ** 0.5},
        ),
        ("`random-order`", "random-order", lambda edges: {}),
    ]
    rows = []
    for label, method, settings in cases:
        cells = []
        for edges, source in zip(sizes, sources, strict=True):
            dicut.estimate(sources[0], method=method, seed=1, memory="8MB")  # Loads the kernels.
            tracemalloc.start()
            run = dicut.estimate(source, method=method, seed=1, **settings(edges))
            cells.append(
                f"{run.state_bytes / 1e6:.1f} ({tracemalloc.get_traced_memory()[1] / 1e6:.0f})"
            )
            tracemalloc.stop()
        rows.append([label, *cells])
    publish(PAGE, "state", table(["Method", "10⁵ edges", "10⁶ edges", "10⁷ edges"], rows))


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
    parts = {part.__name__: part for part in (ratios, state, coverage, accuracy, public)}
    for name in sys.argv[1:] or parts:
        parts[name]()
