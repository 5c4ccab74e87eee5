"""`dicut plan`."""

import math
import textwrap
from itertools import zip_longest
from typing import TYPE_CHECKING, Annotated

from typer import Option

from dicut.cli.output import JsonFlag, emit

if TYPE_CHECKING:
    from dicut.commands.plan import MethodPlan, Plan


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
    tables = [_rows(method) for method in result.methods]
    width = max(len(paper) for rows in tables for _, paper, _ in rows)
    for rows in tables:
        print()
        for label, paper, run in rows:
            print(f"{label:14}{paper:{width}}   {run}".rstrip())
    for note in result.notes:
        print(f"\n{textwrap.fill(note, 88)}")


def _rows(method: "MethodPlan") -> list[tuple[str, str, str]]:
    paper, run = method.paper, method.run
    theirs = [f"{name} {text}" for name, text in paper.constants.items()]
    ours = [f"{name} {_number(value)}" for name, value in run.parameters.items()]
    parameters = zip_longest(
        ["  parameters"], [f"colors {paper.colors:,}", *theirs], ours, fillvalue=""
    )
    ratio = math.floor(round(run.ratio * 1000, 6)) / 1000
    return [
        (method.method, "the paper", "dicut estimate"),
        ("  ratio", str(paper.ratio), f"about {ratio} (sampling error {run.margin:.2g})"),
        ("  passes", f"{paper.passes:,}", f"up to {run.passes}" if run.passes > 1 else "1"),
        ("  space", f"{paper.space} words", f"up to {run.state_bytes:,} bytes"),
        *parameters,
    ]


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 1 else f"{value:.3g}"
