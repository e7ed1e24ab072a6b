"""Constraints that divide a board into regions or pieces, each with its plain definition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from pzlc.compiler.board.places import Cell
from pzlc.compiler.board.search import components
from pzlc.compiler.ground.graphs import Graph
from pzlc.compiler.logic.constraints import Constraint, Namer, listed
from pzlc.compiler.logic.literals import TRUE, Lit


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Islands(Constraint):
    """Each connected part of the true vertices holds one seed, and has its size unless None.

    Every seed is true.
    """

    family: ClassVar[str] = "regions"
    graph: Graph
    vertices: Sequence[Lit]
    seeds: Mapping[int, int | None]

    def holds(self) -> bool:
        inside = self.vertices
        joined = [(u, v) for u, v in self.graph.edges if inside[u] == TRUE == inside[v]]
        parts = components(len(inside), joined)
        return (
            all(
                inside[v] == TRUE and size in (None, len(parts[v]))
                for v, size in self.seeds.items()
            )
            and len({id(parts[seed]) for seed in self.seeds}) == len(self.seeds)
            and sum(len(parts[seed]) for seed in self.seeds) == inside.count(TRUE)
        )

    def words(self, name: Namer) -> str:
        return f"islands of sizes {_sizes(self.graph, self.seeds)} in {listed(self.vertices, name)}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Division(Constraint):
    """An edge is true just where its ends lie in one region, and a seed's region has its size.

    If `unequal`, regions that share an edge differ in size.
    """

    family: ClassVar[str] = "regions"
    graph: Graph
    edges: Sequence[Lit]
    seeds: Mapping[int, int]
    unequal: bool

    def holds(self) -> bool:
        marked = list(zip(self.graph.edges, self.edges))
        parts = components(len(self.graph.points), [ends for ends, on in marked if on == TRUE])
        walls = [(parts[u], parts[v]) for (u, v), on in marked if on != TRUE]
        return all(len(parts[seed]) == size for seed, size in self.seeds.items()) and not any(
            a is b or (self.unequal and len(a) == len(b)) for a, b in walls
        )

    def words(self, name: Namer) -> str:
        sizes = _sizes(self.graph, self.seeds)
        return f"{'unequal ' * self.unequal}regions of sizes {sizes} by {listed(self.edges, name)}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Tiling(Constraint):
    """The true placements cover each true cell of `area` once, and nothing else.

    Each entry of `pieces` is the numbers of one piece's placements, and how many are true.
    """

    family: ClassVar[str] = "tiling"
    placements: Sequence[Sequence[Cell]]
    literals: Sequence[Lit]
    area: Mapping[Cell, Lit]
    pieces: Sequence[tuple[Sequence[int], int]] = ()

    def holds(self) -> bool:
        laid = [cells for cells, literal in zip(self.placements, self.literals) if literal == TRUE]
        covered = Counter(cell for cells in laid for cell in set(cells))
        return covered == Counter(cell for cell in self.area if self.area[cell] == TRUE) and all(
            sum(self.literals[each] == TRUE for each in own) == times for own, times in self.pieces
        )

    def words(self, name: Namer) -> str:
        return f"{listed(self.literals, name)} cover each of {len(self.area)} cells once"

    def coverers(self) -> dict[Cell, list[int]]:
        """The numbers of the placements that cover each cell."""
        found: dict[Cell, list[int]] = {cell: [] for cell in self.area}
        for number, cells in enumerate(self.placements):
            for cell in dict.fromkeys(cells):
                found.setdefault(cell, []).append(number)
        return found


def _sizes(graph: Graph, seeds: Mapping[int, int | None]) -> str:
    return ", ".join(
        f"{size or '?'} at {Cell(*graph.points[seed])}" for seed, size in seeds.items()
    )
