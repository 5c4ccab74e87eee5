"""The domains that the restatements share."""

from collections.abc import Callable
from random import Random

from dicut_reference.graphs import ColoredGraph
from dicut_verification.engine.cases import Case, Domain
from dicut_verification.engine.kinds import Context
from dicut_verification.instances.assorted import assorted_graphs

Over = Callable[[Context, Random], Domain]


def on_graphs(
    make: Callable[[ColoredGraph, Random], Case], most: int = 30, count: int = 24
) -> Over:
    """The case that `make` builds on each of so many graphs, or ten times as many at full."""

    def over(context: Context, rng: Random) -> Domain:
        total = context.pick(count, 10 * count)
        cases = (make(colored, rng) for colored in assorted_graphs(rng, total, most))
        return Domain(f"{total} paths, hubs and multigraphs with up to {most} vertices", cases)

    return over


def on_draws(what: str, make: Callable[[Random], Case], count: int = 40) -> Over:
    def over(context: Context, rng: Random) -> Domain:
        total = context.pick(count, 10 * count)
        return Domain(f"{total} random {what}", (make(rng) for _ in range(total)))

    return over
