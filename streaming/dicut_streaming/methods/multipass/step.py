"""The step of pos at many vertices at once, from their edge parts.

`means[vertex, side]` is the mean position of the lower neighbours on that side.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import Counts, Reals
from dicut_streaming.methods.multipass.visit import HIGHER, IN, LOWER, OUT

Rule = Callable[[Any, Any], Any]

_SPOT_CHECKS = 64


def a_values(parts: Counts, means: Reals, alpha: float) -> tuple[Reals, Reals]:
    lower = parts[:, LOWER]
    y = np.maximum(parts[:, HIGHER], alpha * lower)
    pull = lower[:, IN] * means[:, IN] - lower[:, OUT] * (1 - means[:, OUT])
    # pos jumps at a tie when no edge goes up, so rounding must not be what breaks the tie.
    pull[np.abs(pull) <= 1e-14 * (lower[:, IN] + lower[:, OUT])] = 0
    return y[:, IN] + pull, y[:, OUT] - pull


def positions(parts: Counts, means: Reals, alpha: float, rule: Rule | None = None) -> Reals:
    a_in, a_out = a_values(parts, means, alpha)
    with np.errstate(divide="ignore", invalid="ignore"):
        if rule:
            return _apply(rule, a_in, a_out)
        return np.where(a_in <= 0, 1.0, np.where(a_out < 0, 0.0, a_out / (a_in + a_out)))


def _apply(rule: Rule, a_in: Reals, a_out: Reals) -> Reals:
    chosen = rule_values(rule, a_in, a_out)
    for wrong in np.flatnonzero(~((chosen >= 0) & (chosen <= 1)))[:1]:
        place = _place(a_in[wrong], a_out[wrong])
        raise InputError(f"the rule gave {chosen[wrong]:g} {place}: it must stay within [0, 1]")
    # A position that depended on the rest of the sample would be no cut of the whole graph.
    for spot in np.linspace(0, len(a_in) - 1, min(len(a_in), _SPOT_CHECKS), dtype=np.int64):
        for again in rule_values(rule, a_in[[spot, spot]], a_out[[spot, spot]]):
            if not abs(again - chosen[spot]) <= 1e-9:
                place = _place(a_in[spot], a_out[spot])
                raise InputError(
                    f"the rule gave {chosen[spot]:g} and then {again:g} {place}: "
                    "it must depend on those two numbers alone, even when it is given arrays"
                )
    return chosen


def rule_values(rule: Rule, a_in: Reals, a_out: Reals) -> Reals:
    try:
        chosen = np.asarray(rule(a_in.copy(), a_out.copy()), dtype=np.float64)
        return np.broadcast_to(chosen, a_in.shape)
    except Exception:
        # It was written for one vertex at a time, or it is broken and will now say where.
        return np.array([_apply_once(rule, *pair) for pair in zip(a_in, a_out, strict=True)])


def _apply_once(rule: Rule, a_in: float, a_out: float) -> float:
    try:
        return float(rule(a_in, a_out))
    except Exception as error:
        raise InputError(f"the rule raised {error!r} {_place(a_in, a_out)}") from error


def _place(a_in: float, a_out: float) -> str:
    return f"at a_in = {a_in:g}, a_out = {a_out:g}"
