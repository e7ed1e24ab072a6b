"""Regions as values: a division of the board or the parts of a set, and one region of either."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, ItemsView, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, ClassVar

from pzlc.compiler.board.grid import Point
from pzlc.compiler.board.places import Cell
from pzlc.compiler.board.search import parts, steps_from
from pzlc.compiler.ground.graphs import Connected, Graph
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import Constraint, Namer
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.unknowns import Ladder, Number, Sum, Term, count


class CellSet(Mapping[Point, Lit]):
    """A set on some `places`, kept as just those that may be in it. It has `most` at most."""

    def __init__(
        self, places: Collection[Point], literals: dict[Point, Lit], most: int = 0
    ) -> None:
        self.places = places
        self._literals = literals
        self.most = most
        self._size: Number | None = None

    @property
    def literals(self) -> dict[Point, Lit]:
        return self._literals

    def candidates(self) -> ItemsView[Point, Lit]:
        return self.literals.items()

    def get(self, place: Point, default: Any = None) -> Any:
        return self.literals.get(place) or (FALSE if place in self.places else default)

    def __getitem__(self, place: Point) -> Lit:
        literal: Lit | None = self.get(place)
        if literal is None:
            raise KeyError(place)
        return literal

    def __contains__(self, place: object) -> bool:
        return place in self.places

    def __iter__(self) -> Iterator[Point]:
        return iter(self.places)

    def __len__(self) -> int:
        return len(self.places)

    def size(self, circuit: Circuit) -> Number:
        """With a bound, one counter serves every comparison."""
        if self._size is None:
            self._size = size = count([*self.literals.values()])
            if self.most and type(size) is Sum:
                ladder = size.ladder(circuit, self.most + 1)
                circuit.clauses.append((-ladder.at_least(self.most + 1),))
                self._size = Sum(0, (), ((1, ladder.ladder(circuit, self.most)),))
        return self._size


class Partition:
    """The connected parts of a graph's true vertices, through its true `edges`.

    Without `edges` all count as true. If it is `closed`, an edge is true just where its ends lie in
    one part. So only the parts of any links at all are not told by their cells alone.
    """

    def __init__(
        self, graph: Graph, members: Sequence[Lit], edges: Sequence[Lit] | None, closed: bool
    ) -> None:
        self.graph = graph
        self.members = members
        self.edges = edges
        self.closed = closed
        self.is_known = {*members, *(edges or ())} <= {TRUE, FALSE}
        self._regions: dict[tuple[int, ...], CellSet] = {}
        # For two vertices, "they lie in one part", where either's region has asked for it.
        self.mates: defaultdict[int, dict[int, Lit]] = defaultdict(dict)

    @cached_property
    def ways(self) -> list[list[tuple[int, Lit]]]:
        """Each vertex's neighbours, each with what it takes to join that vertex's region."""
        edges, members = self.edges, self.members
        if edges is None:
            return [[(v, members[v]) for v in near] for near in self.graph.near]
        return [[(v, edges[edge]) for v, edge in around] for around in self.graph.around]

    def region_literals(self, circuit: Circuit, start: int, reach: Iterable[int]) -> dict[int, Lit]:
        """Literals for the region at a vertex, which the caller must make mean just that.

        Two regions have one literal for holding each other's start, so that what the solver
        learns about either serves both.
        """
        own = self.mates[start]
        own[start] = self.members[start]
        if self.closed and self.edges is not None:
            own.update(self.ways[start])
        for vertex in reach:
            if vertex not in own:
                own[vertex] = self.mates[vertex][start] = circuit.variable()
        return {vertex: own[vertex] for vertex in reach}

    def parts_in(self, true: Collection[Lit]) -> list[list[int]]:
        """The parts, if just these literals are true."""
        near = self.graph.near
        if self.edges is not None:
            near = [[v for v, literal in ways if literal in true] for ways in self.ways]
        return parts(near, [member in true for member in self.members])

    def known(self, vertices: Sequence[int]) -> CellSet:
        points = self.graph.points
        return CellSet(self.graph.numbers, {points[v]: TRUE for v in sorted(vertices)})

    @cached_property
    def solved(self) -> list[CellSet]:
        return [*map(self.known, self.parts_in({TRUE}))]

    @cached_property
    def _holders(self) -> dict[Point, CellSet]:
        return {cell: region for region in self.solved for cell in region.literals}

    def holding(
        self, circuit: Circuit, cells: Sequence[Point], method: str | None = None
    ) -> CellSet:
        """All the regions that hold any of these cells, as one set."""
        numbers = self.graph.numbers
        if self.is_known:
            found = [*{id(r): r for cell in cells if (r := self._holders.get(cell))}.values()]
            if len(found) == 1:
                return found[0]
            return self.known([numbers[cell] for region in found for cell in region.literals])
        starts = sorted({numbers[cell] for cell in cells if cell in numbers})
        key = tuple([vertex for vertex in starts if self.members[vertex] != FALSE])
        if not key:
            return self.known(())
        if method or key not in self._regions:
            self._regions[key] = Region(circuit, self, key, method)
        return self._regions[key]

    def words(self, name: Namer) -> str:
        literals = [each for each in self.edges or self.members if each not in (TRUE, FALSE)]
        return f"the parts of [{', '.join(map(name, literals[:2]))}{', ...' * (len(literals) > 2)}]"


class Region(CellSet):
    """The parts that hold some `starts`. It gets variables only if its far cells are asked for."""

    def __init__(
        self, circuit: Circuit, partition: Partition, starts: tuple[int, ...], method: str | None
    ) -> None:
        super().__init__(partition.graph.numbers, {})
        self.circuit = circuit
        self.partition = partition
        self.starts = starts
        self._method = method

    def get(self, place: Point, default: Any = None) -> Any:
        partition, vertex = self.partition, self.partition.graph.numbers.get(place)
        if vertex is None:
            return default
        if vertex in self.starts:
            return partition.members[vertex]
        if partition.closed and len(self.starts) == 1:
            for other, literal in partition.ways[self.starts[0]]:
                if other == vertex:
                    return self.circuit.both(partition.members[self.starts[0]], literal)
        return self.literals.get(place, FALSE)

    @property
    def literals(self) -> dict[Point, Lit]:
        if not self._literals:
            self._literals = self._spelled()
        return self._literals

    def _spelled(self) -> dict[Point, Lit]:
        """The one set that holds the starts, that no way leaves, and that hangs from them."""
        circuit, partition = self.circuit, self.partition
        ways, members, graph = partition.ways, partition.members, partition.graph
        reach = steps_from(self.starts, lambda u: [v for v, way in ways[u] if way != FALSE])
        circuit.foresee(8 * len(reach))
        if self.starts[1:]:
            found = {v: circuit.variable() if steps else members[v] for v, steps in reach.items()}
        else:
            found = partition.region_literals(circuit, self.starts[0], reach)
        own = [found.get(vertex, FALSE) for vertex in range(len(members))]
        someone = circuit.any_of([own[start] for start in self.starts])
        for u, steps in reach.items():
            circuit.clauses += [(-own[u], members[u]), (-own[u], someone)] if steps else []
            circuit.clauses += [(-own[u], -way, own[v]) for v, way in ways[u]]
        edges = partition.edges
        if len(self.starts) > 1:
            ties = [(start, len(own)) for start in self.starts]
            graph = Graph([*graph.points, (-1, -1)], [*graph.edges, *ties], may_cross=True)
            edges, own = edges and [*edges, *[TRUE] * len(ties)], [*own, TRUE]
        circuit.constraints.append((Connected(graph, own, edges, method=self._method), ()))
        return {graph.points[vertex]: own[vertex] for vertex in sorted(reach)}

    def size(self, circuit: Circuit) -> Number:
        if self._method:
            return super().size(circuit)
        if self._size is None:
            self._size = Sum(0, (), ((1, Size(self)),))
        return self._size

    def words(self, name: Namer) -> str:
        cells = [str(Cell(*self.partition.graph.points[start])) for start in self.starts]
        return f"the region at {', '.join(cells[:4])}{', ...' * (len(cells) > 4)}"


class Size(Term):
    """A region's size. Each thing said of it is an `Extent`, which needs only the cells nearby."""

    __slots__ = ("region",)

    def __init__(self, region: Region) -> None:
        self.region = region

    def bounds(self) -> tuple[int, int]:
        members = self.region.partition.members
        return int(any(members[start] == TRUE for start in self.region.starts)), len(members)

    def _within(self, circuit: Circuit, low: int, high: int, guard: Guard) -> None:
        circuit.constraints.append((Extent(self.region, low, high), guard))

    def _at_least(self, circuit: Circuit, value: int) -> Lit:
        least, most = self.bounds()
        if not least < value <= most:
            return TRUE if value <= least else FALSE
        return circuit.reify(
            (self, value),
            partial(self._within, circuit, value, most),
            partial(self._within, circuit, 0, value - 1),
        )

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        least, most = self.bounds()
        values = range(least, max(min(cap, most), least) + 1)
        circuit.meter.spend(len(values))
        return Ladder(values, [self._at_least(circuit, value) for value in values])

    def equals(self, circuit: Circuit, value: int) -> Lit:
        def differs(guard: Guard) -> None:
            beside = (-self._at_least(circuit, value), self._at_least(circuit, value + 1))
            circuit.clauses.append((*guard, *beside))

        return circuit.reify(
            (self, "==", value), partial(self._within, circuit, value, value), differs
        )

    def words(self, name: Namer) -> str:
        return f"the size of {self.region.words(name)}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Extent(Constraint):
    """A region has from `low` to `high` cells. With a solution a region is a plain set."""

    family: ClassVar[str] = "regions"
    region: Region
    low: int
    high: int

    def words(self, name: Namer) -> str:
        amount = f"{self.low} to " * (self.low != self.high) + str(self.high)
        return f"{self.region.words(name)} has {amount} cells"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class ShapeTest(Constraint):
    """One region's shape has a true `key`, or two have the same key; or, if not `wanted`, not so.

    `spelled` makes a literal for the same test out of the regions' cells, at a far higher cost.
    """

    family: ClassVar[str] = "regions"
    title: str
    regions: Sequence[Region]
    key: Callable[[Sequence[Point]], object]
    spelled: Callable[[], Lit]
    wanted: bool

    def words(self, name: Namer) -> str:
        regions = " and ".join(region.words(name) for region in self.regions)
        return f"{'not ' * (not self.wanted)}{self.title}: {regions}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class EachRegion(Constraint):
    """Every part keeps a rule. `demand` states the rule of one set, under a guard."""

    family: ClassVar[str] = "regions"
    partition: Partition
    demand: Callable[[Guard, CellSet], None]

    def words(self, name: Namer) -> str:
        return f"this rule, for each of {self.partition.words(name)}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Divided(Constraint):
    """No false edge has both its ends in one part."""

    family: ClassVar[str] = "regions"
    partition: Partition

    def holds(self) -> bool:
        partition = self.partition
        part_of = {v: part[0] for part in partition.parts_in({TRUE}) for v in part}
        marked = zip(partition.graph.edges, partition.edges or ())
        return all(literal == TRUE or part_of[u] != part_of[v] for (u, v), literal in marked)

    def words(self, name: Namer) -> str:
        return f"no wall lies inside one of {self.partition.words(name)}"


class Probe(CellSet):
    """Any set at all, with a variable for each place, on which a rule is run to see what it asks.

    Tests of shape are not spelled out for it. Those demanded outright are noted instead.
    """

    def __init__(self, circuit: Circuit, partition: Partition) -> None:
        points = partition.graph.points
        self.variables = circuit.variables(len(points))
        super().__init__(partition.graph.numbers, dict(zip(points, self.variables)))
        self.excuse = circuit.variable()
        self.is_rectangle = self.is_square = False
        self.pieces: Collection[Sequence[Point]] | None = None
        self.twins: tuple[Mapping[Point, Lit], Mapping[Point, Lit]] | None = None
