"""The sampled estimate, its streaming form, and the bounds on its error."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random
from typing import Any

from dicut_reference import passes, sampled_positions, streaming_facts
from dicut_reference import sampling_accuracy as lemmas
from dicut_reference.graphs import ColoredGraph, Edge, Graph
from dicut_reference.sampling_accuracy import Estimates
from dicut_verification.checks.restated.distributions import (
    Masses,
    accurate,
    evenly,
    gathered,
    joint,
    mean,
    tail_bound,
    tails,
)
from dicut_verification.checks.restated.domains import Over, on_draws, on_graphs
from dicut_verification.checks.sampling import SHARP, estimates
from dicut_verification.engine.cases import Case, Domain
from dicut_verification.engine.kinds import restated, sides
from dicut_verification.instances.assorted import any_coloring, assignment, share, without_choice
from dicut_verification.oracles.plain import cuts
from dicut_verification.oracles.plain import positions as plain


def _uneven(population: Sequence[Any]) -> Sequence[Any]:
    ranked = sorted(population)
    return [ranked[0], ranked[-1], ranked[-1]][: 2 + len(ranked) % 2]


def _every_other(population: Sequence[Any]) -> Sequence[Any]:
    return sorted(population)[::2]


def _streamed(colored: ColoredGraph, alpha: Fraction, fan_out: int) -> object:
    stream, ends = passes.MeteredStream(colored.graph.edges), [*colored.colors, 0]
    found = passes.streamed_pos(stream, colored.colors, ends, alpha, fan_out, Random(0).randrange)
    return found, stream.passes, stream.words


def _plain_streamed(colored: ColoredGraph, alpha: Fraction, fan_out: int) -> object:
    """A call holds its vertex, and in each direction D samples and two counters."""
    x, ends = plain.pos(colored.graph.edges, colored.colors, alpha), [*colored.colors, 0]
    calls: dict[int, int] = {}
    for v in colored.colors:
        lower = plain.parts(colored.graph.edges, colored.colors, v)[::2]
        calls[v] = 1 + fan_out * sum(calls[part[0]] for part in lower if part)
    return [x[v] for v in ends], len(x), (2 * fan_out + 5) * sum(calls[v] for v in ends)


def _streamed_value(cut: int, dropped: int, shrink: Fraction, roots: int, fan_out: int) -> object:
    stream = passes.MeteredStream([(0, 1)] * cut + [(1, 2)] * dropped)
    found = passes.streamed_multipass(
        stream, {0: 1, 1: 2, 2: 2}, 0, shrink, roots, fan_out, Random(0).randrange
    )
    return found, stream.passes, stream.words


def _means(law: Masses, draws: int) -> Masses:
    total = {Fraction(0): Fraction(1)}
    for _ in range(draws):
        total = gathered((a + b / draws, p) for (a, b), p in joint([total, law]).items())
    return total


def _misses(law: Masses, target: Any, unit: Any = 1, bias: Any = 0) -> list[tuple[Any, Fraction]]:
    return [(abs(s - target) / unit - bias, p) for s, p in law.items()]


def _lower(run: Estimates, v: int) -> list[list[int]]:
    return plain.parts(run.colored.graph.edges, run.colored.colors, v)[::2]


def _bias(run: Estimates, vertices: list[int]) -> Fraction:
    return max(abs(mean(dict(run.laws.pos[u])) - run.pos[u]) for u in vertices)


def _part_errors(run: Estimates, part: list[int]) -> Masses:
    """The law of the error in the sum of pos over a part."""
    one = gathered((s, p / len(part)) for u in part for s, p in run.laws.pos[u].items())
    true = sum(run.pos[u] for u in part)
    return gathered(
        (s * len(part) - true, p) for s, p in _means(one, run.fan_out if part else 0).items()
    )


def _neighbor_sample(run: Estimates, v: int) -> object:
    laws = [evenly(run.pos[u] for u in part) for part in _lower(run, v) if part]
    return [
        row
        for law in laws
        for row in tails(_misses(_means(law, run.fan_out), mean(law)), 2, run.fan_out)
    ]


def _z(run: Estimates, v: int) -> object:
    misses = [
        _misses(_part_errors(run, part), 0, len(part), _bias(run, part))
        for part in _lower(run, v)
        if part
    ]
    return [row for each in misses for row in tails(each, 2, run.fan_out)]


def _z_difference(run: Estimates, v: int) -> object:
    into, out = _lower(run, v)
    law = gathered(
        (sum(row), p) for row, p in joint([_part_errors(run, into), _part_errors(run, out)]).items()
    )
    return (
        tails(_misses(law, 0, len(into + out), _bias(run, into + out)), 4, run.fan_out)
        if into + out
        else []
    )


def _position(run: Estimates, v: int) -> object:
    into, out = _lower(run, v)
    if not into + out:
        return []
    return tails(
        _misses(dict(run.laws.pos[v]), run.pos[v], 1 / run.alpha, _bias(run, into + out)),
        4,
        run.fan_out,
    )


def _edge_errors(run: Estimates, edge: Edge) -> Masses:
    true = run.pos[edge[0]] * (1 - run.pos[edge[1]])
    ends = joint(dict(run.laws.pos[v]) for v in edge)
    return gathered((tail - tail * head - true, p) for (tail, head), p in ends.items())


def _if_accurate(bound: Callable[[Masses, Fraction], object]) -> Callable[..., object]:
    def second(run: Estimates, edge: Edge, delta: Fraction) -> object:
        holds = all(accurate(dict(run.laws.pos[v]), run.pos[v], delta) for v in edge)
        return [bound(_edge_errors(run, edge), delta)] * holds

    return second


def _value(run: Estimates, roots: int) -> object:
    edges = run.colored.graph.edges
    errors = {edge: _edge_errors(run, edge) for edge in set(edges)}
    one = gathered(
        (e + run.pos[u] * (1 - run.pos[v]), p * share)
        for (u, v), share in evenly(edges).items()
        for e, p in errors[u, v].items()
    )
    bias = max(abs(mean(law)) for law in errors.values())
    return tails(_misses(_means(one, roots), cuts.value(edges, run.pos), 1, bias), 2, roots)


def _edge_sample(graph: Graph, x: dict[int, Fraction], roots: int) -> object:
    law = evenly(x[u] - x[u] * x[v] for u, v in graph.edges)
    return tails(_misses(_means(law, roots), mean(law)), 2, roots)


def _runs(places: Callable[[ColoredGraph], list[Case]], widest: int = 8) -> Over:
    return lambda *_: Domain(
        "the graphs on which sampling errs most",
        (
            (estimates(*case), *place)
            for case in SHARP
            if case[-1] <= widest
            for place in places(case[0])
        ),
    )


_DELTAS = [Fraction(step, 12) for step in range(1, 8)]
_VERTICES = _runs(lambda colored: [(v,) for v in colored.colors])
_EDGES = _runs(
    lambda c: [(edge, delta) for edge in sorted(set(c.graph.edges)) for delta in _DELTAS]
)

CHECKS = (
    restated(
        "sampled-pos",
        lambda colored, alpha: {
            v: sampled_positions.sampled_pos(colored, v, alpha, _uneven) for v in colored.colors
        },
        lambda colored, alpha: plain.pos(colored.graph.edges, colored.colors, alpha, _uneven),
        on_graphs(lambda colored, rng: (colored, share(rng)), 7),
    ),
    restated(
        "sampled-value",
        lambda colored, alpha, shrink: sampled_positions.sampled_value(
            colored, alpha, shrink, _every_other, _uneven
        ),
        lambda colored, alpha, shrink: plain.multipass(
            colored.graph.edges, colored.colors, alpha, shrink, _every_other, _uneven
        ),
        on_graphs(lambda colored, rng: (colored, share(rng), share(rng) / 2), 6, 16),
    ),
    restated(
        "multipass-algorithm",
        lambda graph, colors, alpha, shrink: sampled_positions.multipass(
            graph, colors, alpha, shrink, _every_other, _uneven
        ),
        lambda graph, colors, alpha, shrink: plain.multipass(
            graph.edges, colors, alpha, shrink, _every_other, _uneven
        ),
        on_graphs(
            lambda c, rng: (c.graph, any_coloring(rng, c.graph), share(rng), share(rng) / 2), 7
        ),
    ),
    restated(
        "sampled-pos-streams",
        _streamed,
        _plain_streamed,
        on_draws(
            "graphs that leave P no choice",
            lambda rng: (
                without_choice(rng, 9 - 2 * (fan_out := rng.randint(1, 3))),
                share(rng),
                fan_out,
            ),
            16,
        ),
    ),
    restated(
        "sampled-pos-streams",
        sides(streaming_facts.sampled_pos_streams),
        lambda colored, v, alpha, fan_out: [
            (v + 1, colored.colors[v]),
            ((2 * fan_out + 5) * (1 + v * fan_out), (10 * fan_out) ** colored.colors[v]),
        ],
        on_draws(
            "colourings of one edge",
            lambda rng: (
                ColoredGraph.of([(0, 1)], [rng.randint(1, 3), rng.randint(4, 6)]),
                rng.randint(0, 1),
                share(rng),
                rng.randint(1, 9),
            ),
        ),
    ),
    restated(
        "multipass-algorithm",
        _streamed_value,
        lambda cut, dropped, shrink, roots, fan_out: (
            (1 - shrink) * cut / (cut + dropped),
            3,
            2 * roots + 2 + roots * (2 + fan_out) * (2 * fan_out + 5),
        ),
        on_draws(
            "bundles of parallel edges",
            lambda rng: (
                rng.randint(1, 60),
                rng.randint(0, 300),
                share(rng),
                rng.randint(1, 12),
                rng.randint(1, 5),
            ),
            10,
        ),
    ),
    restated(
        "sampled-pos-mean",
        sides(lemmas.sampled_pos_mean),
        lambda run, v, delta: (
            [(_bias(run, [v]), 2 * delta)] * accurate(run.laws.pos[v], run.pos[v], delta)
        ),
        _runs(lambda colored: [(v, delta) for v in colored.colors for delta in _DELTAS]),
    ),
    tail_bound(
        "neighbor-sample-concentration",
        lemmas.neighbor_sample_concentration,
        _neighbor_sample,
        _VERTICES,
    ),
    tail_bound("sampled-z-accuracy", lemmas.sampled_z_accuracy, _z, _VERTICES),
    tail_bound("sampled-z-difference", lemmas.sampled_z_difference, _z_difference, _VERTICES),
    tail_bound("sampled-pos-accuracy", lemmas.sampled_pos_accuracy, _position, _VERTICES),
    restated(
        "sampled-edge-accuracy",
        sides(lemmas.sampled_edge_accuracy),
        _if_accurate(
            lambda errors, delta: (
                sum(p for e, p in errors.items() if abs(e) >= 2 * delta),
                2 * delta,
            )
        ),
        _EDGES,
    ),
    restated(
        "sampled-edge-mean",
        sides(lemmas.sampled_edge_mean),
        _if_accurate(lambda errors, delta: (abs(mean(errors)), 4 * delta)),
        _EDGES,
    ),
    tail_bound(
        "edge-sample-concentration",
        lemmas.edge_sample_concentration,
        _edge_sample,
        on_graphs(lambda c, rng: (c.graph, assignment(rng, c.graph), rng.randint(2, 6)), 4, 16),
    ),
    tail_bound(
        "sampled-value-accuracy",
        lemmas.sampled_value_accuracy,
        _value,
        _runs(lambda _: [(2,), (3,)], widest=2),
    ),
)
