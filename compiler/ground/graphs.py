"""Constraints on graphs and lines, each with its plain definition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, groupby, repeat
from typing import ClassVar

from pzlc.compiler.board.search import parts
from pzlc.compiler.logic.constraints import Constraint, Namer, listed
from pzlc.compiler.logic.literals import TRUE, Lit


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Vertices 0, 1, ... in reading order, at (row, column) points, joined by straight edges.

    Edges may cross, and two may join the same vertices; none joins a vertex to itself. A graph
    that `may_cross` is of our own making, so no method may refuse it for that.
    """

    points: Sequence[tuple[int, int]]
    edges: Sequence[tuple[int, int]]
    may_cross: bool = False

    @cached_property
    def around(self) -> list[list[tuple[int, int]]]:
        """Each vertex's neighbours, each with the number of the edge that leads there."""
        found: list[list[tuple[int, int]]] = [[] for _ in self.points]
        for edge, (u, v) in enumerate(self.edges):
            found[u].append((v, edge))
            found[v].append((u, edge))
        return found

    @cached_property
    def near(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.points]
        for u, v in self.edges:
            found[u].append(v)
            found[v].append(u)
        return found

    @cached_property
    def numbers(self) -> dict[tuple[int, int], int]:
        return dict(zip(self.points, range(len(self.points))))


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Connected(Constraint):
    """Any two true vertices are joined by true edges through true vertices.

    Without `edges`, every edge counts as true.
    """

    family: ClassVar[str] = "connected"
    graph: Graph
    vertices: Sequence[Lit]
    edges: Sequence[Lit] | None = None

    def holds(self) -> bool:
        graph = self.graph
        if self.edges is not None:
            graph = Graph(graph.points, _chosen(graph, self.edges))
        return len(parts(graph.near, [each == TRUE for each in self.vertices])) <= 1

    def words(self, name: Namer) -> str:
        through = "" if self.edges is None else f" through {listed(self.edges, name)}"
        return f"connected {listed(self.vertices, name)}{through}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Loop(Constraint):
    """The true edges form exactly one cycle."""

    family: ClassVar[str] = "loop"
    graph: Graph
    edges: Sequence[Lit]

    def holds(self) -> bool:
        chosen = _chosen(self.graph, self.edges)
        return (
            set(_degrees(chosen).values()) == {2}
            and _forest_size(self.graph, chosen) == len(chosen) - 1
        )

    def words(self, name: Namer) -> str:
        return f"one loop of {listed(self.edges, name)}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Path(Constraint):
    """The true edges form one path of at least one edge, between `ends` if they are given."""

    family: ClassVar[str] = "path"
    graph: Graph
    edges: Sequence[Lit]
    ends: tuple[int, int] | None = None

    def holds(self) -> bool:
        chosen = _chosen(self.graph, self.edges)
        degrees = _degrees(chosen)
        tips = sorted(vertex for vertex, degree in degrees.items() if degree == 1)
        return (
            len(tips) == 2
            and max(degrees.values()) <= 2
            and (self.ends is None or tips == sorted(self.ends))
            and _forest_size(self.graph, chosen) == len(chosen)
        )

    def words(self, name: Namer) -> str:
        ends = " and ".join("({},{})".format(*self.graph.points[end]) for end in self.ends or ())
        return f"one path{f' between {ends}' * bool(ends)} of {listed(self.edges, name)}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Acyclic(Constraint):
    """The true edges form no cycle; if `directed`, none that follows each from its first end."""

    family: ClassVar[str] = "acyclic"
    graph: Graph
    edges: Sequence[Lit]
    directed: bool = False

    def holds(self) -> bool:
        chosen = _chosen(self.graph, self.edges)
        if not self.directed:
            return _forest_size(self.graph, chosen) == len(chosen)
        onward: dict[int, list[int]] = {}
        for u, v in chosen:
            onward.setdefault(u, []).append(v)
        entries = Counter(v for _, v in chosen)
        free = [u for u in onward if not entries[u]]
        for u in free:
            for v in onward.get(u, ()):
                entries[v] -= 1
                free += [v] * (not entries[v])
        return not any(entries.values())

    def words(self, name: Namer) -> str:
        return f"no {'directed ' * self.directed}cycle in {listed(self.edges, name)}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Runs(Constraint):
    """The unbroken runs of true cells have these lengths, all positive, in this order.

    With `colours`, one for each run, a run also ends where the colour changes. `paints` then has,
    for each colour that a run or a cell can have, the literals that say a cell has it.
    """

    family: ClassVar[str] = "runs"
    cells: Sequence[Lit]
    lengths: Sequence[int]
    colours: Sequence[int] = ()
    paints: Mapping[int, Sequence[Lit]] | None = None

    def layers(self) -> Mapping[int, Sequence[Lit]]:
        """The cells' literals by colour. A plain line has the one colour 1."""
        return self.paints or {1: self.cells}

    def runs(self) -> list[tuple[int, int, int]]:
        """Each run's length and colour, and the gap that must follow it: 1 after the last."""
        colours = self.colours
        if not colours:
            return [(length, 1, 1) for length in self.lengths]
        gaps = [int(own == following) for own, following in zip(colours, colours[1:])]
        return list(zip(self.lengths, colours, [*gaps, 1]))

    def holds(self) -> bool:
        if not self.paints:
            found = [len([*run]) for value, run in groupby(self.cells) if value == TRUE]
            return found == [*self.lengths]
        line = [0] * len(self.cells)
        for colour, literals in self.layers().items():
            line = [colour if each == TRUE else was for each, was in zip(literals, line)]
        painted = [(len(list(run)), colour) for colour, run in groupby(line) if colour]
        return painted == list(zip(self.lengths, self.colours or repeat(1)))

    def words(self, name: Namer) -> str:
        colours = f" coloured {list(self.colours)}" * bool(self.colours)
        return f"runs of {list(self.lengths)}{colours} in {listed(self.cells, name)}"


def _chosen(graph: Graph, literals: Sequence[Lit]) -> list[tuple[int, int]]:
    return list(compress(graph.edges, map(TRUE.__eq__, literals)))


def _degrees(edges: Sequence[tuple[int, int]]) -> Counter[int]:
    return Counter(chain.from_iterable(edges))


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
