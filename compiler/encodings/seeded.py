"""Regions of given sizes. Each seed gets variables only for the cells that it can reach."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from itertools import combinations, filterfalse

from pzlc.compiler.board.search import steps_from
from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.encodings.reach import Growth, Tie, best, by_cuts, open_ways
from pzlc.compiler.encodings.unseeded import settle_unseeded
from pzlc.compiler.ground.graphs import Graph
from pzlc.compiler.ground.partitions import Division, Islands
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit

Members = dict[int, Lit]


def _grow(
    tie: Tie,
    formula: Formula,
    graph: Graph,
    seed: int,
    size: int | None,
    is_closed: Callable[[int], bool],
) -> Members:
    """Literals for the members of a seed's region: connected, and as many as its size."""
    near = graph.near
    steps = steps_from([seed], lambda u: filterfalse(is_closed, near[u]), (size or len(near)) - 1)
    own = dict(zip(steps, [TRUE, *formula.variables(len(steps) - 1)]))
    if size is not None:
        formula.between(list(own.values()), size, size)
    if len(own) > 1:
        most = min(size or len(own), len(own))
        tie(formula, Growth(own, steps, most, open_ways(formula, graph), graph.points))
    formula.reserve(0)
    return own


def islands(tie: Tie, formula: Formula, rule: Islands) -> None:
    members = formula.fold(rule.vertices)
    network = Network(rule.graph, [TRUE] * len(rule.graph.edges))
    # A cell that is a seed, or lies beside one, can belong to no other.
    claims: dict[int, set[int]] = {}
    for seed in rule.seeds:
        for vertex in (seed, *[other for other, _ in network.around[seed]]):
            claims.setdefault(vertex, set()).add(seed)
    owners: list[list[int]] = [[] for _ in members]

    def is_closed(seed: int, vertex: int) -> bool:
        return members[vertex] == FALSE or (vertex in claims and claims[vertex] != {seed})

    for seed, size in rule.seeds.items():
        own = _grow(tie, formula, rule.graph, seed, size, partial(is_closed, seed))
        for vertex, literal in own.items():
            owners[vertex].append(literal)
            formula.clauses += [
                (-literal, -members[other], own.get(other, FALSE))
                for other, _ in network.around[vertex]
            ]
    for member, literals in zip(members, owners):
        formula.between([-member, *literals], 1, 1)


def division(tie: Tie, formula: Formula, rule: Division) -> None:
    # Even a false edge is kept, as regions can touch across it.
    network = Network(rule.graph, [TRUE] * len(rule.edges))
    network.edges = formula.fold(rule.edges)
    seeds = rule.seeds
    regions: dict[int, Members] = {}
    owners: list[dict[int, list[int]]] = [{} for _ in network.around]
    for seed, size in seeds.items():
        if rule.unequal and any(v < seed and seeds.get(v) == size for v, _ in network.around[seed]):
            continue  # It shares the region of the equal seed beside it.
        closed = partial(_has_other_size, seeds, size)
        own = regions[seed] = _grow(tie, formula, rule.graph, seed, size, closed)
        for vertex, literal in own.items():
            owners[vertex].setdefault(size, []).append(literal)
            for other, edge in network.around[vertex]:
                joined, theirs = network.edges[edge], own.get(other, FALSE)
                formula.clauses.append((-literal, -joined, theirs))
                if vertex < other:
                    formula.clauses.append((-literal, -theirs, joined))
    for a, own in regions.items():
        formula.clauses += [(-own[b], regions[b].get(a, FALSE)) for b in own if b in regions]
    any_of = formula.circuit.any_of
    sizes = [{size: any_of(each) for size, each in found.items()} for found in owners]
    for seed, size in seeds.items():
        formula.clauses.append((sizes[seed].get(size, FALSE),))
        sizes[seed] = {size: TRUE}
    for found in sizes:
        formula.at_most_one(list(found.values()))
    for (u, v), joined in zip(network.ends, network.edges):
        for size in sorted(sizes[u].keys() | sizes[v].keys()):
            a, b = sizes[u].get(size, FALSE), sizes[v].get(size, FALSE)
            formula.clauses += [(-joined, -a, b), (-joined, a, -b)]
            if rule.unequal:
                formula.clauses.append((-a, -b, joined))
    _no_loose_walls(formula, network)
    settle_unseeded(
        formula,
        network,
        sizes,
        rule.unequal,
        tie not in (best, by_cuts) or formula.choices.complete,
    )


def _has_other_size(seeds: Mapping[int, int], size: int, vertex: int) -> bool:
    return seeds.get(vertex, size) != size


def _no_loose_walls(formula: Formula, network: Network) -> None:
    """Round any four cells, three joins make the fourth."""
    for vertex, around in enumerate(network.around):
        for (a, first), (b, second) in combinations([e for e in around if e[0] > vertex], 2):
            beyond = dict(network.around[b])
            for far, third in network.around[a]:
                if far != vertex and far in beyond:
                    ring = [network.edges[edge] for edge in (first, second, third, beyond[far])]
                    formula.clauses += [
                        [each if at == wall else -each for at, each in enumerate(ring)]
                        for wall in range(4)
                    ]
