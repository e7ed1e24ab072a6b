"""Regions of given sizes. Each seed gets variables only for the cells that it can reach."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import partial
from operator import neg

from pzlc.compiler.encodings import connected
from pzlc.compiler.encodings.cores import grown_cores
from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.encodings.pools import Pool
from pzlc.compiler.encodings.reach import Members, Tie, best, by_cuts, grow_core
from pzlc.compiler.encodings.squares import square_sides
from pzlc.compiler.encodings.unseeded import settle_unseeded
from pzlc.compiler.ground.graphs import Connected, Graph
from pzlc.compiler.ground.partitions import Division, Islands
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit

_LARGE_ISLAND = 20
# Smaller regions have so few variables that each seed may as well have its own.
_POOLED_SIZE = 5


def islands(tie: Tie, formula: Formula, rule: Islands) -> None:
    members, near = formula.fold(rule.vertices), rule.graph.near
    outside = [*map(neg, members)]
    # A cell that is a seed, or lies beside one, can belong to no other.
    claims = Counter([vertex for seed in rule.seeds for vertex in (seed, *near[seed])])
    closed = {vertex for vertex, member in enumerate(members) if member == FALSE}
    owners: list[list[Lit]] = [[each] for each in outside]
    giant = _count_the_rest(formula, rule, outside)
    for seed, size in rule.seeds.items():
        sole = {v for v in (seed, *near[seed]) if claims[v] == 1 and v not in closed}
        is_closed = partial(_is_taken, closed, claims, sole)
        own = grow_core(tie, formula, rule.graph, [seed], size, is_closed, seed != giant)
        for vertex, literal in own.items():
            owners[vertex].append(literal)
        formula.clauses += [
            (-literal, outside[other], own.get(other, FALSE))
            for vertex, literal in own.items()
            for other in near[vertex]
        ]
    for literals in owners:
        formula.between(literals, 1, 1)
    if tie is best and any((size or 0) >= _LARGE_ISLAND for size in rule.seeds.values()):
        _connect_in_full(formula, rule)


def _count_the_rest(formula: Formula, rule: Islands, outside: Sequence[Lit]) -> int | None:
    """If an island is larger than all that lies outside the islands, count that in its place.

    Returns that island's seed.
    """
    sizes = {seed: size for seed, size in rule.seeds.items() if size is not None}
    rest = len(outside) - sum(sizes.values())
    if len(sizes) < len(rule.seeds) or not 0 <= rest < max(sizes.values(), default=0):
        return None
    formula.between(outside, rest, rest)
    return max(sizes, key=sizes.__getitem__)


def _connect_in_full(formula: Formula, rule: Islands) -> None:
    """Where what lies between the islands must be connected, do not leave that to `auto`'s cuts.

    Beside a large island each round of them is a long search, while a complete encoding steers it.
    """
    if formula.guard or formula.choices.complete or "connected" in formula.choices.methods:
        return
    outside = {*formula.fold(map(neg, rule.vertices))} - {TRUE, FALSE}
    for each in formula.unconditional:
        if type(each) is Connected and not each.method and outside and outside <= {*each.vertices}:
            connected.complete(formula, each)


def _is_taken(closed: set[int], claims: Mapping[int, int], sole: set[int], vertex: int) -> bool:
    return vertex not in sole and (vertex in claims or vertex in closed)


def division(tie: Tie, formula: Formula, rule: Division) -> None:
    graph, seeds = rule.graph, dict(rule.seeds)
    cores = grown_cores(graph.near, seeds) if rule.unequal else [[seed] for seed in seeds]
    if cores is None:
        formula.clauses.append(())
        return
    # Even a false edge is kept, as regions can touch across it.
    network = Network(graph, [TRUE] * len(rule.edges))
    network.edges = edges = _settled_edges(formula, rule, seeds, cores)
    clauses, around = formula.clauses, network.around
    barred = _barred(graph, seeds, cores) if rule.unequal else {}
    regions: dict[int, Members] = {}
    owners: list[dict[int, list[Lit]]] = [{} for _ in around]
    short: dict[int, list[list[int]]] = {}
    for core in cores:
        if not rule.unequal or len(core) < seeds[core[0]]:
            short.setdefault(seeds[core[0]], []).append(core)
    may_pool = rule.unequal and tie is best and not formula.choices.complete
    for size, alike in short.items():
        closed = partial(_is_barred, seeds, size, barred.get(size, ()))
        if may_pool and size >= _POOLED_SIZE and len(alike) > 1:
            for vertex, literal in Pool(formula, graph, alike, size, closed).members.items():
                owners[vertex][size] = [literal]
            continue
        for core in alike:
            own = regions[core[0]] = grow_core(tie, formula, graph, core, size, closed)
            for vertex, literal in own.items():
                owners[vertex].setdefault(size, []).append(literal)
                for other, edge in around[vertex]:
                    theirs = own.get(other, FALSE)
                    clauses.append((-literal, -edges[edge], theirs))
                    if vertex < other and theirs != FALSE:
                        clauses.append((-literal, -theirs, edges[edge]))
    for a, own in regions.items():
        clauses += [(-own[b], regions[b].get(a, FALSE)) for b in own if b in regions]
    any_of = formula.circuit.any_of
    sizes = [{size: any_of(each) for size, each in found.items()} for found in owners]
    for seed, size in seeds.items():
        sizes[seed] = {size: TRUE}
    for found in sizes:
        if len(found) > 1:
            formula.at_most_one(list(found.values()))
    for (u, v), joined in zip(network.ends, edges):
        if joined != FALSE or rule.unequal:
            clauses += _across(sizes[u], sizes[v], joined, rule.unequal)
    # Round any four cells, three joins make the fourth.
    sides = square_sides(graph, edges)
    walls = [[*map(neg, side)] for side in sides]
    for at, side in enumerate(sides):
        clauses += zip(side, *walls[:at], *walls[at + 1 :])
    is_eager = tie not in (best, by_cuts) or formula.choices.complete
    settle_unseeded(formula, network, sizes, rule.unequal, is_eager)


def _settled_edges(
    formula: Formula, rule: Division, seeds: Mapping[int, int], cores: Sequence[Sequence[int]]
) -> list[Lit]:
    """The edges, with a constant, and a unit clause, for each that the cores decide."""
    edges = formula.fold(rule.edges)
    if rule.unequal:
        whole = {vertex for core in cores if len(core) == seeds[core[0]] for vertex in core}
        for edge, (u, v) in enumerate(rule.graph.edges):
            if u in whole or v in whole or (u in seeds and v in seeds):
                value = TRUE if seeds.get(u) == seeds.get(v) else FALSE
                formula.clauses.append((value * edges[edge],))
                edges[edge] = value
    return edges


def _barred(
    graph: Graph, seeds: Mapping[int, int], cores: Sequence[Sequence[int]]
) -> dict[int, set[int]]:
    """By size, the cells in and beside the regions of that size that are already whole."""
    found: dict[int, set[int]] = {}
    for core in cores:
        if len(core) == seeds[core[0]]:
            found.setdefault(len(core), set()).update(core, *[graph.near[each] for each in core])
    return found


def _is_barred(seeds: Mapping[int, int], size: int, barred: Container[int], vertex: int) -> bool:
    return seeds.get(vertex, size) != size or vertex in barred


def _across(own: Members, theirs: Members, joined: Lit, unequal: bool) -> Iterator[Clause]:
    """What an edge says of the literals for its ends' sizes."""
    if joined != FALSE:
        for size, literal in own.items():
            yield -joined, -literal, theirs.get(size, FALSE)
        for size, literal in theirs.items():
            yield -joined, -literal, own.get(size, FALSE)
    for size in own if unequal else ():
        if size in theirs:
            yield -own[size], -theirs[size], joined
