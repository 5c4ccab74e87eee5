"""Marking a user's function as a lemma. The function itself is returned, and stays as it was."""

from collections.abc import Callable
from typing import Literal, TypeVar

from dicut_spec.errors import InputError

Function = TypeVar("Function", bound=Callable[..., object])
Kind = Literal["graph", "vertex"]

_MARK = "_dicut_lemma"


def lemma(function: Function) -> Function:
    """A claim about all graphs, for `dicut check`.

    Its parameters name what it ranges over: `graph`, `colored`, `alpha`, `x` (a Boolean cut) and
    `order` (the edges as a stream). It returns a comparison, several, a truth value, or None
    where its hypotheses fail.
    """
    return _marked(function, "graph")


def vertex_lemma(function: Function) -> Function:
    """A claim about any one `Vertex`, which z3 proves for all counts, z and α.

    It returns what a `lemma` does.
    """
    return _marked(function, "vertex")


def kind_of(candidate: object) -> Kind | None:
    kind: Kind | None = getattr(candidate, _MARK, None) if callable(candidate) else None
    return kind if isinstance(kind, str) else None


def _marked(function: Function, kind: Kind) -> Function:
    if not hasattr(function, "__code__"):
        raise InputError(f"a lemma is a function, not {function!r}")
    setattr(function, _MARK, kind)
    return function
