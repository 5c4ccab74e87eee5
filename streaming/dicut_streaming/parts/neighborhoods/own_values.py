"""A user's function of an edge's type, in the place of pos."""

import traceback
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from dicut_spec.errors import InputError
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.neighborhoods.canonical import EdgeType

_OWN_NOTE = "the estimate is your function's mean over the types; the interval does not rest on it"


def own_total(masses: Mapping[EdgeType, float], function: Callable[[EdgeType], Any]) -> float:
    return sum(mass * _checked(function, kind) for kind, mass in masses.items())


def with_own_estimate(bounds: Bounds, estimate: float) -> Bounds:
    """It is not cut back to the interval, which would hide a function that overshoots."""
    notes = [note for note in bounds.notes if "the estimate is for" not in note]
    notes = [note for note in notes if "exceeds the estimate" not in note]
    return replace(bounds, estimate=min(max(estimate, 0.0), 1.0), notes=(*notes, _OWN_NOTE))


def _checked(function: Callable[[EdgeType], Any], kind: EdgeType) -> float:
    name = getattr(function, "__name__", "the function")
    where = f"on the type with edges {kind.edges} and colours {kind.colors}"
    try:
        value = function(kind)
    except (Exception, SystemExit) as error:
        place = _place(error)
        raise InputError(f"{name} raised {error!r} ({place}) {where}") from error
    try:
        if 0 <= value <= 1:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} returned {value!r:.60}, not a number from 0 to 1, {where}")


def _place(error: BaseException) -> str:
    """The last line reached in the user's file, which is the first file that is not ours."""
    steps = [
        (frame.f_code.co_filename, line, frame.f_globals.get("__name__", ""))
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    ours = ("dicut_streaming.", "dicut_verification.")
    own = next((file for file, _, module in steps if not module.startswith(ours)), steps[-1][0])
    return f"{own}, line {[line for file, line, _ in steps if file == own][-1]}"
