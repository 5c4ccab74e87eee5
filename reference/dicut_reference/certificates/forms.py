"""Quadratic forms in signs, and the exact ways to take a variable out of one."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from dicut_reference.certificates.document import require

# This variable is −1 by convention. No form changes when all signs do, so that costs nothing.
ANCHOR = 0


class Form:
    """constant − Σ w_uv·x_u·x_v, over pairs of variables that are each +1 or −1."""

    def __init__(self, constant: int = 0) -> None:
        self.constant = constant
        self.weights: defaultdict[int, dict[int, int]] = defaultdict(dict)

    def add(self, u: int, v: int, weight: int) -> None:
        """Raise w_uv. A negative number −u stands for −x_u."""
        if (u < 0) != (v < 0):
            weight = -weight
        u, v = abs(u), abs(v)
        if u == v:
            self.constant -= weight
            return
        total = self.weights[u].pop(v, 0) + weight
        self.weights[v].pop(u, None)
        if total:
            self.weights[u][v] = self.weights[v][u] = total

    def terms(self) -> Iterator[tuple[int, int, int]]:
        return ((u, v, w) for u, row in self.weights.items() for v, w in row.items() if u < v)

    def detach(self, vertex: int) -> dict[int, int]:
        """Remove the terms of a variable, and return their weights."""
        star = self.weights.pop(vertex, {})
        for other in star:
            del self.weights[other][vertex]
        return star


def eliminate(form: Form, vertex: int) -> None:
    """Replace a variable's terms by their maximum over it, |Σ w·x|, where that is a form too."""
    star = form.detach(vertex)
    require(star, f"vertex {vertex} is eliminated, but has no edge left")
    leader = max(star, key=lambda other: abs(star[other]))
    if 2 * abs(star[leader]) >= sum(map(abs, star.values())):
        # The sum has the sign of its largest term.
        for other, weight in star.items():
            form.add(leader, other, -weight if star[leader] > 0 else weight)
        return
    require(len(star) == 3, f"vertex {vertex} is eliminated, but no rule applies to it")
    # An even function of three signs is its own expansion in 1 and the x_u·x_v. The weights at a
    # vertex have an even sum, so the divisions are exact.
    points = [dict(zip(star, signs, strict=True)) for signs in product((1, -1), repeat=3)]
    values = [(x, abs(sum(star[u] * x[u] for u in star))) for x in points]
    form.constant += sum(value for _, value in values) // 8
    for u, v in combinations(star, 2):
        form.add(u, v, -sum(value * x[u] * x[v] for x, value in values) // 8)


def merged(form: Form, kept: int, gone: int) -> Form:
    """The form where x_gone is x_kept, or −x_kept if `kept` is negative. Later ones move down."""
    result = Form(form.constant)
    for u, v, weight in form.terms():
        u, v = (kept if each == gone else each - (each > gone) for each in (u, v))
        result.add(u, v, weight)
    return result
