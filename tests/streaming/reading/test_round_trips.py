"""Graphs that the field's libraries write come back with the same edges."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy import io

from support.reading import arcs, refusal
from support.writers import WRITERS, as_igraph, as_matrix

pytestmark = pytest.mark.filterwarnings("ignore")

KINDS = (nx.DiGraph, nx.Graph, nx.MultiDiGraph, nx.MultiGraph)
NAMES = {
    "numbers": lambda vertex: vertex,
    "words": lambda vertex: f"{'AbeZ'[vertex % 4]}{'xyzw'[vertex % 3]}_{vertex}",
    "accents": lambda vertex: f"Å{'éя'[vertex % 2]}{vertex}",
}


def generated(kind, names, seed):
    rng = np.random.default_rng(seed)
    n, graph = int(rng.integers(7, 40)), kind()
    for vertex in range(n):
        graph.add_node(names(vertex), score=float(rng.choice([0.5, np.nan, np.inf, -np.inf, 1e22])))
    for tail, head in rng.integers(n - 1, size=(3 * n, 2)).tolist():
        graph.add_edge(names(tail), names(head), weight=int(rng.integers(1, 5)))
    return graph


def expected(graph, keeps, is_weighted):
    forms = {"from0": "{0}", "from1": "{1}", "n0": "n{0}", "label": "{2}"}
    (form,) = (forms[word] for word in keeps if word in forms)
    label = {vertex: form.format(at, at + 1, vertex) for at, vertex in enumerate(graph)}
    counts = Counter()
    for tail, head, weight in graph.edges(data="weight"):
        for ends in [(tail, head), (head, tail)][: 2 - graph.is_directed()] * (tail != head):
            counts[label[ends[0]], label[ends[1]]] += weight if is_weighted else 1
    return counts


@pytest.mark.parametrize("file", WRITERS)
def test_round_trip(tmp_path, file):
    write, keeps = WRITERS[file][0], WRITERS[file][1].split()
    kinds = KINDS[: 4 if "parallel" in keeps else 2]
    for seed, kind in enumerate(kinds[1::2] if "undirected-only" in keeps else kinds):
        for names in list(NAMES.values())[: 2 if "ascii" in keeps else None]:
            graph = generated(kind, names, seed)
            if "undirected-only" in keeps:
                graph = nx.convert_node_labels_to_integers(graph)
                graph.remove_edges_from(list(nx.selfloop_edges(graph)))
            write(graph, path := tmp_path / file)
            needs_flag = not (graph.is_directed() or "direction" in keeps or "twice" in keeps)
            reading = {"directed": False} if needs_flag else {}
            assert Counter(arcs(path, **reading)) == expected(graph, keeps, False), kind
            if weight := "weight" if "weight" in keeps else 3 * ("third" in keeps):
                read = arcs(path, weight=weight, **reading)
                assert Counter(read) == expected(graph, keeps, True), kind


def test_what_they_write_and_is_not_read_is_named(tmp_path):
    graph, path = generated(nx.DiGraph, NAMES["numbers"], 0), tmp_path / "g"
    writers = {
        "pickle": lambda: as_igraph(graph).write_pickle(str(path)),
        "a pickle": lambda: as_igraph(graph).write_picklez(str(path)),
        "SVG": lambda: as_igraph(graph).write_svg(str(path), "circle"),
        "summary": lambda: path.write_text(str(as_igraph(graph))),
        "network text": lambda: nx.write_network_text(graph, str(path)),
        "LaTeX": lambda: nx.write_latex(graph, path),
        "MATLAB": lambda: io.savemat(path, {"a": as_matrix(graph)}, appendmat=False),
        "Harwell-Boeing": lambda: io.hb_write(path, as_matrix(graph).tocsc().astype(float)),
        "printed sparse": lambda: path.write_text(str(as_matrix(graph))),
    }
    for name, write in writers.items():
        write()
        assert name in refusal(path)
