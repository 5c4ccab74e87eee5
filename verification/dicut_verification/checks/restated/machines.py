"""The algorithms for which Coq proves the three theorems, with their states and their constants."""

from collections.abc import Callable
from dataclasses import astuple
from fractions import Fraction
from functools import reduce, wraps
from itertools import count
from math import ceil, isqrt
from random import Random
from typing import Any

from dicut_reference import block_sampling, cones, fan_out, machines, passes, reservoir_roots
from dicut_reference.block_sampling_facts import block_sampling_is_unbiased
from dicut_reference.graphs import ColoredGraph, Coloring, Graph
from dicut_reference.reservoir_roots_facts import weights_are_unbiased
from dicut_spec import block_sampling_constants as blocks
from dicut_spec import fan_out_constants
from dicut_verification.checks.restated.distributions import mean
from dicut_verification.checks.restated.domains import on_draws, on_graphs
from dicut_verification.checks.restated.types import few_edges
from dicut_verification.checks.sampling import estimates
from dicut_verification.engine.cases import Case
from dicut_verification.engine.kinds import Check, restated, sides
from dicut_verification.instances.assorted import any_coloring, share
from dicut_verification.oracles.plain import cuts, positions
from dicut_verification.oracles.plain import machines as plain
from dicut_verification.oracles.plain.cuts import Edges
from dicut_verification.oracles.plain.machines import Below

_MOST_WEIGHED = 4


def _with_coins(run: Callable[..., object]) -> Callable[..., object]:
    """The last argument seeds `below`. Which coins were asked for is part of the result."""

    @wraps(run)
    def recorded(*case: Any) -> object:
        rng, asked = Random(case[-1]), []

        def below(size: int) -> int:
            asked.append(size)
            return rng.randrange(size)

        return run(*case[:-1], below), asked

    return recorded


def _cones(graph: Graph, colors: Coloring) -> object:
    return [
        (
            cones.edge_cone(graph, colors, edge),
            list(cones.region(graph, colors, edge)),
            cones.score(graph, colors, edge),
        )
        for edge in graph.edges[:4]
    ]


def _plain_cones(graph: Graph, colors: Coloring) -> object:
    found = [(edge, plain.cone(graph.edges, colors, edge)) for edge in graph.edges[:4]]
    return [
        (cone, [e for e in graph.edges if cone & set(e)], plain.score(graph.edges, colors, edge))
        for edge, cone in found
    ]


def _blocks(edges: Edges, at: blocks.Parameters, n: int, coins: Below) -> object:
    memory = block_sampling.start(at, n, coins)
    memory = reduce(lambda held, edge: block_sampling.read_edge(at, held, edge), edges, memory)
    return memory.written(), block_sampling.block_sampling(edges, at, n, coins)


def _plain_blocks(edges: Edges, at: blocks.Parameters, n: int, coins: Below) -> object:
    def run() -> tuple[list[int], Fraction]:
        seed, colors = plain.hashed(at.colors, n, coins)
        tossed = [coins(at.block_size) for _ in range(0, n + 1, at.block_size)]
        kept = {block for block, coin in enumerate(tossed) if not coin}
        sample = [e for e in edges if kept & {v // at.block_size for v in e}][: at.sample_cap]
        held = map(plain.flat, (edges[: at.exact_limit], sample))
        state = plain.written(seed, tossed, [len(edges)], *held)
        if at.exact_limit >= len(edges):
            return state, cuts.max_value(edges) if edges else Fraction(0)
        return state, plain.block_total(sample, colors, at.block_size, kept) / len(
            edges
        ) - at.margin

    return run()[0], run()[1]


def _stream(rng: Random, most_vertices: int, most_edges: int) -> tuple[Edges, int, int]:
    """The edges, n, and a length up to which the answer is exact, often beside the stream's."""
    n, m = rng.randint(2, most_vertices), rng.randint(0, most_edges)
    edges = [(u, v) for u, v in (rng.sample(range(n), 2) for _ in range(m))]
    return edges, n, max(0, rng.choice([0, m // 2, m - 1, m - 1, m, m + 1][: 6 if n < 8 else 4]))


def _block_run(rng: Random) -> Case:
    edges, n, limit = _stream(rng, 17, 16)
    size, cap = rng.choice([1, 2, 2, 3]), rng.choice([3, 7, 99])
    return (
        edges,
        blocks.Parameters(rng.randint(2, 6), size, limit, cap, share(rng)),
        n,
        rng.random(),
    )


def _roots(edges: Edges, at: reservoir_roots.Parameters, n: int, coins: Below) -> object:
    memory = reservoir_roots.start(at, n, coins)
    for edge in edges:
        memory = reservoir_roots.read_edge(at, memory, edge, coins)
    short = len(edges) <= max(_MOST_WEIGHED, at.budget)
    return memory.written(), short and reservoir_roots.reservoir_roots(edges, at, n, coins)


def _plain_roots(edges: Edges, at: reservoir_roots.Parameters, n: int, coins: Below) -> object:
    def run() -> tuple[list[int], Coloring, list[list[tuple[int, int]]]]:
        seed, colors = plain.hashed(at.colors, n, coins)
        tossed = [[coins(read + 1) for _ in range(at.roots)] for read in range(len(edges))]
        places = [max(p for p, c in enumerate(slot) if not c) for slot in zip(*tossed, strict=True)]
        return seed, colors, [plain.seen_from(edges, colors, place) for place in places]

    seed, _, views = run()
    slots = [plain.flat([view[0], *view[::-1]]) for view in views] or [[0, 0]] * at.roots
    state = plain.written(seed, [len(edges)], plain.flat(edges[: at.budget]), *slots)
    if len(edges) > max(_MOST_WEIGHED, at.budget):
        return state, False
    _, colors, views = run()
    if at.budget >= len(edges):
        return state, cuts.max_value(edges) if edges else 0
    return state, sum(plain.root_weight(view, colors) for view in views) / at.roots - at.shift


def _roots_run(rng: Random) -> Case:
    edges, n, budget = _stream(rng, *rng.choice([(5, _MOST_WEIGHED)] * 3 + [(17, 24)]))
    at = reservoir_roots.Parameters(rng.randint(2, 6), rng.randint(1, 5), budget, share(rng))
    return edges, at, n, rng.random()


def _stored(graph: Graph, colors: Coloring) -> object:
    """A root that comes first, with its cone's edges by falling colour, stores its whole region."""
    found = (plain.cone(graph.edges, colors, root) for root in dict.fromkeys(graph.edges))
    return [(size := sum(bool(cone & set(e)) for e in graph.edges), size) for cone in found]


def _block_bounds(graph: Graph, colors: int) -> object:
    n = max(graph.vertices) + 1
    scores = []
    for number in range(colors ** n.bit_length()):
        digits = (number // colors**place % colors for place in count())
        _, coloring = plain.hashed(colors, n, lambda _, digits=digits: next(digits))  # type: ignore[misc]
        scores.append(sum(plain.score(graph.edges, coloring, e) for e in graph.edges))
    m, best = len(graph.edges), cuts.max_value(graph.edges)
    floor = best * (colors - 1) / (2 * colors)
    return [(Fraction(max(scores), m), best), (floor, Fraction(sum(scores), m * len(scores)))]


def _hashed(edges: Edges, at: fan_out_constants.Parameters, n: int, coins: Below) -> object:
    return fan_out.hashed_multipass(passes.MeteredStream(edges), at, n, coins)


def _plain_hashed(edges: Edges, at: fan_out_constants.Parameters, n: int, coins: Below) -> object:
    """The streaming algorithm under a given colouring has a restatement of its own."""
    stream, (_, colors) = passes.MeteredStream(edges), plain.hashed(at.colors, n, coins)
    sizes = {"roots": at.roots, "fan_out": at.fan_out}
    return passes.streamed_multipass(stream, colors, at.alpha, at.shrink, below=coins, **sizes)


def _hashed_run(rng: Random) -> Case:
    edges, n, _ = _stream(rng, 9, 12)
    sizes = rng.randint(2, 4), rng.randint(1, 2), rng.randint(3, 5)
    at = fan_out_constants.Parameters(*sizes, share(rng), share(rng) / 2)
    return [(0, 1), *edges], at, n, rng.random()


def _fan_out_bounds(colored: ColoredGraph, alpha: Fraction, draws: int) -> object:
    edges, laws = colored.graph.edges, estimates(colored, alpha, draws).laws.pos
    x, cost = {v: mean(dict(law)) for v, law in laws.items()}, alpha + Fraction(1, isqrt(draws))
    earned, best = cuts.value(edges, x), cuts.max_value(edges)
    found = [((2 * best - cost) / 4, earned), (earned, best)]
    for v, p in x.items():
        at = positions.stakes(edges, colored.colors, v, x.__getitem__, Fraction(0))
        low = sum(map(len, positions.parts(edges, colored.colors, v)[::2]))
        loss = max(p * at.a_in, at.a_out - p * at.a_out)
        found.append((2 * loss - cost * low, at.a_in + p * (at.a_out - at.a_in)))
    return found


def _block_constants(epsilon: Fraction, degree: int, k: int, precision: int, n: int) -> object:
    whole = blocks.adversarial_parameters(epsilon, degree, n)
    return astuple(blocks.sized_parameters(k, precision, degree, n)), astuple(whole)


def _plain_block_constants(
    epsilon: Fraction, degree: int, k: int, precision: int, n: int
) -> object:
    def sized(k: int, precision: int) -> object:
        a = 2 * (degree + 1) ** k // (degree + 1)
        s = 2 ** next(b for b in count() if (b + 1) * (a + 2) >= len(f"{n:b}"))
        limit = 15 * (precision * a) ** 2 * degree * s * s**a
        return k, s, limit, 30 * degree * ((n + s) // s), Fraction(1, precision)

    return sized(k, precision), sized(15 * ceil(1 / epsilon), 16 * ceil(1 / epsilon))


def _fan_out_constants(epsilon: Fraction) -> object:
    at = fan_out_constants.parameters_for(epsilon)
    return astuple(at), at.passes, at.word_factors


def _plain_fan_out_constants(epsilon: Fraction) -> object:
    e = -(-epsilon.denominator // epsilon.numerator)
    k, draws, roots = 20 * e, (4 * e) ** 2, 2880 * e * e
    words = (140 * (k + 1) * roots * draws, 1), (2 * draws, k)
    return (k, draws, roots, 0, Fraction(1, 6 * e)), k + 1, words


def _model(rows: list[list[int]], epsilon: Fraction, best: Fraction) -> object:
    state = machines.pack(rows)
    return state, machines.bits(state), [machines.approximates(*at) for at in _edge(epsilon, best)]


def _plain_model(rows: list[list[int]], epsilon: Fraction, best: Fraction) -> object:
    state = plain.written(*rows)
    return state, len("".join(f"{word:b}" for word in state)), [False, True, True, False]


def _edge(epsilon: Fraction, best: Fraction) -> list[tuple[Fraction, Fraction, Fraction]]:
    """Estimates just outside the interval, and at its ends."""
    least, step = best / 2 - epsilon * best, Fraction(1, 10**9)
    return [(epsilon, best, estimate) for estimate in (least - step, least, best, best + step)]


def _epsilon(rng: Random) -> Fraction:
    return Fraction(rng.randint(1, 9), rng.randint(20, 60))


def _run(id: str, first: Any, second: Any, make: Callable[[Random], Case], runs: int) -> Check:
    return restated(id, _with_coins(first), _with_coins(second), on_draws("runs", make, runs))


CHECKS = (
    restated(
        "adversarial-theorem",
        _cones,
        _plain_cones,
        on_graphs(lambda c, rng: (c.graph, rng.choice([c.colors, any_coloring(rng, c.graph)])), 12),
    ),
    _run("adversarial-theorem", _blocks, _plain_blocks, _block_run, 120),
    restated(
        "adversarial-theorem",
        lambda graph, colors: sides(block_sampling_is_unbiased)(graph, colors, 1),
        _block_bounds,
        on_draws("graphs", lambda rng: (few_edges(rng, 4).graph, rng.randint(2, 3)), 3),
    ),
    restated(
        "adversarial-theorem",
        _block_constants,
        _plain_block_constants,
        on_draws(
            "settings of the constants",
            lambda rng: (
                _epsilon(rng),
                *(rng.randint(1, most) for most in (3, 3, 20)),
                2 ** rng.randint(1, 100) - rng.randrange(2),
            ),
        ),
    ),
    restated(
        "adversarial-theorem",
        _model,
        _plain_model,
        on_draws(
            "states",
            lambda rng: (
                [rng.choices(range(40), k=rng.randrange(5)) for _ in range(3)],
                _epsilon(rng),
                share(rng),
            ),
        ),
    ),
    _run("random-order-theorem", _roots, _plain_roots, _roots_run, 160),
    restated(
        "random-order-theorem",
        sides(weights_are_unbiased),
        _stored,
        on_draws("graphs", lambda rng: ((c := few_edges(rng, 4)).graph, c.colors), 8),
    ),
    _run("multipass-formal", _hashed, _plain_hashed, _hashed_run, 20),
    restated(
        "multipass-formal",
        _fan_out_constants,
        _plain_fan_out_constants,
        on_draws("values of ε", lambda rng: (_epsilon(rng),)),
    ),
    restated(
        "fan-out-suffices",
        sides(fan_out.fan_out_suffices),
        _fan_out_bounds,
        on_draws("graphs", lambda rng: (few_edges(rng), share(rng), rng.randint(1, 5)), 30),
    ),
)
