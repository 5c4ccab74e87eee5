"""Every method, and the user's own, on one graph at one memory budget."""

import math
import os
from collections.abc import Iterable, Iterator
from io import IOBase
from typing import Unpack

from dicut.pages.comparison_plot import draw, image_format
from dicut_spec.errors import InputError
from dicut_spec.subjects import Subject
from dicut_streaming.edges import Progress
from dicut_streaming.files import refuse_to_overwrite
from dicut_streaming.methods.registry import METHODS
from dicut_streaming.parts.settings import Settings, memory_bytes, seed_or_fresh
from dicut_streaming.reading import GraphInput, ReadOptions, load_graph
from dicut_verification.comparing.contest import contenders_of, hold_contest
from dicut_verification.comparing.own import files, subject_of
from dicut_verification.comparing.results import MethodComparison as MethodComparison


def compare(
    graph: GraphInput,
    *,
    methods: Iterable[str] = METHODS,
    estimators: Iterable[str | Subject] = (),
    memory: int | str = "64MB",
    seed: int | None = None,
    confidence: float = 0.99,
    time_limit: float = 10.0,
    plot: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> MethodComparison:
    """Run each method that applies, beside the best cut that `time_limit` seconds can find.

    `estimators` are decorated functions, or their names as FILE.py:NAME. A local rule runs inside
    `multipass`, and a function of a type inside each single-pass sampler. The graph is held in
    memory. `plot` names a PNG, SVG or PDF file to draw.

    >>> result = compare([(0, 1), (1, 2)], methods=["sparsify", "cgv"], seed=1)
    >>> [(row.method, round(row.ratio, 6)) for row in result.rows]
    [('sparsify', 1.0), ('cgv', 1.0)]
    """
    settings = Settings(seed_or_fresh(seed), memory_bytes(memory), confidence)
    if not (isinstance(time_limit, int | float) and 0 < time_limit < math.inf):
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit!r}")
    given = [estimators] if isinstance(estimators, str | Subject) else list(estimators)
    subjects = list(map(subject_of, given))
    contenders = contenders_of([methods] if isinstance(methods, str) else methods, subjects)
    if plot is not None:
        image_format(plot)
        if isinstance(graph, Iterator) and not isinstance(graph, IOBase):
            graph = list(graph)
        inputs = {"the graph": graph, "an estimator's file": files([*given, *subjects])}
        refuse_to_overwrite(plot, "the plot", inputs)
    report = progress or (lambda text, share: None)
    report("reading", None)
    loaded = load_graph(graph, **reading)
    result = hold_contest(loaded, contenders, settings, time_limit, plot is not None, report)
    if plot is not None:
        draw(result, plot)
    return result
