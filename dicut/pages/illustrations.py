"""The report's worked examples: the walk from a best cut to pos, and a type as a pass sees it."""

from base64 import b64encode
from dataclasses import dataclass
from fractions import Fraction
from io import BytesIO

from matplotlib import rc_context
from matplotlib.figure import Figure

from dicut.commands.trace import Trace, trace
from dicut.pages.drawing import Picture, draw
from dicut_verification.suite.views import parts_seen

_WALK_EDGES = (0, 1), (1, 0), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5), (5, 2), (4, 3)
_WALK_COLORS = {0: 1, 1: 2, 2: 3, 3: 4, 4: 5, 5: 6}

_TYPE_EDGES = (0, 1), (1, 2), (2, 3), (4, 2), (5, 0)
_TYPE_COLORS = {0: 3, 1: 2, 2: 1, 3: 2, 4: 3, 5: 1}
_TYPE_RADIUS = 2


@dataclass(frozen=True)
class Walk:
    """`plot` is a data URL."""

    trace: Trace
    picture: Picture
    plot: str


@dataclass(frozen=True)
class View:
    """One visible type T′ of a type T, with M(T′, T) and M⁻¹(T′, T)."""

    picture: Picture
    chance: Fraction
    weight: Fraction


@dataclass(frozen=True)
class SeenType:
    radius: int
    picture: Picture
    views: list[View]


def walk() -> Walk:
    found = trace(list(_WALK_EDGES), coloring=_WALK_COLORS)
    return Walk(found, draw(_WALK_EDGES, _WALK_COLORS), _plot(found))


def _plot(found: Trace) -> str:
    curves = {
        "from a best cut": ([found.max_value, *(s.optimal for s in found.steps)], "#1d56a8", "o"),
        "from all 0": ([Fraction(0), *(s.zero for s in found.steps)], "#0f766e", "v"),
        "from all 1": ([Fraction(0), *(s.one for s in found.steps)], "#c2410c", "^"),
    }
    with rc_context({"svg.hashsalt": "dicut", "svg.fonttype": "path", "text.usetex": False}):
        figure = Figure(figsize=(5.2, 3.7), layout="constrained")
        axes = figure.subplots()
        for label, (values, color, marker) in curves.items():
            axes.plot(list(map(float, values)), color=color, marker=marker, label=label)
        axes.axhline(float(found.max_value / 2), color="#566070", linestyle=":", label="maxval / 2")
        axes.set(xlabel="step $j$", ylabel=r"value of $\mathrm{pre}_j$")
        axes.spines[["top", "right"]].set_visible(False)
        figure.legend(loc="outside upper center", ncols=2, frameon=False)
        image = BytesIO()
        figure.savefig(image, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + b64encode(image.getvalue()).decode()


def seen_type() -> SeenType:
    views = [
        View(_faded(part.hidden), part.chance, part.weight)
        for part in parts_seen(_TYPE_EDGES, _TYPE_COLORS, _TYPE_RADIUS)
    ]
    return SeenType(_TYPE_RADIUS, _faded(()), views)


def _faded(hidden: tuple[tuple[int, int], ...]) -> Picture:
    return draw(_TYPE_EDGES, _TYPE_COLORS, _TYPE_EDGES[0], faded=hidden)
