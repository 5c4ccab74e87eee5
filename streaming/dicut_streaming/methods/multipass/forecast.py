"""What the default multi-pass mode would run, before it has seen the graph."""

import math

from dicut_streaming.methods.multipass import sizing
from dicut_streaming.settings import Settings
from dicut_streaming.single_pass.sizing import Forecast, sampling_forecast

MOST_PASSES = 3 + sizing.DEFAULT_DEPTH
# The bias bound gets a quarter of the risk, and shares that among ten bets.
_EVENTS = 4 * 10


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
    return sampling_forecast(parameters, memory, samples, _EVENTS, confidence, fixed_count=True)
