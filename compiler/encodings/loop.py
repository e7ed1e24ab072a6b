"""The true edges form one cycle. Every method first gives each vertex no edge or two."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, compress

from pzlc.compiler.encodings.connected import hang_from_pointers, hang_from_trees
from pzlc.compiler.encodings.faces import Faces, arc_from, clockwise, planar_faces
from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.ground.graphs import Graph, Loop
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit


def none_or_two(formula: Formula, incident: Iterable[Sequence[Lit]]) -> None:
    clauses = formula.clauses
    for edges in incident:
        if len(edges) == 4:
            a, b, c, d = edges
            e, f, g, h = -a, -b, -c, -d
            clauses += [(e, b, c, d), (a, f, c, d), (a, b, g, d), (a, b, c, h)]
            clauses += [(e, f, g), (e, f, h), (e, g, h), (f, g, h)]
        elif len(edges) == 3:
            a, b, c = edges
            clauses += [(-a, b, c), (a, -b, c), (a, b, -c), (-a, -b, -c)]
        elif edges:
            clauses += [(-edge, *edges[:at], *edges[at + 1 :]) for at, edge in enumerate(edges)]
            if len(edges) <= 8:
                clauses += combinations([-edge for edge in edges], 3)
            else:
                formula.between(edges, 0, 2)


def _cycles_only(formula: Formula, rule: Loop) -> Network:
    """Make the edges form one or more cycles. A member is a vertex that they visit."""
    network = Network(rule.graph, formula.fold(rule.edges))
    incident = [network.incident(vertex) for vertex in range(len(network.around))]
    none_or_two(formula, incident)
    formula.clauses.append(network.edges)
    visits = [formula.circuit.any_of(edges) for edges in incident]
    network.members = [TRUE if each in formula.circuit.true else each for each in visits]
    return network


def counting(formula: Formula, rule: Loop) -> None:
    """Kaak's classic method: a directed loop, each step to a count one lower. n² variables, 4n²."""
    network = _cycles_only(formula, rule)
    size = sum(member != FALSE for member in network.members)
    formula.reserve(2 * len(network.edges) * size, "use --loop doubletree or lazy")
    arcs = formula.variables(2 * len(network.edges))
    for edge, drawn in enumerate(network.edges):
        formula.between([-drawn, arcs[2 * edge], arcs[2 * edge + 1]], 1, 1)
    follows = network.followers(formula)
    counts = {vertex: formula.variables(size) for vertex in follows}
    for vertex, own in counts.items():
        member, is_later = network.members[vertex], follows[vertex]
        leaving = [arc_from(network, vertex, edge) for _, edge in network.around[vertex]]
        formula.between([-member, *[arcs[arc] for arc in leaving]], 1, 1)
        formula.between([-member, *[arcs[arc ^ 1] for arc in leaving]], 1, 1)
        formula.clauses += [
            (-member, is_later, own[0]),
            (-is_later, -own[0]),
            (-is_later, *own[1:]),
        ]
        formula.clauses += [(is_later, -each) for each in own[1:] if is_later != TRUE]
        for arc, (other, _) in zip(leaving, network.around[vertex]):
            formula.clauses += [(-arcs[arc], -a, b) for a, b in zip(own[1:], counts[other])]
        formula.reserve(0)


def doubletree(formula: Formula, rule: Loop) -> None:
    """Two spanning trees, with the loop followed round its inside. 11n variables, 50n clauses."""
    network = _cycles_only(formula, rule)
    faces = planar_faces(formula, network, "loop")
    hang_from_trees(formula, network, faces, clockwise(formula, network, faces))


def elimination(formula: Formula, rule: Loop) -> None:
    """Vertex elimination, on any graph; on a planar one, round the inside. About n^1.5 clauses."""
    network = _cycles_only(formula, rule)
    faces = Faces(network)
    allowed = clockwise(formula, network, faces) if faces.is_planar else ()
    hang_from_pointers(formula, network, "loop", allowed)


def lazy(formula: Formula, rule: Loop) -> None:
    """Degrees only. A stray loop must later break, unless another goes: it may be the answer."""
    edges, ends = formula.fold(rule.edges), rule.graph.edges
    incident: list[list[Lit]] = [[] for _ in rule.graph.points]
    for (u, v), literal in zip(ends, edges):
        if literal != FALSE:
            incident[u].append(literal)
            incident[v].append(literal)
    none_or_two(formula, incident)
    formula.clauses.append(edges)

    def refine(true: set[Lit]) -> list[Clause]:
        cycles = _cycles(rule.graph, [*compress(range(len(edges)), map(true.__contains__, edges))])
        if len(cycles) < 2:
            return []
        cycles.sort(key=len, reverse=True)
        visited = [formula.circuit.any_of(incident[ends[cycle[0]][0]]) for cycle in cycles[:2]]
        return [
            [-visited[rank == 0], *[-edges[edge] for edge in cycle]]
            for rank, cycle in enumerate(cycles)
        ]

    formula.refine("loop", edges, refine)


def _cycles(graph: Graph, chosen: list[int]) -> list[list[int]]:
    """The edges of each cycle, given that every vertex has two chosen edges or none."""
    ends, both = graph.edges, [0] * len(graph.points)
    for edge in chosen:
        u, v = ends[edge]
        # Two edges folded into one number: either gives back the other.
        both[u] ^= edge
        both[v] ^= edge
    cycles = []
    for edge in chosen:
        vertex, cycle = ends[edge][0], []
        while turn := both[vertex]:
            both[vertex] = 0
            cycle.append(edge)
            edge ^= turn
            u, v = ends[edge]
            vertex = v if vertex == u else u
        if cycle:
            cycles.append(cycle)
    return cycles


def auto(formula: Formula, rule: Loop) -> None:
    if not formula.choices.complete:
        lazy(formula, rule)
    elif Faces(Network(rule.graph, formula.fold(rule.edges))).is_planar:
        doubletree(formula, rule)
    else:
        elimination(formula, rule)


METHODS: Mapping[str, Encoding] = {
    "auto": auto,
    "counting": counting,
    "doubletree": doubletree,
    "elimination": elimination,
    "lazy": lazy,
}
