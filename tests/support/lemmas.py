"""Lemmas as a user would write them. Each name begins with the grade that it should get."""

import math
import os
import sys
import time
from fractions import Fraction

import dicut
from dicut.reference import (
    at_least,
    at_most,
    cut_edges,
    equal,
    less_than,
    max_degree,
    max_value,
    pos,
    position,
    value,
)


@dicut.lemma
def exhaustive_half(colored, alpha):
    earned, best = value(colored.graph, pos(colored, alpha)), max_value(colored.graph)
    yield at_least(earned, (Fraction(1, 2) - alpha) * best)
    yield at_most(earned, best)


@dicut.lemma
def exhaustive_boolean(x, *, graph, limit=1):
    return value(graph, x) <= limit


@dicut.lemma
def exhaustive_order(graph, order):
    return equal(sorted(order), sorted(graph.edges))


@dicut.lemma
def sampled_in_floats(graph):
    return at_least(Fraction(len(graph.edges), 10), 0.1 * len(graph.edges))


@dicut.lemma
def sampled_large_only(graph):
    return at_least(len(graph.edges), 4) if len(graph.vertices) >= 7 else None


@dicut.lemma
def failed_three_fifths(colored):
    return at_least(value(colored.graph, pos(colored)), max_value(colored.graph) * 3 / 5)


@dicut.lemma
def failed_three_tenths(graph):
    return at_least(max_value(graph), Fraction(3, 10))


@dicut.lemma
def failed_simple_cut(graph, x):
    return at_most(cut_edges(graph, x), 8) if len(set(graph.edges)) == len(graph.edges) else None


@dicut.lemma
def failed_matching(graph):
    return len(graph.vertices) < 6 or max_degree(graph) > 1


@dicut.lemma
def failed_order(order):
    return order[0] <= order[-1]


@dicut.lemma
def failed_alpha(alpha):
    return at_most(alpha * alpha, alpha)


@dicut.lemma
def unchecked_vacuous(graph):
    return False if len(graph.edges) < 0 else None


@dicut.lemma
def unchecked_parameter(grpah):
    return True


@dicut.lemma
def unchecked_number(graph):
    return max_value(graph)


@dicut.lemma
def unchecked_exception(graph):
    return 1 / (len(graph.edges) - 2) < 2  # raises


@dicut.lemma
def unchecked_loop(graph):
    while True: pass  # fmt: skip  # noqa: E701


@dicut.lemma
def unchecked_sleep(graph):
    time.sleep(1000)


@dicut.lemma
def unchecked_exit(graph):
    sys.exit(0)


@dicut.lemma
def unchecked_death(graph):
    os._exit(0)


@dicut.vertex_lemma
def proved_stakes(vertex):
    return vertex.a_in + vertex.a_out >= 0


@dicut.vertex_lemma
def proved_probability(w):
    return [at_least(position(w), 0), at_most(position(w), 1)]


@dicut.vertex_lemma
def proved_for_whole_counts(vertex):
    return at_least(vertex.in_low * vertex.in_low, vertex.in_low)


@dicut.vertex_lemma
def proved_negation(vertex):
    return ~(vertex.z_in > vertex.in_low)


@dicut.vertex_lemma
def proved_for_hubs(vertex):
    return at_least(vertex.y_in, 50) if vertex.in_high > 50 else None


@dicut.vertex_lemma
def failed_stake(vertex):
    return at_least(vertex.a_in, 0)


@dicut.vertex_lemma
def failed_at_a_hub(vertex):
    return less_than(vertex.y_in, 1000 + vertex.alpha * vertex.in_low)


@dicut.vertex_lemma
def unchecked_no_such_vertex(vertex):
    return vertex.a_in > 0 if 0 < vertex.in_low < 1 else None


@dicut.vertex_lemma
def unchecked_two_meanings(vertex):
    return vertex.in_low < 5 or not isinstance(vertex.in_low, Fraction)


@dicut.vertex_lemma
def unchecked_beyond_z3(vertex):
    return at_least(math.exp(-vertex.alpha), 0)
