"""A user's implementation against the reference, on the same graphs and the same randomness."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from hypothesis import HealthCheck, Phase, find, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from dicut_reference import cuts, edge_types, positions, sampled_positions
from dicut_reference.graphs import ColoredGraph, Edge, Graph
from dicut_spec.errors import InputError
from dicut_verification.audit.shared.loading import describe_error
from dicut_verification.instances import strategies

Edges = list[Edge]
Colors = list[int]


@dataclass(frozen=True)
class SharedDraw:
    """A sample with replacement that depends only on the population, taken as a multiset.

    So two implementations get the same samples, in whatever order they ask.
    """

    seed: int
    size: int

    def __call__(self, population: Sequence[Any]) -> list[Any]:
        members = sorted(population)
        return Random(f"{self.seed} {len(members)}").choices(members, k=self.size)


def _max_value(edges: Edges) -> Fraction:
    return cuts.max_value(Graph.of(edges))


def _value(edges: Edges, x: list[Fraction]) -> Fraction:
    return cuts.value(Graph.of(edges), dict(enumerate(x)))


def _pos(edges: Edges, colors: Colors, alpha: Fraction) -> list[Fraction]:
    placed = positions.pos(ColoredGraph.of(edges, colors), alpha)
    return [placed[v] for v in range(len(colors))]


def _sampled_pos(edges: Edges, colors: Colors, alpha: Fraction, draw: SharedDraw) -> list[Fraction]:
    colored = ColoredGraph.of(edges, colors)
    return [sampled_positions.sampled_pos(colored, v, alpha, draw) for v in range(len(colors))]


def _upper_bound(edges: Edges, colors: Colors, x: list[Fraction]) -> Fraction:
    return positions.upper_bound(Graph.of(edges), dict(enumerate(colors)), dict(enumerate(x)))


def _type_masses(edges: Edges, colors: Colors, radius: int) -> list[Fraction]:
    masses = edge_types.edge_type_distribution(Graph.of(edges), dict(enumerate(colors)), radius)
    return sorted(masses.values())


# Each reference, and the names of its arguments after `edges`.
QUANTITIES: dict[str, tuple[Callable[..., Any], tuple[str, ...]]] = {
    "max_value": (_max_value, ()),
    "value": (_value, ("x",)),
    "pos": (_pos, ("colors", "alpha")),
    "sampled_pos": (_sampled_pos, ("colors", "alpha", "draw")),
    "upper_bound": (_upper_bound, ("colors", "x")),
    "type_masses": (_type_masses, ("colors", "radius")),
}


def disagreement(
    implementation: Callable[..., Any], quantity: str, examples: int, seed: int, tolerance: float
) -> str | None:
    """A shrunk case on which the two differ, in words, or None if there was none."""
    if quantity not in QUANTITIES:
        raise InputError(f"there is no reference {quantity!r}: choose from {', '.join(QUANTITIES)}")
    reference, names = QUANTITIES[quantity]

    def complaint(arguments: dict[str, Any]) -> str | None:
        expected = reference(*arguments.values())
        try:
            given = implementation(*deepcopy(arguments).values())
            outcome = None if _agree(given, expected, tolerance) else f"it gave {_text(given)}"
        except Exception as error:
            outcome = f"it raised {describe_error(error, None)}"
        call = ", ".join(f"{name}={_text(value)}" for name, value in arguments.items())
        return outcome and f"{quantity}({call}) is {_text(expected)}, but {outcome}"

    complaints: dict[str, str] = {}  # Kept, for an implementation that is wrong only at times.

    def differs(arguments: dict[str, Any]) -> bool:
        if found := complaint(arguments):
            complaints[repr(arguments)] = found
        return repr(arguments) in complaints

    options = settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
    )
    try:
        return complaints[repr(find(_cases(names), differs, settings=options, random=Random(seed)))]
    except NoSuchExample:
        return None


@st.composite
def _cases(draw: st.DrawFn, names: tuple[str, ...]) -> dict[str, Any]:
    graph = draw(strategies.graphs(max_vertices=6, max_edges=12))
    choices: dict[str, st.SearchStrategy[Any]] = {
        "x": strategies.assignments(graph).map(_in_order),
        "colors": strategies.proper_colorings(graph).map(_in_order),
        "alpha": st.sampled_from([Fraction(0), Fraction(1, 10), Fraction(1, 2), Fraction(1)]),
        "draw": st.builds(SharedDraw, st.integers(0, 1000), st.integers(1, 2)),
        "radius": st.integers(1, 2),
    }
    return {"edges": list(graph.edges)} | {name: draw(choices[name]) for name in names}


def _in_order(by_vertex: Mapping[int, Any]) -> list[Any]:
    return [by_vertex[v] for v in sorted(by_vertex)]


def _agree(given: Any, expected: Any, tolerance: float) -> bool:
    if not isinstance(expected, list):
        return bool(abs(given - expected) <= tolerance)
    return len(given) == len(expected) and all(
        _agree(given[index], item, tolerance) for index, item in enumerate(expected)
    )


def _text(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_text(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(_text, value))}]" if isinstance(value, list) else str(value)
