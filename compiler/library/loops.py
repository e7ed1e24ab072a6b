"""Several loops at once, which may cross."""

from __future__ import annotations

from pzlc.compiler.board.grid import Point
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.graphs import Acyclic, Graph
from pzlc.compiler.library.graphs import Places, graph_of, over_edges
from pzlc.compiler.library.lines import _lane, _untangled
from pzlc.compiler.library.routes import undirected
from pzlc.compiler.logic.constraints import Cardinality, Constraint, Together
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.dsl.diagnostics import Span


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
