"""The commonest graph: points of a small rectangle, each joined to those that it adjoins."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, product, repeat

from pzlc.compiler.ground.graphs import Graph
from pzlc.compiler.logic.literals import FALSE, Lit


class Lattice(Graph):
    """A graph that can be searched by shifting the bits of an integer.

    `layout` has the vertex at each place of the rectangle, row by row, or -1. Each row ends with
    a gap, so that a step east or west cannot reach another, and is `stride` long with it.
    """

    layout: Sequence[int]
    stride: int

    def __init__(self, points: Sequence[tuple[int, int]], rows: range, columns: range) -> None:
        numbers, stride = dict(zip(points, range(len(points)))), len(columns) + 1
        layout = [*map(numbers.get, product(rows, [*columns, columns.stop]), repeat(-1))]
        onward = zip(zip(layout, layout[1:]), zip(layout, layout[stride:] + [-1] * stride))
        super().__init__(points, [pair for pair in chain.from_iterable(onward) if -1 not in pair])
        self.layout, self.stride = layout, stride

    def spread(self, literals: Sequence[Lit]) -> list[Lit]:
        """The vertices' literals by place, with false in the gaps."""
        return [*map([*literals, FALSE].__getitem__, self.layout)]
