"""Reproductions of the errors in the multi-pass algorithm and its theorem."""

from fractions import Fraction
from itertools import product
from math import comb, floor, log10

from dicut_reference.comparison import at_most
from dicut_reference.cuts import max_value
from dicut_reference.graphs import ColoredGraph, Graph, drop_monochromatic
from dicut_reference.positions import pos
from dicut_reference.sampled_positions import multipass, sampled_value
from dicut_spec import multipass_constants as constants
from dicut_verification.engine.kinds import Reproduction, erratum

_EPSILON = Fraction(1, 200)
_COLORS = floor(constants.color_limit(_EPSILON))


def _overshoot() -> Reproduction:
    """Over very many paths, each way to colour one path occurs in proportion to its chance."""
    path = Graph.of([(0, 1), (1, 2)])
    alpha, shrink = constants.ALPHA.at(_EPSILON), constants.SHRINK.at(_EPSILON)
    cut = kept = repaired = Fraction(0)
    for colors in product((1, 2, 3), repeat=3):
        used = len(set(colors))
        if max(colors) == used:
            # Only the order of the colours matters, so this stands for every choice of so many.
            chance = Fraction(comb(_COLORS, used), _COLORS**3)
            proper = drop_monochromatic(path, dict(enumerate(colors)))
            repaired += chance * multipass(path, proper.colors, alpha, shrink, list, list)
            if edges := len(proper.graph.edges):
                cut += chance * edges * sampled_value(proper, alpha, shrink, list, list)
                kept += chance * edges
    return Reproduction(
        as_written=at_most(cut / kept, max_value(path), "output"),
        repaired=at_most(repaired, max_value(path), "output"),
        graph=path,
        numbers={"ε": _EPSILON, "k": _COLORS, "output as written": f"{float(cut / kept):.7f}"},
    )


def _space_exponent() -> Reproduction:
    """2D·(10D)^k, as a power of 1/ε."""
    fan_out = -constants.fan_out(_COLORS).exponent
    factors = (log10(2) + _COLORS) / log10(1 / _EPSILON)
    needed = (_COLORS + 1) * fan_out + round(factors)
    return Reproduction(
        as_written=at_most(needed, 10**5 / _EPSILON, "exponent"),
        repaired=at_most(needed, constants.space_exponent(_EPSILON), "exponent"),
        numbers={"ε": _EPSILON, "k": _COLORS},
    )


def _multigraph_space() -> Reproduction:
    """An algorithm needs a final state for each output that it can give."""
    vertices, most = 2, 60
    outputs = {
        pos(_two_vertices(forward, edges - forward))[0]
        for edges in range(1, most + 1)
        for forward in range(edges + 1)
    }
    # Two counters, of the out-degree and the in-degree, fit in two words and give every output.
    return Reproduction(
        as_written=at_most(len(outputs), vertices**10, "outputs, against states in 10·log n bits"),
        repaired=at_most(
            len(outputs), (vertices + most) ** 2, "outputs, against states in 2 words"
        ),
        graph=_two_vertices(2, 1),
        numbers={"n": vertices, "m, at most": most},
    )


def _two_vertices(forward: int, backward: int) -> ColoredGraph:
    return ColoredGraph.of([(0, 1)] * forward + [(1, 0)] * backward, [1, 2])


CHECKS = (
    erratum("overshoot", _overshoot),
    erratum("space-exponent", _space_exponent),
    erratum("multigraph-space", _multigraph_space),
)
