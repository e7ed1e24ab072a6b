"""The part of a graph that is still open, and what all the graph encodings do with it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush

from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.ground.graphs import Connected, Graph
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit


class Network:
    """A graph without its false edges. `members` and `edges` hold each one's literal.

    `around[v]` lists the neighbours of v, each with the number of the edge that leads there.
    """

    def __init__(self, graph: Graph, edges: Sequence[Lit], members: Sequence[Lit] = ()) -> None:
        self.points = graph.points
        self.members = members
        self.ends = [ends for ends, literal in zip(graph.edges, edges) if literal != FALSE]
        self.edges = [literal for literal in edges if literal != FALSE]
        self.around: list[list[tuple[int, int]]] = [[] for _ in graph.points]
        for edge, (u, v) in enumerate(self.ends):
            self.around[u].append((v, edge))
            self.around[v].append((u, edge))

    def incident(self, vertex: int) -> list[Lit]:
        return [self.edges[edge] for _, edge in self.around[vertex]]

    def connection_of(self, own: Mapping[int, Lit]) -> Connected:
        """The rule that those of some vertices whose literals are true are connected."""
        vertices = sorted(own)
        number = {vertex: position for position, vertex in enumerate(vertices)}
        edges = [
            (number[u], number[v])
            for u in vertices
            for v, _ in self.around[u]
            if u < v and v in own
        ]
        graph = Graph([self.points[vertex] for vertex in vertices], edges)
        return Connected(graph, [own[vertex] for vertex in vertices])

    def anchor(self) -> int | None:
        """A vertex that the puzzle's data puts in the region, if there is one."""
        return self.members.index(TRUE) if TRUE in self.members else None

    def sweeps(self) -> Iterator[list[int]]:
        """Each component's possible members, every one after a neighbour; the anchor comes first.

        On a plain grid without an anchor, that is reading order.
        """
        seen = {vertex for vertex, literal in enumerate(self.members) if literal == FALSE}
        anchor = self.anchor()
        for start in [*([] if anchor is None else [anchor]), *range(len(self.around))]:
            if start not in seen:
                seen.add(start)
                waiting, order = [start], []
                while waiting:
                    order.append(heappop(waiting))
                    for other, _ in self.around[order[-1]]:
                        if other not in seen:
                            seen.add(other)
                            heappush(waiting, other)
                yield order

    def followers(self, formula: Formula) -> dict[int, Lit]:
        """For each possible member, a literal for "an earlier one is in the region".

        The first member in this order is the root, so that no method needs to be told one.
        """
        earlier, found = FALSE, {}
        for sweep in self.sweeps():
            for vertex in sweep:
                found[vertex], member = earlier, self.members[vertex]
                if TRUE in (earlier, member) or earlier == FALSE:
                    earlier = TRUE if earlier == TRUE else member
                else:
                    now = formula.variable()
                    formula.clauses += [(-earlier, now), (-member, now), (-now, earlier, member)]
                    earlier = now
        return found


def region_network(formula: Formula, rule: Connected) -> Network:
    members = formula.fold(rule.vertices)
    literals = [TRUE] * len(rule.graph.edges) if rule.edges is None else formula.fold(rule.edges)
    if FALSE in members:
        literals = [
            FALSE if members[u] == FALSE or members[v] == FALSE else literal
            for (u, v), literal in zip(rule.graph.edges, literals)
        ]
    return Network(rule.graph, literals, members)
