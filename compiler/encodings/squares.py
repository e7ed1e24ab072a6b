"""The cycles of four edges in a graph, which are what most cuts against cycles would forbid."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

from pzlc.compiler.ground.graphs import Graph
from pzlc.compiler.logic.literals import Lit

# In a denser graph there are too many to be worth stating.
_MOST_NEIGHBOURS = 4


@lru_cache(maxsize=2)
def _squares(graph: Graph) -> Sequence[Sequence[int]]:
    around, found = graph.around, []
    if max(map(len, around), default=0) <= _MOST_NEIGHBOURS:
        for vertex, near in enumerate(around):
            for (a, first), (b, second) in combinations(near, 2):
                if a > vertex < b and a != b:
                    beyond = dict(around[b])
                    for far, third in around[a]:
                        if far > vertex and far in beyond:
                            found.append((first, second, third, beyond[far]))
    return [*zip(*found)] or [()] * 4


def square_sides(graph: Graph, edges: Sequence[Lit]) -> list[list[Lit]]:
    """Four lists, with the literal of one side of each square."""
    return [[*map(edges.__getitem__, side)] for side in _squares(graph)]
