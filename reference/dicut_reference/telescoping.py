"""Why pos is a ½-approximation: walk any cut to pos, one vertex at a time."""

from collections.abc import Iterator
from fractions import Fraction

from dicut_reference.comparison import Comparison, at_least, at_most, equal
from dicut_reference.cuts import Assignment, cut_edges, max_value, value
from dicut_reference.graphs import ColoredGraph
from dicut_reference.positions import (
    color_order,
    edge_parts,
    pos,
    sink_weight,
    source_weight,
    vertex_quantities,
)
from dicut_spec import formulas


class Telescope:
    """The assignments pre_j of one coloured graph. Step j, from 1 to n, moves the j-th vertex."""

    def __init__(self, colored: ColoredGraph, alpha: Fraction | int) -> None:
        self.colored, self.alpha = colored, alpha
        self.order = color_order(colored)
        self.steps = range(1, len(self.order) + 1)
        self.pos = pos(colored, alpha)
        self.at = {v: vertex_quantities(colored, v, self.pos, alpha) for v in self.order}
        self.zero, self.one = dict.fromkeys(self.order, 0), dict.fromkeys(self.order, 1)
        self._cuts: dict[tuple[Fraction | int, ...], Fraction] = {}

    def moved(self, j: int) -> int:
        return self.order[j - 1]

    def pre(self, j: int, x: Assignment) -> Assignment:
        """pos on the first j vertices, and x on the rest."""
        return {v: self.pos[v] if rank < j else x[v] for rank, v in enumerate(self.order)}

    def cut(self, j: int, x: Assignment) -> Fraction:
        """The edges that pre_j cuts."""
        rest = tuple(x[v] for v in self.order[j:])
        if rest not in self._cuts:
            self._cuts[rest] = cut_edges(self.colored.graph, self.pre(j, x))
        return self._cuts[rest]

    def loss(self, j: int, x: Assignment) -> Fraction:
        return self.cut(j - 1, x) - self.cut(j, x)

    def gain(self, j: int) -> Fraction:
        """What step j adds to the all-0 and all-1 assignments together."""
        return -self.loss(j, self.zero) - self.loss(j, self.one)


def pre(colored: ColoredGraph, j: int, x: Assignment, alpha: Fraction | int = 0) -> Assignment:
    """pre_j: pos on the first j vertices in order of colour, and x on the rest."""
    return Telescope(colored, alpha).pre(j, x)


def pos_as_truncated_ratio(walk: Telescope, j: int) -> Comparison:
    w = walk.moved(j)
    ratio = formulas.truncated_ratio(walk.at[w].a_in, walk.at[w].a_out)
    return equal(walk.pos[w], ratio, f"pos({w})")


def piece(walk: Telescope, j: int, x: Assignment) -> Comparison:
    """A step's loss depends only on the neighbours of the vertex that moves."""
    w = walk.moved(j)
    parts = edge_parts(walk.colored, w)
    x_in, x_out = source_weight(x, parts.in_high), sink_weight(x, parts.out_high)
    local = formulas.piece_loss(walk.at[w], x[w], walk.pos[w], x_in, x_out)
    return equal(walk.loss(j, x), local, f"edges lost at vertex {w}")


def piece_opt(walk: Telescope, j: int, x: Assignment) -> Comparison:
    """From a Boolean assignment, a step loses at most a_in·a_out / (a_in + a_out) edges."""
    w = walk.moved(j)
    bound = formulas.piece_opt_bound(walk.at[w].a_in, walk.at[w].a_out)
    return at_most(walk.loss(j, x), bound, f"edges lost at vertex {w}")


def telescope_step(walk: Telescope, j: int, x: Assignment) -> Comparison:
    """The all-0 and all-1 assignments gain twice what x loses, less α for each edge downwards."""
    w = walk.moved(j)
    bound = formulas.telescope_bound(walk.loss(j, x), walk.alpha, walk.at[w].low)
    return at_least(walk.gain(j), bound, f"edges gained at vertex {w}")


def half_approximation(colored: ColoredGraph, alpha: Fraction | int) -> Iterator[Comparison]:
    """pos earns at least ½ − α of the best cut, and no more than all of it."""
    earned, best = value(colored.graph, pos(colored, alpha)), max_value(colored.graph)
    yield at_least(earned, formulas.half_ratio(alpha) * best, "val(pos)")
    yield at_most(earned, best, "val(pos)")


def cutoff_lipschitz(
    vertex: formulas.Vertex, first: Fraction, second: Fraction
) -> Iterator[Comparison]:
    """An error in z_in − z_out moves pos by little, since α keeps y_in + y_out large."""
    at_first, at_second = (formulas.cutoff(z, vertex.y_in, vertex.y_out) for z in (first, second))
    for width in (vertex.y_in + vertex.y_out, vertex.alpha * vertex.low):
        if width > 0:
            bound = formulas.cutoff_shift(first, second, width)
            yield at_most(abs(at_first - at_second), bound, f"shift from {first} to {second}")
