"""The regions of a division that hold no seed, and so may have any size."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from pzlc.compiler.board.search import components
from pzlc.compiler.encodings.connected import doubletree
from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit
from pzlc.compiler.logic.unknowns import cases, count

# For each vertex and size, a literal for "it lies in a seed's region of that size".
Sizes = Sequence[Mapping[int, Lit]]


def settle_unseeded(
    formula: Formula, network: Network, sizes: Sizes, unequal: bool, eagerly: bool
) -> None:
    """They have no wall inside them, and if `unequal` differ in size from their neighbours."""
    (_eager if eagerly else _lazy)(formula, network, sizes, unequal)


def _eager(formula: Formula, network: Network, sizes: Sizes, unequal: bool) -> None:
    """Every cell without a seed gets its own copy of its region. Cubic in the open area."""
    is_open = [TRUE not in found.values() for found in sizes]
    areas = components(len(sizes), [(u, v) for u, v in network.ends if is_open[u] and is_open[v]])
    predicted = sum(len(area) * (40 + 2 * len(area) * unequal) for area in areas)
    formula.reserve(predicted, "use --regions auto with `pzlc run`")
    measured: dict[int, dict[int, Lit]] = {}
    for vertex, found in enumerate(sizes):
        if is_open[vertex]:
            unseeded = -formula.circuit.any_of(found.values())
            own = _own_region(formula, network, sorted(areas[vertex]), vertex, unseeded)
            if unequal:
                measured[vertex] = dict(cases(formula.circuit, count(own)))
    for vertex, options in measured.items():
        for other, edge in network.around[vertex]:
            for theirs in (sizes[other], measured.get(other, {})):
                formula.clauses += [
                    (network.edges[edge], -options[size], -theirs[size])
                    for size in options
                    if size and size in theirs
                ]


def _own_region(
    formula: Formula, network: Network, area: list[int], start: int, exists: Lit
) -> list[Lit]:
    own = dict(zip(area, formula.variables(len(area))))
    formula.clauses += [(-exists, own[start]), *[(exists, -each) for each in own.values()]]
    for vertex, literal in own.items():
        for other, edge in network.around[vertex]:
            joined, theirs = network.edges[edge], own.get(other, FALSE)
            formula.clauses += [(-literal, -joined, theirs), (-literal, -theirs, joined)]
    doubletree(formula, network.connection_of(own))
    return list(own.values())


def _lazy(formula: Formula, network: Network, sizes: Sizes, unequal: bool) -> None:
    """Each offending region is forbidden as it stands."""
    edges, around = network.edges, network.around

    def changed(part: list[int], true: set[Lit]) -> list[Lit]:
        """Literals of which one is true unless this is a region just as it is now."""
        literals = dict.fromkeys(edges[edge] for vertex in part for _, edge in around[vertex])
        return [-literal if literal in true else literal for literal in literals]

    def route(start: int, end: int, true: set[Lit]) -> list[Lit]:
        came, queue = {start: (start, TRUE)}, [start]
        for vertex in queue:
            for other, edge in around[vertex]:
                if other not in came and edges[edge] in true:
                    came[other] = (vertex, edges[edge])
                    queue.append(other)
            if end in came:
                break
        literals = []
        while end != start:
            end, literal = came[end]
            literals.append(literal)
        return literals

    def refine(true: set[Lit]) -> list[Clause]:
        marked = list(zip(network.ends, edges))
        parts = components(len(around), [ends for ends, literal in marked if literal in true])
        cuts: list[Clause] = []
        for (u, v), literal in marked:
            if literal in true or len(parts[u]) != len(parts[v]):
                continue
            if parts[u] is parts[v]:
                cuts.append([literal, *[-each for each in route(u, v, true)]])
            elif unequal:
                size = len(parts[u])
                if sizes[u].get(size) in true:
                    u, v = v, u
                seeded = sizes[v].get(size)
                other = [-seeded] if seeded and seeded in true else changed(parts[v], true)
                cuts.append(changed(parts[u], true) + other)
        return cuts

    formula.refine(
        "regions", [*edges, *[each for found in sizes for each in found.values()]], refine
    )
    if unequal:
        alone = [network.incident(vertex) for vertex in range(len(around))]
        formula.clauses += [alone[u] + alone[v] for u, v in network.ends]
