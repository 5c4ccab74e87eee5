"""Checks of pos, and of the telescoping argument that it is a ½-approximation."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations, permutations, product
from random import Random

from dicut_reference import positions, telescoping
from dicut_reference.comparison import Comparison, at_least, at_most, equal, less_than
from dicut_reference.cuts import Assignment, boolean_assignments
from dicut_reference.graphs import ColoredGraph
from dicut_reference.telescoping import Telescope
from dicut_spec import formulas
from dicut_verification.checks.small_graphs import (
    EXAMPLE,
)
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import (
    Check,
    Context,
    Functions,
    Reproduction,
    Twin,
    erratum,
    example,
    sampled,
)
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import ranged
from dicut_verification.engine.twins import edited, tightened
from dicut_verification.instances.choices import (
    assignments,
)
from dicut_verification.proofs.smt import edge_sums, vertex_steps
from dicut_verification.proofs.smt.kind import proof
from dicut_verification.proofs.smt.lemmas import Lemma, obligations
from dicut_verification.proofs.smt.telescoping import HALF_APPROXIMATION

StepLemma = Callable[[Telescope, int, Assignment], Comparison]

_PIECE_TERMS = {
    "z_out": "vertex.z_out ",
    "z_in": "- vertex.z_in",
    "x_out": "+ x_out",
    "x_in": "- x_in",
}
_SIZES = (3, 3), (4, 5)
ON_EXAMPLE = f"{EXAMPLE}, α = 1/2"


def _proof(id: str, lemmas: tuple[Lemma, ...], runs: Functions) -> Check:
    return proof(id, "graphs of every size, every α ≥ 0", lambda: obligations(*lemmas), runs)


def _on_graphs(
    id: str, predicate: Callable[..., Iterator[Comparison]], runs: Functions, *twins: Twin
) -> list[Check]:
    return ranged(id, predicate, *twins, up_to=_SIZES, runs=runs)


def _on_steps(id: str, lemma: StepLemma, *twins: Twin) -> list[Check]:
    each = Each(
        "every step, from every Boolean cut",
        walk=lambda colored, alpha: [Telescope(colored, alpha)],
        j=lambda walk: walk.steps,
        # By step j, x matters only on the vertices that have yet to move.
        x=lambda walk, j: assignments(walk.order[j - 1 :], (0, 1)),
    )
    return ranged(id, lemma, *twins, up_to=_SIZES, each=each)


def _truncated_ratio(colored: ColoredGraph, alpha: Fraction) -> Iterator[Comparison]:
    walk = Telescope(colored, alpha)
    return (telescoping.pos_as_truncated_ratio(walk, j) for j in walk.steps)


def _lipschitz(colored: ColoredGraph, alpha: Fraction) -> Iterator[Comparison]:
    """At the true z, and at the least and the greatest that sampling could give."""
    for vertex in Telescope(colored, alpha).at.values():
        differences = {vertex.z_in - vertex.z_out, -vertex.out_low, vertex.in_low}
        for first, second in combinations(sorted(differences), 2):
            yield from telescoping.cutoff_lipschitz(vertex, first, second)


def _sums_are_whole(colored: ColoredGraph, alpha: Fraction) -> Iterator[Comparison]:
    """What the proof's last step assumes of the graph, and then the lemma itself."""
    walk = Telescope(colored, alpha)
    low = sum(vertex.low for vertex in walk.at.values())
    yield equal(low, len(colored.graph.edges), "edges to lower colours")
    yield equal(walk.pre(len(walk.order), walk.one), walk.pos, "pre_n")
    yield from telescoping.half_approximation(colored, alpha)


def _example() -> Telescope:
    return Telescope(EXAMPLE, Fraction(1, 2))


def _edge_parts() -> Comparison:
    parts = positions.EdgeParts(in_low=(0, 0, 1), in_high=(3,), out_low=(1,), out_high=(3,) * 4)
    return equal(positions.edge_parts(EXAMPLE, 2), parts)


def _y_values() -> Comparison:
    vertex = _example().at[2]
    return equal((vertex.y_in, vertex.y_out), (Fraction(3, 2), 4))


def _a_values() -> Comparison:
    vertex = _example().at[2]
    return equal((vertex.a_in, vertex.a_out), (Fraction(7, 2), 2))


def _pos() -> Comparison:
    return equal(_example().pos, {0: 1, 1: Fraction(1, 2), 2: Fraction(4, 11), 3: 0})


def _pre() -> Comparison:
    return equal(_example().pre(2, {0: 0, 1: 0, 2: 1, 3: 1}), {0: 1, 1: Fraction(1, 2), 2: 1, 3: 1})


def _zero_denominator() -> Reproduction:
    edge = ColoredGraph.of([(0, 1)], [1, 2])
    both_ways = ColoredGraph.of([(0, 1), (1, 0)], [1, 2])
    head, tie = Telescope(edge, 0).at[1], Telescope(both_ways, 0)
    return Reproduction(
        as_written=less_than(0, head.y_in + head.y_out, "y_in + y_out at vertex 1"),
        repaired=[
            *telescoping.half_approximation(edge, 0),
            *telescoping.half_approximation(both_ways, 0),
            telescoping.telescope_step(tie, 2, {0: 1, 1: 0}),
        ],
        graph=edge,
        numbers={"a_out(1) on {0→1, 1→0}": tie.at[1].a_out, "pos(1) there": tie.pos[1]},
    )


def _color_order() -> Reproduction:
    fork = ColoredGraph.of([(0, 1), (0, 2)], [1, 2, 2])
    color = fork.colors
    orders = list(permutations(fork.graph.vertices))
    strict = [
        order for order in orders if all(color[u] < color[v] for u, v in combinations(order, 2))
    ]
    walk = Telescope(fork, 0)
    return Reproduction(
        as_written=at_least(len(strict), 1, "orders with strictly rising colours"),
        repaired=[
            *(
                at_most(color[u], color[v], "colours in order")
                for u, v in combinations(walk.order, 2)
            ),
            *(
                telescoping.piece(walk, j, x)
                for j in walk.steps
                for x in boolean_assignments(walk.order)
            ),
        ],
        graph=fork,
        numbers={"orders tried": len(orders)},
    )


def _balanced_pairs(_: Context, __: Random) -> Domain:
    """α costs something only where pos is all but tight."""
    graphs = (ColoredGraph.of([(0, 1)] * n + [(1, 0)] * (n + 1), [1, 2]) for n in range(12))
    alphas = Fraction(1, 2), Fraction(1)
    return Domain("two vertices with nearly as many edges each way", product(graphs, alphas))


CHECKS = (
    example("edge-parts", ON_EXAMPLE, _edge_parts, [positions.edge_parts]),
    example("y-values", ON_EXAMPLE, _y_values, [formulas.y_value]),
    example(
        "pos",
        ON_EXAMPLE,
        _pos,
        [positions.pos, positions.vertex_quantities, formulas.position, formulas.cutoff],
    ),
    example("a-values", ON_EXAMPLE, _a_values, [formulas.Vertex]),
    example("pre", ON_EXAMPLE, _pre, [positions.color_order, Telescope.pre]),
    _proof("pos-as-truncated-ratio", (vertex_steps.pos_is_a_ratio,), [formulas.truncated_ratio]),
    *_on_graphs(
        "pos-as-truncated-ratio",
        _truncated_ratio,
        [telescoping.pos_as_truncated_ratio],
        edited("a tie goes to 0", formulas.cutoff, "<= -y_in", "< -y_in"),
        edited("the ratio of a_in", formulas.truncated_ratio, "quotient(a_out", "quotient(a_in"),
    ),
    _proof("piece", edge_sums.PIECE, [formulas.piece_loss]),
    *_on_steps(
        "piece",
        telescoping.piece,
        *(
            edited(f"without {term}", formulas.piece_loss, old, "")
            for term, old in _PIECE_TERMS.items()
        ),
    ),
    _proof("piece-opt", (*edge_sums.PIECE, vertex_steps.piece_opt), [formulas.piece_opt_bound]),
    *_on_steps(
        "piece-opt",
        telescoping.piece_opt,
        tightened("edges lost"),
        edited(
            "the stakes may be negative",
            formulas.piece_opt_bound,
            "(a_in > 0) & (a_out > 0)",
            "True",
        ),
    ),
    _proof(
        "telescope-step",
        (*edge_sums.PIECE, vertex_steps.telescope_step),
        [formulas.telescope_bound],
    ),
    *_on_steps(
        "telescope-step",
        telescoping.telescope_step,
        tightened("edges gained"),
        edited("without α", formulas.telescope_bound, " - alpha * low", ""),
    ),
    _proof("pos-half-approximation", HALF_APPROXIMATION, [formulas.half_ratio]),
    *_on_graphs(
        "pos-half-approximation",
        _sums_are_whole,
        [telescoping.half_approximation],
        tightened("val(pos) ≥"),
        tightened("val(pos) ≤"),
        edited(
            "pos ignores its lower neighbours", formulas.position, "vertex.z_in - vertex.z_out", "0"
        ),
    ),
    sampled("pos-half-approximation", telescoping.half_approximation, _balanced_pairs).refuting(
        edited("without α", formulas.half_ratio, " - alpha", "")
    ),
    _proof(
        "cutoff-lipschitz",
        (vertex_steps.cutoff_has_bounded_slope, vertex_steps.y_is_wide),
        [formulas.cutoff, formulas.cutoff_shift],
    ),
    *_on_graphs(
        "cutoff-lipschitz",
        _lipschitz,
        [telescoping.cutoff_lipschitz],
        tightened("shift"),
        edited("without α", telescoping.cutoff_lipschitz, "vertex.alpha * ", ""),
    ),
    erratum("zero-denominator", _zero_denominator),
    erratum("color-order", _color_order),
)
