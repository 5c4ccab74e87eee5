"""The bounds from the total bias, for graphs of every size.

Each sum over the edges or the vertices is a base case and a step. The two meet in the identity
Σ_{u→v} (f(u) − f(v)) = Σ_v f(v)·(out − in), which is itself shown an edge at a time.
"""

from collections.abc import Callable
from fractions import Fraction

import z3

from dicut_spec import bias_formulas as formulas
from dicut_spec.arithmetic import Number, absolute, as_term
from dicut_spec.formulas import HALF, QUARTER, edge_value
from dicut_verification.proofs.smt import edge_sums
from dicut_verification.proofs.smt.lemmas import obligations, within
from dicut_verification.proofs.smt.solver import Obligation, Term

# Running totals: edges, edges cut, the identity's two sides, and Σ|out − in|.
_EDGES, _CUT, _BY_EDGE, _BY_VERTEX, _NORM = z3.Reals("m cut by_edge by_vertex norm")
_BIAS, _SURPLUS, _TAIL, _HEAD = z3.Reals("B surplus tail head")
_ZERO = z3.RealVal(0)
_WHOLE_GRAPH = [_EDGES > 0, _BY_EDGE == _BY_VERTEX, 2 * _EDGES * _BIAS == _NORM]


def _induction(
    name: str,
    invariant: Callable[..., Term],
    steps: list[tuple[Term, Number]],
    hypotheses: list[Term],
) -> list[Obligation]:
    """`steps` pairs each running total with what one more item adds to it."""
    before = invariant(*(total for total, _ in steps))
    after = invariant(*(total + added for total, added in steps))
    return [
        Obligation(f"{name}: base", hypotheses, invariant(*[_ZERO] * len(steps))),
        Obligation(f"{name}: step", [*hypotheses, before], after),
    ]


def _regrouping() -> list[Obligation]:
    """An edge raises its tail's out − in by one, and lowers its head's."""
    at_tail, at_head = z3.Reals("tail_surplus head_surplus")
    change = _TAIL * (at_tail + 1) + _HEAD * (at_head - 1) - (_TAIL * at_tail + _HEAD * at_head)
    steps = [(_BY_EDGE, _TAIL - _HEAD), (_BY_VERTEX, change)]
    return _induction("regrouping by vertex", lambda left, right: left == right, steps, [])


def ceiling_obligations() -> list[Obligation]:
    """The identity is used with f = x − ½."""

    def over_edges(edges: Term, cut: Term, by_edge: Term) -> Term:
        return 2 * cut <= edges + by_edge

    def over_vertices(by_vertex: Term, norm: Term) -> Term:
        return 2 * by_vertex <= norm

    edge = [(_EDGES, 1), (_CUT, edge_value(_TAIL, _HEAD)), (_BY_EDGE, _TAIL - _HEAD)]
    vertex = [(_BY_VERTEX, (_TAIL - HALF) * _SURPLUS), (_NORM, absolute(_SURPLUS))]
    chances = [within(_TAIL), within(_HEAD)]
    sums = [over_edges(_EDGES, _CUT, _BY_EDGE), over_vertices(_BY_VERTEX, _NORM), *_WHOLE_GRAPH]
    return [
        *_induction("edges", over_edges, edge, chances),
        *_induction("vertices", over_vertices, vertex, chances),
        *_regrouping(),
        Obligation("the bound", sums, _EDGES * formulas.bias_ceiling(_BIAS) >= _CUT),
    ]


def tilted_obligations() -> list[Obligation]:
    """The identity is used with f = ±1, the way that each vertex leans."""
    tilt = z3.Real("delta")

    def over_edges(edges: Term, cut: Term, by_edge: Term) -> Term:
        return cut >= edges * (QUARTER - tilt * tilt) + (tilt / 2 + tilt * tilt) * by_edge

    chance = edge_value(formulas.tilted(_TAIL, tilt), formulas.tilted(_HEAD, tilt))
    leanings = formulas.leaning(_TAIL) - formulas.leaning(_HEAD)
    edge = [(_EDGES, 1), (_CUT, chance), (_BY_EDGE, leanings)]
    vertex = [(_BY_VERTEX, formulas.leaning(_SURPLUS) * _SURPLUS), (_NORM, absolute(_SURPLUS))]
    allowed = [within(2 * tilt)]
    sums = [over_edges(_EDGES, _CUT, _BY_EDGE), _BY_VERTEX == _NORM, *_WHOLE_GRAPH]
    return [
        Obligation("it is an assignment", allowed, within(formulas.tilted(_SURPLUS, tilt))),
        *_induction("edges", over_edges, edge, allowed),
        *_induction("vertices", lambda left, right: left == right, vertex, []),
        *_regrouping(),
        Obligation("the bound", sums, _EDGES * formulas.tilted_floor(_BIAS, tilt) <= _CUT),
    ]


def ratio_obligations(
    output: Callable[[Number], Number], tilt: Callable[[Number], Number], ratio: Fraction
) -> list[Obligation]:
    """`output(B)` is what the cut with `tilt(B)` guarantees, and is `ratio` of the ceiling."""
    larger = z3.Real("larger")
    promised, chosen = as_term(output(_BIAS)), as_term(tilt(_BIAS))
    possible = [within(_BIAS)]
    return [
        *ceiling_obligations(),
        *(Obligation(f"tilted, {o.name}", o.hypotheses, o.claim) for o in tilted_obligations()),
        *obligations(*edge_sums.ROUNDING),  # The tilted cut is fractional, and maxval is not.
        Obligation("the tilt is allowed", possible, within(2 * chosen)),
        Obligation("no overshoot", possible, promised <= formulas.tilted_floor(_BIAS, chosen)),
        Obligation("the ratio", possible, promised >= ratio * formulas.bias_ceiling(_BIAS)),
        Obligation("it grows with B", [*possible, larger >= _BIAS], output(larger) >= promised),
    ]


def rounding_obligations() -> list[Obligation]:
    def between(cut: Term, relaxed: Term) -> Term:
        return z3.And(cut <= relaxed, relaxed <= 2 * cut)

    halves = [z3.Or(x == 0, 2 * x == 1, x == 1) for x in (_TAIL, _HEAD)]
    edge = [
        (_CUT, edge_value(_TAIL, _HEAD)),
        (z3.Real("relaxed"), formulas.relaxed_edge_value(_TAIL, _HEAD)),
    ]
    return _induction("edges", between, edge, halves)
