"""Ties for the laws of the sampled estimates, for their tails, and for the layered sample."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from dicut_reference import distributions, layered_sampling, probability_facts, sampled_positions
from dicut_reference.distributions import Law
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_spec import multipass_constants as constants
from dicut_verification.proofs.coq.tie import Case, Tie, listed, naturals, pairs, rational
from dicut_verification.proofs.coq.ties.positions import ESTIMATES, THEOREMS, naming, random_graph

# Vertex 2 chooses on both sides, and its estimate feeds that of vertex 3.
_EDGES = [(0, 2), (0, 2), (1, 2), (2, 1), (2, 0), (3, 2), (2, 3), (2, 3), (2, 3)]
_COLORS = [1, 1, 2, 3]


def moments(program: str) -> str:
    return f"map (fun k => expect ({program}) (fun q => q ^ k)) [1; 2]%Z"


def moments_of(law: Law) -> list[Fraction]:
    return [sum((mass * q**k for q, mass in law.items()), Fraction(0)) for k in (1, 2)]


def law_cases() -> Iterator[Case]:
    colored = ColoredGraph.of(_EDGES, _COLORS)
    for alpha, fan_out in ((Fraction(0), 1), (Fraction(1, 2), 1), (Fraction(1, 3), 2)):
        laws = sampled_positions.SampledLaws(colored, alpha, fan_out)
        setting = f"G chi {rational(alpha)} {fan_out}"
        into, out_of = (
            f"scaled_sum {fan_out} (sampled_pos {setting}) ({part} G chi 2)"
            for part in ("in_low", "out_low")
        )
        programs = {
            f"sampled_pos {setting} 2": laws.pos[2],
            into: laws.z_in[2],
            f"total <- {out_of} ;; Ret (2 - total)": laws.z_out[2],
            f"sampled_edge {setting} (2, 1)%nat": laws.edge((2, 1)),
        }
        if fan_out == 1:
            programs[f"sampled_pos {setting} 3"] = laws.pos[3]
            programs[f"sampled_mean {setting} 1 G"] = laws.value(1)
        yield (
            naming(colored.graph, _COLORS) + " ++ ".join(map(moments, programs)),
            [moment for law in programs.values() for moment in moments_of(law)],
        )


def tail_cases() -> Iterator[Case]:
    """Distances that occur are among those tried, so that ≥ differs from >."""
    values = [Fraction(0), Fraction(1, 2), Fraction(1, 2), Fraction(1)]
    distances = [Fraction(step, 12) for step in range(8)]
    items, one = listed(map(rational, values)), distributions.uniform(values)
    terms = f"[BoundedTerm (choose 0 {items}) 0 1; BoundedTerm (choose 0 [0; 1]) 0 1]"
    total = distributions.sum_of_independent([one, distributions.uniform(values[::3])])
    programs = {
        f"drawn <- sample 3 {items} ;; Ret (average drawn)": distributions.sample_mean(one, 3),
        f"drawn <- each term {terms} ;; Ret (sum (fun q => q) drawn)": total,
    }
    for program, law in programs.items():
        errors = probability_facts.error(law, probability_facts.mean(law))
        yield (
            f"let X := {program} in map (miss_chance X (expected X)) "
            f"{listed(map(rational, distances))}",
            [distributions.probability(errors, distance.__le__) for distance in distances],
        )


def constant_cases() -> Iterator[Case]:
    """The statements write α and s out, as ε⁵ and 100ε⁵."""
    for epsilon, colors in ((Fraction(1, 2), 1), (Fraction(2, 3), 2)):
        powers = [constants.Power(0) / constants.fan_out(colors), constants.ALPHA, constants.SHRINK]
        powers += [constants.tolerance(colors, color) for color in range(colors + 1)]
        yield (
            f"let e := {rational(epsilon)} in [/ paper_fan_out e {colors}; e ^ 5; 100 * e ^ 5] "
            f"++ map (tolerance e {colors}) (seq 0 {colors + 1})",
            [power.at(epsilon) for power in powers],
        )


def _layered_case(graph: Graph, layers: layered_sampling.Layers, rng: Random) -> Case:
    firsts = [rng.choice((0, 0, 1, 2, layers.top + 1)) for _ in graph.vertices]
    depths = [rng.randint(0, layers.top) for _ in graph.edges]
    draw = layered_sampling.Draw(dict(enumerate(firsts)), depths)
    return (
        f"map (layered_weight {rational(layers.rate)} {layers.top} {layers.class_degree} "
        f"{pairs(graph.edges)} {naturals(firsts)} {naturals(depths)}) (seq 0 {len(depths)})",
        [layered_sampling.weight(graph, layers, draw, edge) for edge in range(len(depths))],
    )


def layered_cases() -> Iterator[Case]:
    rng = Random("layers")
    for _ in range(12):
        layers = layered_sampling.Layers(Fraction(1, 3), rng.randint(0, 3), rng.randint(1, 3))
        yield _layered_case(random_graph(rng, 5, 9, 1)[0], layers, rng)


_LEMMAS = (
    *("neighbor-sample-concentration", "edge-sample-concentration"),
    *(id for id in ESTIMATES if id not in ("fan-out-suffices", "sampled-pos-streams")),
)

TIES = (
    Tie(
        name="the law of P",
        supports=(*ESTIMATES, *THEOREMS),
        imports=("Definitions.SampledPos",),
        cases=law_cases,
    ),
    Tie(
        name="samples and their tails",
        supports=("hoeffding", *_LEMMAS),
        imports=("Definitions.Tails",),
        cases=tail_cases,
    ),
    Tie(
        name="the paper's constants for P",
        supports=_LEMMAS,
        imports=("Definitions.PaperConstants",),
        cases=constant_cases,
    ),
    Tie(
        name="layered weights",
        supports=("layered-weights",),
        imports=("Definitions.Layers",),
        cases=layered_cases,
    ),
)
