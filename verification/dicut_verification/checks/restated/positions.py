"""pos, the walk to it, and the bounds along the way."""

from collections.abc import Callable
from fractions import Fraction
from random import Random

from dicut_reference import graph_facts, positions, telescoping
from dicut_reference.cuts import Assignment
from dicut_reference.graphs import ColoredGraph
from dicut_reference.telescoping import Telescope
from dicut_spec import formulas
from dicut_verification.checks.restated.domains import on_draws, on_graphs
from dicut_verification.engine.cases import Case, Predicate
from dicut_verification.engine.kinds import restated, sides
from dicut_verification.instances.assorted import any_coloring, assignment, share
from dicut_verification.oracles.plain import cuts
from dicut_verification.oracles.plain import positions as plain

Step = tuple[plain.Stakes, int, Fraction, Fraction]


def _pos(colored: ColoredGraph, alpha: Fraction) -> dict[int, Fraction]:
    return plain.pos(colored.graph.edges, colored.colors, alpha)


def _stakes(colored: ColoredGraph, x: Assignment, alpha: Fraction) -> dict[int, plain.Stakes]:
    return {
        v: plain.stakes(colored.graph.edges, colored.colors, v, x.__getitem__, alpha) for v in x
    }


def _quantities(colored: ColoredGraph, x: Assignment, alpha: Fraction) -> object:
    found = {v: positions.vertex_quantities(colored, v, x, alpha) for v in x}
    return {v: (at.y_in, at.y_out, at.a_in, at.a_out) for v, at in found.items()}


def _parts(colored: ColoredGraph, *_: object) -> object:
    found = (positions.edge_parts(colored, v) for v in colored.colors)
    return [
        [list(part) for part in (at.in_low, at.in_high, at.out_low, at.out_high)] for at in found
    ]


def _walk(colored: ColoredGraph, x: Assignment, alpha: Fraction) -> list[Assignment]:
    """Ties between colours are the reference's to break."""
    order = sorted(positions.color_order(colored), key=lambda v: colored.colors[v])
    target, walk = _pos(colored, alpha), [dict(x)]
    for v in order:
        walk.append(walk[-1] | {v: target[v]})
    return [*walk]


def _steps(colored: ColoredGraph, x: Assignment, alpha: Fraction) -> list[Step]:
    """For each step: the stakes, the edges to lower colours, the loss and the gain."""
    edges, colors, at = (
        colored.graph.edges,
        colored.colors,
        _stakes(colored, _pos(colored, alpha), alpha),
    )
    mine, zero, one = (
        [len(edges) * cuts.value(edges, each) for each in _walk(colored, start, alpha)]
        for start in (x, dict.fromkeys(x, 0), dict.fromkeys(x, 1))
    )
    return [
        (
            at[w],
            sum(max(e, key=lambda v: colors[v]) == w for e in edges),
            mine[j] - mine[j + 1],
            zero[j + 1] - zero[j] + one[j + 1] - one[j],
        )
        for j, w in enumerate(positions.color_order(colored))
    ]


def _at_each_step(lemma: Predicate) -> Callable[..., object]:
    def asserted(colored: ColoredGraph, x: Assignment, alpha: Fraction) -> object:
        walk = Telescope(colored, alpha)
        return [pair for j in walk.steps for pair in sides(lemma)(walk, j, x)]

    return asserted


def _piece_opt(colored: ColoredGraph, x: Assignment, alpha: Fraction) -> object:
    return [
        (loss, 1 / (1 / at.a_in + 1 / at.a_out) if min(at.a_in, at.a_out) > 0 else 0)
        for at, _, loss, _ in _steps(colored, x, alpha)
    ]


def _half(colored: ColoredGraph, alpha: Fraction) -> object:
    earned, best = (
        cuts.value(colored.graph.edges, _pos(colored, alpha)),
        cuts.max_value(colored.graph.edges),
    )
    return [(best / 2 - alpha * best, earned), (earned, best)]


def _shifts(vertex: formulas.Vertex, first: Fraction, second: Fraction) -> object:
    y_in = max(vertex.in_high, vertex.alpha * vertex.in_low)
    y_out = max(vertex.out_high, vertex.alpha * vertex.out_low)
    one, other = (plain.Stakes(y_in, y_out, y_in + z, y_out - z).position for z in (first, second))
    widths = y_in + y_out, vertex.alpha * (vertex.in_low + vertex.out_low)
    return [(abs(one - other), abs(first - second) / width) for width in widths if width]


def _vertex(rng: Random) -> Case:
    in_low, in_high, out_low, out_high = rng.choices([0, 1, 2, 9, 300], k=4)
    vertex = formulas.Vertex(in_low, in_high, out_low, out_high, 0, 0, _alpha(rng))
    return vertex, 20 * share(rng) - 10, 4 * share(rng) - 2


def _rule_ratio(colored: ColoredGraph, factor: Fraction) -> object:
    """With a rule that tells a_in from a_out, and is not pos."""
    edges, x = colored.graph.edges, dict[int, Fraction]()
    for v in sorted(colored.colors, key=lambda v: colored.colors[v]):
        at = plain.stakes(edges, colored.colors, v, x.__getitem__, Fraction(0))
        x[v] = _lopsided(at.a_in, at.a_out)
    return [(cuts.max_value(edges) * (1 - 2 / (factor + 2)), cuts.value(edges, x))]


def _lopsided(a_in: Fraction, a_out: Fraction) -> Fraction:
    return cuts.clamp((1 + a_out - 2 * a_in) / 3)


def _alpha(rng: Random) -> Fraction:
    return Fraction(rng.choice(["0", "0.001", "1", "3"])) * share(rng)


_ASSIGNED = on_graphs(
    lambda colored, rng: (colored, assignment(rng, colored.graph), _alpha(rng)), 20
)
_CUT = on_graphs(lambda c, rng: (c, {v: rng.randint(0, 1) for v in c.colors}, _alpha(rng)), 7, 16)

CHECKS = (
    restated(
        "edge-parts",
        _parts,
        lambda colored, *_: [
            plain.parts(colored.graph.edges, colored.colors, v) for v in colored.colors
        ],
        _ASSIGNED,
    ),
    restated("y-values", _quantities, _stakes, _ASSIGNED),
    restated("a-values", _quantities, _stakes, _ASSIGNED),
    restated(
        "pos", positions.pos, _pos, on_graphs(lambda colored, rng: (colored, _alpha(rng)), 60, 48)
    ),
    restated(
        "pos",
        positions.pos,
        lambda colored: _pos(colored, Fraction(0)),
        on_graphs(lambda colored, _: (colored,), 12),
    ),
    restated(
        "pre",
        lambda colored, x, alpha: [
            telescoping.pre(colored, j, x, alpha) for j in range(len(x) + 1)
        ],
        _walk,
        on_graphs(
            lambda colored, rng: (colored, assignment(rng, colored.graph), _alpha(rng)), 9, 16
        ),
    ),
    restated("piece-opt", _at_each_step(telescoping.piece_opt), _piece_opt, _CUT),
    restated(
        "telescope-step",
        _at_each_step(telescoping.telescope_step),
        lambda colored, x, alpha: [
            (2 * loss - alpha * low, gain) for _, low, loss, gain in _steps(colored, x, alpha)
        ],
        _CUT,
    ),
    restated(
        "pos-half-approximation",
        sides(telescoping.half_approximation),
        _half,
        on_graphs(lambda colored, rng: (colored, _alpha(rng)), 7),
    ),
    restated(
        "cutoff-lipschitz",
        sides(telescoping.cutoff_lipschitz),
        _shifts,
        on_draws("vertices", _vertex, 200),
    ),
    restated(
        "assignment-upper-bound",
        sides(graph_facts.assignment_bounds_max_value),
        lambda graph, colors, x: [
            (cuts.max_value(graph.edges), plain.upper_bound(graph.edges, colors, x))
        ],
        on_graphs(
            lambda c, rng: (c.graph, any_coloring(rng, c.graph), assignment(rng, c.graph)), 8
        ),
    ),
    restated(
        "pos-at-depth",
        positions.pos_at_depth,
        lambda colored, depth, alpha: plain.pos_at_depth(
            colored.graph.edges, colored.colors, depth, alpha
        ),
        on_graphs(
            lambda colored, rng: (colored, rng.randint(0, len(colored.colors) // 2), _alpha(rng)),
            16,
        ),
    ),
    restated(
        "local-rule-ratio",
        lambda colored, factor: sides(graph_facts.local_rule_ratio)(colored, _lopsided, factor),
        _rule_ratio,
        on_graphs(lambda colored, rng: (colored, 3 * share(rng)), 7),
    ),
)
