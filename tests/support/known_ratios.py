"""Estimators that claim no ratio, though theirs is known. KNOWN gives each."""

from collections import Counter

import dicut
from support.gallery import cgv, stepped_ramp

unclaimed = dicut.estimator(space="linear")


def biases(stream):
    edges = list(stream)
    out, into = Counter(u for u, _ in edges), Counter(v for _, v in edges)
    return edges, {v: (out[v] - into[v]) / (out[v] + into[v]) for v in out | into}


def total_bias(stream):
    edges, bias = biases(stream)
    return sum(abs(bias[u]) + abs(bias[v]) for u, v in edges) / (2 * len(edges))


def oblivious(rule):
    """The rule's value as a black box, so that the audit cannot use its LP."""

    @unclaimed
    def value(stream, rng):
        edges, bias = biases(stream)
        x = {v: rule(b) for v, b in bias.items()}
        return sum(x[u] * (1 - x[v]) for u, v in edges) / len(edges)

    return value


@dicut.estimator()
def random_cut(stream, rng):
    return 1 / 4


@unclaimed
def bias_or_quarter(stream, rng):
    """Guruswami, Velingker and Velusamy."""
    return max(1 / 4, total_bias(stream))


@unclaimed
def bias_formula(stream, rng):
    """Chou, Golovnev and Velusamy."""
    return cgv(total_bias(stream))


@unclaimed
def bias_formula_that_may_fail(stream, rng):
    return cgv(total_bias(stream)) if rng.random() > 0.05 else 0


@unclaimed
def bias_formula_with_noise(stream, rng):
    """One run in ten keeps under 91% of the formula."""
    return cgv(total_bias(stream)) * rng.uniform(0.9, 1)


three_steps = oblivious(lambda bias: 1 if bias > 1 / 3 else 0 if bias < -1 / 3 else 1 / 2)
feige_jozeph = oblivious(stepped_ramp(1 / 2, 50))
hwang_singer_velusamy = oblivious(stepped_ramp(149 / 309, 125))

KNOWN = {
    "random_cut": 1 / 4,
    "bias_or_quarter": 2 / 5,
    "bias_formula": 4 / 9,
    "bias_formula_that_may_fail": 4 / 9,
    "bias_formula_with_noise": 0.91 * 4 / 9,
    "three_steps": 3 / 8,
    "feige_jozeph": 0.483568,
    "hwang_singer_velusamy": 0.485020,
}
