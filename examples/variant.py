"""The tutorial's variant, before and after its repair."""

from collections import Counter

import dicut


def total_bias(stream):
    surplus, edges = Counter(), 0
    for u, v in stream:
        surplus[u] += 1
        surplus[v] -= 1
        edges += 1
    return sum(map(abs, surplus.values())) / (2 * edges)


@dicut.estimator(ratio=4 / 9, space="linear")
def first_try(stream, rng):
    return max(1 / 4, total_bias(stream))


@dicut.estimator(ratio=4 / 9, space="linear")
def repaired(stream, rng):
    bias = total_bias(stream)
    return bias if bias > 1 / 3 else 1 / 4 + bias**2 / (4 * (1 - 2 * bias))
