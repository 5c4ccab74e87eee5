"""From a graph to the numbers at one vertex, by induction on the edges."""

from dataclasses import replace

import z3

from dicut_spec import formulas
from dicut_spec.formulas import Vertex, edge_value
from dicut_verification.proofs.smt.lemmas import Implication, Lemma, within
from dicut_verification.proofs.smt.solver import Term


def possible(w: Vertex) -> Term:
    """True of every vertex of every graph, for every α ≥ 0."""
    return z3.And(w.in_low >= 0, w.in_high >= 0, w.out_low >= 0, w.out_high >= 0, w.alpha >= 0)


def surrounded(w: Vertex, x_in: Term, x_out: Term) -> Term:
    """And true of the sums of any fractional assignment over its higher neighbours."""
    return z3.And(possible(w), within(x_in, w.in_high), within(x_out, w.out_high))


@Lemma
def no_edges(old: Term, new: Term, alpha: Term) -> Implication:
    """With no edges, a move loses nothing, as the formula says."""
    w = Vertex(0, 0, 0, 0, 0, 0, alpha)
    holds = formulas.piece_loss(w, old, new, 0, 0) == 0
    return Implication(given=[alpha >= 0], then=z3.And(holds, surrounded(w, 0, 0)))


@Lemma
def one_more_edge(
    w: Vertex, old: Term, new: Term, x_in: Term, x_out: Term, end: Term
) -> Implication:
    """An edge of any of the four parts changes the formula by what that edge loses."""
    loss = formulas.piece_loss(w, old, new, x_in, x_out)
    inward = edge_value(end, old) - edge_value(end, new)
    outward = edge_value(old, end) - edge_value(new, end)
    additions = [
        (inward, replace(w, in_low=w.in_low + 1, z_in=w.z_in + end), x_in, x_out),
        (outward, replace(w, out_low=w.out_low + 1, z_out=w.z_out + 1 - end), x_in, x_out),
        (inward, replace(w, in_high=w.in_high + 1), x_in + end, x_out),
        (outward, replace(w, out_high=w.out_high + 1), x_in, x_out + 1 - end),
    ]
    kept = [
        z3.And(formulas.piece_loss(after, old, new, *sums) == loss + lost, surrounded(after, *sums))
        for lost, after, *sums in additions
    ]
    return Implication(given=[surrounded(w, x_in, x_out), within(end)], then=z3.And(kept))


PIECE = (no_edges, one_more_edge)


@Lemma
def one_side_is_no_worse(w: Vertex, p: Term, x_in: Term, x_out: Term) -> Implication:
    """Of a fractional vertex's two sides, one loses nothing and one gains nothing."""
    losses = [formulas.piece_loss(w, p, side, x_in, x_out) for side in (0, 1)]
    better, worse = z3.Or([loss <= 0 for loss in losses]), z3.Or([loss >= 0 for loss in losses])
    return Implication(given=[within(p)], then=z3.And(better, worse))


ROUNDING = (*PIECE, one_side_is_no_worse)


@Lemma
def halves_cut_a_quarter(cut: Term, edges: Term) -> Implication:
    """With every vertex at ½, each further edge keeps the cut at a quarter of the edges."""
    after = cut + edge_value(formulas.HALF, formulas.HALF)
    return Implication(
        given=[cut == edges * formulas.QUARTER], then=after == (edges + 1) * formulas.QUARTER
    )


QUARTER_BOUND = (*ROUNDING, halves_cut_a_quarter)
