"""From the edges that layered sampling kept, to a weighted sample of edges with their biases.

Layer a samples edges at the rate q = 2^−a, namely those of depth at least a, and vertices at the
rate p = min(1, θ·2^a), namely those whose score is below it. The top layer is the first with p = 1.
A sampled vertex sees its sampled edges. The layers are nested, so a vertex sees most in the first
one that samples it.

A vertex's class is the last layer in which it has `CLASS_DEGREE` edges, or else 0. An edge counts
if each end is sampled in the layer of its class, and the edge itself in the lower of the two. It
is weighted by the inverse chance of that. The edge is left out when its ends are classed, so that
its own depth has no say in the weight, and the weights add up to m in expectation.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.edges import Counts, Keys, Reals
from dicut_streaming.methods.snapshot.thinning import SCORE_RANGE
from dicut_streaming.parts.table import KeyIndex

# A bias is read from at least this many edges, or from all of them.
CLASS_DEGREE = 32

Scores = Callable[[Keys], Keys]


@dataclass(frozen=True)
class WeightedEdges:
    """An array of two rows has one for the tails and one for the heads."""

    ends: Counts  # Vertex numbers, in the order of the keys.
    biases: Reals
    bias_noise: Reals  # At least the standard deviation of each bias.
    vertex_rates: Reals
    edge_rates: Reals

    @property
    def weights(self) -> Reals:
        return np.asarray(1 / (self.vertex_rates[0] * self.vertex_rates[1] * self.edge_rates))


def top_layer(threshold: int) -> int:
    """
    >>> top_layer(SCORE_RANGE), top_layer(SCORE_RANGE // 4), top_layer(SCORE_RANGE // 5)
    (0, 2, 3)
    """
    return ((SCORE_RANGE - 1) // threshold).bit_length()


def repeated(keys: Keys, times: int) -> Keys:
    """In order, and with repeats, the keys that occur at least so many times.

    >>> repeated(np.array([5, 7, 5, 2, 7], dtype=np.uint64), 2).tolist()
    [5, 7]
    """
    ordered = np.sort(keys)
    later = ordered[times - 1 :]
    return later.compress(later == ordered[: len(later)])


def weigh(ends: Keys, depths: Keys, scores: Scores, threshold: int, top: int) -> WeightedEdges:
    """`ends` has a row of tails and a row of heads. There are layers 0 to `top`."""
    depths = np.minimum(depths, np.uint64(top))
    end_scores = scores(ends.ravel()).reshape(ends.shape)
    sees = (end_scores >> depths) < threshold
    hopeful = _may_be_classed(ends, end_scores < threshold, sees).all(axis=0)
    chosen, depth = _in_fixed_order(ends.compress(hopeful, axis=1), depths[hopeful])

    index = KeyIndex(chosen)
    numbers = index.numbers(chosen)
    seen = _count_by_depth(index, ends, depths, sees, top)
    # A vertex's first layer is the bit length of score // threshold.
    first_layer = np.frexp(scores(index.keys) // np.uint64(threshold))[1][numbers]
    sees_itself = depth >= first_layer

    in_layers = (seen[0] + seen[1])[numbers]
    others = in_layers - (sees_itself[..., None] & (depth[:, None] >= np.arange(top + 1)))
    classes = (others[..., 1:] >= CLASS_DEGREE).sum(axis=-1)
    counted = (classes >= first_layer).all(axis=0) & (depth >= classes.min(axis=0))

    own_sign, scale = np.array([[1], [-1]]), 2.0**first_layer
    surplus = (seen[0, :, 0] - seen[1, :, 0])[numbers] - own_sign * sees_itself
    biases = (scale * surplus + own_sign) / (scale * others[..., 0] + 1)
    noise = np.sqrt((1 - 1 / scale) / np.maximum(others[..., 0], 1))
    return WeightedEdges(
        numbers[:, counted],
        biases[:, counted],
        noise[:, counted],
        np.minimum(1.0, threshold / SCORE_RANGE * 2.0 ** classes[:, counted]),
        0.5 ** classes.min(axis=0)[counted],
    )


def _may_be_classed(
    ends: Keys, in_layer_zero: NDArray[np.bool_], sees: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Rules out most ends cheaply: those that see neither all their edges nor enough of them."""
    frequent = repeated(ends.compress((sees & ~in_layer_zero).ravel()), CLASS_DEGREE)
    hopeful = in_layer_zero.flatten()
    if len(frequent):
        hopeful[KeyIndex(frequent).hits(ends.ravel())[0]] = True
    return hopeful.reshape(ends.shape)


def _in_fixed_order(ends: Keys, depths: Keys) -> tuple[Keys, Counts]:
    """Sums of floats then round alike, in whatever order the parts of a stream were merged."""
    order = np.lexsort((depths, ends[1], ends[0]))
    return ends.take(order, axis=1), depths[order].astype(np.int64)


def _count_by_depth(
    index: KeyIndex, ends: Keys, depths: Keys, sees: NDArray[np.bool_], top: int
) -> Counts:
    """Entry [side, v, a] counts v's out-edges, or in-edges, that it sees at depth a or more."""
    seen = np.zeros((2, len(index), top + 1), dtype=np.int64)
    for side in range(2):
        places, numbers = index.hits(ends[side])
        np.add.at(seen[side], (numbers, depths[places]), sees[side, places].astype(np.int64))
    return seen[..., ::-1].cumsum(axis=-1)[..., ::-1]
