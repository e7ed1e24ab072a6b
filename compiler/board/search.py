"""The searches of a graph that everything else uses."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import compress
from typing import TypeVar

_Vertex = TypeVar("_Vertex", bound=Hashable)


def steps_from(
    starts: Iterable[_Vertex],
    onward: Callable[[_Vertex], Iterable[_Vertex]],
    most: float = float("inf"),
) -> dict[_Vertex, int]:
    """Breadth first: the fewest steps to each vertex within `most` of a start, nearest first."""
    found = dict.fromkeys(starts, 0)
    queue = list(found)
    for vertex in queue:
        steps = found[vertex] + 1
        if steps > most:
            break
        for other in onward(vertex):
            if other not in found:
                found[other] = steps
                queue.append(other)
    return found


def way_back(
    steps: dict[_Vertex, int], end: _Vertex, backward: Callable[[_Vertex], Iterable[_Vertex]]
) -> list[_Vertex]:
    """A shortest way from a vertex that `steps_from` reached, back to a start."""
    way = [end]
    while left := steps[way[-1]]:
        way.append(next(other for other in backward(way[-1]) if steps.get(other) == left - 1))
    return way


def parts(near: Sequence[Sequence[int]], unseen: list[bool]) -> list[list[int]]:
    """The connected parts of some of the vertices 0, 1, ... This uses `unseen` up."""
    found = []
    for start in compress(range(len(unseen)), unseen):
        unseen[start] = False
        part = [start]
        for vertex in part:
            for other in near[vertex]:
                if unseen[other]:
                    unseen[other] = False
                    part.append(other)
        found.append(part)
    return found


def components(size: int, edges: Iterable[tuple[int, int]]) -> list[list[int]]:
    """For each of the vertices 0, 1, ..., the one list of all that these edges connect it with."""
    near: list[list[int]] = [[] for _ in range(size)]
    for u, v in edges:
        near[u].append(v)
        near[v].append(u)
    for part in parts(near, [True] * size):
        for vertex in part:
            near[vertex] = part
    return near
