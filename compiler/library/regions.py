"""Regions: the connected parts of a set of cells, or of the cells that links join."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from pzlc.compiler.board.grid import ORTHOGONAL
from pzlc.compiler.board.places import Cell, describe
from pzlc.compiler.board.search import components, steps_from
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.graphs import Connected, Graph
from pzlc.compiler.ground.partitions import Division, Islands
from pzlc.compiler.library.graphs import Places, at_points, graph_of, lattice
from pzlc.compiler.logic.literals import FALSE, TRUE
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
    graph = lattice(context, {**region, **clues})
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


def _region(
    context: Context,
    graph: Graph,
    vertices: Sequence[int],
    edges: Sequence[int],
    start: Cell,
    method: str | None,
) -> dict[Any, int]:
    """The one connected set that holds `start` and that no usable edge leaves."""
    circuit = context.circuit
    context.spend(len(edges))
    if start not in graph.points or vertices[graph.points.index(start)] == FALSE:
        return dict.fromkeys(graph.points, FALSE)
    first = graph.points.index(start)
    usable = [
        (u, v, edge)
        for (u, v), edge in zip(graph.edges, edges)
        if FALSE not in (edge, vertices[u], vertices[v])
    ]
    reach = components(len(vertices), [(u, v) for u, v, _ in usable])[first]
    own = [FALSE] * len(vertices)
    is_settled = {*vertices, *edges} <= {TRUE, FALSE}
    for vertex in reach:
        own[vertex] = vertices[vertex] if is_settled or vertex == first else circuit.variable()
    if not is_settled:
        circuit.foresee(2 * len(reach) + 2 * len(usable))
        for vertex in reach:
            circuit.clauses += [(-own[vertex], vertices[vertex]), (-own[vertex], own[first])]
        for u, v, edge in usable:
            circuit.clauses += [(-own[a], -edge, -vertices[b], own[b]) for a, b in ((u, v), (v, u))]
        context.post(Connected(graph, own, edges, method=method), ())
    return dict(zip(graph.points, own))


@builtin("region({cell: bool?}, cell) -> {cell: bool?}", families=("connected",))
def region_of_set(
    context: Context, cells: Places, start: Cell, method: str | None
) -> dict[Any, int]:
    graph = lattice(context, list(cells), ORTHOGONAL)
    vertices = [cells[point] for point in graph.points]
    return _region(context, graph, vertices, [TRUE] * len(graph.edges), start, method)


@builtin("region({link: bool?}, cell) -> {cell: bool?}", families=("connected",))
def region_of_links(
    context: Context, joined: Places, start: Cell, method: str | None
) -> dict[Any, int]:
    graph = graph_of(context, list(joined), context.board.cells)
    return _region(context, graph, [TRUE] * len(graph.points), list(joined.values()), start, method)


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


@builtin("numbered({cell: K}) -> {cell: int}")
def numbered_by_value(values: Mapping[Cell, Any]) -> dict[Cell, int]:
    numbers: dict[Any, int] = {}
    return {cell: numbers.setdefault(values[cell], len(numbers) + 1) for cell in values}
