"""A small fan-out is enough: this project's result, and the algorithm that rests on it.

The paper compares P with pos, and the error grows with each colour. But the mean of P is itself a
fractional cut, and in its telescoping sum each vertex pays only for its own sample.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import isqrt

from dicut_reference.comparison import Comparison, at_least, at_most
from dicut_reference.cones import color_seed, hash_color
from dicut_reference.cuts import max_value
from dicut_reference.graphs import ColoredGraph
from dicut_reference.passes import Below, MeteredStream, streamed_multipass
from dicut_reference.positions import vertex_quantities
from dicut_reference.probability_facts import mean
from dicut_reference.sampled_positions import SampledLaws
from dicut_spec import formulas
from dicut_spec.fan_out_constants import Parameters, sampled_floor


def fan_out_suffices(colored: ColoredGraph, alpha: Fraction, fan_out: int) -> Iterator[Comparison]:
    """Sampling costs at most 1/(4√D) against maxval/2, since it costs each vertex little.

    The root is rounded down, so the bounds are exact when D is a square.
    """
    laws, best = SampledLaws(colored, alpha, fan_out), max_value(colored.graph)
    eta = Fraction(1, isqrt(fan_out))
    earned = mean(laws.value(roots=1))
    yield at_least(earned, sampled_floor(best, alpha, eta), "mean estimate")
    yield at_most(earned, best, "mean estimate")
    means = {v: mean(law) for v, law in laws.pos.items()}
    for v, p in means.items():
        at = vertex_quantities(colored, v, means, 0)
        loss = formulas.worst_loss(p, at.a_in, at.a_out)
        bound = formulas.telescope_bound(loss, alpha + eta, at.low)
        yield at_least(formulas.gain(p, at.a_in, at.a_out), bound, f"edges gained at vertex {v}")


def hashed_multipass(
    stream: MeteredStream, parameters: Parameters, vertices: int, below: Below
) -> Fraction:
    """The machine of the Coq proof, for a graph with an edge, on the vertices 0 to n − 1.

    The machine keeps only the seed, and hashes a vertex each time that it needs its colour.
    """
    seed = color_seed(parameters.colors, vertices, below)
    colors = {v: hash_color(parameters.colors, seed, v) for v in range(vertices)}
    alpha, shrink = parameters.alpha, parameters.shrink
    return streamed_multipass(
        stream, colors, alpha, shrink, parameters.roots, parameters.fan_out, below
    )
