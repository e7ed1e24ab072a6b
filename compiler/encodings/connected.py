"""The true vertices form one connected region, or none. For n vertices:"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from pzlc.compiler.board.search import parts as parts_of
from pzlc.compiler.encodings.elimination import forbid_cycles
from pzlc.compiler.encodings.faces import Faces, arc_from, planar_faces, spanning_trees
from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.encodings.network import Network, region_network
from pzlc.compiler.encodings.separators import Separators
from pzlc.compiler.ground.graphs import Connected
from pzlc.compiler.ground.lattice import Lattice
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit

# After so many rounds of cuts, and more on a larger board, a complete encoding is the quicker way.
_PATIENCE = 30


def topological(formula: Formula, rule: Connected) -> None:
    """De Waart: a member at distance k has a neighbour at k-1. n² variables, 2n² clauses."""
    network = region_network(formula, rule)
    size = sum(member != FALSE for member in network.members)
    advice = "use --connected doubletree, elimination or lazy"
    formula.reserve(2 * size * size * (1 if rule.edges is None else 3), advice)
    follows = network.followers(formula)
    distances = {vertex: formula.variables(size) for vertex in follows}
    for vertex, own in distances.items():
        member = network.members[vertex]
        formula.clauses += [(-own[0], -follows[vertex]), (-member, *own)]
        formula.clauses.append((-member, follows[vertex], own[0]))
        formula.clauses += [(-each, member) for each in own]
        supports = [
            _through(formula, network.edges[edge], distances[other][:-1])
            for other, edge in network.around[vertex]
        ]
        formula.clauses += zip([-each for each in own[1:]], *supports)
        formula.reserve(0)


def _through(formula: Formula, edge: Lit, literals: Sequence[Lit]) -> Sequence[Lit]:
    if edge == TRUE:
        return literals
    return [formula.circuit.all_of((edge, literal)) for literal in literals]


def hang_from_trees(
    formula: Formula, network: Network, faces: Faces, allowed: Sequence[Lit] = ()
) -> None:
    """In a spanning tree of everything, each member but the first points at a member."""
    pointers = spanning_trees(formula, network, faces)
    for vertex, follows in network.followers(formula).items():
        excuses = (-network.members[vertex], -follows)
        if vertex in faces.roots:
            formula.clauses.append(excuses)
        for other, edge in network.around[vertex]:
            arc = arc_from(network, vertex, edge)
            needs = (allowed[arc] if allowed else network.members[other], network.edges[edge])
            formula.clauses += [(*excuses, -pointers[arc], each) for each in needs if each != TRUE]


def doubletree(formula: Formula, rule: Connected) -> None:
    """Two trees (Reinhardt; Straathof), on any planar graph. 9n variables, 30n clauses."""
    network = region_network(formula, rule)
    hang_from_trees(formula, network, planar_faces(formula, network, "connected"))


def hang_from_pointers(
    formula: Formula, network: Network, family: str, allowed: Sequence[Lit] = ()
) -> None:
    """Each member but the first points at a member, and the pointers form no cycle."""
    pointers = formula.variables(2 * len(network.edges))
    for vertex, follows in network.followers(formula).items():
        options = []
        for other, edge in network.around[vertex]:
            arc = arc_from(network, vertex, edge)
            options.append(pointers[arc])
            needs = (allowed[arc] if allowed else network.members[other], network.edges[edge])
            formula.clauses += [(-pointers[arc], each) for each in (*needs, follows)]
        formula.clauses.append((-network.members[vertex], -follows, *options))
    forbid_cycles(formula, network, pointers, family)


def elimination(formula: Formula, rule: Connected) -> None:
    """Rankooh and Rintanen's vertex elimination, on any graph. About n^1.5 clauses on a grid."""
    hang_from_pointers(formula, region_network(formula, rule), "connected")


def lazy(formula: Formula, rule: Connected, family: str = "connected") -> None:
    """Few clauses at first. Each stray part must later open its border, or be empty."""
    if isinstance(rule.graph, Lattice) and rule.edges is None:
        folded = formula.fold(rule.vertices)
        separators = Separators(rule.graph, folded)
        formula.refine(family, folded, separators.cuts)
        formula.clauses += separators.none_alone(formula.circuit)
        return
    network = region_network(formula, rule)
    members, edges, around = network.members, network.edges, network.around
    vertices = [vertex for vertex, member in enumerate(members) if member != FALSE]

    is_plain = set(edges) <= {TRUE}
    near = [[other for other, _ in each] for each in around]

    def border(part: list[int], true: set[Lit]) -> set[Lit]:
        """For each way out of the part, a literal that is false now and that the way needs."""
        inside = set(part)
        return {
            edges[edge] if edges[edge] not in true else members[other]
            for vertex in part
            for other, edge in around[vertex]
            if other not in inside
        }

    def witnesses(part: list[int]) -> list[Lit]:
        """Members that stand for a part: a certain one, or else two neighbours."""
        literals = [members[vertex] for vertex in part]
        return [TRUE] if TRUE in literals else literals[:2]

    def refine(true: set[Lit]) -> list[Clause]:
        usable = near if is_plain else [[v for v, e in each if edges[e] in true] for each in around]
        parts = parts_of(usable, [member in true for member in members])
        if len(parts) < 2:
            return []
        ranked = sorted(
            ((witnesses(part), part) for part in parts),
            key=lambda entry: (entry[0] != [TRUE], -len(entry[1])),
        )
        cuts: list[Clause] = []
        largest = max(parts, key=len)
        for rank, (own, part) in enumerate(ranked):
            if part is largest and rank == 0:
                continue
            if own != [TRUE] and len(part) > 2:
                own = [formula.variable()]
                cuts += [(-members[vertex], own[0]) for vertex in part]
            ways_out = border(part, true)
            cuts += [[-a, -b, *ways_out] for a in own for b in ranked[rank == 0][0]]
        return cuts

    formula.refine(family, [*members, *edges], refine)
    if is_plain and vertices:
        # No member is alone, as long as one of two others is in: that spares the commonest cut.
        anchor = network.anchor()
        others = vertices[len(vertices) // 2 :][:2] if anchor is None else [anchor]
        one_is_in = formula.circuit.any_of([members[vertex] for vertex in others])
        formula.clauses += [
            (-one_is_in, -members[vertex], *[members[other] for other in near[vertex]])
            for vertex in vertices
            if vertex not in others or members.count(TRUE) > 1
        ]


def complete(formula: Formula, rule: Connected) -> None:
    is_planar = Faces(region_network(formula, rule)).is_planar
    (doubletree if is_planar else elimination)(formula, rule)


def auto(formula: Formula, rule: Connected) -> None:
    if formula.choices.complete:
        complete(formula, rule)
    else:
        lazy(formula, rule)
        formula.fall_back(lambda: complete(formula, rule), _PATIENCE + len(rule.vertices) // 2)


METHODS: Mapping[str, Encoding] = {
    "auto": auto,
    "topological": topological,
    "doubletree": doubletree,
    "elimination": elimination,
    "lazy": lazy,
}
