"""Bounded reach: a region has a variable only for each cell near enough to where it starts."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import filterfalse
from typing import NamedTuple

from pzlc.compiler.board.search import steps_from
from pzlc.compiler.encodings import connected
from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.ground.graphs import Connected, Graph
from pzlc.compiler.ground.regions import Partition
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit

# Layers propagate far better than cuts, while a region's size times its reach stays below this.
_LAYERS_UP_TO = 100_000

Members = dict[int, Lit]


class Growth(NamedTuple):
    """A region's literal at each vertex, the fewest steps to it, and the region's largest size.

    `ways` are each vertex's neighbours, each with a literal that going there needs.
    """

    own: Mapping[int, Lit]
    steps: Mapping[int, int]
    size: int
    ways: Sequence[Sequence[tuple[int, Lit]]]
    points: Sequence[tuple[int, int]]


# Demands that every member of a region is connected with a member that is no steps away.
Tie = Callable[[Formula, Growth], None]


def layers(formula: Formula, growth: Growth) -> None:
    """A member within t steps of the start has a neighbour within t-1.

    Where all ways to a vertex are odd or all even, as on a chessboard, t goes in twos. For a region
    of size s: up to s³/3 variables, and twice as many clauses.
    """
    own, steps, size, ways, _ = growth
    formula.reserve(len(own) * size // 2, "use --regions lazy or doubletree")
    near = {u: [(v, way) for v, way in ways[u] if v in own] for u in own}
    stride = 1 if any(steps[u] == steps[v] for u in own for v, _ in near[u]) else 2
    within = {
        vertex: [*formula.variables((size - 1 - least) // stride), own[vertex]]
        if least
        else [own[vertex]] * size
        for vertex, least in steps.items()
    }
    both = formula.circuit.both
    for vertex, least in steps.items():
        if least:
            supports = []
            for other, way in near[vertex]:
                lag = (least - 1 - steps[other]) // stride
                theirs = (
                    within[other] if way == TRUE else [both(way, each) for each in within[other]]
                )
                supports.append([*[FALSE] * -lag, *theirs[max(lag, 0) :]])
            outside = [-each for each in within[vertex]]
            formula.clauses += zip(outside, *supports)
            formula.clauses += zip(outside, within[vertex][1:])


def as_connection(growth: Growth) -> Connected:
    vertices = sorted(growth.own)
    number = {vertex: position for position, vertex in enumerate(vertices)}
    joined = [
        ((number[u], number[v]), way)
        for u in vertices
        for v, way in growth.ways[u]
        if u < v and v in number
    ]
    points, members = [growth.points[v] for v in vertices], [growth.own[v] for v in vertices]
    starts = [number[vertex] for vertex in vertices if not growth.steps[vertex]]
    if starts[1:]:
        joined += [((start, len(points)), TRUE) for start in starts]
        points, members = [*points, (-1, -1)], [*members, TRUE]
    graph = Graph(points, [ends for ends, _ in joined], may_cross=bool(starts[1:]))
    edges = [way for _, way in joined]
    return Connected(graph, members, None if set(edges) <= {TRUE} else edges)


def by_connection(method: Encoding, formula: Formula, growth: Growth) -> None:
    starts = [growth.own[vertex] for vertex, steps in growth.steps.items() if not steps]
    if TRUE not in starts:
        formula.clauses += [(-literal, *starts) for literal in growth.own.values()]
    method(formula, as_connection(growth))


def by_trees(formula: Formula, growth: Growth) -> None:
    by_connection(connected.complete, formula, growth)


def by_cuts(formula: Formula, growth: Growth) -> None:
    by_connection(lambda formula, rule: connected.lazy(formula, rule, "regions"), formula, growth)


def best(formula: Formula, growth: Growth) -> None:
    if growth.size * len(growth.own) <= _LAYERS_UP_TO:
        layers(formula, growth)
    else:
        by_connection(connected.auto, formula, growth)


def grow(
    tie: Tie,
    formula: Formula,
    partition: Partition,
    steps: Mapping[int, int],
    given: Mapping[int, Lit],
    size: int,
    is_whole: bool = True,
) -> dict[int, Lit]:
    """Literals for connected cells of the parts at some starts: if `is_whole`, for all of them.

    The starts are no steps away. Their literals are `given`, and others may be.
    """
    members, ways, clauses = partition.members, partition.ways, formula.clauses
    own = {vertex: given.get(vertex) or formula.variable() for vertex in steps}
    is_division = partition.closed and partition.edges is not None
    for u, literal in own.items():
        if members[u] not in (TRUE, literal):
            clauses.append((-literal, members[u]))
        if is_whole:
            clauses += [(-literal, -way, own.get(v, FALSE)) for v, way in ways[u]]
        if is_division:
            clauses += [(-literal, -own[v], way) for v, way in ways[u] if u < v and v in own]
    if any(steps.values()):
        # Neighbours in one region of a closed partition are joined, so their ways need nothing.
        free = ways if not partition.closed else open_ways(formula, partition.graph)
        tie(formula, Growth(own, steps, min(size, len(own)), free, partition.graph.points))
    formula.reserve(0)
    return own


def within_reach(
    formula: Formula, partition: Partition, starts: Sequence[int], size: int
) -> dict[int, int]:
    false, ways = formula.circuit.false, partition.ways
    return steps_from(starts, lambda u: [v for v, way in ways[u] if way not in false], size - 1)


def region_at(tie: Tie, formula: Formula, partition: Partition, start: int, most: int) -> Members:
    """The partition's own literals for a region that in no solution has more than `most` cells."""
    steps = within_reach(formula, partition, [start], most)
    own = partition.region_literals(formula.circuit, start, steps)
    formula.clauses += [(-each,) for v, each in partition.mates[start].items() if v not in steps]
    return grow(tie, formula, partition, steps, own, most)


def grow_core(
    tie: Tie,
    formula: Formula,
    graph: Graph,
    core: Sequence[int],
    size: int | None,
    is_closed: Callable[[int], bool],
    is_counted: bool = True,
) -> Members:
    """Literals for the members of the region round a core: connected, and as many as its size."""
    near = graph.near
    missing = (len(near) if size is None else size) - len(core)
    if not missing:
        return dict.fromkeys(core, TRUE)
    steps = steps_from(core, lambda u: filterfalse(is_closed, near[u]), missing)
    further = formula.variables(len(steps) - len(core))
    own = dict(zip(steps, [*[TRUE] * len(core), *further]))
    if size is not None and is_counted:
        formula.between([*further], missing, missing)
    if further and missing > 1:
        most = min(missing, len(further)) + 1
        tie(formula, Growth(own, steps, most, open_ways(formula, graph), graph.points))
    formula.reserve(0)
    return own


def open_ways(formula: Formula, graph: Graph) -> Sequence[Sequence[tuple[int, Lit]]]:
    shared = formula.circuit.shared
    if graph not in shared:
        shared[graph] = [[(other, TRUE) for other in near] for near in graph.near]
    ways: Sequence[Sequence[tuple[int, Lit]]] = shared[graph]
    return ways
