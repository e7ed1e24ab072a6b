"""What `connected`, `loop`, `path` and `acyclic` can see on a board that is partly filled in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pzlc.authoring.reasoning.causes import Breach, Known, Remark
from pzlc.compiler.board.grid import Board
from pzlc.compiler.board.places import Cell, Corner, Link, Side
from pzlc.compiler.board.search import components, parts, steps_from, way_back
from pzlc.compiler.ground.graphs import Graph
from pzlc.compiler.logic.literals import TRUE, Lit


class OnGraph:
    """A graph with a literal for each vertex and edge; they are all true unless given."""

    def __init__(
        self,
        board: Board,
        graph: Graph,
        vertices: Sequence[Lit] | None = None,
        edges: Sequence[Lit] | None = None,
    ) -> None:
        self.board, self.graph = board, graph
        self.vertices = [TRUE] * len(graph.points) if vertices is None else vertices
        self.edges = [TRUE] * len(graph.edges) if edges is None else edges
        self.around = [[(v, self.edges[edge]) for v, edge in each] for each in graph.around]

    def places(self, vertices: Iterable[int]) -> list[Any]:
        """A vertex off the board, such as one of the frame in `reaches-edge`, has no place."""
        points = [self._point(vertex) for vertex in sorted(vertices)]
        found = [at if type(at) is Corner else self.board.at.get(Cell(*at)) for at in points]
        return list(dict.fromkeys(filter(None, found)))

    def _point(self, vertex: int) -> tuple[int, int]:
        return self.graph.points[vertex]

    def lines(self, edges: Iterable[int]) -> list[Link | Side]:
        ends = [self.places(self.graph.edges[edge]) for edge in edges]
        return [(Side if type(at[0]) is Corner else Link)(*at) for at in ends if len(at) == 2]

    def near(self, known: Known, surely: bool) -> list[list[int]]:
        """Each vertex's neighbours along the edges that are true, or else along all that may be."""
        if surely:
            return [[v for v, edge in each if edge in known] for each in self.around]
        return [[v for v, edge in each if -edge not in known] for each in self.around]

    def fence(self, part: Sequence[int], known: Known) -> list[Lit]:
        """For each way out of a part that has none left, the literal that bars it."""
        inside = set(part)
        return [
            -edge if -edge in known else -self.vertices[other]
            for vertex in part
            for other, edge in self.around[vertex]
            if other not in inside
        ]

    def way(self, start: int, end: int, known: Known, without: int = -1) -> list[int]:
        """The edges of a shortest way through what is true, which must have one."""

        def exits(vertex: int) -> dict[int, int]:
            return {
                other: edge
                for other, edge in self.graph.around[vertex]
                if edge != without and self.edges[edge] in known and self.vertices[other] in known
            }

        stops = way_back(steps_from([start], exits), end, exits)
        return [exits(a)[b] for a, b in zip(stops, stops[1:])]


class Connection(OnGraph):
    def breach(self, known: Known) -> Breach | None:
        vertices = self.vertices
        areas = parts(self.near(known, False), [-each not in known for each in vertices])
        held = [(area, [v for v in area if vertices[v] in known]) for area in areas]
        held = [each for each in held if each[1]]
        if len(held) < 2:
            return None
        held.sort(key=lambda each: (len(self.places(each[0])) < len(each[0]), len(each[0])))
        (area, own), (far, others) = held[:2]
        # The oldest facts make the plainest reason, and the data's are the oldest.
        witnesses = [min((vertices[v] for v in each), key=abs) for each in (own, others)]
        rest = "the rest" if len(self.places(far)) == len(far) else "the edge"
        remark = Remark(
            f"{{}} [is|are|would be] cut off from {rest}", (self.places(own),), cites=True
        )
        return Breach([*witnesses, *self.fence(area, known)], remark)

    def forced(self, known: Known) -> Iterator[Lit]:
        """What cannot be reached, and Hopcroft and Tarjan's cut vertices and bridges."""
        vertices, around = self.vertices, self.around
        root = next((v for v, literal in enumerate(vertices) if literal in known), None)
        if root is None:
            return
        order, low = {root: 0}, {root: 0}
        holding = set[int]()
        stack = [(root, TRUE, iter(around[root]))]
        while stack:
            vertex, came_by, onward = stack[-1]
            for other, edge in onward:
                if -edge in known or -vertices[other] in known:
                    continue
                if other not in order:
                    order[other] = low[other] = len(order)
                    stack.append((other, edge, iter(around[other])))
                    break
                if order[other] < low[vertex] and (edge != came_by or other != stack[-2][0]):
                    low[vertex] = order[other]
            else:
                stack.pop()
                if not stack:
                    break
                parent = stack[-1][0]
                low[parent] = min(low[parent], low[vertex])
                if vertex in holding or vertices[vertex] in known:
                    holding.add(parent)
                    if low[vertex] >= order[parent]:
                        yield vertices[parent]
                    if low[vertex] > order[parent]:
                        yield came_by
        yield from (-literal for v, literal in enumerate(vertices) if v not in order)


class NoCycle(OnGraph):
    def _drawn(self, known: Known) -> list[int]:
        return [edge for edge, literal in enumerate(self.edges) if literal in known]

    def _cycle(self, drawn: Sequence[int], known: Known) -> list[int]:
        leader = list(range(len(self.around)))
        for edge in drawn:
            u, v = self.graph.edges[edge]
            while leader[u] != u:
                leader[u] = u = leader[leader[u]]
            while leader[v] != v:
                leader[v] = v = leader[leader[v]]
            if u == v:
                return [edge, *self.way(*self.graph.edges[edge], known, without=edge)]
            leader[v] = u
        return []

    def _closed(self, text: str, cycle: Sequence[int], *others: Lit) -> Breach:
        stops = self.places({end for edge in cycle for end in self.graph.edges[edge]})
        remark = Remark(f"{text} through {{}}", (stops,), self.lines(cycle))
        return Breach([*[self.edges[edge] for edge in cycle], *others], remark)

    def breach(self, known: Known) -> Breach | None:
        cycle = self._cycle(self._drawn(known), known)
        return self._closed("a loop [closes|closes|would close]", cycle) if cycle else None

    def _closing(self, known: Known) -> Iterator[tuple[Lit, list[int]]]:
        """Each open edge that would close a cycle, with the vertices of its piece."""
        ends = self.graph.edges
        pieces = components(len(self.around), [ends[edge] for edge in self._drawn(known)])
        for (u, v), literal in zip(ends, self.edges):
            if pieces[u] is pieces[v] and literal not in known:
                yield literal, pieces[u]

    def forced(self, known: Known) -> Iterator[Lit]:
        return (-literal for literal, _ in self._closing(known))


class NoDirectedCycle(NoCycle):
    def _back(self, edge: int, known: Known) -> list[int]:
        """The true arcs that lead from an arc's head back to its tail, if any do."""
        ends = self.graph.edges

        def arcs(vertex: int, end: int) -> dict[int, int]:
            near = self.graph.around[vertex]
            return {v: e for v, e in near if ends[e][end] == vertex and self.edges[e] in known}

        tail, head = ends[edge]
        steps = steps_from([head], lambda vertex: arcs(vertex, 0))
        stops = way_back(steps, tail, lambda vertex: arcs(vertex, 1)) if tail in steps else []
        return [arcs(a, 1)[b] for a, b in zip(stops, stops[1:])]

    def _cycle(self, drawn: Sequence[int], known: Known) -> list[int]:
        return next(([edge, *back] for edge in drawn if (back := self._back(edge, known))), [])

    def forced(self, known: Known) -> Iterator[Lit]:
        for edge, literal in enumerate(self.edges):
            if literal not in known and -literal not in known and self._back(edge, known):
                yield -literal


class OneLine(NoCycle):
    """A path, whose pieces must be able to meet. Its vertices' degrees are left to clauses."""

    def _point(self, vertex: int) -> tuple[int, int]:
        """A line that may cross itself has two lanes for each place, on a grid thrice as fine."""
        row, column = point = self.graph.points[vertex]
        return (row // 3, column // 3) if self.graph.may_cross else point

    def breach(self, known: Known) -> Breach | None:
        return super().breach(known) or self._parted(self._drawn(known), known)

    def _parted(self, drawn: Sequence[int], known: Known) -> Breach | None:
        ends = self.graph.edges
        possible = [pair for pair, literal in zip(ends, self.edges) if -literal not in known]
        areas = components(len(self.around), possible)
        held = {id(areas[ends[edge][0]]): edge for edge in drawn}
        if len(held) < 2:
            return None
        first, second = sorted(held.values(), key=lambda edge: len(areas[ends[edge][0]]))[:2]
        area = areas[ends[first][0]]
        own = [edge for edge in drawn if areas[ends[edge][0]] is area]
        text = "the line at {} [is|is|would be] cut off from the rest"
        remark = Remark(text, (self.places(ends[first][:1]),), self.lines(own))
        return Breach([self.edges[first], self.edges[second], *self.fence(area, known)], remark)


class OneLoop(OneLine):
    def breach(self, known: Known) -> Breach | None:
        drawn = self._drawn(known)
        cycle = self._cycle(drawn, known)
        if not 0 < len(cycle) < len(drawn):
            return self._parted(drawn, known)
        other = min(set(drawn).difference(cycle))
        return self._closed("the loop [closes|closes|would close] early,", cycle, self.edges[other])

    def forced(self, known: Known) -> Iterator[Lit]:
        drawn = self._drawn(known)
        if self._cycle(drawn, known):
            return (-literal for literal in self.edges if literal not in known)
        return (-literal for literal, piece in self._closing(known) if len(piece) <= len(drawn))
