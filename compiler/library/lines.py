"""Global rules on a route: loops, paths and the absence of cycles, directed or crossing too.

A directed line is an undirected one, through each place of which the arcs run one way. A line that
crosses itself is a plain one on a graph with a level and an upright vertex for each place.
"""

from __future__ import annotations

from collections.abc import Sequence

from pzlc.compiler.board.grid import Point
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.graphs import Acyclic, Graph, Loop, Path
from pzlc.compiler.library.graphs import Edge, Places, graph_of, over_edges
from pzlc.compiler.library.routes import layout_of, undirected
from pzlc.compiler.logic.constraints import Cardinality, Constraint, Together
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.dsl.diagnostics import InputError, Span


def _one_way(route: Places, ends: Sequence[Point], crossing: bool) -> list[Constraint]:
    """No two arcs lead into one lane of a place, or out of it. Only a crossing has two lanes."""
    groups: dict[object, list[Lit]] = {}
    balance: dict[Point, tuple[list[Lit], list[Lit]]] = {}
    for (a, b), literal in route.items():
        lane = crossing and a[0] == b[0]
        for key in ((a, lane, "out"), (b, lane, "in"), frozenset((a, b))):
            groups.setdefault(key, []).append(literal)
        balance.setdefault(a, ([], []))[0].append(literal)
        balance.setdefault(b, ([], []))[1].append(literal)
    counts = [Cardinality(literals, 0, 1) for literals in groups.values() if len(literals) > 1]
    for point, (leaving, entering) in balance.items():
        if point in ends:
            counts.append(Cardinality(entering if point == ends[0] else leaving, 0, 0))
        elif crossing:
            literals = [*entering, *[-each for each in leaving]]
            counts.append(Cardinality(literals, len(leaving), len(leaving)))
    return [*counts]


def _untangled(context: Context, route: Places) -> dict[Edge, Lit]:
    """A place's two vertices are joined where the line turns: where it has one level link."""
    lanes: dict[Edge, Lit] = {}
    level: dict[Point, Lit] = {}
    for (a, b), literal in route.items():
        if abs(a[0] - b[0]) + abs(a[1] - b[1]) != 1:
            raise InputError("a line can cross itself only if all its links join neighbours")
        is_level = a[0] == b[0]
        lanes[_lane(a, is_level), _lane(b, is_level)] = literal
        for end in (a, b) if is_level else ():
            level[end] = -context.circuit.same(level.get(end, FALSE), literal)
    lanes.update({(_lane(at, False), _lane(at, True)): turns for at, turns in level.items()})
    return lanes


def _lane(point: Point, is_level: bool) -> Point:
    return 3 * point[0] + is_level, 3 * point[1] + is_level


def _line(
    context: Context,
    route: Places,
    ends: Sequence[Point] | None,
    crossing: bool,
    method: str | None,
    span: Span,
) -> Constraint:
    """A loop, or with `ends` a path: between those, if there are any."""
    if ends and ends[0] == ends[1]:
        return Cardinality((), 1, 0, span=span)
    parts: list[Constraint] = []
    if layout_of(context, route).is_directed:
        parts, route = _one_way(route, ends or (), crossing), undirected(context, route)
    if crossing:
        parts += [
            Cardinality([route[each] for each in route if end in each], 1, 1) for end in ends or ()
        ]
        route, ends = _untangled(context, route), ends and [_lane(end, False) for end in ends]
    graph, edges = graph_of(context, route, ends or ()), [*route.values()]
    if crossing:
        graph = Graph(graph.points, graph.edges, may_cross=True)
    line: Constraint = Loop(graph, edges, method=method, span=span)
    if ends is not None:
        tips = (graph.numbers[ends[0]], graph.numbers[ends[1]]) if ends else None
        line = Path(graph, edges, tips, method=method, span=span)
    return Together([line, *parts], method=method, span=span) if parts else line


def _enter(prefix: str) -> None:
    @builtin(*over_edges(f"{prefix}loop({{EDGE: bool?}}) -> rule"), families=("loop",))
    def loop(context: Context, route: Places, method: str | None, span: Span) -> Constraint:
        return _line(context, route, None, bool(prefix), method, span)

    @builtin(*over_edges(f"{prefix}path({{EDGE: bool?}}, P, P) -> rule"), families=("path",))
    def path(
        context: Context, route: Places, start: Point, end: Point, method: str | None, span: Span
    ) -> Constraint:
        return _line(context, route, (start, end), bool(prefix), method, span)


_enter("")
_enter("crossing-")


@builtin(*over_edges("path({EDGE: bool?}) -> rule"), families=("path",))
def any_path(context: Context, route: Places, method: str | None, span: Span) -> Constraint:
    return _line(context, route, (), False, method, span)


@builtin(*over_edges("acyclic({EDGE: bool?}) -> rule"), families=("acyclic",))
def acyclic(context: Context, route: Places, method: str | None, span: Span) -> Acyclic:
    graph, is_directed = graph_of(context, route), layout_of(context, route).is_directed
    return Acyclic(graph, [*route.values()], is_directed, method=method, span=span)


@builtin(*over_edges("crossing-loops({EDGE: bool?}, {P: bool?}) -> rule"), families=("acyclic",))
def crossing_loops(
    context: Context, route: Places, anchors: Places, method: str | None, span: Span
) -> Constraint:
    """No lane ends, and no cycle is left once the lanes are cut at the anchors."""
    circuit, route = context.circuit, undirected(context, route)
    even: dict[Point, Lit] = {}
    for ends, literal in route.items():
        for end in ends:
            even[end] = circuit.same(even.get(end, TRUE), -literal)
    cut = {_lane(at, is_level): anchors[at] for at in anchors for is_level in (False, True)}
    lanes = {
        (a, b): circuit.both(literal, -circuit.any_of([cut.get(a, FALSE), cut.get(b, FALSE)]))
        for (a, b), literal in _untangled(context, route).items()
    }
    graph = graph_of(context, lanes)
    graph = Graph(graph.points, graph.edges, may_cross=True)
    parts = [
        Cardinality([*even.values()], len(even), len(even)),
        Acyclic(graph, [*lanes.values()], False, method=method, span=span),
    ]
    return Together(parts, method=method, span=span)
