"""pos, its sampled estimate, and the multi-pass algorithm."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from dicut_verification.oracles.plain.cuts import Edges, Sides, bichromatic, clamp

Colors = Mapping[int, int]
Draw = Callable[[Sequence[Any]], Sequence[Any]]


class Stakes(NamedTuple):
    y_in: Fraction
    y_out: Fraction
    a_in: Fraction
    a_out: Fraction

    @property
    def position(self) -> Fraction:
        return clamp(self.a_out / (self.a_in + self.a_out)) if self.y_in + self.y_out else self.side

    @property
    def side(self) -> Fraction:
        return Fraction(self.a_in <= 0)


def parts(edges: Edges, colors: Colors, v: int) -> list[list[int]]:
    """The far ends of the edges in from lower colours, in from higher, out to lower, to higher."""
    found: list[list[int]] = [[], [], [], []]
    for tail, head in edges:
        if v in (tail, head):
            far = tail + head - v
            found[2 * (tail == v) + (colors[far] > colors[v])].append(far)
    return found


def stakes(
    edges: Edges,
    colors: Colors,
    v: int,
    at: Callable[[int], Fraction | int],
    alpha: Fraction,
    draw: Draw = list,
) -> Stakes:
    def total(ends: list[int]) -> Fraction:
        drawn = draw(ends) if ends else []
        return Fraction(sum(map(at, drawn)) * len(ends), len(drawn) or 1)

    in_low, in_high, out_low, out_high = parts(edges, colors, v)
    z = total(in_low) + total(out_low) - len(out_low)
    y_in = max(Fraction(len(in_high)), alpha * len(in_low))
    y_out = max(Fraction(len(out_high)), alpha * len(out_low))
    return Stakes(y_in, y_out, y_in + z, y_out - z)


def pos(
    edges: Edges, colors: Colors, alpha: Fraction = Fraction(0), draw: Draw = list
) -> dict[int, Fraction]:
    """By recursion. With a `draw` that depends on its population alone, this is P."""

    @cache
    def at(v: int) -> Fraction:
        return stakes(edges, colors, v, at, alpha, draw).position

    return {v: at(v) for v in colors}


def pos_at_depth(edges: Edges, colors: Colors, depth: int, alpha: Fraction) -> Sides:
    if depth < 0:
        return dict.fromkeys(colors, Fraction(1, 2))
    before = pos_at_depth(edges, colors, depth - 1, alpha)
    return {v: stakes(edges, colors, v, before.__getitem__, alpha).position for v in colors}


def upper_bound(edges: Edges, colors: Colors, x: Sides) -> Fraction:
    kept = bichromatic(edges, colors)
    total = len(edges) - len(kept) + sum(x[u] - x[u] * x[v] for u, v in kept)
    for v in colors:
        here = stakes(kept, colors, v, x.__getitem__, Fraction(0))
        total += max(x[v] * here.a_in, here.a_out - x[v] * here.a_out)
    return Fraction(total) / len(edges)


def multipass(
    edges: Edges, colors: Colors, alpha: Fraction, shrink: Fraction, roots: Draw, draw: Draw
) -> Fraction:
    if not (kept := bichromatic(edges, colors)):
        return Fraction(0)
    x, chosen = pos(kept, colors, alpha, draw), roots(kept)
    cut = sum(x[u] - x[u] * x[v] for u, v in chosen)
    return (1 - shrink) * cut * len(kept) / (len(chosen) * len(edges))
