"""What the paper's three methods would run and guarantee, before they have seen the graph."""

import math
from dataclasses import dataclass

from dicut_streaming.methods.adversarial.budget import (
    EDGE_BYTES,
    VertexBudget,
    failure_share,
    sample_bytes,
)
from dicut_streaming.methods.multipass import sizing
from dicut_streaming.methods.random_order.budget import cone_budget
from dicut_streaming.parts.neighborhoods.defaults import DEFAULT_COLORS
from dicut_streaming.parts.settings import Settings

_OBLIVIOUS_RATIO = 0.485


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
    return _sampling_forecast(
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
    return _sampling_forecast(parameters, budget.nbytes, samples, 3 * 10, confidence, True)


def forecast_multipass(
    memory: int, max_degree: int, vertices: int, confidence: float = 0.99
) -> Forecast:
    """The depth is the most that it tries: cones that outgrow the budget stop it sooner."""
    settings, edges = Settings(seed=0, memory=memory), vertices * max_degree // 2
    roots = min(sizing.root_count(settings), edges)
    parameters: dict[str, float] = {
        "colors": sizing.DEFAULT_COLORS,
        "roots": roots,
        "depth": sizing.DEFAULT_DEPTH,
        "fan_out": sizing.fan_out(settings, edges),
    }
    samples = math.inf if roots == edges else roots
    return _sampling_forecast(parameters, memory, samples, 4 * 10, confidence, fixed_count=True)


def _sampling_forecast(
    parameters: dict[str, float],
    size: int,
    samples: float,
    events: float,
    confidence: float,
    fixed_count: bool,
) -> Forecast:
    """`events` is the size of the union bound: the bounds that share the risk, times the bets
    that each tries. The sample may also come out low by chance.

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
