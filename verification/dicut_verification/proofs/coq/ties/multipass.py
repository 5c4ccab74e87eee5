"""Ties for the multi-pass machines: single runs on the same choices, a whole law, the constants."""

from collections.abc import Iterator
from dataclasses import astuple
from fractions import Fraction
from math import prod
from random import Random

from dicut_reference import distributions, fan_out, machines, passes
from dicut_reference.passes import Below
from dicut_spec import fan_out_constants as constants
from dicut_spec.fan_out_constants import Parameters
from dicut_verification.proofs.coq.tie import Case, Tie, listed, naturals, pairs, rational
from dicut_verification.proofs.coq.ties.positions import THEOREMS, naming, random_graph
from dicut_verification.proofs.coq.ties.sampled_positions import moments, moments_of


def _choices(rng: Random, count: int) -> tuple[str, Below]:
    """The same choices for both sides. As in Coq's `replay`, those after the last are 0."""
    choices = [rng.randrange(60) for _ in range(count)]
    remaining = iter(choices)
    return naturals(choices), lambda size: next(remaining, 0) % size


def _written(parameters: Parameters) -> str:
    return (
        f"(Build_parameters {parameters.colors} {parameters.fan_out} {parameters.roots} "
        f"{rational(parameters.alpha)} {rational(parameters.shrink)})"
    )


def reservoir_cases() -> Iterator[Case]:
    rng = Random("reservoir")
    for slots, count in ((2, 0), (1, 1), (3, 2), (4, 7), (6, 5)):
        choices, below = _choices(rng, slots * count)
        reservoir: passes.Reservoir[int] = passes.Reservoir(slots, below)
        for item in range(count):
            reservoir.offer(item)
        yield (
            f"let r := replay (fold_random (offer {slots}) empty_reservoir (seq 0 {count})) "
            f"{choices} in map of_nat (offered r :: slots r)",
            [reservoir.count, *reservoir.sample],
        )


def streamed_pos_cases() -> Iterator[Case]:
    """The output, the passes that had a call to serve, and the words set aside for the calls."""
    rng = Random("streamed pos")
    for count in range(8):
        graph, colors = random_graph(rng, 7, 22, 4)
        alpha, width = Fraction(1 + count % 3, 2), 1 + count % 2
        v = sorted(graph.vertices, key=colors.__getitem__)[-1 - count // 3]
        choices, below = _choices(rng, 120)
        stream = passes.MeteredStream(graph.edges)
        outputs = passes.streamed_pos(stream, dict(enumerate(colors)), [v], alpha, width, below)
        yield (
            f"{naming(graph, colors)}let M := pos_machine chi {rational(alpha)} {width} "
            f"{colors[v]} {v} in let choices := {choices} in "
            "let levels := finished (replay (after M G (passes M)) choices) in "
            "[replay (run M G) choices; "
            "of_nat (length (filter (fun level => 0 <? length level) levels))%nat; "
            f"of_nat (length (concat levels) * (5 + 2 * {width}))]",
            [*outputs, stream.passes, stream.words],
        )


def run_cases() -> Iterator[Case]:
    rng = Random("multipass")
    for count in range(10):
        vertices = rng.randint(5, 9)
        graph, _ = random_graph(rng, vertices, 14, 1)
        sizes = rng.randint(2, 4), rng.randint(1, 2), rng.randint(2, 3)
        parameters = Parameters(*sizes, Fraction(count % 2, 2), Fraction(1, 7))
        choices, below = _choices(rng, 200)
        stream = passes.MeteredStream(graph.edges)
        yield (
            f"[replay (run (multipass_algorithm {_written(parameters)} {vertices}) "
            f"{pairs(graph.edges)}) {choices}]",
            [fan_out.hashed_multipass(stream, parameters, vertices, below)],
        )


def law_cases() -> Iterator[Case]:
    edges = [(0, 1), (1, 2), (2, 1)]
    parameters = Parameters(3, 1, 1, Fraction(0), Fraction(1, 9))
    law = distributions.law_of(
        lambda below: fan_out.hashed_multipass(passes.MeteredStream(edges), parameters, 3, below)
    )
    yield (
        moments(f"run (multipass_algorithm {_written(parameters)} 3) {pairs(edges)}"),
        moments_of(law),
    )


def constant_cases() -> Iterator[Case]:
    for epsilon in (Fraction(1), Fraction(1, 2), Fraction(2, 5)):
        chosen = constants.parameters_for(epsilon)
        yield (
            f"let p := parameters_for {rational(epsilon)} in "
            "map of_nat [passes (multipass_algorithm p 2); colors p; fan_out p; root_count p] "
            "++ [slack p; shrink p]",
            [chosen.passes, *astuple(chosen)],
        )
    for sizes in ((1, 3, 2), (3, 1, 2)):
        small = Parameters(*sizes, Fraction(0), Fraction(0))
        words = prod(base**exponent for base, exponent in small.word_factors)
        yield f"[of_nat (multipass_words {_written(small)})]", [words]
    epsilon, best = Fraction(1, 8), Fraction(2, 3)
    estimates = [Fraction(step, 12) for step in range(10)]
    yield (
        f"map (fun q => indicator (approximates {rational(epsilon)} {rational(best)} q)) "
        f"{listed(map(rational, estimates))}",
        [int(machines.approximates(epsilon, best, estimate)) for estimate in estimates],
    )


def machine_cases() -> Iterator[Case]:
    yield from run_cases()
    yield from law_cases()
    yield from constant_cases()


def streaming_cases() -> Iterator[Case]:
    yield from reservoir_cases()
    yield from streamed_pos_cases()


TIES = (
    Tie(
        name="reservoirs and the streamed P",
        supports=("reservoir-sampling", "sampled-pos-streams", *THEOREMS),
        imports=("Definitions.CallTree",),
        cases=streaming_cases,
    ),
    Tie(
        name="the multi-pass machine and its constants",
        supports=THEOREMS,
        imports=("Definitions.Multipass", "Proofs.Multipass.Space"),
        cases=machine_cases,
    ),
)
