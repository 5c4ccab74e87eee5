"""From one step to the whole graph, by induction on the vertices.

After j steps, `gained` is what pre_j cuts from all 0 plus what it cuts from all 1, `lost` is how
far it has fallen from a best cut, and `low` counts the moved vertices' edges to lower colours.
"""

import z3

from dicut_spec import formulas
from dicut_spec.formulas import edge_value, telescope_bound
from dicut_verification.proofs.smt import edge_sums, vertex_steps
from dicut_verification.proofs.smt.lemmas import Implication, Lemma, within
from dicut_verification.proofs.smt.solver import Term


@Lemma
def sum_starts(alpha: Term) -> Implication:
    """Before any step, all 0 and all 1 cut no edge, and the summed inequality holds."""
    nothing = z3.And(edge_value(0, 0) == 0, edge_value(1, 1) == 0)
    return Implication(given=[alpha >= 0], then=z3.And(nothing, telescope_bound(0, alpha, 0) <= 0))


@Lemma
def sum_continues(
    gained: Term, lost: Term, low: Term, gain: Term, loss: Term, more: Term, alpha: Term
) -> Implication:
    """One more step keeps the summed inequality."""
    return Implication(
        given=[
            gained >= telescope_bound(lost, alpha, low),
            gain >= telescope_bound(loss, alpha, more),
        ],
        then=gained + gain >= telescope_bound(lost + loss, alpha, low + more),
    )


@Lemma
def sum_ends(cut: Term, best: Term, edges: Term, alpha: Term) -> Implication:
    """After the last step every assignment is pos and every edge is counted once: hence ½ − α."""
    return Implication(
        given=[
            alpha >= 0,
            edges >= 1,
            best >= edges * formulas.QUARTER,
            cut + cut >= telescope_bound(best - cut, alpha, edges),
        ],
        then=cut >= formulas.half_ratio(alpha) * best,
    )


HALF_APPROXIMATION = (
    *edge_sums.QUARTER_BOUND,
    vertex_steps.telescope_step,
    sum_starts,
    sum_continues,
    sum_ends,
)


@Lemma
def losses_add(best: Term, cut: Term, allowed: Term, loss: Term, worst: Term) -> Implication:
    """One more step keeps a best cut within the moved vertices' worst losses of pre_j."""
    return Implication(
        given=[best <= cut + allowed, loss <= worst], then=best <= (cut - loss) + (allowed + worst)
    )


@Lemma
def dropped_edge_adds_one(tail: Term, head: Term) -> Implication:
    """A monochromatic edge adds at most 1 to any cut."""
    return Implication(given=[within(tail), within(head)], then=edge_value(tail, head) <= 1)


UPPER_BOUND = (*edge_sums.PIECE, vertex_steps.loss_is_bounded, losses_add, dropped_edge_adds_one)


@Lemma
def rule_sum_continues(
    gained: Term, lost: Term, gain: Term, loss: Term, worst: Term, factor: Term
) -> Implication:
    """A step that gains c times its worst loss keeps the total gain at c times the total loss."""
    return Implication(
        given=[factor >= 0, gained >= factor * lost, gain >= factor * worst, loss <= worst],
        then=gained + gain >= factor * (lost + loss),
    )


@Lemma
def rule_sum_ends(cut: Term, best: Term, factor: Term) -> Implication:
    """After the last step every assignment is the rule's: hence c / (c + 2)."""
    return Implication(
        given=[factor >= 0, cut + cut >= factor * (best - cut)],
        then=cut >= formulas.rule_ratio(factor) * best,
    )


ANY_RULE = (
    *edge_sums.PIECE,
    vertex_steps.stakes_sum_is_not_negative,
    vertex_steps.loss_is_bounded,
    vertex_steps.gain_is_bounded,
    sum_starts,
    rule_sum_continues,
    rule_sum_ends,
)
