"""The constraints that are more than a clause, each with its plain definition.

Their arguments are literals: a variable's number, negative for its negation, with 1 for true and
-1 for false. `holds` needs every literal to be one of those two, and shares nothing with the
encodings: solutions are checked with it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar

from pzlc.dsl.diagnostics import Span

TRUE = 1
FALSE = -1


@dataclass(frozen=True, slots=True, kw_only=True, eq=False, repr=False)
class Constraint:
    """`family` names the table of encodings; `method` is the model's own choice among them."""

    family: ClassVar[str]
    method: str | None = None
    span: Span | None = None

    def holds(self) -> bool:
        raise NotImplementedError


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Cardinality(Constraint):
    """From `low` to `high` of the literals are true. A literal may be repeated."""

    family: ClassVar[str] = "card"
    literals: Sequence[int]
    low: int
    high: int

    def holds(self) -> bool:
        return self.low <= self.literals.count(TRUE) <= self.high


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Graph:
    """Vertices 0, 1, ... in reading order, at (row, column) points, joined by straight edges.

    Edges may cross, and two may join the same vertices; none joins a vertex to itself.
    """

    points: Sequence[tuple[int, int]]
    edges: Sequence[tuple[int, int]]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Connected(Constraint):
    """Any two true vertices are joined by true edges through true vertices.

    Without `edges`, every edge counts as true.
    """

    family: ClassVar[str] = "connected"
    graph: Graph
    vertices: Sequence[int]
    edges: Sequence[int] | None = None

    def holds(self) -> bool:
        inside = self.vertices
        edges = self.graph.edges if self.edges is None else _chosen(self.graph, self.edges)
        usable = [(u, v) for u, v in edges if inside[u] == TRUE == inside[v]]
        return inside.count(TRUE) - _forest_size(self.graph, usable) <= 1


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Loop(Constraint):
    """The true edges form exactly one cycle."""

    family: ClassVar[str] = "loop"
    graph: Graph
    edges: Sequence[int]

    def holds(self) -> bool:
        chosen = _chosen(self.graph, self.edges)
        return (
            set(_degrees(chosen).values()) == {2}
            and _forest_size(self.graph, chosen) == len(chosen) - 1
        )


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Path(Constraint):
    """The true edges form one path of at least one edge, between `ends` if they are given."""

    family: ClassVar[str] = "path"
    graph: Graph
    edges: Sequence[int]
    ends: tuple[int, int] | None = None

    def holds(self) -> bool:
        chosen = _chosen(self.graph, self.edges)
        degrees = _degrees(chosen)
        tips = sorted(vertex for vertex, degree in degrees.items() if degree == 1)
        return (
            len(tips) == 2
            and (self.ends is None or tips == sorted(self.ends))
            and _forest_size(self.graph, chosen) == len(chosen)
        )


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Acyclic(Constraint):
    """The true edges form no cycle."""

    family: ClassVar[str] = "acyclic"
    graph: Graph
    edges: Sequence[int]

    def holds(self) -> bool:
        chosen = _chosen(self.graph, self.edges)
        return _forest_size(self.graph, chosen) == len(chosen)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Runs(Constraint):
    """The unbroken runs of true cells have these lengths, all positive, in this order."""

    family: ClassVar[str] = "runs"
    cells: Sequence[int]
    lengths: Sequence[int]

    def holds(self) -> bool:
        found = [len(list(run)) for value, run in groupby(self.cells) if value == TRUE]
        return found == list(self.lengths)


def _chosen(graph: Graph, literals: Sequence[int]) -> list[tuple[int, int]]:
    return [edge for edge, literal in zip(graph.edges, literals) if literal == TRUE]


def _degrees(edges: Sequence[tuple[int, int]]) -> Counter[int]:
    return Counter([end for edge in edges for end in edge])


def _forest_size(graph: Graph, edges: Iterable[tuple[int, int]]) -> int:
    """How many of the edges a spanning forest of them keeps."""
    parent = list(range(len(graph.points)))
    kept = 0
    for u, v in edges:
        while parent[u] != u:
            parent[u] = u = parent[parent[u]]
        while parent[v] != v:
            parent[v] = v = parent[parent[v]]
        if u != v:
            parent[v] = u
            kept += 1
    return kept
