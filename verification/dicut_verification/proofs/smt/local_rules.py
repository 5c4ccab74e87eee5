"""The ratio of any rule that takes the place of pos's last step, at α = 0."""

import z3

from dicut_reference.positions import Rule
from dicut_spec import formulas
from dicut_spec.arithmetic import Number, as_term
from dicut_verification.proofs.smt.lemmas import within
from dicut_verification.proofs.smt.solver import Obligation


def rule_obligations(rule: Rule, factor: Number) -> list[Obligation]:
    """What a rule must satisfy at one vertex to have the ratio `formulas.rule_ratio(factor)`.

    The sum over the vertices is the same for every rule: see `telescoping.ANY_RULE`.
    """
    a_in, a_out = z3.Reals("a_in a_out")
    p = as_term(rule(a_in, a_out))
    # The sum counts the edges to higher colours. Nothing else ties the two together.
    possible = [a_in + a_out >= 0]
    earns = formulas.gain(p, a_in, a_out) >= as_term(factor) * formulas.worst_loss(p, a_in, a_out)
    return [
        Obligation("the rule gives a probability", possible, within(p)),
        Obligation(f"its gain is at least {factor} times its worst loss", possible, earns),
    ]
