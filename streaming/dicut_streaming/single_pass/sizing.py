"""How the two methods spend a memory budget, and what they can promise with it."""

import math
from dataclasses import dataclass

from dicut_spec.errors import InputError

DEFAULT_COLORS = 34
# The paper's mode lists types, whose number explodes with each of these.
PAPER_COLORS = 2
PAPER_RADIUS = 2
PAPER_MAX_DEGREE = 4
PAPER_ROOTS = 2048

EDGE_BYTES = 16
_VERTEX_BYTES = 32
_FIXED_BYTES = 256
_LARGEST_BUFFER = 1 << 20

_MOST_ROOTS = 1 << 15
_ROOTS_FOR_CONES = 1 << 13
_DEGREE_FOR_CONES = 4
_ROOT_BYTES = 114
_LOGGED_EDGE_BYTES = 38

_OBLIVIOUS_RATIO = 0.485


def sample_bytes(vertices: float, edges: float) -> float:
    return _FIXED_BYTES + _VERTEX_BYTES * vertices + EDGE_BYTES * edges


def failure_share(drops: int) -> float:
    """Shares that sum to 1, one for each rate that a sample may end at."""
    return 1 / ((drops + 1) * (drops + 2))


@dataclass(frozen=True)
class VertexBudget:
    """The sampling rates that `adversarial` tries in turn, and the memory that must hold one."""

    memory: int
    first_rate: float = 1.0
    drops_per_halving: int = 8

    @property
    def buffer_edges(self) -> int:
        return min(self.memory // 8 // EDGE_BYTES, _LARGEST_BUFFER)

    def rate_after(self, drops: int) -> float:
        return self.first_rate * math.exp2(-drops / self.drops_per_halving)

    def holds(self, vertices: float, edges: float) -> bool:
        return sample_bytes(vertices, edges) + EDGE_BYTES * self.buffer_edges <= self.memory


@dataclass(frozen=True)
class RootBudget:
    """How many roots `random-order` takes, how far it follows them, and the room for that."""

    roots: int
    depth: int
    logged_per_root: int

    @property
    def nbytes(self) -> int:
        return _FIXED_BYTES + self.roots * _bytes_per_root(self.logged_per_root)


def cone_budget(
    memory: int, roots: int | None, depth: int | None, max_degree: int | None
) -> RootBudget:
    """Cones of depth 1 where enough roots fit to pay for their variance, and else of depth 0."""
    degree = max_degree or _DEGREE_FOR_CONES
    if depth is None:
        wanted = max(roots or 0, _ROOTS_FOR_CONES)
        affordable = RootBudget(wanted, 1, _logged(degree, 1, share=1 / 2)).nbytes <= memory
        depth = int(affordable and degree <= _DEGREE_FOR_CONES)
    logged = _logged(degree, depth, share=1 / 2) if depth else 0
    return _fitted(memory, roots, _MOST_ROOTS, depth, logged)


def ball_budget(memory: int, roots: int | None, radius: int, max_degree: int) -> RootBudget:
    """Room for the visible neighbourhoods of the paper's mode."""
    return _fitted(memory, roots, PAPER_ROOTS, radius - 1, _logged(max_degree, radius - 1, share=1))


def _logged(degree: int, depth: int, share: float) -> int:
    """The edges around a root, if each vertex leads on by a share of its other edges.

    More than 64 are of no use, since no larger neighbourhood is inverted.
    """
    reached = sum(2 * (share * (degree - 1)) ** step for step in range(min(depth, 8) + 1))
    return min(64, math.ceil(1 + reached * (degree - 1)))


def _bytes_per_root(logged: int) -> int:
    return _ROOT_BYTES + _LOGGED_EDGE_BYTES * logged


def _fitted(memory: int, roots: int | None, most: int, depth: int, logged: int) -> RootBudget:
    fitting = (memory - _FIXED_BYTES) // _bytes_per_root(logged)
    budget = RootBudget(roots or min(most, fitting), depth, logged)
    if budget.nbytes > memory:
        raise InputError(
            f"--roots {roots} needs {budget.nbytes} bytes here, and --memory gives {memory}: "
            f"raise it, or take at most {fitting} roots"
        )
    if budget.roots * (logged + 2) >= 2**30:
        raise InputError(f"--roots must be below {2**30 // (logged + 2)} here, not {roots}")
    return budget


@dataclass(frozen=True)
class Forecast:
    """What a method would run on a regular graph, and what `lower` would then be worth.

    `lower` is at most maxval at the confidence asked for. It falls short of the oblivious rule's
    value by about `margin` at worst, and so is about `ratio`·maxval or more.
    """

    parameters: dict[str, float]
    state_bytes: int
    margin: float
    ratio: float


def forecast_adversarial(
    memory: int, max_degree: int, vertices: int, confidence: float = 0.99
) -> Forecast:
    """
    >>> forecast = forecast_adversarial(64_000_000, 3, 6_666_667)
    >>> round(forecast.parameters["sample_rate"], 2), round(forecast.ratio, 2)
    (0.21, 0.46)
    """
    budget, edges = VertexBudget(memory), vertices * max_degree / 2
    drops, rate = 0, 1.0
    while not budget.holds(rate * vertices, rate * rate * edges):
        drops += 1
        rate = budget.rate_after(drops)
    parameters = {"colors": DEFAULT_COLORS, "sample_rate": rate}
    size = sample_bytes(rate * vertices, rate * rate * edges) + EDGE_BYTES * budget.buffer_edges
    samples = math.inf if rate == 1 else rate * rate * edges / max_degree
    return sampling_forecast(
        parameters, round(size), samples, 4 * 32 / failure_share(drops), confidence, False
    )


def forecast_random_order(
    memory: int, max_degree: int, vertices: int, confidence: float = 0.99
) -> Forecast:
    """
    >>> forecast = forecast_random_order(64_000_000, 3, 6_666_667)
    >>> forecast.parameters, round(forecast.ratio, 3)
    ({'colors': 34, 'roots': 32768, 'depth': 1}, 0.454)
    """
    budget = cone_budget(memory, None, None, max_degree)
    parameters: dict[str, float] = {
        "colors": DEFAULT_COLORS,
        "roots": budget.roots,
        "depth": budget.depth,
    }
    samples = math.inf if vertices * max_degree / 2 <= budget.roots else budget.roots
    return sampling_forecast(parameters, budget.nbytes, samples, 3 * 10, confidence, True)


def sampling_forecast(
    parameters: dict[str, float],
    size: int,
    samples: float,
    events: float,
    confidence: float,
    fixed_count: bool,
) -> Forecast:
    """`events` is the size of the union bound. The sample may also come out low by chance.

    A sample with a `fixed_count` of terms varies less than one whose size is itself random.
    """
    failure = 1 - confidence
    deviations = math.sqrt(2 * math.log(events / failure)) + math.sqrt(2 * math.log(1 / failure))
    spread = deviations / math.sqrt(samples) if samples else math.inf

    def worst_lower(best: float) -> float:
        value = _OBLIVIOUS_RATIO * best
        variance = value * (1 - value) if fixed_count else value
        return max(0.25, value - spread * math.sqrt(variance))

    ratio = min(worst_lower(step / 100) / (step / 100) for step in range(25, 101))
    return Forecast(parameters, size, min(0.75, spread), ratio)
