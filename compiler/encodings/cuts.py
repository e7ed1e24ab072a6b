"""Lazy cuts for regions: a candidate's region that breaks a rule is forbidden, as widely as can be.

One that is too large needs only some of its cells in the cut, and one that is too small only its
boundary. For any other fault the rule is demanded of just that region.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from pzlc.compiler.board.search import steps_from, way_back
from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.encodings.traits import Quota, bits, mask_of
from pzlc.compiler.ground.regions import EachRegion, Extent, Partition, ShapeTest
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Guard, Lit

# The rounds of cuts after which small regions get variables of their own.
_PATIENCE = 40


class Candidate:
    """A partition as a solver's model has it. Each list of literals here is false in that model."""

    def __init__(self, partition: Partition, true: set[Lit]) -> None:
        self.partition, self.true = partition, true
        self.parts = partition.parts_in(true)
        self.part_of = {vertex: part for part in self.parts for vertex in part}

    def _joined(self, vertex: int) -> list[int]:
        return [other for other, way in self.partition.ways[vertex] if way in self.true]

    def opened(self, vertices: Iterable[int]) -> list[Lit]:
        """Some region here reaches beyond these vertices."""
        inside, ways = set(vertices), self.partition.ways
        return [*{way for u in inside for v, way in ways[u] if v not in inside} - {FALSE}]

    def broken(
        self, starts: Sequence[int], ends: Iterable[int], most: int | None = None
    ) -> list[Lit]:
        """The first `most` ends by distance are not all joined to the starts as they are now."""
        steps, wanted = steps_from(starts, self._joined), set(ends)
        literals = {self.partition.members[start] for start in starts}
        done = set(starts)
        for end in islice(filter(wanted.__contains__, steps), most):
            way = [end, *([] if end in done else way_back(steps, end, self._joined)[1:])]
            for vertex, nearer in zip(way, way[1:]):
                if vertex in done:
                    break
                done.add(vertex)
                literals.add(
                    next(
                        each
                        for v, each in self.partition.ways[nearer]
                        if v == vertex and each in self.true
                    )
                )
        return [-literal for literal in literals if literal != TRUE]

    def changed(self, vertex: int) -> list[Lit]:
        """The region at a vertex is not just what it is now."""
        part = self.part_of.get(vertex)
        if part is None:
            return [self.partition.members[vertex]]
        return self.broken([vertex], part) + self.opened(part)

    def against_quota(self, part: list[int], region: int, quota: Quota) -> Clause | None:
        needs, counted, low, high = quota
        held = (counted & region).bit_count()
        if needs & region != needs or low <= held <= high:
            return None
        start = [next(bits(needs or counted & region or region))]
        cut = self.broken(start, bits(needs))
        if held > high:
            return cut + self.broken(start, bits(counted & region), high + 1)
        return cut + self.opened(part) if counted and low <= high else cut

    def against_extent(self, rule: Extent) -> Clause | None:
        starts = [start for start in rule.region.starts if start in self.part_of]
        cells = {vertex for start in starts for vertex in self.part_of[start]}
        if len(cells) > rule.high:
            return self.broken(starts, cells, rule.high + 1)
        if len(cells) >= rule.low:
            return None
        absent = [self.partition.members[v] for v in rule.region.starts if v not in self.part_of]
        return absent + self.opened(cells)


@dataclass(slots=True)
class LazyRules:
    """Rules on every region but those of the `settled` vertices; `seen` have been demanded.

    Once they have needed many cuts, `in_full` gives clauses that need none.
    """

    rules: Sequence[EachRegion]
    quotas: Sequence[Quota]
    settled: int
    guard: Guard
    in_full: Callable[[], list[Clause]] | None
    seen: set[int] = field(default_factory=set)
    rounds: int = 0


class Cutter:
    """All the lazy rules on one partition, which share the search for its parts."""

    def __init__(self, formula: Formula, partition: Partition) -> None:
        self.formula, self.partition = formula, partition
        self.extents: list[tuple[Extent, Guard]] = []
        self.tests: list[tuple[ShapeTest, Guard]] = []
        self.rules: list[LazyRules] = []
        self._latest: Candidate | None = None
        formula.refine("regions", [*partition.members, *(partition.edges or ())], self._cuts, ())

    @classmethod
    def of(cls, formula: Formula, partition: Partition) -> Cutter:
        shared, key = formula.circuit.shared, ("cutter", partition)
        if key not in shared:
            shared[key] = cls(formula, partition)
        formula.watch(formula.guard)
        found: Cutter = shared[key]
        return found

    def candidate(self, true: set[Lit]) -> Candidate:
        if self._latest is None or self._latest.true is not true:
            self._latest = Candidate(self.partition, true)
        return self._latest

    def _cuts(self, true: set[Lit]) -> list[Clause]:
        candidate, cuts = self.candidate(true), list[Clause]()
        for extent, guard in self.extents:
            if true.isdisjoint(guard) and (cut := candidate.against_extent(extent)) is not None:
                cuts.append([*guard, *cut])
        for test, guard in self.tests:
            if true.isdisjoint(guard):
                cuts += [[*guard, *cut] for cut in self._against_test(test, true)]
        for lazy in self.rules:
            if true.isdisjoint(lazy.guard) and (own := self._against_rules(lazy, candidate)):
                lazy.rounds += 1
                if lazy.in_full and lazy.rounds > _PATIENCE:
                    own += lazy.in_full()
                    lazy.settled = -1
                cuts += own
        return cuts

    def _against_rules(self, lazy: LazyRules, candidate: Candidate) -> list[Clause]:
        cuts, guard = list[Clause](), lazy.guard
        for part in candidate.parts:
            region = mask_of(part)
            if not region & lazy.settled and region not in lazy.seen:
                found = [candidate.against_quota(part, region, quota) for quota in lazy.quotas]
                own = [[*guard, *cut] for cut in found if cut is not None]
                if not own:
                    lazy.seen.add(region)
                    own = self._demanded(lazy.rules, part, (*guard, *candidate.changed(part[0])))
                cuts += sorted(own, key=len)[:3]
        return cuts

    def _demanded(
        self, rules: Sequence[EachRegion], part: list[int], guard: Guard
    ) -> list[list[Lit]]:
        """What the rules ask goes to the circuit. An idle cut says that the search must go on."""
        circuit = self.formula.circuit

        def state() -> tuple[int, ...]:
            return (
                len(circuit.clauses),
                len(circuit.constraints),
                len(circuit.fixed),
                circuit.contradicted,
            )

        before, region = state(), self.partition.known(part)
        for rule in rules:
            rule.demand(guard, region)
        return [[TRUE]] * (state() != before)

    def _against_test(self, test: ShapeTest, true: set[Lit]) -> list[Clause]:
        found = [
            (Cutter.of(self.formula, r.partition).candidate(true), r.starts[0])
            for r in test.regions
        ]
        keys = [
            test.key([each.partition.graph.points[v] for v in each.part_of.get(start, ())])
            for each, start in found
        ]
        if bool(keys[0] == keys[1] if keys[1:] else keys[0]) == test.wanted:
            return []
        return [[literal for each, start in found for literal in each.changed(start)]]
