"""The proper colouring that a graph gets when a subject needs one, whatever the edges' order."""

from collections import defaultdict
from itertools import chain

from dicut_verification.instances.families import EdgeArray


def proper_coloring(edges: EdgeArray, n: int, colors: int) -> tuple[int, ...] | None:
    """Breadth first, each v takes the first free colour from v mod k + 1 on. None if one has none.

    >>> import numpy as np
    >>> proper_coloring(np.array([(0, 2), (2, 1)]), 3, colors=2)
    (1, 1, 2)
    """
    neighbors = defaultdict(set)
    for u, v in edges.tolist():
        neighbors[u].add(v)
        neighbors[v].add(u)
    color: dict[int, int] = {}
    for start in sorted(neighbors):
        queue = [start]
        for v in queue:
            if v not in color:
                taken = {color.get(u) for u in neighbors[v]}
                wanted = chain(range(v % colors + 1, colors + 1), range(1, v % colors + 1))
                if (free := next((each for each in wanted if each not in taken), None)) is None:
                    return None
                color[v] = free
                queue += sorted(neighbors[v] - color.keys())
    return tuple(color.get(v, 1) for v in range(n))
