"""The proof for one piece: a tree of cases, written in preorder, with a bound at each leaf."""

from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

from dicut_reference.certificates.document import STEP_SHAPES, require, require_shape
from dicut_reference.certificates.forms import ANCHOR, Form, merged
from dicut_reference.certificates.matrices import enumerated_maximum, semidefinite_maximum

# Multipliers and diagonals are in units of 1/GRID.
GRID = 2**20


def take_piece(form: Form, vertices: list[int]) -> Form:
    """Move the terms of these vertices to a new form, numbered from 1 with the anchor last."""
    number = {vertex: place for place, vertex in enumerate([*vertices, ANCHOR], 1)}
    require(len(number) == len(vertices) + 1, "a vertex is repeated")
    piece = Form()
    for vertex in vertices:
        for other, weight in form.detach(vertex).items():
            require(other in number, f"the edge from {vertex} to {other} leaves the piece")
            piece.add(number[vertex], number[other], weight)
    return piece


def proved_maximum(piece: Form, count: int, proof: list[dict[str, Any]]) -> int:
    """A bound on the form in `count` variables, from a proof that must cover every case."""
    cases, bounds = [(piece, count)], []
    for step in proof:
        require(cases, "the proof goes on after its last case")
        rule = step.get("rule")
        require(isinstance(rule, str) and rule in STEP_SHAPES, f"there is no rule {rule!r:.20}")
        require_shape(step, STEP_SHAPES[step["rule"]], f"a step {rule}")
        form, count = cases.pop()
        if rule == "branch":
            kept, gone = step["pair"]
            require(1 <= kept < gone <= count, "a branch is not on two variables, in order")
            cases += [(merged(form, sign * kept, gone), count - 1) for sign in (-1, 1)]
        elif rule == "enumerate":
            bounds.append(Fraction(enumerated_maximum(form, count)))
        else:
            bounds.append(_relaxed_maximum(form, count, step) / GRID)
    require(not cases, "the proof leaves a case out")
    # The weights at each vertex have an even sum, so all values of the form agree modulo 4.
    all_equal = piece.constant - sum(weight for _, _, weight in piece.terms())
    return all_equal + (max(bounds) - all_equal) // 4 * 4


def _relaxed_maximum(form: Form, count: int, step: dict[str, Any]) -> Fraction:
    """Add multiples of what is never negative, and bound the sum."""
    total = Form(form.constant * GRID)
    for u, v, weight in form.terms():
        total.add(u, v, weight * GRID)
    for row in step["cycles"] + step["cliques"]:
        require(len(row) > 1 and row[0] >= 0, "an inequality is empty, or its multiplier negative")
        require(all(1 <= abs(each) <= count for each in row[1:]), "an inequality leaves its piece")
    for multiplier, *walk in step["cycles"]:
        # A walk from a sign to its opposite changes at some step: Σ (1 − a·b) − 2 ≥ 0.
        total.constant += multiplier * (len(walk) - 2)
        for a, b in pairwise([*walk, -walk[0]]):
            total.add(a, b, multiplier)
    for multiplier, *members in step["cliques"]:
        # An odd number of signs cannot cancel: ((Σ a)² − 1)/2 ≥ 0.
        require(len(members) % 2, "a clique has an even number of members")
        total.constant += multiplier * (len(members) // 2)
        for a, b in combinations(members, 2):
            total.add(a, b, -multiplier)
    if not step["diagonal"]:
        return Fraction(total.constant + sum(abs(weight) for _, _, weight in total.terms()))
    require(len(step["diagonal"]) == count, f"a diagonal must have {count} entries")
    return semidefinite_maximum(total, step["diagonal"])
