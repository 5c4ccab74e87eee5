"""Giving the single-pass methods and the reference the same graph and the same colouring."""

from collections import Counter

import numpy as np

from dicut_reference import edge_types
from dicut_reference.graphs import Graph, drop_monochromatic
from dicut_reference.positions import pos_at_depth
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.hashing import coloring, colors_of
from dicut_streaming.parts.settings import Settings


def fed(name, edges, batch_edges=1000, **settings):
    """A method that has made its pass."""
    method = build(name, Settings(**settings))
    for batch in ArraySource(edges, batch_edges).batches():
        method.update(batch)
    method.end_pass()
    return method


def colors_for(edges, seed, count):
    vertices = np.unique(np.asarray(edges, dtype=np.uint64))
    colors = colors_of(vertices, coloring(seed, count))
    return dict(zip(vertices.tolist(), colors.tolist(), strict=True))


def keys_with_colors(wanted, seed, count):
    """Distinct vertex keys that the seed gives these colours."""
    pool = colors_of(np.arange(100 * count, dtype=np.uint64), coloring(seed, count))
    free = {color: iter(np.flatnonzero(pool == color).tolist()) for color in set(wanted)}
    return [next(free[color]) for color in wanted]


def kept_edges(edges, colors):
    return [(u, v) for u, v in edges if colors[u] != colors[v]]


def tangled(seed, vertices=12, edges=16, max_degree=4):
    """A small multigraph with many short cycles, as a list of pairs."""
    rng = np.random.default_rng(seed)
    ends = rng.permutation(np.repeat(np.arange(vertices), max_degree))[: 2 * edges]
    return [(u, v) for u, v in ends.reshape(-1, 2).tolist() if u != v]


def cut_by_depth(edges, colors, depth, paper=False):
    """Each edge's exact chance of being cut. The paper counts none within a colour."""
    x = pos_at_depth(drop_monochromatic(Graph.of(edges), colors), depth)
    return [x[u] * (1 - x[v]) * (not paper or colors[u] != colors[v]) for u, v in edges]


def in_reference_types(masses):
    """Our types' masses, keyed by the reference's types. No two of ours may be isomorphic."""
    renamed = Counter()
    for kind, mass in masses.items():
        theirs = edge_types.type_of(Graph.of(kind.edges), dict(enumerate(kind.colors)), (0, 1))
        assert theirs not in renamed
        renamed[theirs] = mass
    return renamed


def close(ours, theirs):
    return all(abs(ours.get(key, 0) - theirs.get(key, 0)) < 1e-9 for key in {*ours, *theirs})


def same_state(one, other):
    """Whether two states agree in all but their history of sizes."""
    mine, theirs = one.arrays(), other.arrays()
    return all(np.array_equal(mine[name], theirs[name]) for name in mine if name != "peak_bytes")
