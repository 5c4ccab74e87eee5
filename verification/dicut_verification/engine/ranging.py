"""The checks of a predicate whose parameters name what it ranges over.

A statement of the paper and a user's lemma get the same two: a listing, and then a search.
"""

import inspect
from dataclasses import replace
from random import Random

from dicut_verification.engine.cases import Domain, Predicate, Skip, Tally
from dicut_verification.engine.kinds import Check, Context, Functions, exhaustive
from dicut_verification.engine.results import CheckOutcome
from dicut_verification.engine.steering import Search
from dicut_verification.instances.points.point import Space


def space_of(predicate: Predicate) -> Space:
    return Space(tuple(inspect.signature(predicate).parameters))


def listed(
    id: str, predicate: Predicate, most: tuple[int, int] = (2_000, 100_000), runs: Functions = ()
) -> Check:
    """Every instance up to the largest size that has at most so many, at each level."""
    space = space_of(predicate)

    def over(context: Context) -> Domain:
        limits = space.largest_listing(context.pick(*most))
        return Domain(space.describe(*limits), map(space.arguments, space.every(*limits)))

    return exhaustive(id, predicate, over, runs)


def steered(
    id: str, predicate: Predicate, work: tuple[int, int] = (500, 20_000), runs: Functions = ()
) -> Check:
    """Larger instances, chosen by the slack. A unit of `work` is about one small instance."""
    space = space_of(predicate)

    def run(context: Context) -> CheckOutcome:
        twisted = context.twist(predicate) if context.twist else predicate
        if context.only is not None:
            return _replayed(twisted, space, context.only)
        search = Search(twisted, space, context.pick(*work), Random(id))
        search.run()
        reach = ", up to {} vertices and {} edges".format(*search.largest) * space.has_graph
        outcome = search.tally.outcome("sampled", f"a search steered by the slack{reach}")
        if search.slow and not outcome.note:
            return replace(
                outcome, note="the claim is slow to evaluate, so the search was cut down"
            )
        return outcome

    return Check(id, run, runs or [predicate])


def _replayed(predicate: Predicate, space: Space, name: str) -> CheckOutcome:
    try:
        point = space.named(name)
    except ValueError:
        raise Skip(f"{name} names no instance") from None
    tally = Tally(predicate)
    tally.holds_on(space.arguments(point), name)
    return tally.outcome("sampled", "the search")
