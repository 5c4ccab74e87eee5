"""Results and graphs as fragments of HTML, for a notebook.

Any dataclass becomes a table of its fields, with its graph drawn if it has one.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

from dicut.pages.drawing import Picture, draw
from dicut.pages.rendering import render_template
from dicut_reference.comparison import show
from dicut_reference.graphs import ColoredGraph, Graph

_MOST_DRAWN_EDGES = 200
_MOST_ROWS = 200
_MOST_SPREAD = 8
_LONGEST_TEXT = 1000
_PARTS_OF_A_GRAPH = {"vertices", "edges", "colors"}


@dataclass(frozen=True)
class View:
    """One of: a text, a picture, named facts, or rows that share their columns."""

    text: str = ""
    picture: Picture | None = None
    facts: Mapping[str, "View"] | None = None
    rows: tuple[Mapping[str, "View"], ...] = ()
    left_out: int = 0


def fragment(value: object) -> str:
    return render_template("notebook.html", title=type(value).__name__, view=view_of(value))


def view_of(value: Any) -> View:
    if picture := _picture(value):
        return View(picture=picture)
    if is_dataclass(value) and not isinstance(value, Graph | ColoredGraph):
        return View(facts={name: view for name, view in _fields(value).items() if view != View()})
    if isinstance(value, list | tuple) and value and all(map(is_dataclass, value)):
        rows = tuple(_fields(each) for each in value[:_MOST_ROWS])
        if len(rows) <= _MOST_SPREAD and any(row.get("edges", View()).picture for row in rows):
            # A wide table would squeeze each picture into one narrow column.
            return View(facts={str(i): view_of(each) for i, each in enumerate(value, 1)})
        used = [name for name in rows[0] if any(row.get(name, View()) != View() for row in rows)]
        rows = tuple({name: row.get(name, View()) for name in used} for row in rows)
        return View(rows=rows, left_out=len(value) - len(rows))
    return View(text=_text(value))


def _fields(value: Any) -> dict[str, View]:
    shown = [field.name for field in fields(value) if field.repr and field.name[0] != "_"]
    views = {name: view_of(getattr(value, name)) for name in shown}
    if picture := _drawn(getattr(value, "edges", None), getattr(value, "colors", None)):
        views["edges"] = View(picture=picture)
    return views


def _picture(value: Any) -> Picture | None:
    if isinstance(value, ColoredGraph):
        return _drawn(value.graph.edges, value.colors)
    if is_dataclass(value) and {field.name for field in fields(value)} <= _PARTS_OF_A_GRAPH:
        return _drawn(getattr(value, "edges", None), getattr(value, "colors", None))
    return None


def _drawn(edges: Any, colors: Any) -> Picture | None:
    if not isinstance(edges, list | tuple) or not 0 < len(edges) <= _MOST_DRAWN_EDGES:
        return None
    if isinstance(colors, list | tuple):
        colors = dict(enumerate(colors))
    return draw([(u, v) for u, v in edges], colors if isinstance(colors, Mapping) else None)


def _text(value: object) -> str:
    if value is None or (isinstance(value, list | tuple | Mapping) and not value):
        return ""
    if isinstance(value, list | tuple) and all(isinstance(each, str) for each in value):
        value = "\n".join(value)
    text = f"{value:.6g}" if isinstance(value, float) else show(value)
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]} …"
