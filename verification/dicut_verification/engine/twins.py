"""False twins: near misses of a statement, which its own check must refute.

A twin is attached to one check, with `check.refuting(...)`, and meets that check's instances and
budget. It is refuted only by a comparison that is false: a crash shows nothing about the check.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from dicut_reference.comparison import Comparison
from dicut_verification.engine.cases import Predicate, comparisons
from dicut_verification.engine.edited_copy import Edit, EditedCopy, StaleEdit
from dicut_verification.engine.kinds import Check, Context, Twin
from dicut_verification.engine.results import CheckOutcome, TwinOutcome


def edited(name: str, within: object, old: str, new: str) -> Twin:
    """The check, on a copy of the code in which `old` reads `new` in this function or module."""

    def run(check: Check, context: Context) -> CheckOutcome:
        if check.home is None:
            raise StaleEdit("the check is in no module's CHECKS")
        module, place = check.home
        copy: Check = EditedCopy(Edit(within, old, new)).module(module).CHECKS[place]
        return copy.run(context)

    return Twin(name, run)


def instead(name: str, predicate: Predicate) -> Twin:
    """A false predicate, on the check's instances."""
    return Twin(name, lambda check, context: check.run(replace(context, twist=lambda _: predicate)))


def tightened(label: str, by: Fraction = Fraction(1, 100)) -> Twin:
    """The inequalities whose labels start so, with the bound made stricter by this share of it.

    Its refutation shows that the bound is all but reached, so it cannot be loosened unnoticed.
    """

    def stricter(found: Comparison) -> Comparison:
        step = abs(found.right) * by
        return replace(found, right=found.right + (step if found.relation == "≥" else -step))

    def twist(predicate: Predicate) -> Callable[..., Iterator[Comparison]]:
        def twisted(*case: Any) -> Iterator[Comparison]:
            for found in comparisons(predicate(*case)):
                if found.relation != "=" and f"{found.label} {found.relation}".startswith(label):
                    yield stricter(found)

        return twisted

    name = f"the bound on {label}, stricter by {float(100 * by):.3g}%"
    return Twin(name, lambda check, context: check.run(replace(context, twist=twist)))


def run_twin(twin: Twin, check: Check, context: Context) -> TwinOutcome:
    try:
        outcome = twin.run(check, context)
    except StaleEdit as stale:
        return TwinOutcome(twin.name, "not run", str(stale))
    except Exception as error:
        return TwinOutcome(twin.name, "not run", f"{type(error).__name__}: {error}")
    if (found := outcome.counterexample) is None:
        return TwinOutcome(twin.name, "survived", f"it passed on {outcome.scope}")
    return TwinOutcome(twin.name, "not run" if found.raised else "refuted", found.violation)
