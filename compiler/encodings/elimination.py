"""Keeps pointers from forming a cycle, by vertex elimination (Rankooh and Rintanen)."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.logic.literals import FALSE, Lit


def _eliminations(formula: Formula, network: Network, advice: str) -> list[tuple[int, list[int]]]:
    """Each vertex with its neighbours when it goes, fewest first; they then become neighbours."""
    near = {v: {other for other, _ in around} for v, around in enumerate(network.around) if around}
    waiting = [(len(others), vertex) for vertex, others in near.items()]
    heapify(waiting)
    order, clauses = [], 0
    while waiting:
        degree, vertex = heappop(waiting)
        if vertex in near and degree == len(near[vertex]):
            others = near.pop(vertex)
            order.append((vertex, sorted(others)))
            clauses += degree * degree
            formula.reserve(clauses, advice)
            for other in others:
                near[other] |= others
                near[other] -= {other, vertex}
                heappush(waiting, (len(near[other]), other))
    return order


def forbid_cycles(formula: Formula, network: Network, pointers: Sequence[Lit], family: str) -> None:
    """`pointers` has a literal for each arc. The sum of the squared degrees, in clauses."""
    order = _eliminations(formula, network, f"use --{family} doubletree or lazy")
    reaches = {
        pair: formula.variable()
        for vertex, others in order
        for other in others
        for pair in ((vertex, other), (other, vertex))
    }
    for arc, pointer in enumerate(pointers):
        if pointer != FALSE:
            u, v = network.ends[arc // 2]
            formula.clauses.append((-pointer, reaches[(v, u) if arc % 2 else (u, v)]))
    for vertex, others in order:
        onward = [(other, -reaches[vertex, other]) for other in others]
        for u in others:
            arrives = -reaches[u, vertex]
            formula.clauses += [
                (arrives, leaves) if u == w else (arrives, leaves, reaches[u, w])
                for w, leaves in onward
            ]
        formula.reserve(0)
