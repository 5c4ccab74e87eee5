"""What one step of pos loses and gains, at any vertex of any graph.

z3 cannot do the step as one query. So the algebra is proved of plain variables, and then applied
to the spec's formulas.
"""

import z3

from dicut_spec import formulas
from dicut_spec.arithmetic import absolute
from dicut_spec.formulas import Vertex
from dicut_verification.proofs.smt.edge_sums import possible, surrounded
from dicut_verification.proofs.smt.lemmas import Implication, Lemma, within
from dicut_verification.proofs.smt.solver import Term


@Lemma
def y_is_near_the_count(high: Term, low: Term, alpha: Term) -> Implication:
    """y exceeds the edges to higher colours by at most α for each edge to a lower one."""
    y = formulas.y_value(high, low, alpha)
    return Implication(
        given=[high >= 0, low >= 0, alpha >= 0],
        then=z3.And(within(y - high, alpha * low), y >= alpha * low),
    )


def _both_y(w: Vertex) -> list[Term]:
    return [
        y_is_near_the_count(w.in_high, w.in_low, w.alpha),
        y_is_near_the_count(w.out_high, w.out_low, w.alpha),
    ]


@Lemma
def cutoff_is_a_ratio(difference: Term, y_in: Term, y_out: Term) -> Implication:
    """The three cases of cutoff are those of the truncated ratio, and give a probability."""
    p = formulas.cutoff(difference, y_in, y_out)
    ratio = formulas.truncated_ratio(y_in + difference, y_out - difference)
    return Implication(given=[y_in >= 0, y_out >= 0], then=z3.And(p == ratio, within(p)))


@Lemma
def pos_is_a_ratio(w: Vertex) -> Implication:
    """pos is the truncated ratio of a_out to a_in + a_out, a sum that is never negative."""
    p = formulas.position(w)
    return Implication(
        given=[possible(w)],
        then=z3.And(
            p == formulas.truncated_ratio(w.a_in, w.a_out), within(p), w.a_in + w.a_out >= 0
        ),
        using=[*_both_y(w), cutoff_is_a_ratio(w.z_in - w.z_out, w.y_in, w.y_out)],
    )


@Lemma
def stakes_sum_is_not_negative(w: Vertex) -> Implication:
    """No vertex asks a rule about stakes with a negative sum."""
    return Implication(given=[possible(w)], then=w.a_in + w.a_out >= 0)


def _boolean(x: Term) -> Term:
    return z3.Or(x == 0, x == 1)


@Lemma
def loss_is_bounded(w: Vertex, x: Term, p: Term, x_in: Term, x_out: Term) -> Implication:
    """Moving from 0 or 1 to any p loses at most max(p·a_in, (1 − p)·a_out)."""
    loss = formulas.piece_loss(w, x, p, x_in, x_out)
    return Implication(
        given=[surrounded(w, x_in, x_out), _boolean(x), within(p)],
        then=loss <= formulas.worst_loss(p, w.a_in, w.a_out),
    )


@Lemma
def ratio_balances(p: Term, a_in: Term, a_out: Term) -> Implication:
    """At the truncated ratio, the worst loss is the paper's bound, and the gain is twice that."""
    worst = formulas.worst_loss(p, a_in, a_out)
    return Implication(
        given=[p == formulas.truncated_ratio(a_in, a_out), a_in + a_out >= 0],
        then=z3.And(
            worst == formulas.piece_opt_bound(a_in, a_out),
            formulas.gain(p, a_in, a_out) >= 2 * worst,
        ),
    )


def _step_facts(w: Vertex, x: Term, p: Term, x_in: Term, x_out: Term) -> list[Term]:
    return [
        pos_is_a_ratio(w),
        loss_is_bounded(w, x, p, x_in, x_out),
        ratio_balances(p, w.a_in, w.a_out),
    ]


@Lemma
def piece_opt(w: Vertex, x: Term, x_in: Term, x_out: Term) -> Implication:
    """Moving from 0 or 1 to pos loses at most a_in·a_out / (a_in + a_out), or nothing."""
    p = formulas.position(w)
    return Implication(
        given=[surrounded(w, x_in, x_out), _boolean(x)],
        then=formulas.piece_loss(w, x, p, x_in, x_out) <= formulas.piece_opt_bound(w.a_in, w.a_out),
        using=_step_facts(w, x, p, x_in, x_out),
    )


def _true_gain(w: Vertex, p: Term) -> Term:
    """From all 0, every higher neighbour is a sink. From all 1, every one is a source."""
    from_zero = formulas.piece_loss(w, 0, p, 0, w.out_high)
    from_one = formulas.piece_loss(w, 1, p, w.in_high, 0)
    return -from_zero - from_one


@Lemma
def gain_is_bounded(w: Vertex, p: Term) -> Implication:
    """Moving to any p gains p·a_out + (1 − p)·a_in, less at most α for each edge downwards."""
    shortfall = formulas.gain(p, w.a_in, w.a_out) - _true_gain(w, p)
    return Implication(given=[possible(w), within(p)], then=within(shortfall, w.alpha * w.low))


@Lemma
def telescope_step(w: Vertex, x: Term, x_in: Term, x_out: Term) -> Implication:
    """Moving to pos gains twice what it loses, less α for each edge downwards."""
    p = formulas.position(w)
    loss = formulas.piece_loss(w, x, p, x_in, x_out)
    return Implication(
        given=[surrounded(w, x_in, x_out), _boolean(x)],
        then=_true_gain(w, p) >= formulas.telescope_bound(loss, w.alpha, w.low),
        using=[*_step_facts(w, x, p, x_in, x_out), gain_is_bounded(w, p)],
    )


@Lemma
def cutoff_has_bounded_slope(
    first: Term, second: Term, y_in: Term, y_out: Term, width: Term
) -> Implication:
    """cutoff's slope is at most 1 over any positive lower bound on y_in + y_out."""
    shift = absolute(formulas.cutoff(first, y_in, y_out) - formulas.cutoff(second, y_in, y_out))
    return Implication(
        given=[width > 0, y_in + y_out >= width],
        then=shift <= formulas.cutoff_shift(first, second, width),
    )


@Lemma
def y_is_wide(w: Vertex) -> Implication:
    """One such lower bound is α times the number of edges downwards."""
    return Implication(given=[possible(w)], then=w.y_in + w.y_out >= w.alpha * w.low)
