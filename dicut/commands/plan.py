"""What each theorem would cost at the paper's constants, beside what we would really run."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real

from dicut_spec import costs
from dicut_spec.errors import InputError
from dicut_spec.multipass_constants import EPSILON_LIMIT
from dicut_streaming.methods.forecast import (
    Forecast,
    forecast_adversarial,
    forecast_multipass,
    forecast_random_order,
)
from dicut_streaming.methods.multipass.sizing import MOST_PASSES
from dicut_streaming.parts.settings import DEFAULT_MEMORY, Settings, memory_bytes

_LEAST_EPSILON = 1e-9
_MOST_VERTICES = 10**18

_NOTES = (
    "The paper gives no figure for the number of types or for the norm of M's inverse, so the "
    "single-pass costs are upper bounds. Below least_vertices or least_edges, a stream is stored.",
    "Our interval holds on every graph, at the confidence asked for (random-order needs a random "
    "order). Its ratio is a forecast for a regular graph: the oblivious rule's 0.485, less the "
    "worst sampling error.",
    "fan-out-suffices is this project's result. With it, the paper's multi-pass algorithm meets "
    "its theorem at the smaller constants shown, for every ε.",
)


@dataclass(frozen=True)
class PaperCost:
    """Space is in words. It and the constants are text such as "10^(1.6·10^11)".

    `log10_space` is a numeral for `decimal.Decimal`, since it is often too large for a float.
    """

    ratio: float
    passes: int
    colors: int
    space: str
    log10_space: str
    constants: Mapping[str, str]


@dataclass(frozen=True)
class PlannedRun:
    """The default mode within the budget. `passes` and `state_bytes` are the most it would use.

    `margin` is about the most that sampling takes off `lower`, and `ratio` about the least that
    lower/maxval can then be.
    """

    passes: int
    state_bytes: int
    parameters: Mapping[str, float]
    margin: float
    ratio: float


@dataclass(frozen=True)
class MethodPlan:
    """`improved` is the theorem's cost at this project's constants, if it has any."""

    method: str
    theorem: str
    paper: PaperCost
    run: PlannedRun
    improved: PaperCost | None = None


@dataclass(frozen=True)
class Plan:
    epsilon: float
    max_degree: int
    vertices: int
    memory: int
    confidence: float
    methods: tuple[MethodPlan, ...]
    notes: tuple[str, ...]


def plan(
    *,
    epsilon: float = 0.005,
    max_degree: int = 3,
    vertices: float = 10**7,
    memory: int | str = DEFAULT_MEMORY,
    confidence: float = 0.99,
) -> Plan:
    """Cost the three theorems at the ratio ½ − ε, and size our methods for the same graph.

    >>> first = plan(epsilon=0.005).methods[0]
    >>> first.method, first.paper.passes, first.paper.space, first.run.passes
    ('multipass', 40000, '10^(3.7·10^11)', 5)
    """
    _validate(epsilon, vertices)
    budget = memory_bytes(memory)
    Settings(seed=0, memory=budget, confidence=confidence, max_degree=max_degree)  # Validates.
    exact, n, degree = Fraction(str(float(epsilon))), int(vertices), int(max_degree)
    graph = budget, degree, n, float(confidence)
    methods = (
        MethodPlan(
            "multipass",
            "multipass-theorem",
            _paper_cost(costs.multipass(exact), min(exact, EPSILON_LIMIT)),
            _planned_run(forecast_multipass(*graph), MOST_PASSES),
            _paper_cost(costs.small_fan_out(exact), exact),
        ),
        MethodPlan(
            "adversarial",
            "adversarial-theorem",
            _paper_cost(costs.adversarial(exact, degree, n), exact),
            _planned_run(forecast_adversarial(*graph), passes=1),
        ),
        MethodPlan(
            "random-order",
            "random-order-theorem",
            _paper_cost(costs.random_order(exact, degree), exact),
            _planned_run(forecast_random_order(*graph), passes=1),
        ),
    )
    limit = (
        f"The paper's multi-pass proof needs ε below {float(EPSILON_LIMIT)}, so it is costed there."
    )
    notes = (*_NOTES, limit) if exact >= EPSILON_LIMIT else _NOTES
    return Plan(float(epsilon), degree, n, budget, float(confidence), methods, notes)


def _validate(epsilon: float, vertices: float) -> None:
    if not (isinstance(epsilon, Real) and _LEAST_EPSILON <= epsilon < 0.5):
        raise InputError(f"--epsilon must be at least 1e-9 and below 0.5, not {epsilon!r}")
    if not (isinstance(vertices, Real) and 2 <= vertices <= _MOST_VERTICES and vertices % 1 == 0):
        raise InputError(f"--vertices must be a whole number from 2 to 1e18, not {vertices!r}")


def _paper_cost(cost: costs.Cost, epsilon: Fraction) -> PaperCost:
    return PaperCost(
        ratio=float(Fraction(1, 2) - epsilon),
        passes=cost.passes,
        colors=cost.colors,
        space=costs.power_of_ten(cost.log_space),
        log10_space=f"{cost.log_space:.6g}",
        constants={name: costs.power_of_ten(log) for name, log in cost.log_constants.items()},
    )


def _planned_run(forecast: Forecast, passes: int) -> PlannedRun:
    return PlannedRun(
        passes, forecast.state_bytes, forecast.parameters, forecast.margin, forecast.ratio
    )
