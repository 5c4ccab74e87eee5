"""The checks of a lemma whose parameters name what it ranges over.

A statement of the paper and a user's lemma get the same two: a listing, and then a search.
"""

import inspect
from dataclasses import replace
from random import Random

from dicut_verification.engine.cases import Domain, Predicate, Skip, Tally
from dicut_verification.engine.kinds import Check, Context, Functions, Twin
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.results import CheckOutcome
from dicut_verification.engine.steering import Search
from dicut_verification.instances.points.point import Space

# The most vertices and edges.
Size = tuple[int, int]

# The paper's statements have proofs or tight families too, so their searches are short.
SEARCH = (120, 10_000)
BRIEF_SEARCH = (50, 2_000)
_NOTHING_MORE = Each("")


def space_of(predicate: Predicate) -> Space:
    return Space(tuple(inspect.signature(predicate).parameters))


def ranged(
    id: str,
    lemma: Predicate,
    *twins: Twin,
    up_to: tuple[Size, Size],
    work: tuple[int, int] | None = SEARCH,
    each: Each = _NOTHING_MORE,
    renamings: bool = False,
    runs: Functions = (),
) -> list[Check]:
    """Every instance `up_to` a size, which must refute the twins, and a search by the slack.

    Each pair is for the two levels. A unit of `work` is about one small instance, and a lemma that
    cannot be evaluated on larger ones has None. `each` gives the lemma's other parameters. Without
    `renamings`, one graph stands for all that are isomorphic to it.
    """
    space = Space(each.free(lemma), renamings)

    def bound(context: Context, every: bool) -> Predicate:
        return each.bind(
            lemma, context.twist(lemma) if context.twist else lemma, context.level, every
        )

    def listing(context: Context) -> CheckOutcome:
        size = context.pick(*up_to)
        scope = "; ".join(filter(None, [space.describe(*size), each.note]))
        domain = Domain(scope, map(space.arguments, space.every(*size)))
        return replace(context, twist=None).run(bound(context, True), domain, "exhaustive")

    def search(context: Context) -> CheckOutcome:
        if context.only is not None:
            return _replayed(bound(context, False), space, context.only)
        assert work is not None
        return _searched(Search(bound(context, False), space, context.pick(*work), Random(id)))

    checks = [Check(id, listing, runs or [lemma], twins=twins)]
    return [*checks, Check(id, search, runs or [lemma])] if work and space.names else checks


def _searched(search: Search) -> CheckOutcome:
    search.run()
    reach = ", up to {} vertices and {} edges".format(*search.largest) * search.space.has_graph
    outcome = search.tally.outcome("sampled", f"a search steered by the slack{reach}")
    if search.slow and not outcome.note:
        return replace(outcome, note="the claim is slow to evaluate, so the search was cut down")
    return outcome


def _replayed(predicate: Predicate, space: Space, name: str) -> CheckOutcome:
    try:
        point = space.named(name)
    except ValueError:
        raise Skip(f"{name} names no instance") from None
    tally = Tally(predicate)
    tally.holds_on(space.arguments(point), name)
    return tally.outcome("sampled", "the search")
