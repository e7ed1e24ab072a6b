"""Rules about connection, on the graph that a map's keys form."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, product, repeat
from typing import Any

from pzlc.compiler.board.grid import ORTHOGONAL, Point, Steps
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.graphs import Connected, Graph
from pzlc.compiler.ground.lattice import Lattice
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.dsl.diagnostics import InputError, Span

Edge = tuple[Point, Point]
Places = Mapping[Any, Lit]

_REMEMBERED_GRAPHS = 8
# Past this, a search that shifts the whole board at each step is the slower one.
_LARGEST_LATTICE = 6000


def _remembered(context: Context) -> list[tuple[object, Graph]]:
    """The board's latest graphs: grounding and checking, and puzzles of one size, share them.

    They are found by comparing, which for the board's own places is far quicker than hashing.
    """
    graphs: list[tuple[object, Graph]] = context.board.memo.setdefault("graphs", [])
    del graphs[:-_REMEMBERED_GRAPHS]
    return graphs


def graph_of(context: Context, edges: Iterable[Edge], points: Iterable[Point] = ()) -> Graph:
    """The graph of these edges, on their ends and any further points."""
    graphs, key = _remembered(context), (tuple(edges), tuple(points))
    for other, graph in graphs:
        if other == key:
            return graph
    ends = list(chain.from_iterable(key[0]))
    ordered = sorted({*key[1], *ends})
    numbers = list(map(dict(zip(ordered, range(len(ordered)))).__getitem__, ends))
    if any(map(int.__eq__, numbers[::2], numbers[1::2])):
        raise InputError("a link cannot join a place to itself")
    graphs.append((key, Graph(ordered, list(zip(numbers[::2], numbers[1::2])))))
    return graphs[-1][1]


def lattice(context: Context, points: Iterable[Point], steps: Steps = ORTHOGONAL) -> Graph:
    """The graph in which points one of these steps apart are joined."""
    graphs, key = _remembered(context), (steps, tuple(points), "lattice")
    for other, graph in graphs:
        if other == key:
            return graph
    ordered = sorted(key[1])
    context.spend(len(ordered) * len(steps))
    graphs.append((key, (steps == ORTHOGONAL and _compact(ordered)) or _joined(ordered, steps)))
    return graphs[-1][1]


def _compact(ordered: Sequence[Point]) -> Lattice | None:
    columns = sorted({column for _, column in ordered})
    if not ordered:
        return None
    box = range(ordered[0][0], ordered[-1][0] + 1), range(columns[0], columns[-1] + 1)
    area = (box[0].stop - box[0].start) * (box[1].stop - box[1].start)
    return Lattice(ordered, *box) if area <= min(4 * len(ordered), _LARGEST_LATTICE) else None


def _joined(ordered: Sequence[Point], steps: Steps) -> Graph:
    number = dict(zip(ordered, range(len(ordered)))).get
    forward = sorted({max(step, (-step[0], -step[1])) for step in steps} - {(0, 0)})
    edges = [
        (position, other)
        for position, (row, column) in enumerate(ordered)
        for down, right in forward
        if (other := number((row + down, column + right))) is not None
    ]
    return Graph(ordered, edges)


def at_points(graph: Graph, literals: Places) -> list[Lit]:
    return list(map(literals.get, graph.points, repeat(FALSE)))


def over_edges(text: str) -> list[str]:
    """A signature for each kind of edge, in which `P` stands for its ends."""
    kinds = [("link", "cell"), ("side", "corner"), ("(cell, cell)", "cell")]
    kinds.append(("(corner, corner)", "corner"))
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
    context: Context, region: Places, steps: Steps, method: str | None, span: Span
) -> Connected:
    graph = lattice(context, region, steps)
    return Connected(graph, at_points(graph, region), method=method, span=span)


@builtin(*over_edges("connected({EDGE: bool?}) -> rule"), families=("connected",))
def connected_edges(context: Context, edges: Places, method: str | None, span: Span) -> Connected:
    meeting: dict[Point, list[Lit]] = {}
    for edge, literal in edges.items():
        for end in edge:
            meeting.setdefault(end, []).append(literal)
    touched = {point: context.circuit.any_of(literals) for point, literals in meeting.items()}
    return connected_through(context, touched, edges, method, span)


@builtin(*over_edges("connected({P: bool?}, {EDGE: bool?}) -> rule"), families=("connected",))
def connected_through(
    context: Context, region: Places, edges: Places, method: str | None, span: Span
) -> Connected:
    graph = graph_of(context, edges, region)
    return Connected(graph, at_points(graph, region), [*edges.values()], method=method, span=span)


@builtin(*over_edges("connected([P], {EDGE: bool?}) -> rule"), families=("connected",))
def all_connected(
    context: Context, points: Sequence[Point], edges: Places, method: str | None, span: Span
) -> Connected:
    return connected_through(context, dict.fromkeys(points, TRUE), edges, method, span)


@builtin("reaches-edge({cell: bool?}) -> rule", families=("connected",))
def reaches_edge(context: Context, region: Places, method: str | None, span: Span) -> Connected:
    """The set is connected with a frame round the board, to which each hole is tied as well."""
    board = context.board
    graph = lattice(context, product(range(board.height + 2), range(board.width + 2)))
    if board.holes:
        ties = [(0, graph.numbers[hole]) for hole in sorted(board.holes) if hole in graph.numbers]
        graph = Graph(graph.points, [*graph.edges, *ties], may_cross=True)
    members = [region.get(at, FALSE) if at in board.at else TRUE for at in graph.points]
    return Connected(graph, members, method=method, span=span)
