"""The faces of a graph drawn with straight edges, and two spanning trees that never cross."""

from __future__ import annotations

from math import atan2

from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.logic.literals import FALSE, Lit
from pzlc.dsl.diagnostics import InputError

# An arc is an edge with a direction: 2e leads from edge e's first end, and 2e+1 from its second.


def arc_from(network: Network, vertex: int, edge: int) -> int:
    return 2 * edge + (network.ends[edge][0] != vertex)


class Faces:
    """`beside[arc]` is the face on one fixed hand of the arc. Each component has one `outer`
    face, which touches its first vertex, one of the `roots`."""

    def __init__(self, network: Network) -> None:
        following = {}
        for vertex, neighbours in enumerate(network.around):
            row, column = network.points[vertex]
            turning = sorted(
                # Parallel edges must leave their two ends in opposite orders.
                (atan2(y - row, x - column), edge if vertex < other else -edge, edge)
                for other, edge in neighbours
                for y, x in [network.points[other]]
            )
            arcs = [arc_from(network, vertex, edge) for _, _, edge in turning]
            for arc, after in zip(arcs, arcs[1:] + arcs[:1]):
                following[arc ^ 1] = after
        self.beside = [-1] * len(following)
        self.arcs: list[list[int]] = []
        for arc in range(len(following)):
            if self.beside[arc] < 0:
                self.arcs.append([])
                while self.beside[arc] < 0:
                    self.beside[arc] = len(self.arcs) - 1
                    self.arcs[-1].append(arc)
                    arc = following[arc]
        sweeps = list(network.sweeps())
        self.roots = {sweep[0] for sweep in sweeps}
        self.outer = {
            max(
                (self.beside[arc_from(network, root, edge)] for _, edge in network.around[root]),
                key=lambda face: len(self.arcs[face]),
            )
            for root in self.roots
            if network.around[root]
        }
        # By Euler's formula, the edges cross nowhere that matters just when the count is right.
        vertices = sum(len(sweep) for sweep in sweeps if len(sweep) > 1)
        self.is_planar = vertices - len(network.edges) + len(self.arcs) == 2 * len(self.outer)


def planar_faces(formula: Formula, network: Network, family: str) -> Faces:
    faces = Faces(network)
    if not faces.is_planar:
        raise InputError(
            "`doubletree` needs a planar graph, and the links of this rule cross",
            formula.span,
            f"use --{family} elimination, which takes any graph",
        )
    return faces


def spanning_trees(formula: Formula, network: Network, faces: Faces) -> list[Lit]:
    """A literal for each arc, true where a spanning tree points along it towards its root.

    Every vertex and every face but the roots points across an edge, and no edge serves twice. A
    cycle of either kind would trap one of the other kind inside it, without end; so there is none
    (Reinhardt; Straathof). 4 variables and about 9 clauses an edge.
    """
    count = 2 * len(network.edges)
    formula.reserve(5 * count)
    pointers, crossings = [*formula.variables(count)], [*formula.variables(count)]
    for vertex, neighbours in enumerate(network.around):
        arcs = [arc_from(network, vertex, edge) for _, edge in neighbours]
        if vertex in faces.roots:
            for arc in arcs:
                pointers[arc] = FALSE
        elif arcs:
            formula.between([pointers[arc] for arc in arcs], 1, 1)
    for face, arcs in enumerate(faces.arcs):
        for arc in arcs:
            if face in faces.outer or faces.beside[arc ^ 1] == face:
                crossings[arc] = FALSE
        if face not in faces.outer:
            formula.between([crossings[arc] for arc in arcs], 1, 1)
    for arc in range(0, count, 2):
        formula.between([*pointers[arc : arc + 2], *crossings[arc : arc + 2]], 1, 1)
    return pointers


def clockwise(formula: Formula, network: Network, faces: Faces) -> list[Lit]:
    """Mark each face inside or outside a loop; a literal for each arc with the inside at hand."""
    inside = [
        FALSE if face in faces.outer else formula.variable() for face in range(len(faces.arcs))
    ]
    for edge, drawn in enumerate(network.edges):
        a, b = inside[faces.beside[2 * edge]], inside[faces.beside[2 * edge + 1]]
        formula.clauses += [(-drawn, a, b), (-drawn, -a, -b), (drawn, -a, b), (drawn, a, -b)]
    return [inside[face] for face in faces.beside]
