"""Formulas as outlines, set by matplotlib's mathtext, so that a page needs no font or script."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}
_BREAK = re.compile(r"\\q?quad\b|\\;(?=\\(?:Leftrightarrow|Rightarrow))")
_MARGIN = 4


@dataclass(frozen=True)
class Phrase:
    """A part of a formula that stays on one line. There are 100 units to the em, and y is up."""

    glyphs: tuple[tuple[str, float, float, float], ...]  # Name, x, y and scale.
    rules: tuple[str, ...]
    width: float
    height: float
    depth: float


class Typesetter:
    """Sets formulas, and collects in `outlines` the glyphs that they share."""

    def __init__(self) -> None:
        self.outlines: dict[str, str] = {}
        self._corners: dict[str, Any] = {}
        self._engine = TextToPath()
        self._font = FontProperties(math_fontfamily="cm")

    def formula(self, latex: str) -> list[Phrase]:
        """The formula in phrases, between which a narrow page may break it."""
        try:
            return [self._phrase(part) for part in _BREAK.split(latex) if part.strip()]
        except ValueError:  # A break fell inside a bracket.
            return [self._phrase(latex)]

    def _phrase(self, latex: str) -> Phrase:
        placed, shapes, rules = self._engine.get_glyphs_mathtext(self._font, f"${latex}$")
        for name, (points, codes) in shapes.items():
            if name not in self.outlines:
                self.outlines[name] = _outline(points, codes)
                self._corners[name] = np.reshape(points, (-1, 2))[
                    np.not_equal(codes, Path.CLOSEPOLY)
                ]
        inked = [self._corners[name] * scale + (x, y) for name, x, y, scale in placed]
        ink = np.concatenate([*inked, *(np.array(points[:-1]) for points, _ in rules), [(0, 0)]])
        return Phrase(
            glyphs=tuple((name, round(x), round(y), round(s, 3)) for name, x, y, s in placed),
            rules=tuple(_outline(points, codes) for points, codes in rules),
            width=round(ink[:, 0].max()) + _MARGIN,
            height=round(ink[:, 1].max()) + _MARGIN,
            depth=round(-ink[:, 1].min()) + _MARGIN,
        )


def _outline(points: Any, codes: Any) -> str:
    if not len(points):
        return ""
    return "".join(
        _COMMANDS[code] + " ".join(f"{value:.1f}" for value in values) if code in _COMMANDS else "Z"
        for values, code in Path(points, codes).iter_segments(simplify=False)
    )
