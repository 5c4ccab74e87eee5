"""Ties for the machine of Theorem 1.1, and for the model, colouring and cones under it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, replace
from fractions import Fraction
from functools import partial
from random import Random

from dicut_reference import block_sampling, cones, cuts, distributions, machines
from dicut_reference.graphs import Edge, Graph
from dicut_spec import block_sampling_constants as constants
from dicut_spec.block_sampling_constants import Parameters
from dicut_verification.proofs.coq.tie import Case, Tie, listed, naturals, pairs, rational


def _stream(rng: Random, vertices: int, edges: int) -> list[Edge]:
    return [(u, v) for u, v in (rng.sample(range(vertices), 2) for _ in range(edges))]


def _machine(parameters: Parameters, vertices: int) -> str:
    *sizes, margin = astuple(parameters)
    fields = " ".join(map(str, sizes))
    return f"(block_sampling (Build_parameters {fields} {rational(margin)}) {vertices})"


def _replaying(choices: Sequence[int]) -> Callable[[int], int]:
    remaining = iter(choices)
    return lambda size: next(remaining) % size


def model_cases() -> Iterator[Case]:
    for rows in ((), ((),), ((0, 1, 2), (), (3, 6, 7, 255))):
        words = machines.pack(rows)
        packed = f"pack {listed(map(naturals, rows))}"
        yield f"map of_nat (bits ({packed}) :: {packed})", [machines.bits(words), *words]
    epsilon, best = Fraction(1, 10), Fraction(1, 2)
    estimates = [Fraction(share, 1000) for share in (199, 200, 201, 499, 500, 501)]
    test = f"approximates {rational(epsilon)} {rational(best)}"
    yield (
        f"map (fun x => indicator ({test} x)) {listed(map(rational, estimates))}",
        [int(machines.approximates(epsilon, best, estimate)) for estimate in estimates],
    )


def coloring_cases() -> Iterator[Case]:
    rng = Random("coloring")
    for colors, vertices in ((2, 1), (3, 7), (4, 8), (7, 21)):
        choices = [rng.randrange(84) for _ in range(8)]
        seed = cones.color_seed(colors, vertices, _replaying(choices))
        yield (
            f"let seed := replay (color_seed {colors} {vertices}) {naturals(choices)} in "
            f"map of_nat (seed ++ map (hash_color {colors} seed) (seq 0 {vertices}))",
            [*seed, *(cones.hash_color(colors, seed, v) for v in range(vertices))],
        )


def cone_cases() -> Iterator[Case]:
    rng, n = Random("cones"), 8
    drawn = [(_stream(rng, n, 9), [rng.randrange(4) for _ in range(n)]) for _ in range(2)]
    # In the last, pos would cut the monochromatic edge 0→1.
    for stream, listed_colors in (*drawn, ([(0, 1), (2, 1)], [0, 0, 1])):
        graph, colors = Graph.of(stream), dict(enumerate(listed_colors))
        expected: list[Fraction | int] = []
        for edge in graph.edges:
            cone = cones.edge_cone(graph, colors, edge)
            expected += [cones.score(graph, colors, edge), *sorted(cone)]
            expected += [end for other in cones.region(graph, colors, edge) for end in other]
        yield (
            f"let G := {pairs(graph.edges)} in let chi v := nth v {naturals(colors.values())} O in "
            "flat_map (fun e => score G chi e :: map of_nat ("
            f"filter (fun v => member v (edge_cone G chi e)) (seq 0 {n}) "
            "++ write_edges (region G chi e))) G",
            expected,
        )


def run_cases() -> Iterator[Case]:
    """The output, the last state and the space after every edge, around the limit and the cap."""
    rng = Random("runs")
    for edges in (0, 3, 4, 5, 5, 6, 7, 8, 9, 12):
        n = rng.randint(5, 6) if edges <= 4 else rng.randint(6, 12)
        parameters = Parameters(rng.randint(3, 5), rng.randint(1, 3), 4, 8, Fraction(1, 7))
        # Multiples of 6 keep a block, which would otherwise be rare.
        choices = [rng.randrange(60) * rng.choice((1, 6)) for _ in range(20)]
        stream = _stream(rng, n, edges)
        if edges == 7:
            # Every block is kept, so that cones of all sizes count.
            parameters, choices = replace(parameters, block_size=2), [1, 2, 4, 2] + [0] * 16
        memory = block_sampling.start(parameters, n, _replaying(choices))
        space = [machines.bits(memory.written())]
        for edge in stream:
            memory = block_sampling.read_edge(parameters, memory, edge)
            space.append(machines.bits(memory.written()))
        output = block_sampling.block_sampling(stream, parameters, n, _replaying(choices))
        yield (
            f"let M := {_machine(parameters, n)} in let G : list (nat * nat) := {pairs(stream)} in "
            f"let choices := {naturals(choices)} in replay (run M G) choices :: map of_nat ("
            "replay (after M G 1) choices ++ "
            f"map (fun i => bits (replay (after M (firstn i G) 1) choices)) (seq 0 {edges + 1}))",
            [output, *memory.written(), *space],
        )


def law_cases() -> Iterator[Case]:
    """Two moments and the chance of success, over every choice of the coins."""
    epsilon = Fraction(1, 4)
    for stream, n, parameters in (
        ([(0, 1), (1, 2), (2, 0), (0, 1)], 3, Parameters(3, 2, 1, 3, Fraction(1, 20))),
        ([(0, 3), (3, 4), (2, 4)], 5, Parameters(2, 3, 2, 3, Fraction(1, 9))),
    ):
        law = distributions.law_of(partial(block_sampling.block_sampling, stream, parameters, n))
        succeeds = partial(machines.approximates, epsilon, cuts.max_value(Graph.of(stream)))
        yield (
            f"let G := {pairs(stream)} in let law := run {_machine(parameters, n)} G in "
            "[expect law (fun x => x); expect law (fun x => x * x); "
            f"probability law (approximates {rational(epsilon)} (max_value G))]",
            [
                distributions.expectation(law, lambda x: x),
                distributions.expectation(law, lambda x: x * x),
                distributions.probability(law, succeeds),
            ],
        )


def parameter_cases() -> Iterator[Case]:
    """Coq counts in unary, so the limits are compared at few colours, or at degree 0."""
    fields = "margin p :: map of_nat [colors p; block_size p; exact_limit p; sample_cap p]"
    chosen = {
        f"sized_parameters {k} {t} {d} {n}": constants.sized_parameters(k, t, d, n)
        for k, t, d, n in (
            (1, 2, 3, 15),
            (1, 2, 3, 16),
            (1, 1, 1, 256),
            (2, 1, 1, 64),
            (3, 2, 2, 9),
        )
    }
    for epsilon in (Fraction(1, 3), Fraction(3, 10), Fraction(2)):
        term = f"adversarial_parameters {rational(epsilon)} 0 20"
        chosen[term] = constants.adversarial_parameters(epsilon, 0, 20)
    for term, parameters in chosen.items():
        yield f"let p := {term} in {fields}", [parameters.margin, *astuple(parameters)[:-1]]


_OWN = ("adversarial-theorem",)
_SINGLE_PASS = (*_OWN, "random-order-theorem")
_ALL = (*_SINGLE_PASS, "multipass-theorem", "multipass-formal")
_tie = partial(Tie, imports=("Definitions.BlockSampling",))

TIES = (
    _tie(name="the streaming model", supports=_ALL, cases=model_cases),
    _tie(name="the seeded colouring", supports=_ALL, cases=coloring_cases),
    _tie(name="cones", supports=_SINGLE_PASS, cases=cone_cases),
    _tie(name="block sampling's states", supports=_OWN, cases=run_cases),
    _tie(name="block sampling's law", supports=_OWN, cases=law_cases),
    _tie(name="block sampling's constants", supports=_OWN, cases=parameter_cases),
)
