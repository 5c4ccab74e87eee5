"""Ties for the machine of Theorem 1.2, and for the weights under it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from random import Random

from dicut_reference import cuts, distributions, machines, reservoir_roots, reservoir_roots_facts
from dicut_reference.graphs import Graph
from dicut_reference.reservoir_roots import Parameters
from dicut_verification.proofs.coq.tie import Case, Tie, naturals, pairs, rational
from dicut_verification.proofs.coq.ties.block_sampling import _replaying as replaying


def _machine(parameters: Parameters, vertices: int) -> str:
    sizes = f"{parameters.colors} {parameters.roots} {parameters.budget}"
    return f"(random_order_algorithm {sizes} {rational(parameters.shift)} {vertices})"


def weight_cases() -> Iterator[Case]:
    """The first edge is the root: of a falling path, a triangle, its own copies, and a star."""
    for edges, palette in (
        ([(0, 1), (1, 2), (3, 2), (3, 4)], [4, 3, 2, 1, 0]),
        ([(0, 1), (1, 2), (2, 0), (3, 2)], [3, 2, 1, 4]),
        ([(1, 0), (1, 0), (0, 1), (2, 1)], [1, 2, 3]),
        ([(1, 0), (0, 2), (3, 0), (0, 4)], [1, 2, 1, 0, 3]),
        ([(0, 1), (1, 2)], [1, 1, 0]),
    ):
        colors, root = dict(enumerate(palette)), edges[0]
        law = reservoir_roots.views(colors, root, edges)
        sizes = distributions.image(law, len)
        yield (
            f"let H := {pairs(edges)} in let chi v := nth v {naturals(palette)} O in "
            f"let root := {root}%nat in weight chi root H :: map (fun size => "
            "probability (view chi root H) (fun V => Nat.eqb (length V) size)) (seq 1 4)",
            [reservoir_roots.weight(colors, root, edges), *(sizes.get(n, 0) for n in range(1, 5))],
        )


def run_cases() -> Iterator[Case]:
    """The state after every edge, and the output, on both sides of the budget."""
    rng = Random("reservoirs")
    for edges in (0, 2, 3, 4, 4, 5, 5, 6, 6, 6):
        n = 2 * edges // 3 + 4
        parameters = Parameters(rng.randint(3, 5), rng.randint(1, 3), 3, Fraction(1, 7))
        choices = [rng.randrange(60) for _ in range(24)]
        stream = [(u, v) for u, v in (rng.sample(range(n), 2) for _ in range(edges))]
        below = replaying(choices)
        memory = reservoir_roots.start(parameters, n, below)
        states = memory.written()
        for edge in stream:
            memory = reservoir_roots.read_edge(parameters, memory, edge, below)
            states += memory.written()
        yield (
            f"let M := {_machine(parameters, n)} in let G : list (nat * nat) := {pairs(stream)} in "
            f"let choices := {naturals(choices)} in replay (run M G) choices :: map of_nat ("
            f"flat_map (fun i => replay (after M (firstn i G) 1) choices) (seq 0 {edges + 1}))",
            [reservoir_roots.reservoir_roots(stream, parameters, n, replaying(choices)), *states],
        )


def law_cases() -> Iterator[Case]:
    """Two moments and the chance of success, over every order and every choice of the coins."""
    epsilon = Fraction(1, 4)
    for edges, parameters in (
        ([(0, 1), (1, 2), (1, 0)], Parameters(2, 1, 2, Fraction(1, 20))),
        ([(0, 1), (1, 2)], Parameters(3, 2, 1, Fraction(1, 9))),
    ):
        graph = Graph.of(edges)
        law = reservoir_roots_facts.output_distribution(graph, parameters)
        succeeds = partial(machines.approximates, epsilon, cuts.max_value(graph))
        yield (
            f"let G := {pairs(edges)} in "
            f"let law := bind (shuffle G) (run {_machine(parameters, 3)}) in "
            "[expect law (fun x => x); expect law (fun x => x * x); "
            f"probability law (approximates {rational(epsilon)} (max_value G))]",
            [
                distributions.expectation(law, lambda x: x),
                distributions.expectation(law, lambda x: x * x),
                distributions.probability(law, succeeds),
            ],
        )


_tie = partial(Tie, supports=("random-order-theorem",), imports=("Definitions.RandomOrder",))

TIES = (
    _tie(name="the weights of reservoir roots", cases=weight_cases),
    _tie(name="the states of reservoir roots", cases=run_cases),
    _tie(name="the law of reservoir roots", cases=law_cases),
)
