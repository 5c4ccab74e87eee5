"""The picture that `dicut compare --plot` draws."""

import os
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from dicut_spec.errors import InputError
from dicut_streaming.files import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from dicut_verification.comparing.results import MethodComparison

_FORMATS = ("png", "svg", "pdf")
_MORE_COLORS = ("navy", "darkgreen", "maroon", "teal", "black")
_MARKERS = "osD^vP<X>p*"
# Errors below this are drawn on a linear scale, so that 0 has a place.
_SMALL_ERROR = 0.01
# matplotlib's settings belong to the whole process.
_DRAWING = threading.Lock()


def image_format(path: str | os.PathLike[str]) -> str:
    """The format that the file's name asks for. Refuses a file that could not be written."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in _FORMATS:
        raise InputError(f"{path}: --plot needs a name that ends in .png, .svg or .pdf")
    if not Path(path).parent.is_dir():
        raise InputError(f"{path}: cannot write: there is no such folder")
    return suffix


def draw(result: "MethodComparison", path: str | os.PathLike[str]) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    # A name that comes from the user is text, whatever dollar signs it has.
    with _DRAWING, rc_context({"text.parse_math": False, "svg.fonttype": "none"}):
        figure = Figure(figsize=(13, 5), layout="constrained")
        left, right = figure.subplots(1, 2)
        _intervals(left, result)
        _errors(right, result)
        with replacing(path) as stream:
            figure.savefig(stream, format=image_format(path), dpi=120)


def _style(place: int) -> tuple[str, str]:
    color = f"C{place}" if place < 10 else _MORE_COLORS[place % len(_MORE_COLORS)]
    return color, _MARKERS[place % len(_MARKERS)]


def _intervals(axes: "Axes", result: "MethodComparison") -> None:
    best, ceiling = result.cut_edges / result.edges, result.upper_edges / result.edges
    axes.axvline(best, color="black", label="optimum" if result.optimal else "best known cut")
    if not result.optimal:
        axes.axvspan(best, ceiling, color="0.9", label="where the optimum lies")
    for place, row in enumerate(result.rows):
        color, marker = _style(place)
        if row.upper is not None:
            line = "-" if row.interval == "proved" else ":"
            axes.plot([row.lower, row.upper], [place] * 2, line, marker="|", color=color, lw=2)
        axes.plot(row.estimate, place, marker=marker, color=color)
    axes.set_yticks(range(len(result.rows)), [row.method for row in result.rows])
    axes.invert_yaxis()
    axes.set_xlabel("share of the edges (a mark is the estimate; dotted is empirical)")
    axes.set_title(f"Intervals for maxval in {result.memory:,} bytes")
    axes.legend(loc="best")


def _errors(axes: "Axes", result: "MethodComparison") -> None:
    from matplotlib.ticker import EngFormatter, NullFormatter, StrMethodFormatter

    best = result.cut_edges / result.edges
    for place, row in enumerate(result.rows):
        runs = [row, *(other for other in result.sweep if other.method == row.method)]
        sizes = [max(run.state_bytes, 1) for run in runs]
        color, marker = _style(place)
        errors = [best - run.lower for run in runs]
        axes.plot(sizes, errors, marker=marker, color=color, label=row.method, alpha=0.8)
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=_SMALL_ERROR)
    least = min((best - row.lower for row in (*result.rows, *result.sweep)), default=0)
    axes.set_ylim(min(0, 1.5 * least) - _SMALL_ERROR / 10, 1)
    axes.xaxis.set_major_formatter(EngFormatter(unit="B"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.set_xlabel("state kept")
    axes.set_ylabel("best known cut − lower bound")
    axes.set_title("Error against memory")
    axes.grid(alpha=0.3)
    if result.rows:
        axes.legend(axes.lines, [row.method for row in result.rows], bbox_to_anchor=(1, 1))
