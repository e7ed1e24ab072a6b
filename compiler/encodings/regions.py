"""Regions of given sizes. Each seed gets variables only for the cells that it can reach."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from itertools import combinations

from pzlc.compiler.encodings import connected
from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.encodings.unseeded import settle_unseeded
from pzlc.compiler.ground.graphs import Connected
from pzlc.compiler.ground.partitions import Division, Islands
from pzlc.compiler.logic.literals import FALSE, TRUE

# Layers propagate far better than cuts, while a region's size times its reach stays below this.
_LAYERS_UP_TO = 100_000
Members = dict[int, int]
Distances = dict[int, int]
Tie = Callable[[Formula, Network, Members, Distances, int], None]


def layers(formula: Formula, network: Network, own: Members, steps: Distances, size: int) -> None:
    """A member within t steps of the seed has a neighbour within t-1. On a grid, t goes in twos.

    For a region of size s: up to s³/3 variables, and twice as many clauses.
    """
    formula.reserve(len(own) * size // 2, "use --regions lazy or doubletree")
    within: dict[int, list[int]] = {}
    for vertex, least in steps.items():
        count = (size - 1 - least) // 2
        within[vertex] = [*formula.variables(count), own[vertex]] if least else [TRUE] * size
    for vertex, least in steps.items():
        if least:
            near = [
                (within[v], least - 1 - steps[v]) for v, _ in network.around[vertex] if v in own
            ]
            for layer, literal in enumerate(within[vertex]):
                nearer = [theirs[at] for theirs, lag in near if (at := layer + lag // 2) >= 0]
                formula.clauses.append([-literal, *nearer])
            formula.clauses += zip([-each for each in within[vertex]], within[vertex][1:])


def _by_connection(
    method: Encoding, formula: Formula, network: Network, own: Members, steps: Distances, size: int
) -> None:
    method(formula, network.connection_of(own))


def _auto(formula: Formula, network: Network, own: Members, steps: Distances, size: int) -> None:
    if size * len(own) <= _LAYERS_UP_TO:
        layers(formula, network, own, steps, size)
    else:
        _by_connection(connected.auto, formula, network, own, steps, size)


def _lazy(formula: Formula, rule: Connected) -> None:
    connected.lazy(formula, rule, "regions")


def _grow(
    tie: Tie,
    formula: Formula,
    network: Network,
    seed: int,
    size: int | None,
    is_closed: Callable[[int], bool],
) -> Members:
    """Literals for the members of a seed's region: connected, and as many as its size."""
    steps, frontier = {seed: 0}, [seed]
    for vertex in frontier:
        if size is None or steps[vertex] + 1 < size:
            for other, _ in network.around[vertex]:
                if other not in steps and not is_closed(other):
                    steps[other] = steps[vertex] + 1
                    frontier.append(other)
    own = dict(zip(frontier, [TRUE, *formula.variables(len(frontier) - 1)]))
    if size is not None:
        formula.between(list(own.values()), size, size)
    if len(own) > 1:
        tie(formula, network, own, steps, min(size or len(own), len(own)))
    formula.reserve(0)
    return own


def _islands(tie: Tie, formula: Formula, rule: Islands) -> None:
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
        own = _grow(tie, formula, network, seed, size, partial(is_closed, seed))
        for vertex, literal in own.items():
            owners[vertex].append(literal)
            formula.clauses += [
                (-literal, -members[other], own.get(other, FALSE))
                for other, _ in network.around[vertex]
            ]
    for member, literals in zip(members, owners):
        formula.between([-member, *literals], 1, 1)


def _division(tie: Tie, formula: Formula, rule: Division) -> None:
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
        own = regions[seed] = _grow(tie, formula, network, seed, size, closed)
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
        formula, network, sizes, rule.unequal, tie in _EAGER or formula.choices.complete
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


def _regions(tie: Tie, formula: Formula, rule: Islands | Division) -> None:
    if tie is _LAZY:
        formula.allow_lazy("regions")
    if isinstance(rule, Islands):
        _islands(tie, formula, rule)
    else:
        _division(tie, formula, rule)


_LAZY: Tie = partial(_by_connection, _lazy)
_DOUBLETREE: Tie = partial(_by_connection, connected.doubletree)
_EAGER = (layers, _DOUBLETREE)

METHODS: Mapping[str, Encoding] = {
    "auto": partial(_regions, _auto),
    "layers": partial(_regions, layers),
    "doubletree": partial(_regions, _DOUBLETREE),
    "lazy": partial(_regions, _LAZY),
}
