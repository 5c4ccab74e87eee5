"""Algorithms on edge types, of both forms. EXPECTED gives the right finding for each."""

from collections import Counter

import dicut
from dicut.reference import Graph, edge_type


def masses(edges, color, roots, radius=1):
    """The types of these roots, by the reference, each found among the edges near it."""
    touching = {}
    for edge in edges:
        for end in edge:
            touching.setdefault(end, []).append(edge)
    counts = Counter()
    for root in roots:
        near = set(root)
        for _ in range(radius):
            near |= {end for v in near for edge in touching[v] for end in edge}
        ball = Graph.of([edge for v in near for edge in touching[v] if edge[0] == v])
        counts[edge_type(ball, {v: color[v] for v in ball.vertices}, radius, root)] += 1
    return {kind: count / len(roots) for kind, count in counts.items()}


def sampled(edges, rng, size):
    return edges if len(edges) <= size else [edges[i] for i in rng.choice(len(edges), size)]


declared = dicut.type_estimator(radius=1, colors=2, max_degree=2, error=0.3)


@declared
def uniform_roots(stream, color, rng):
    edges = list(stream)
    return masses(edges, color, sampled(edges, rng, 200))


@declared
def first_roots(stream, color, rng):
    """Right only in a random order."""
    edges = list(stream)
    return masses(edges, color, edges[:200])


@declared
def each_type_once(stream, color, rng):
    edges = list(stream)
    found = masses(edges, color, sampled(edges, rng, 200))
    return dict.fromkeys(found, 1 / len(found))


@declared
def colorblind(stream, color, rng):
    edges = list(stream)
    return masses(edges, {v: 3 - color[v] for v in color}, sampled(edges, rng, 200))


@declared
def keyed_by_names(stream, color, rng):
    return {"an edge": 1.0}


def degrees(kind, end):
    return sum(u == end for u, _ in kind.edges), sum(v == end for _, v in kind.edges)


def out_shares(kind):
    """The oblivious rule x = out/(out + in), at the root edge 0 → 1."""
    tail, head = (out / (out + into) for out, into in (degrees(kind, 0), degrees(kind, 1)))
    return tail * (1 - head)


of_a_type = {"radius": 1, "colors": 3, "max_degree": 2}
measured_share = dicut.type_estimator(**of_a_type)(out_shares)
overclaimed_share = dicut.type_estimator(**of_a_type, ratio=0.51)(out_shares)
doubled_share = dicut.type_estimator(**of_a_type)(lambda kind: min(1, 2 * out_shares(kind)))
no_probability = dicut.type_estimator(**of_a_type)(lambda kind: -out_shares(kind))

EXPECTED = {
    "uniform_roots": None,
    "first_roots": "distance",
    "each_type_once": "distance",
    "colorblind": "distance",
    "keyed_by_names": "crash",
    "measured_share": None,
    "overclaimed_share": "ratio",
    "doubled_share": "overshoot",
    "no_probability": "crash",
}
