"""One-sided confidence bounds for a mean that hold at every sample size.

For y ≥ −1 and 0 ≤ λ < 1, ln(1 + λy) ≥ λy − ψ(λ)y², where ψ(λ) = −λ − ln(1 − λ). If terms X in
[0, 1] have mean μ, the product of the 1 + λ(X − μ) has expectation at most 1. That is so for
independent terms, and for a sample without replacement (Maclaurin's inequality). By Markov's
inequality, except with probability δ the gap g = mean(X) − μ of n terms then satisfies

    λg − ψ(λ)(variance + g²) < ln(1/δ)/n.

We take the best λ of a short list, under a union bound. This is an empirical Bernstein bound.
"""

import math

from dicut_streaming.edges import Reals

# Up to 1/2, the left side above grows with g on all of [0, 1], so it bounds g.
_BETS = [2.0**-power for power in range(1, 11)]
# Covers the rounding of a mean that has no sampling error.
ROUNDING = 1e-12


def lower_mean(terms: Reals, failure: float, ceiling: float = 1.0) -> float:
    """At most the true mean of terms in [0, ceiling], except with probability `failure`."""
    return max(0.0, float(terms.mean()) - ceiling * _gap(terms / ceiling, failure))


def upper_mean(terms: Reals, failure: float, ceiling: float = 1.0) -> float:
    """At least the true mean of terms in [0, ceiling], except with probability `failure`."""
    return ceiling - lower_mean(ceiling - terms, failure, ceiling)


def interval_text(lower: float, upper: float) -> str:
    """An interval to four places, rounded outwards so that it stays true.

    >>> interval_text(2 / 3, 2 / 3), interval_text(0.5 - ROUNDING, 0.5 + ROUNDING)
    ('[0.6666, 0.6667]', '[0.5000, 0.5000]')
    """
    floor, ceiling = math.floor(round(lower * 1e4, 6)), math.ceil(round(upper * 1e4, 6))
    return f"[{floor / 1e4:.4f}, {ceiling / 1e4:.4f}]"


def _gap(terms: Reals, failure: float) -> float:
    variance = float(terms.var())
    evidence = math.log(len(_BETS) / failure) / len(terms)
    best = 1.0
    for bet in _BETS:
        psi = -bet - math.log1p(-bet)
        cost = evidence + psi * variance
        discriminant = bet * bet - 4 * psi * cost
        if discriminant > 0:
            best = min(best, 2 * cost / (bet + math.sqrt(discriminant)))
    return best
