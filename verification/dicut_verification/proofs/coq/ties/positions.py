"""Ties for graphs, cuts, pos and the path to it."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from dicut_reference import cuts, graphs, positions, telescoping
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_spec import formulas
from dicut_verification.proofs.coq.tie import Case, Tie, listed, naturals, pairs, rational

_ALPHAS = (Fraction(0), Fraction(1, 10), Fraction(0), Fraction(3, 2))
# Vertex 1 has y_in = y_out = 0 and z = 0, where only the order of cutoff's cases settles pos.
_TWO_CYCLE = ColoredGraph.of([(0, 1), (1, 0)], [1, 2])


def random_graph(rng: Random, vertices: int, edges: int, colors: int) -> tuple[Graph, list[int]]:
    """A multigraph, and a colouring from 1 up that need not be proper."""
    graph = Graph.of((rng.sample(range(vertices), 2) for _ in range(edges)), range(vertices))
    return graph, [rng.randint(1, colors) for _ in range(vertices)]


def naming(graph: Graph, colors: list[int]) -> str:
    """The start of a term, which calls these G and chi."""
    return (
        f"let G : list (nat * nat) := {pairs(graph.edges)} in "
        f"let chi v := nth v {naturals(colors)} 1%nat in "
    )


def _assignment(x: cuts.Assignment) -> str:
    return f"(fun v => nth v {listed(map(rational, x.values()))} 0)"


def cut_cases() -> Iterator[Case]:
    rng = Random("cuts")
    for vertices, edges in ((2, 1), (3, 4), (4, 6), (5, 9)):
        graph, colors = random_graph(rng, vertices, edges, 3)
        x = {v: Fraction(rng.randint(0, 7), 7) for v in graph.vertices}
        kept = graphs.drop_monochromatic(graph, dict(enumerate(colors))).graph
        yield (
            f"{naming(graph, colors)}let x := {_assignment(x)} in "
            "[value G x; max_value G; cut_edges (drop_monochromatic G chi) x]",
            [cuts.value(graph, x), cuts.max_value(graph), cuts.cut_edges(kept, x)],
        )


def pos_cases() -> Iterator[Case]:
    """The reference drops the monochromatic edges first, and Coq skips them."""
    rng = Random("pos")
    drawn = [random_graph(rng, rng.randint(3, 7), rng.randint(3, 14), 5) for _ in range(15)]
    for count, (graph, colors) in enumerate([(_TWO_CYCLE.graph, [1, 2]), *drawn]):
        alpha, depth = _ALPHAS[count % 4], count % 3
        colored = graphs.drop_monochromatic(graph, dict(enumerate(colors)))
        placed = positions.pos(colored, alpha)
        shallow = positions.pos_at_depth(colored, depth, alpha)
        expected: list[Fraction | int] = []
        for v in graph.vertices:
            at = positions.vertex_quantities(colored, v, placed, alpha)
            expected += [placed[v], shallow[v], at.a_in, at.a_out, at.y_in, at.y_out, at.low]
            expected += [at.z_in, at.z_out, formulas.piece_opt_bound(at.a_in, at.a_out)]
        yield (
            f"{naming(graph, colors)}let a := {rational(alpha)} in let p := pos G chi a in "
            f"flat_map (fun v => [p v; pos_at_depth G chi a {depth} v; a_in G chi a v; "
            "a_out G chi a v; y_in G chi a v; y_out G chi a v; low G chi v; z_in G chi p v; "
            "z_out G chi p v; piece_opt_bound (a_in G chi a v) (a_out G chi a v)]) "
            f"(seq 0 {len(colors)})",
            expected,
        )


def telescope_cases() -> Iterator[Case]:
    rng = Random("telescope")
    for alpha in _ALPHAS:
        graph, colors = random_graph(rng, 5, 10, 4)
        colored = graphs.drop_monochromatic(graph, dict(enumerate(colors)))
        walk = telescoping.Telescope(colored, alpha)
        x = {v: rng.randint(0, 1) for v in graph.vertices}
        order = sorted(graph.vertices, key=colors.__getitem__)
        yield (
            f"{naming(colored.graph, colors)}map (fun j => step_loss G chi {rational(alpha)} "
            f"{naturals(order)} j {_assignment(x)}) (seq 0 {len(order)})",
            [walk.loss(j, x) for j in walk.steps],
        )


STEPS = ("piece", "piece-opt", "telescope-step")
ESTIMATES = (
    "fan-out-suffices",
    "sampled-pos-accuracy",
    "sampled-pos-mean",
    "sampled-z-accuracy",
    "sampled-z-difference",
    "sampled-edge-accuracy",
    "sampled-edge-mean",
    "sampled-value-accuracy",
    "sampled-pos-streams",
)
THEOREMS = ("multipass-formal", "multipass-theorem")

TIES = (
    Tie(
        name="values and the best cut",
        supports=(
            *("rounding", "quarter-bound", "pos-half-approximation", "fan-out-suffices"),
            *("edge-sample-concentration", "sampled-value-accuracy", *STEPS, *THEOREMS),
        ),
        imports=("Definitions.Graph",),
        cases=cut_cases,
    ),
    Tie(
        name="pos",
        supports=(
            *("pos-half-approximation", "pos-at-depth", "neighbor-sample-concentration"),
            *(*STEPS, *ESTIMATES, *THEOREMS),
        ),
        imports=("Definitions.Telescope",),
        cases=pos_cases,
    ),
    Tie(
        name="the path from x to pos",
        supports=STEPS,
        imports=("Definitions.Telescope",),
        cases=telescope_cases,
    ),
)
