"""What a rule asks of any region, as far as that can be read off without knowing the region.

The rule is run once on a `Probe`. All that is learned so is necessary, and never taken to be
enough. A set of vertices is an integer here, with a bit for each.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from pzlc.compiler.board.grid import Point
from pzlc.compiler.ground.graphs import Connected
from pzlc.compiler.ground.regions import EachRegion, Partition, Probe
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import Cardinality
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit

_MOST_EXPANSIONS = 16


class Quota(NamedTuple):
    """A region that holds all of `needs` holds from `low` to `high` of `counted`."""

    needs: int
    counted: int
    low: int
    high: int


@dataclass
class Traits:
    """`pieces` are the only shapes allowed. `twins` are two sets, in each of which a region has one
    connected half, congruent to the other. If the rule `says_more` than quotas and
    `is_rectangle` do, that is a reason to list its regions."""

    everything: int
    quotas: list[Quota] = field(default_factory=list)
    is_rectangle: bool = False
    is_square: bool = False
    pieces: Collection[Sequence[Point]] | None = None
    twins: tuple[int, int] | None = None
    says_more: bool = False


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(vertices: Iterable[int]) -> int:
    return sum({1 << vertex for vertex in vertices})


class _Reader:
    """Turns what was demanded of a probe into quotas."""

    def __init__(self, circuit: Circuit, probe: Probe) -> None:
        self.circuit = circuit
        self.excuse = probe.excuse
        self.bit = {variable: 1 << vertex for vertex, variable in enumerate(probe.variables)}
        self._masks: dict[int, tuple[int | None, object]] = {}

    def mask(self, literals: Sequence[Lit]) -> int | None:
        """The vertices that these are the probe's variables of, if they are nothing else."""
        if id(literals) not in self._masks:
            found = [self.bit.get(each, 0) for each in literals if each != FALSE]
            is_plain = all(found) and len(set(found)) == len(found)
            self._masks[id(literals)] = sum(found) if is_plain else None, literals
        return self._masks[id(literals)][0]

    def expanded(self, clause: Clause) -> list[list[Lit]]:
        """Clauses without conjunctions' gates that follow from one."""
        done: list[list[Lit]] = []
        waiting = [[each for each in clause if each not in (self.excuse, FALSE)]]
        while waiting and len(done) + len(waiting) <= _MOST_EXPANSIONS:
            literals = waiting.pop()
            gate = next((each for each in literals if abs(each) in self.circuit.conjunctions), None)
            if gate is None:
                done.append(literals)
                continue
            rest, inputs = (
                [each for each in literals if each != gate],
                self.circuit.conjunctions[abs(gate)],
            )
            waiting += (
                [[*rest, each] for each in inputs]
                if gate > 0
                else [[*rest, *[-each for each in inputs]]]
            )
        return done

    def of_clause(self, clause: Clause) -> Iterator[Quota]:
        for literals in self.expanded(clause):
            needs = self.mask([*{-each for each in literals if each < 0}])
            counted = self.mask([*{each for each in literals if each > 0}])
            if needs is not None and counted is not None:
                yield Quota(needs, counted, 1, len(self.bit))

    def of_count(self, count: Cardinality, guard: Clause) -> Iterator[Quota]:
        literals, low, high = count.literals, count.low, count.high
        if literals and literals[0] < 0:
            literals, low, high = (
                [-each for each in literals],
                len(literals) - high,
                len(literals) - low,
            )
        counted = self.mask(literals)
        for excuses in self.expanded(guard) if counted is not None else ():
            if (needs := self.mask([*{-each for each in excuses}])) is not None:
                yield Quota(needs, counted or 0, low, high)


def traits_of(circuit: Circuit, partition: Partition, rules: Iterable[EachRegion]) -> Traits:
    probe = circuit.shared["probe"] = Probe(circuit, partition)
    clauses, constraints = len(circuit.clauses), len(circuit.constraints)
    try:
        for rule in rules:
            rule.demand((probe.excuse,), probe)
    finally:
        del circuit.shared["probe"]
    reader, excuse = _Reader(circuit, probe), probe.excuse
    everything = (1 << len(probe.variables)) - 1
    traits = Traits(everything, [], probe.is_rectangle, probe.is_square, probe.pieces)
    read = [
        [*reader.of_clause(clause)]
        for clause in circuit.clauses[clauses:]
        if excuse in clause and TRUE not in clause
    ]
    connected = set()
    for constraint, guard in circuit.constraints[constraints:]:
        if excuse in guard:
            is_count = isinstance(constraint, Cardinality)
            read.append([*reader.of_count(constraint, guard)] if is_count else [])  # type: ignore[arg-type]
        if guard == (excuse,) and isinstance(constraint, Connected) and constraint.edges is None:
            is_by_sides = (
                len(constraint.graph.edges) == len(partition.graph.edges)
                and constraint.graph.edges == partition.graph.edges
            )
            connected.add(reader.mask(constraint.vertices) if is_by_sides else None)
    traits.quotas = _merged(chain([Quota(0, 0, 1, 1)] * (excuse in circuit.true), *read))
    traits.says_more = not all(read)
    if probe.twins:
        a, b = (_own_mask(reader, partition, half) for half in probe.twins)
        if a and b and a ^ b == traits.everything and (a in connected or b in connected):
            traits.twins = a, b
    # What defines gates and counters must stay; the demands themselves are now all excused.
    circuit.fix(excuse)
    circuit.clauses[clauses:] = [each for each in circuit.clauses[clauses:] if excuse not in each]
    return traits


def _own_mask(reader: _Reader, partition: Partition, cells: Mapping[Point, Lit]) -> int | None:
    """The places of a set that is the probe's own there, and false elsewhere."""
    numbers = partition.graph.numbers
    found = [reader.bit.get(literal, 0) for literal in cells.values()]
    return (
        sum(found) if found == [1 << numbers.get(place, len(numbers)) for place in cells] else None
    )


def _merged(quotas: Iterable[Quota]) -> list[Quota]:
    bounds: dict[tuple[int, int], tuple[int, int]] = {}
    for needs, counted, low, high in quotas:
        least, most = bounds.get((needs, counted), (low, high))
        bounds[needs, counted] = max(low, least), min(high, most)
    return [Quota(*key, *bounds[key]) for key in bounds]
