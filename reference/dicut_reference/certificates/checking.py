"""A certificate against a graph, in one pass over the edges."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from dicut_reference.certificates.document import InvalidCertificateError, checksum, parse, require
from dicut_reference.certificates.forms import ANCHOR, Form, eliminate
from dicut_reference.certificates.pieces import proved_maximum, take_piece

__all__ = ["Claim", "InvalidCertificateError", "check_certificate"]

_FOREIGN = "it was made for another graph, or with other reading options"


@dataclass(frozen=True)
class Claim:
    """The graph has `edges` edges, a cut of `cut_edges`, and no cut above `upper_edges`."""

    edges: int
    cut_edges: int
    upper_edges: int


def check_certificate(text: str | bytes, edges: Iterable[tuple[str, str]]) -> Claim:
    """What the certificate proves about these edges. Raises InvalidCertificateError."""
    document = parse(text)
    claim = Claim(document["edges"], document["cut_edges"], document["upper_edges"])
    tally = _Tally(document)
    for tail, head in edges:
        if tail != head:
            tally.count(tail, head)
    require(tally.edges == claim.edges, f"{_FOREIGN}: {claim.edges} edges, not {tally.edges}")
    is_same = f"{tally.fingerprint % 2**64:016x}" == document["fingerprint"]
    require(is_same, f"{_FOREIGN}: the edges do not have its fingerprint")
    require(tally.cut == claim.cut_edges, f"its cut has {tally.cut} edges, not {claim.cut_edges}")
    proved = (tally.settled_maximum() + _free_maximum(tally.form, document)) // 4
    require(proved <= claim.upper_edges, f"it proves a bound of {proved}, not {claim.upper_edges}")
    require(checksum(document) == document["sha256"], "it was changed: its checksum is wrong")
    return claim


class _Tally:
    """Four times the cut, as a form in the free vertices and a linear part in the settled ones.

    For |z| ≤ 1, −x_u·x_v ≤ 1 − z·(x_u + x_v). Each edge at a settled vertex is replaced by that.
    """

    def __init__(self, document: dict[str, Any]) -> None:
        rows = [(None, 0, None), *document["vertices"]]
        self.numbers = {label: number for number, (label, _, _) in enumerate(rows)}
        require(len(self.numbers) == len(rows), "a vertex is listed twice")
        self.sides: list[int] = [side for _, side, _ in rows]
        require({*self.sides} <= {0, 1}, "a side is neither 0 nor 1")
        self.potentials: list[int | None] = [potential for _, _, potential in rows]
        self.unit: int = document["unit"]
        require(self.unit > 0, "its unit is not positive")
        self.slopes = {(u, v): slope for u, v, slope in document["slopes"]}
        self.repeats: Counter[tuple[int, int]] = Counter()
        self.edges = self.cut = self.fingerprint = 0
        self.form = Form()
        # The coefficient of each settled x, in units of 1/unit.
        self.linear = [0] * len(rows)

    def count(self, tail: str, head: str) -> None:
        try:
            u, v = self.numbers[tail], self.numbers[head]
        except KeyError as error:
            raise InvalidCertificateError(f"{_FOREIGN}: it has no vertex {error}") from None
        self.edges += 1
        self.cut += self.sides[u] > self.sides[v]
        self.fingerprint += _scrambled(_scrambled(u << 32 | v))
        if self.potentials[u] is None and self.potentials[v] is None:
            self.form.constant += 1
            self.form.add(u, v, 1)
            slope = 0
        else:
            self.form.constant += 2
            slope = self._slope(u, v)
        self._add_linear(u, self.unit - slope)
        self._add_linear(v, -self.unit - slope)

    def settled_maximum(self) -> Fraction:
        for (u, v), slope in self.slopes.items():
            fits = self.repeats[u, v] >= max(1, abs(slope))
            require(fits, f"the slope of {u} and {v} needs more edges between settled vertices")
            self._add_linear(u, -slope * self.unit)
            self._add_linear(v, -slope * self.unit)
        return Fraction(sum(map(abs, self.linear)), self.unit)

    def _slope(self, u: int, v: int) -> int:
        """The z of an edge, in units of 1/unit. One that is listed is added after the pass."""
        first, second = self.potentials[u], self.potentials[v]
        if first is None or second is None:
            return self.unit if (first or second or 0) > 0 else -self.unit
        if (pair := (u, v) if u < v else (v, u)) in self.slopes:
            self.repeats[pair] += 1
            return 0
        return max(-self.unit, min(first + second, self.unit))

    def _add_linear(self, vertex: int, amount: int) -> None:
        if self.potentials[vertex] is None:
            self.form.add(vertex, ANCHOR, amount // self.unit)
        else:
            self.linear[vertex] += amount


def _scrambled(word: int) -> int:
    word = word * 0x9E3779B97F4A7C15 % 2**64
    return word ^ word >> 32


def _free_maximum(form: Form, document: dict[str, Any]) -> int:
    for vertex in document["eliminated"]:
        eliminate(form, vertex)
    total = form.constant
    for index, piece in enumerate(document["pieces"]):
        try:
            vertices = piece["vertices"]
            total += proved_maximum(take_piece(form, vertices), len(vertices) + 1, piece["proof"])
        except InvalidCertificateError as error:
            raise InvalidCertificateError(f"pieces[{index}]: {error}") from None
    require(not any(form.terms()), "some edges are in no piece")
    return total
