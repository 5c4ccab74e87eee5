"""The two bounds on maxval that need only the biases at the ends of an edge."""

import numpy as np

from dicut_streaming.edges import Counts, Reals

BETA = 149 / 309


def bias(out_degree: Counts, in_degree: Counts) -> Reals:
    return np.asarray((out_degree - in_degree) / (out_degree + in_degree), dtype=np.float64)


def selection(biases: Reals) -> Reals:
    """The best known oblivious rule (Hwang, Singer and Velusamy), which earns 0.485 of maxval."""
    return np.clip(0.5 + biases / (2 * BETA), 0.0, 1.0)


def cut_terms(tail_bias: Reals, head_bias: Reals) -> Reals:
    """Terms in [0, 1] whose mean over the edges is that rule's value, so at most maxval."""
    return selection(tail_bias) * (1 - selection(head_bias))


def ceiling_terms(tail_bias: Reals, head_bias: Reals) -> Reals:
    """Terms in [1/2, 1] whose mean over the edges is (1 + B)/2, so at least maxval."""
    return np.asarray(0.5 + (np.abs(tail_bias) + np.abs(head_bias)) / 4)
