"""The invariants of pos on the user's graph, where no step may try every assignment."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from random import Random

import numpy as np

from dicut_reference import graph_facts, positions, telescoping
from dicut_reference.comparison import Comparison, at_least, at_most
from dicut_reference.cuts import Assignment, cut_edges
from dicut_reference.graphs import ColoredGraph, Graph, drop_monochromatic, greedy_coloring
from dicut_reference.telescoping import Telescope
from dicut_spec import formulas
from dicut_verification.engine.cases import Domain, Skip
from dicut_verification.engine.kinds import Check, on_graph

# The exact fractions grow longer with each colour, so a large graph gets only a few.
_LARGE = 5_000
_FEW_COLORS = 6
_MOST_STEPS = 2_000
_BRUTE_FORCE_VERTICES = 20
_SOLVER_SECONDS = 3
_ALPHAS = (Fraction(0), Fraction(1, 10))


class LocalTelescope(Telescope):
    """Takes a step's loss from the edges at the moving vertex: the others do not change."""

    @cached_property
    def _rank(self) -> dict[int, int]:
        return {v: j for j, v in enumerate(self.order, start=1)}

    def loss(self, j: int, x: Assignment) -> Fraction:
        w, graph = self.moved(j), self.colored.graph
        edges = [(u, w) for u in graph.in_neighbors[w]] + [(w, u) for u in graph.out_neighbors[w]]
        star = Graph.of(edges, [w])
        before = {v: self.pos[v] if self._rank[v] < j else x[v] for v in star.vertices}
        return cut_edges(star, before) - cut_edges(star, {**before, w: self.pos[w]})


class Subject:
    """The user's graph once coloured, with a good cut and a bound on every cut."""

    def __init__(self, graph: Graph) -> None:
        self.colored = _colored(graph)
        self.graph = self.colored.graph
        self.cut, self.upper = _solve(self.graph)
        self.lower = cut_edges(self.graph, self.cut)
        self.walks = {alpha: LocalTelescope(self.colored, alpha) for alpha in _ALPHAS}
        self.scope = f"your graph in {len(set(self.colored.colors.values()))} colours"
        if dropped := len(graph.edges) - len(self.graph.edges):
            self.scope += f", less its {dropped:,} monochromatic edges"

    def whatever_the_optimum(self, claim: Callable[[Fraction | int], Comparison]) -> Comparison:
        """A claim that is monotone in the best cut is settled if both bounds on that agree."""
        at_lower, at_upper = claim(self.lower), claim(self.upper)
        if at_lower.holds != at_upper.holds:
            raise Skip(f"the best cut is only known to have {self.lower} to {self.upper} edges")
        return at_lower

    def __str__(self) -> str:
        return str(self.colored)


_subject = lru_cache(maxsize=1)(Subject)


def _colored(graph: Graph) -> ColoredGraph:
    greedy = greedy_coloring(graph)
    if len(graph.edges) <= _LARGE:
        return greedy
    return drop_monochromatic(
        graph, {v: 1 + (c - 1) % _FEW_COLORS for v, c in greedy.colors.items()}
    )


def _solve(graph: Graph) -> tuple[dict[int, int], int]:
    if len(graph.vertices) <= _BRUTE_FORCE_VERTICES:
        from dicut_verification.oracles.brute_force import brute_force

        best = brute_force(graph.edges)
        return {v: int(v in best.sources) for v in graph.vertices}, best.size
    from dicut_streaming.solving.combined import best_cut

    ends, numbers = np.unique(graph.edges, return_inverse=True)
    found = best_cut(numbers.reshape(-1, 2), _SOLVER_SECONDS)
    sources = set(ends[found.sides].tolist())
    return {v: int(v in sources) for v in graph.vertices}, found.upper


def _at_steps(id: str, lemma: Callable[[Telescope, int, Assignment], Comparison]) -> Check:
    def at_step(subject: Subject, alpha: Fraction, j: int) -> Comparison:
        return lemma(subject.walks[alpha], j, subject.cut)

    def steps(graph: Graph) -> Domain:
        subject, count = _subject(graph), len(graph.vertices)
        chosen = sorted(Random(0).sample(range(1, count + 1), min(count, _MOST_STEPS)))
        which = "every step" if len(chosen) == count else f"{len(chosen):,} of its {count:,} steps"
        cases = ((subject, alpha, j) for alpha in _ALPHAS for j in chosen)
        return Domain(f"{subject.scope}, α in 0, 1/10, {which}", cases)

    return on_graph(id, at_step, steps, [lemma])


def _whole(graph: Graph) -> Domain:
    subject = _subject(graph)
    return Domain(subject.scope, [(subject,)])


def _truncated_ratio(walk: Telescope, j: int, _: Assignment) -> Comparison:
    return telescoping.pos_as_truncated_ratio(walk, j)


def _half_approximation(subject: Subject) -> Iterator[Comparison]:
    for alpha in _ALPHAS:
        yield from _earns(subject, alpha)


def _earns(subject: Subject, alpha: Fraction) -> Iterator[Comparison]:
    earned, ratio = cut_edges(subject.graph, subject.walks[alpha].pos), formulas.half_ratio(alpha)
    label = f"edges cut by pos at α = {alpha}"
    yield subject.whatever_the_optimum(lambda best: at_least(earned, ratio * best, label))
    yield subject.whatever_the_optimum(lambda best: at_most(earned, best, label))


def _quarter_bound(subject: Subject) -> Comparison:
    quarter = formulas.QUARTER * len(subject.graph.edges)
    return subject.whatever_the_optimum(lambda best: at_least(best, quarter, "best cut"))


def _upper_bound(subject: Subject) -> Comparison:
    share = positions.upper_bound(
        subject.graph, subject.colored.colors, subject.walks[_ALPHAS[0]].pos
    )
    bound = share * len(subject.graph.edges)
    return subject.whatever_the_optimum(lambda best: at_most(best, bound, "best cut"))


def _centers(graph: Graph) -> Domain:
    centers = Random(0).sample(graph.vertices, min(len(graph.vertices), 10))
    cases = ((graph, radius, center) for center in centers for radius in (1, 2))
    return Domain(f"your graph, radius 1 and 2, at {len(centers)} centres", cases)


CHECKS = (
    on_graph("ball-size", graph_facts.ball_size, _centers),
    _at_steps("pos-as-truncated-ratio", _truncated_ratio),
    _at_steps("piece", telescoping.piece),
    _at_steps("piece-opt", telescoping.piece_opt),
    _at_steps("telescope-step", telescoping.telescope_step),
    on_graph("pos-half-approximation", _half_approximation, _whole, [positions.pos]),
    on_graph("quarter-bound", _quarter_bound, _whole),
    on_graph("assignment-upper-bound", _upper_bound, _whole, [positions.upper_bound]),
)
