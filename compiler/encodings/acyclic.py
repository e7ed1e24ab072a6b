"""The true edges form no cycle."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from itertools import compress
from operator import neg

from pzlc.compiler.encodings.elimination import forbid_cycles
from pzlc.compiler.encodings.faces import Faces, arc_from, planar_faces, spanning_trees
from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.encodings.squares import square_sides
from pzlc.compiler.ground.graphs import Acyclic
from pzlc.compiler.logic.literals import FALSE, Clause, Lit


def _network(formula: Formula, rule: Acyclic) -> Network:
    return Network(rule.graph, formula.fold(rule.edges))


def doubletree(formula: Formula, rule: Acyclic, family: str = "acyclic") -> None:
    """The true edges lie in one of two spanning trees that never cross. Linear in size."""
    if rule.directed:
        elimination(formula, rule, family)  # Directed edges need not lie in any tree.
        return
    network = _network(formula, rule)
    pointers = spanning_trees(formula, network, planar_faces(formula, network, family))
    formula.clauses += zip([-edge for edge in network.edges], pointers[::2], pointers[1::2])


def elimination(formula: Formula, rule: Acyclic, family: str = "acyclic") -> None:
    """Each true edge gets a direction, one out of each vertex at most, and these form no cycle."""
    network = _network(formula, rule)
    if rule.directed:
        forward = [literal for edge in network.edges for literal in (edge, FALSE)]
        forbid_cycles(formula, network, forward, family)
        return
    pointers = formula.variables(2 * len(network.edges))
    formula.clauses += zip([-edge for edge in network.edges], pointers[::2], pointers[1::2])
    for vertex, around in enumerate(network.around):
        formula.at_most_one([pointers[arc_from(network, vertex, edge)] for _, edge in around])
    forbid_cycles(formula, network, pointers, family)


def lazy(formula: Formula, rule: Acyclic, family: str = "acyclic") -> None:
    """A clause against each square; later one against each cycle that a search closes."""
    network = _network(formula, rule)
    edges, around = network.edges, network.around

    def refine(true: set[Lit]) -> list[Clause]:
        core = _core(network, [*compress(range(len(edges)), map(true.__contains__, edges))])
        # Each vertex's depth, its parent, and the edge between them.
        tree: dict[int, tuple[int, int, int]] = {}
        closing = set()
        for root in compress(range(len(core)), core):
            if root not in tree:
                tree[root], queue = (0, root, -1), [root]
                for vertex in queue:
                    depth, _, came_by = tree[vertex]
                    for other, edge in around[vertex]:
                        if core[other] and edge != came_by and edges[edge] in true:
                            if other in tree:
                                closing.add(edge)
                            else:
                                tree[other] = (depth + 1, vertex, edge)
                                queue.append(other)
        cuts: list[Clause] = []
        for edge in sorted(closing):
            (u, v), cut = network.ends[edge], [-edges[edge]]
            while u != v:
                if tree[u][0] < tree[v][0]:
                    u, v = v, u
                _, u, edge = tree[u]
                cut.append(-edges[edge])
            cuts.append(cut)
        return cuts

    formula.refine(family, edges, partial(_directed_cycles, network) if rule.directed else refine)
    if not rule.directed:
        formula.clauses += zip(*square_sides(rule.graph, [*map(neg, rule.edges)]))


def _core(network: Network, chosen: list[int]) -> list[int]:
    """Each vertex's degree among some edges, once leaves have been plucked until none is left."""
    ends, degrees, others = network.ends, [0] * len(network.around), [0] * len(network.around)
    for u, v in map(ends.__getitem__, chosen):
        degrees[u] += 1
        degrees[v] += 1
        # A vertex's neighbours folded into one number, which for a leaf is the only one.
        others[u] ^= v
        others[v] ^= u
    for leaf in range(len(degrees)):
        while degrees[leaf] == 1:
            degrees[leaf], parent = 0, others[leaf]
            degrees[parent] -= 1
            others[parent] ^= leaf
            leaf = parent
    return degrees


def _directed_cycles(network: Network, true: set[Lit]) -> list[Clause]:
    """From each vertex, follow arcs to where none leads on, or to where one has been before."""
    onward: list[list[tuple[int, Lit]]] = [[] for _ in network.around]
    for (u, v), literal in zip(network.ends, network.edges):
        if literal in true:
            onward[u].append((v, literal))
    cuts: list[Clause] = []
    for start in range(len(onward)):
        trail, taken, depths = [start], list[Lit](), {start: 0}
        while trail:
            if not onward[trail[-1]]:
                del depths[trail.pop()], taken[-1:]
                continue
            vertex, literal = onward[trail[-1]].pop()
            if vertex in depths:
                cuts.append([-each for each in (*taken[depths[vertex] :], literal)])
            else:
                depths[vertex] = len(trail)
                trail.append(vertex)
                taken.append(literal)
    return cuts


def auto(formula: Formula, rule: Acyclic, family: str = "acyclic") -> None:
    if not formula.choices.complete:
        lazy(formula, rule, family)
    elif Faces(_network(formula, rule)).is_planar:
        doubletree(formula, rule, family)
    else:
        elimination(formula, rule, family)


METHODS: Mapping[str, Encoding] = {
    "auto": auto,
    "doubletree": doubletree,
    "elimination": elimination,
    "lazy": lazy,
}
