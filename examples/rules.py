"""Rules to audit: try `dicut audit examples/rules.py:greedy`."""

import math

import dicut


@dicut.local_rule(ratio=1 / 2)
def truncated_ratio(a_in, a_out):
    """The paper's own last step of pos."""
    return dicut.where(a_in <= 0, 1, dicut.where(a_out >= 0, a_out / (a_in + a_out), 0))


@dicut.local_rule(ratio=1 / 3)
def greedy(a_in, a_out):
    return dicut.where(a_out >= a_in, 1, 0)


@dicut.oblivious_rule(ratio=0.48)
def ramp(bias: float) -> float:
    return min(1.0, max(0.0, 0.5 + bias))


@dicut.oblivious_rule(ratio=0.4835)
def feige_jozeph(bias: float) -> float:
    """The ramp in 100 steps, each at its midpoint's value."""
    if bias == 0:
        return 0.5
    rise = min(0.5, (math.floor(abs(bias) * 100) + 0.5) / 100)
    return 0.5 + math.copysign(rise, bias)
