"""The two single-pass algorithms, and the reduction that uses them."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

from dicut_reference import (
    adversarial,
    adversarial_facts,
    edge_types,
    random_order,
    type_facts,
    visibility,
    visibility_facts,
)
from dicut_reference.edge_types import EdgeType
from dicut_reference.graphs import ColoredGraph, Coloring, Graph
from dicut_reference.single_pass import single_pass_value
from dicut_spec.single_pass_constants import Sampling
from dicut_verification.checks.restated.distributions import (
    Masses,
    distance,
    evenly,
    gathered,
    joint,
)
from dicut_verification.checks.restated.domains import on_draws, on_graphs
from dicut_verification.checks.restated.types import few_edges, graph_seen, kind, mean_local, types
from dicut_verification.engine.cases import Case, Domain
from dicut_verification.engine.kinds import restated, sides
from dicut_verification.instances.assorted import any_coloring, share
from dicut_verification.instances.type_instances import random_sample, sparse_or_rimmed
from dicut_verification.oracles.plain import cuts
from dicut_verification.oracles.plain import neighborhoods as plain


def _draw(rate: Fraction) -> frozenset[int]:
    """A sample that depends on the rate alone, and is denser, so that balls are captured."""
    return random_sample(Random(str(rate)), 200, (3 + rate) / 4)


def _weights(
    edges: cuts.Edges,
    colors: Coloring,
    radius: int,
    sample: frozenset[int],
    rate: Fraction,
    trimmed: bool = False,
) -> Masses:
    seen = (
        kind(plain.neighborhood(edges, radius, e, trimmed), colors, e)
        for e in plain.captured(edges, radius, sample)
    )
    return gathered((t, rate ** -len(t.colors) / len(edges)) for t in seen)


def _attempt(
    edges: cuts.Edges, colors: Coloring, target: EdgeType, guess: int, n: int, at: Sampling
) -> tuple[Fraction | None, int]:
    size = len(target.colors)
    thinning = plain.thinning(at.max_degree, at.radius, at.epsilon, at.delta, guess)
    rate = plain.rate(thinning, size)
    sample, held = _draw(rate), set[int]()
    for read, edge in enumerate(edges, start=1):
        held |= sample.intersection(edge)
        if read == 2 * guess or (thinning > 1 and n * len(held) ** (2 * size) >= n ** (2 * size)):
            return None, len(cuts.inside(edges[:read], sample))
    output = _weights(edges, colors, at.radius, sample, rate).get(target, Fraction(0))
    return output, len(cuts.inside(edges, sample))


def _call(rng: Random) -> Case:
    """ε is far above 1, or no stream of this length would be thinned."""
    degree, radius = rng.choice([(1, 1), (2, 1), (2, 2), (3, 1)])
    colored = sparse_or_rimmed(rng, rng.randint(4, 40), degree, 2, radius)
    edges, root = colored.graph.edges, rng.choice(colored.graph.edges)
    target = kind(plain.neighborhood(edges, radius, root, False), colored.colors, root)
    guess = rng.choice([max(1, len(edges) // 2), len(edges) // 2 + 1, len(edges), 64])
    epsilon = Fraction(rng.choice([1, 3, 7, 25, 90]) * degree ** (radius + 2), 4)
    n = rng.choice([len(colored.colors), 60, 10**6])
    return (
        edges,
        colored.colors,
        target,
        guess,
        n,
        Sampling(degree, radius, epsilon, Fraction(1, 3)),
    )


def _fixed_type(
    edges: cuts.Edges, colors: Coloring, target: EdgeType, guess: int, n: int, at: Sampling
) -> object:
    found = adversarial.fixed_type(edges, colors, target, guess, n, at, _draw)
    return found.output, found.stored_edges


def _whole(edges: cuts.Edges, colors: Coloring, count: int, n: int, at: Sampling) -> object:
    kinds = edge_types.all_types(count, at.radius, at.max_degree)
    each = Sampling(at.max_degree, at.radius, at.epsilon / len(kinds), at.delta / len(kinds))
    guess = 2 ** (len(edges).bit_length() - 1)
    outputs = {t: _attempt(edges, colors, t, guess, n, each)[0] for t in kinds}
    if any(output is None for output in outputs.values()):
        return None
    total = sum(filter(None, outputs.values()))
    return {t: output / total for t, output in outputs.items() if output} or None


def _whole_call(rng: Random) -> Case:
    degree, count, scale = rng.choice([(1, 2, 1), (1, 3, 5), (1, 4, 15), (2, 2, 900)])
    colored = sparse_or_rimmed(rng, rng.randint(2, 30), degree, count, 1)
    at = Sampling(degree, 1, Fraction(scale * rng.choice([1, 6, 10, 17, 30])), Fraction(1, 2))
    return (
        colored.graph.edges,
        colored.colors,
        count,
        rng.choice([len(colored.colors), 10**6, 10**6]),
        at,
    )


def _chebyshev(colored: ColoredGraph, radius: int, rate: Fraction, epsilon: Fraction) -> object:
    edges, degree = colored.graph.edges, cuts.max_degree(colored.graph.edges)
    factor, found = degree * plain.overlap_bound(degree, radius), []
    coins = joint([{True: rate, False: 1 - rate}] * len(colored.colors))
    samples = {frozenset(v for v, kept in enumerate(row) if kept): p for row, p in coins.items()}
    runs = [(_weights(edges, colored.colors, radius, s, rate), p) for s, p in samples.items()]
    for t, mass in types(edges, colored.colors, radius, False).items():
        errors, scale = [(run.get(t, 0) - mass, p) for run, p in runs], rate**t.size * len(edges)
        found.append((scale**2 * sum(e * e * p for e, p in errors), factor * scale * mass))
        found.append((sum(p for e, p in errors if abs(e) > epsilon), factor / epsilon**2 / scale))
    return found


def _root_types(order: cuts.Edges, colors: Coloring, radius: int, roots: int) -> list[EdgeType]:
    return [
        kind(plain.visible(order, radius, order[i]), colors, order[i])
        for i in range(min(roots, len(order)))
    ]


def _clipped(
    order: cuts.Edges, colors: Coloring, radius: int, roots: int, budget: int = 0
) -> Masses:
    if len(order) <= budget or len(order) <= roots:
        return types(order, colors, radius, True)
    return _inverted(evenly(_root_types(order, colors, radius, roots)), radius)


def _inverted(seen: Masses, radius: int) -> Masses:
    columns = ((visibility.inverse_column(t, radius), p) for t, p in seen.items())
    signed = gathered((t, p * weight) for column, p in columns for t, weight in column.items())
    positive = sum(max(weight, Fraction(0)) for weight in signed.values())
    return {t: weight / positive for t, weight in signed.items() if weight > 0}


def _stream(rng: Random) -> Case:
    radius = rng.randint(1, 3)
    colored = sparse_or_rimmed(rng, rng.randint(4, 40), 2, 4, radius)
    edges = len(colored.graph.edges)
    roots, budget = rng.choice([1, 3, max(1, edges - 1), edges]), rng.choice([0, edges - 1, edges])
    return colored.graph.edges, colored.colors, radius, roots, budget


def _norm(kinds: Iterable[EdgeType], radius: int) -> Fraction:
    columns = (visibility.inverse_column(t, radius) for t in kinds)
    return max(Fraction(sum(abs(weight) for weight in each.values())) for each in columns)


def _inversion_error(colored: ColoredGraph, radius: int, roots: int) -> object:
    edges, visible = colored.graph.edges, graph_seen(colored, radius)
    seen = evenly(_root_types(edges, colored.colors, radius, roots))
    output = _inverted(seen, radius)
    error = distance(output, types(edges, colored.colors, radius, True))
    return [
        (0, min(output.values())),
        (error, 2 * _norm(visible, radius) * distance(seen, visible)),
    ]


def _near_independence(colored: ColoredGraph, radius: int, roots: int) -> object:
    edges = colored.graph.edges
    real = evenly(tuple(_root_types(o, colored.colors, radius, roots)) for o in permutations(edges))
    drawn = evenly(permutations(edges, roots))
    meet = sum(
        p
        for chosen, p in drawn.items()
        if any(cuts.within(edges, 2 * radius, e) & set(f) for e, f in combinations(chosen, 2))
    )
    bound = meet + distance(drawn, joint([evenly(edges)] * roots))
    return [(distance(real, joint([graph_seen(colored, radius)] * roots)), bound)]


def _first_edges(colors: Coloring) -> Callable[[cuts.Edges], Masses]:
    """An estimate of the types with an error in it."""
    return lambda kept: types(kept[: 1 + len(kept) // 2], colors, max(colors.values()), True)


def _reduced(graph: Graph, colors: Coloring, accuracy: Fraction) -> Fraction:
    kept = cuts.bichromatic(graph.edges, colors)
    return (mean_local(_first_edges(colors)(kept)) - accuracy) * len(kept) / len(graph.edges)


def _soundness(graph: Graph, colors: Coloring) -> object:
    kept, best = cuts.bichromatic(graph.edges, colors), cuts.max_value(graph.edges)
    truth = types(kept, colors, max(colors.values()), True)
    error = distance(_first_edges(colors)(kept), truth) * bool(kept)
    output, dropped = _reduced(graph, colors, error), 1 - Fraction(len(kept), len(graph.edges))
    return [(best / 2 - dropped / 2 - 2 * error, output), (output, best)]


def _sampled(colored: ColoredGraph, rng: Random) -> Case:
    sample = frozenset(v for v in colored.graph.vertices if rng.random() < 0.9)
    return (
        colored.graph.edges,
        colored.colors,
        rng.randint(1, 3),
        sample,
        share(rng) or Fraction(1, 64),
        rng.random() < 0.5,
    )


_TINY = on_draws(
    "graphs of up to 4 edges",
    lambda rng: (few_edges(rng, 4), rng.randint(1, 2), rng.randint(1, 3)),
    10,
)

CHECKS = (
    restated("fixed-type-algorithm", _fixed_type, _attempt, on_draws("calls", _call, 120)),
    restated(
        "adversarial-algorithm",
        lambda edges, colors, count, n, at: adversarial.estimate_distribution(
            edges, colors, count, n, at, _draw
        ),
        _whole,
        on_draws("calls", _whole_call),
    ),
    restated(
        "adversarial-algorithm",
        adversarial.guesses,
        lambda n, degree: [2**b for b in range(99) if 2 ** (b + 1) <= n * degree],
        on_draws("sizes", lambda rng: (rng.randint(2, 2 ** rng.randint(1, 40)), rng.randint(1, 9))),
    ),
    restated(
        "adversarial-type-estimate",
        lambda *case: adversarial.type_weights(*case[:5], trimmed=case[5]),
        _weights,
        on_graphs(_sampled, 10),
    ),
    restated(
        "fixed-type-accuracy",
        sides(adversarial_facts.fixed_type_accuracy),
        _chebyshev,
        on_draws(
            "graphs of up to 4 edges",
            lambda rng: (
                few_edges(rng, 4),
                rng.randint(1, 2),
                Fraction(rng.randint(1, 4), 5),
                Fraction(rng.randint(1, 4), 6),
            ),
            8,
        ),
    ),
    restated(
        "random-order-algorithm",
        lambda *case: random_order.visible_estimate(*case[:4]),
        lambda order, colors, radius, roots, _: evenly(_root_types(order, colors, radius, roots)),
        on_draws("streams", _stream, 20),
    ),
    restated(
        "random-order-type-estimate",
        random_order.estimate_distribution,
        _clipped,
        on_draws("streams", _stream),
    ),
    restated(
        "random-order-type-estimate",
        sides(visibility_facts.inversion_error),
        _inversion_error,
        _TINY,
    ),
    restated(
        "visible-distribution-estimate",
        sides(visibility_facts.roots_are_nearly_independent),
        _near_independence,
        _TINY,
    ),
    restated(
        "visibility-matrix-invertible",
        visibility.inverse_norm,
        lambda k, radius, degree: _norm(
            edge_types.all_types(k, radius, degree, trimmed=True), radius
        ),
        lambda *_: Domain("λ for 2 settings of k, ℓ and D", [(2, 1, 2), (2, 2, 2)]),
    ),
    *(
        check
        for id in ("adversarial-theorem", "random-order-theorem")
        for check in (
            restated(
                id,
                lambda graph, colors, accuracy: single_pass_value(
                    graph.edges, colors, _first_edges(colors), accuracy
                ),
                _reduced,
                on_graphs(
                    lambda c, rng: (c.graph, any_coloring(rng, c.graph), share(rng) / 3), 7, 12
                ),
            ),
            restated(
                id,
                lambda graph, colors: sides(type_facts.reduction_is_sound)(
                    graph, colors, _first_edges(colors)
                ),
                _soundness,
                on_graphs(lambda c, rng: (c.graph, any_coloring(rng, c.graph)), 5, 8),
            ),
        )
    ),
)
