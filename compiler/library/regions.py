"""Regions: the connected parts of a set of cells, or of the cells that links join."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from pzlc.compiler.board.grid import Point, points_beside
from pzlc.compiler.board.places import Cell, Link, describe
from pzlc.compiler.board.search import components, steps_from
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.graphs import Graph
from pzlc.compiler.ground.partitions import Division, Islands
from pzlc.compiler.ground.regions import CellSet, Divided, EachRegion, Partition, Region
from pzlc.compiler.ground.runtime import Body
from pzlc.compiler.library.graphs import Places, at_points, connected, graph_of, lattice
from pzlc.compiler.library.outlines import candidates
from pzlc.compiler.logic.constraints import Cardinality, Constraint
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.unknowns import Number, count
from pzlc.dsl.diagnostics import InputError, Span


def _seeds(graph: Graph, clues: Mapping[Any, Any]) -> dict[int, int | None]:
    number = {point: position for position, point in enumerate(graph.points)}
    for place in clues:
        if place not in number:
            raise InputError(f"{describe(place)} has a size, but is not among the regions' cells")
    return {number[place]: size if type(size) is int else None for place, size in clues.items()}


@builtin("islands({cell: bool?}, {cell: T}) -> rule", families=("regions",))
def islands(
    context: Context, region: Places, clues: Mapping[Cell, Any], method: str | None, span: Span
) -> Islands:
    graph = lattice(context, {**region, **dict.fromkeys(clues, TRUE)})
    members = at_points(graph, region)
    return Islands(graph, members, _seeds(graph, clues), method=method, span=span)


def _division_rule(name: str, unequal: bool) -> None:
    @builtin(f"{name}({{link: bool?}}, {{cell: T}}) -> rule", families=("regions",))
    def division(
        context: Context, joined: Places, clues: Mapping[Cell, Any], method: str | None, span: Span
    ) -> Division:
        graph = graph_of(context, context.board.links, context.board.cells)
        edges = [joined.get(link, FALSE) for link in context.board.links]
        seeds = {seed: size for seed, size in _seeds(graph, clues).items() if size is not None}
        return Division(graph, edges, seeds, unequal, method=method, span=span)


_division_rule("regions", False)
_division_rule("unequal-regions", True)


def _partition(
    context: Context,
    source: Places,
    graph: Graph,
    members: Sequence[Lit],
    edges: Sequence[Lit] | None,
    closed: bool,
) -> Partition:
    """Rules on one partition are encoded together, so equal ones must be one object."""
    key = ("partition", id(graph), tuple(members), edges and tuple(edges), closed)
    shared = context.circuit.shared
    found: Partition = shared.setdefault(key, Partition(graph, members, edges, closed))
    shared["partition", id(source), closed] = found, source
    return found


def _earlier(context: Context, source: Places, closed: bool) -> Partition | None:
    found: Partition | None = context.circuit.shared.get(("partition", id(source), closed), [None])[
        0
    ]
    return found


@builtin("parts({cell: bool?}) -> regions?", free=True)
def parts_of(context: Context, cells: Places) -> Partition:
    if found := _earlier(context, cells, True):
        return found
    context.spend(len(cells))
    at = context.board.at
    graph = lattice(context, at if cells.keys() <= at.keys() else {**at, **cells})
    return _partition(context, cells, graph, at_points(graph, cells), None, True)


def _of_links(context: Context, joined: Places, closed: bool) -> Partition:
    if found := _earlier(context, joined, closed):
        return found
    context.spend(len(joined))
    graph = graph_of(context, joined, context.board.cells)
    return _partition(
        context, joined, graph, [TRUE] * len(graph.points), [*joined.values()], closed
    )


builtin("as regions({link: bool?}) -> regions?", free=True)(
    lambda context, joined: _of_links(context, joined, True)
)


@builtin("is divided(regions?) -> rule", families=("regions",))
def divided(partition: Partition, method: str | None, span: Span) -> Divided:
    return Divided(partition, method=method, span=span)


@builtin("as links(regions?) -> {link: bool?}")
def joins(context: Context, partition: Partition) -> dict[Link, Lit]:
    points, members = partition.graph.points, partition.members
    edges = partition.edges or [
        context.circuit.both(members[u], members[v]) for u, v in partition.graph.edges
    ]
    return {Link(points[u], points[v]): each for (u, v), each in zip(partition.graph.edges, edges)}  # type: ignore[arg-type]


@builtin("region at(regions?, cell) -> {cell: bool?}", free=True)
def region_at(context: Context, partition: Partition, cell: Cell) -> CellSet:
    return partition.holding(context.circuit, [cell])


builtin("known regions(regions) -> [{cell: bool}]")(lambda partition: tuple(partition.solved))


def _demand_of_each(
    context: Context, guard: Guard, body: Body, partition: Partition, span: Span
) -> None:
    def demand(guard: Guard, region: CellSet) -> None:
        body.demand(context, guard, TRUE, region)

    if partition.is_known:
        for region in partition.solved:
            demand(guard, region)
    else:
        context.post(EachRegion(partition, demand, span=span), guard)


@builtin("each region(regions?) -> [(bool?, {cell: bool?})]", each=_demand_of_each)
def led_regions(context: Context, partition: Partition) -> tuple[tuple[Lit, CellSet], ...]:
    """Each cell's region, with whether that cell is its first."""
    if partition.is_known:
        return tuple([(TRUE, region) for region in partition.solved])
    circuit, points = context.circuit, partition.graph.points
    found = []
    for vertex, (cell, member) in enumerate(zip(points, partition.members)):
        if member != FALSE:
            is_later = partition.holding(circuit, points[:vertex])[cell]
            found.append((circuit.both(member, -is_later), partition.holding(circuit, [cell])))
    return tuple(found)


@builtin("connected region({cell: bool?}) -> rule", families=("connected",), free=True)
def connected_region(context: Context, cells: Places, method: str | None, span: Span) -> Constraint:
    """A listed region is known, and far smaller than the board."""
    own = candidates(context, cells)
    if {*own.values()} != {TRUE}:
        return connected(context, cells, method, span)
    # By steps, and not by the board's neighbours, as a set may have places in the board's holes.
    reached = steps_from([min(own)], lambda at: own.keys() & points_beside(at))
    return Cardinality((), 0 if len(reached) == len(own) else 1, 0, span=span)


@builtin("count(regions?) -> int?", "size(regions?) -> int?")
def how_many(context: Context, partition: Partition) -> Number:
    return count([leads for leads, _ in led_regions(context, partition)])


@builtin("count({cell: bool?}) -> int?", free=True)
def how_large(context: Context, cells: Places) -> Number:
    if isinstance(cells, CellSet):
        return cells.size(context.circuit)
    context.spend(len(cells) // 4)
    return count([*cells.values()])


@builtin("same set({cell: bool?}, {cell: bool?}) -> bool?", free=True)
def same_set(context: Context, a: Places, b: Places) -> Lit:
    circuit = context.circuit
    if a is b:
        return TRUE
    if (
        isinstance(a, Region)
        and isinstance(b, Region)
        and a.partition is b.partition
        and not (a.starts[1:] or b.starts[1:])
    ):
        members, (first, second) = a.partition.members, sorted([a, b], key=lambda each: each.starts)
        shared = first[a.partition.graph.points[second.starts[0]]]
        return circuit.any_of([shared, circuit.both(-members[a.starts[0]], -members[b.starts[0]])])
    own, other = candidates(context, a), candidates(context, b)
    context.spend(len(own) + len(other))
    return circuit.all_of(
        [circuit.same(own.get(at, FALSE), other.get(at, FALSE)) for at in {**own, **other}]
    )


def _lies_within(context: Context, cells: Places, places: Collection[Point]) -> bool:
    key = ("within", id(cells), id(places))
    if key not in context.derivatives:
        context.keep(key, all(map(places.__contains__, cells)), (cells, places))
    return bool(context.derivatives[key][0])


@builtin("both sets({cell: bool?}, {cell: bool?}) -> {cell: bool?}", free=True)
def both_sets(context: Context, a: Places, b: Places) -> Places:
    both = context.circuit.both
    if isinstance(a, CellSet) and _lies_within(context, b, a.places):
        found = [(at, both(literal, b.get(at, FALSE))) for at, literal in a.candidates()]
        context.spend(len(found) // 4)
        return CellSet(a.places, {at: literal for at, literal in found if literal != FALSE})
    context.spend(len(a) + len(b))
    return {at: both(a.get(at, FALSE), b.get(at, FALSE)) for at in {**a, **b}}


@builtin(
    "region({cell: bool?}, cell) -> {cell: bool?}",
    "region({cell: bool?}, [cell]) -> {cell: bool?}",
    families=("connected",),
    free=True,
)
def region_of_set(context: Context, cells: Places, starts: Any, method: str | None) -> CellSet:
    partition = parts_of(context, cells)
    if len(cells) < len(partition.members):
        # Such a region has no entry where its set has none.
        graph = lattice(context, cells)
        partition = _partition(context, {}, graph, at_points(graph, cells), None, True)
    return partition.holding(context.circuit, [starts] if type(starts) is Cell else starts, method)


@builtin(
    "region({link: bool?}, cell) -> {cell: bool?}",
    "region({link: bool?}, [cell]) -> {cell: bool?}",
    families=("connected",),
    free=True,
)
def region_of_links(context: Context, joined: Places, starts: Any, method: str | None) -> CellSet:
    partition = _of_links(context, joined, False)
    return partition.holding(context.circuit, [starts] if type(starts) is Cell else starts, method)


@builtin("region([cell], cell) -> [cell]", families=("connected",))
def known_region(
    context: Context, cells: Sequence[Cell], start: Cell, method: str | None
) -> tuple[Cell, ...]:
    inside, adjacent = set(cells), context.board.adjacent
    found = steps_from(inside & {start}, lambda at: filter(inside.__contains__, adjacent[at]))
    return tuple(sorted(found))


@builtin("numbered({link: bool}) -> {cell: int}")
def numbered(context: Context, joined: Places) -> dict[Any, int]:
    graph = graph_of(context, list(joined), context.board.cells)
    chosen = [ends for ends, literal in zip(graph.edges, joined.values()) if literal == TRUE]
    parts = components(len(graph.points), chosen)
    numbers: dict[int, int] = {}
    return {
        point: numbers.setdefault(id(part), len(numbers) + 1)
        for point, part in zip(graph.points, parts)
    }


@builtin("numbered(regions) -> {cell: int}")
def numbered_regions(partition: Partition) -> dict[Any, int]:
    numbers = {cell: n for n, region in enumerate(partition.solved, 1) for cell in region.literals}
    return dict(sorted(numbers.items()))


@builtin("numbered({cell: K}) -> {cell: int}")
def numbered_by_value(values: Mapping[Cell, Any]) -> dict[Cell, int]:
    numbers: dict[Any, int] = {}
    return {cell: numbers.setdefault(values[cell], len(numbers) + 1) for cell in values}
