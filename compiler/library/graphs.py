"""Rules about connection, on the graph that a map's keys form."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from pzlc.compiler.board.grid import ORTHOGONAL
from pzlc.compiler.board.places import Cell, Corner
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.constraints import (
    FALSE,
    TRUE,
    Acyclic,
    Cardinality,
    Connected,
    Constraint,
    Graph,
    Loop,
    Path,
)
from pzlc.compiler.logic.unknowns import lift, truth_cases
from pzlc.dsl.diagnostics import InputError, Span

Point = tuple[int, int]
Edge = tuple[Point, Point]
Places = Mapping[Any, int]
_REMEMBERED_GRAPHS = 8


def _remembered(context: Context) -> dict[Any, Any]:
    """The board's latest graphs: grounding and checking, and puzzles of one size, share them."""
    graphs: dict[Any, Any] = context.board.derived.setdefault("graphs", {})
    if len(graphs) > _REMEMBERED_GRAPHS:
        del graphs[next(iter(graphs))]
    return graphs


def graph_of(context: Context, edges: Sequence[Edge], points: Sequence[Point] = ()) -> Graph:
    """The graph of these edges, on their ends and any further points."""
    graphs, key = _remembered(context), (tuple(edges), tuple(points))
    graph: Graph | None = graphs.get(key)
    if graph is None:
        ordered = sorted({*points, *chain.from_iterable(edges)})
        number = {point: position for position, point in enumerate(ordered)}
        if any(a == b for a, b in edges):
            raise InputError("a link cannot join a place to itself")
        graph = graphs[key] = Graph(ordered, [(number[a], number[b]) for a, b in edges])
    return graph


def lattice(context: Context, points: Sequence[Point], steps: Sequence[Point]) -> Graph:
    """The graph in which points one of these steps apart are joined."""
    graphs, key = _remembered(context), (tuple(points), tuple(steps), "lattice")
    graph: Graph | None = graphs.get(key)
    if graph is None:
        ordered = sorted(points)
        number = {point: position for position, point in enumerate(ordered)}
        forward = sorted({max(step, (-step[0], -step[1])) for step in steps} - {(0, 0)})
        edges = [
            (position, other)
            for position, (row, column) in enumerate(ordered)
            for down, right in forward
            if (other := number.get((row + down, column + right))) is not None
        ]
        graph = graphs[key] = Graph(ordered, edges)
    return graph


def _over(text: str) -> list[str]:
    """A signature for each kind of edge, in which `P` stands for its ends."""
    kinds = [("link", "cell"), ("side", "corner"), ("(cell, cell)", "cell")]
    return [text.replace("EDGE", edge).replace("P", point) for edge, point in kinds]


@builtin(
    "connected({cell: bool?}) -> rule",
    "connected({corner: bool?}) -> rule",
    families=("connected",),
)
def connected(context: Context, region: Places, method: str | None, span: Span) -> Connected:
    return connected_by_steps(context, region, ORTHOGONAL, method, span)


@builtin("connected({cell: bool?}, [direction]) -> rule", families=("connected",))
def connected_by_steps(
    context: Context, region: Places, steps: Sequence[Point], method: str | None, span: Span
) -> Connected:
    graph = lattice(context, list(region), steps)
    return Connected(graph, [region[point] for point in graph.points], method=method, span=span)


@builtin(*_over("connected({EDGE: bool?}) -> rule"), families=("connected",))
def connected_edges(context: Context, edges: Places, method: str | None, span: Span) -> Connected:
    meeting: dict[Point, list[int]] = {}
    for edge, literal in edges.items():
        for end in edge:
            meeting.setdefault(end, []).append(literal)
    touched = {point: context.circuit.any_of(literals) for point, literals in meeting.items()}
    return connected_through(context, touched, edges, method, span)


@builtin(*_over("connected({P: bool?}, {EDGE: bool?}) -> rule"), families=("connected",))
def connected_through(
    context: Context, region: Places, edges: Places, method: str | None, span: Span
) -> Connected:
    graph = graph_of(context, list(edges), list(region))
    vertices = [region.get(point, FALSE) for point in graph.points]
    return Connected(graph, vertices, list(edges.values()), method=method, span=span)


@builtin(*_over("connected([P], {EDGE: bool?}) -> rule"), families=("connected",))
def all_connected(
    context: Context, points: Sequence[Point], edges: Places, method: str | None, span: Span
) -> Connected:
    return connected_through(context, dict.fromkeys(points, TRUE), edges, method, span)


@builtin(*_over("loop({EDGE: bool?}) -> rule"), families=("loop",))
def loop(context: Context, edges: Places, method: str | None, span: Span) -> Loop:
    return Loop(graph_of(context, list(edges)), list(edges.values()), method=method, span=span)


@builtin(*_over("acyclic({EDGE: bool?}) -> rule"), families=("acyclic",))
def acyclic(context: Context, edges: Places, method: str | None, span: Span) -> Acyclic:
    return Acyclic(graph_of(context, list(edges)), list(edges.values()), method=method, span=span)


@builtin(*_over("path({EDGE: bool?}) -> rule"), families=("path",))
def path(context: Context, edges: Places, method: str | None, span: Span) -> Path:
    return Path(graph_of(context, list(edges)), list(edges.values()), method=method, span=span)


@builtin(*_over("path({EDGE: bool?}, P, P) -> rule"), families=("path",))
def path_between(
    context: Context, edges: Places, start: Point, end: Point, method: str | None, span: Span
) -> Constraint:
    if start == end:
        return Cardinality((), 1, 0, span=span)
    graph = graph_of(context, list(edges), (start, end))
    ends = (graph.points.index(start), graph.points.index(end))
    return Path(graph, list(edges.values()), ends, method=method, span=span)


@builtin("visits({link: bool?}, cell) -> bool?")
def visits(context: Context, route: Places, cell: Cell) -> int:
    literals = [route.get(link, FALSE) for link in context.board.links_at[cell]]
    if context.solved:
        return TRUE if TRUE in literals else FALSE
    return context.circuit.any_of(literals)


@builtin("visits({side: bool?}, corner) -> bool?")
def visits_corner(context: Context, fence: Places, corner: Corner) -> int:
    return context.circuit.any_of(
        [fence.get(side, FALSE) for side in context.board.sides_at[corner]]
    )


@builtin("leaves({link: bool?}, cell, direction) -> bool?")
def leaves(route: Places, cell: Point, way: Point) -> int:
    other = (cell[0] + way[0], cell[1] + way[1])
    return route.get((cell, other) if cell < other else (other, cell), FALSE)


def _letters(north: int, south: int, east: int, west: int) -> str:
    return ("n" * north + "s" * south + "e" * east + "w" * west) or "-"


@builtin("exits({link: bool?}, cell) -> text?")
def exits(context: Context, route: Places, cell: Cell) -> Any:
    row, column = cell
    literals = (
        route.get(((row - 1, column), cell), FALSE),
        route.get((cell, (row + 1, column)), FALSE),
        route.get((cell, (row, column + 1)), FALSE),
        route.get(((row, column - 1), cell), FALSE),
    )
    if context.solved:
        return _letters(*literals)
    return lift(context.circuit, _letters, [truth_cases(each) for each in literals], False)


@builtin("inside({side: bool?}) -> {cell: bool?}")
def inside(context: Context, fence: Places) -> dict[Cell, int]:
    """A cell is inside when an odd number of the sides to its west are drawn."""
    board, same = context.board, context.circuit.same
    found, within = {}, FALSE
    for cell in board.rectangle:
        west = fence.get(board.sides_of[cell][1], FALSE)
        within = west if cell.column == 1 else -same(within, west)
        if cell in board.at:
            found[cell] = within
    return found


@builtin("inside({link: bool?}) -> {cell: bool?}")
def enclosed(context: Context, route: Places) -> dict[Cell, int]:
    """A cell off the loop is inside when an odd number of links lead south to its west."""
    board, circuit = context.board, context.circuit
    found, within = {}, FALSE
    for cell in board.rectangle:
        down = route.get((cell, (cell.row + 1, cell.column)), FALSE)
        within = down if cell.column == 1 else -circuit.same(within, down)
        if cell in board.at:
            found[cell] = circuit.all_of((within, -visits(context, route, cell)))
    return found
