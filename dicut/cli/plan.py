"""`dicut plan`."""

import math
import textwrap
from itertools import zip_longest
from typing import TYPE_CHECKING, Annotated

from typer import Option

from dicut.cli.output import JsonFlag, emit

if TYPE_CHECKING:
    from dicut.commands.plan import MethodPlan, PaperCost, Plan


def command(
    epsilon: Annotated[float, Option(help="The theorems' ratio is 1/2 less this.")] = 0.005,
    max_degree: Annotated[int, Option(help="The bound D on degrees.")] = 3,
    vertices: Annotated[float, Option(metavar="N", help="The number n, such as 1e9.")] = 10**7,
    memory: Annotated[str, Option(metavar="SIZE", help="The most state to keep.")] = "64MB",
    confidence: Annotated[float, Option(help="How often the interval must hold.")] = 0.99,
    as_json: JsonFlag = False,
) -> None:
    """Set the cost of each theorem beside what dicut would run."""
    from dicut.commands.plan import plan

    result = plan(
        epsilon=epsilon,
        max_degree=max_degree,
        vertices=vertices,
        memory=memory,
        confidence=confidence,
    )
    emit(result, as_json, _show)


def _show(result: "Plan") -> None:
    print(
        f"ε = {result.epsilon}, D = {result.max_degree}, n = {result.vertices:,}, "
        f"within {result.memory:,} bytes, at confidence {result.confidence}"
    )
    tables = []
    for method in result.methods:
        tables.append(_rows(method))
        if method.improved:
            tables.append(_improved_rows(method.method, method.improved))
    width = max(len(paper) for rows in tables for _, paper, _ in rows)
    for rows in tables:
        print()
        for label, paper, run in rows:
            print(f"{label:14}{paper:{width}}   {run}".rstrip())
    for note in result.notes:
        print(f"\n{textwrap.fill(note, 88)}")


def _rows(method: "MethodPlan") -> list[tuple[str, str, str]]:
    paper, run = method.paper, method.run
    ours = [f"{name} {_number(value)}" for name, value in run.parameters.items()]
    parameters = zip_longest(["  parameters"], _constants(paper), ours, fillvalue="")
    ratio = math.floor(round(run.ratio * 1000, 6)) / 1000
    return [
        (method.method, "the paper", "dicut estimate"),
        ("  ratio", str(paper.ratio), f"about {ratio} (sampling error {run.margin:.2g})"),
        ("  passes", f"{paper.passes:,}", f"up to {run.passes}" if run.passes > 1 else "1"),
        ("  space", f"{paper.space} words", f"up to {run.state_bytes:,} bytes"),
        *parameters,
    ]


def _improved_rows(name: str, cost: "PaperCost") -> list[tuple[str, str, str]]:
    labels = [name, "  ratio", "  passes", "  space", "  parameters"]
    cells = ["with fan-out-suffices", str(cost.ratio), f"{cost.passes:,}", f"{cost.space} words"]
    return [*zip_longest(labels, [*cells, *_constants(cost)], [], fillvalue="")]


def _constants(cost: "PaperCost") -> list[str]:
    return [f"colors {cost.colors:,}", *(f"{name} {text}" for name, text in cost.constants.items())]


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 1 else f"{value:.3g}"
