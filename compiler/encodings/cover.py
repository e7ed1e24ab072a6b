"""Rules on every region of a partition, as a cover of its cells.

Each region is found through an anchor: the first of its cells in some order. An anchor with few
possible regions has a variable for each (listed shapes). Any other has one region of unknown cells
(bounded reach), or is left to lazy cuts.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from pzlc.compiler.board.search import steps_from
from pzlc.compiler.encodings.cuts import Cutter, LazyRules
from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.encodings.listing import Lister, TooMany
from pzlc.compiler.encodings.pairing import leaders
from pzlc.compiler.encodings.reach import Members, Tie, grow, region_at
from pzlc.compiler.encodings.traits import Quota, bits, traits_of
from pzlc.compiler.ground.regions import CellSet, EachRegion, Extent, Partition
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit

# The steps that listing may take: for one anchor, in vain over all anchors, and for known shapes.
_STEPS_AN_ANCHOR = 2_000
# Where marks anchor all regions, bounded reach is the rival, and a far better one than cuts.
_STEPS_A_MARK = 60
_STEPS_IN_VAIN = 60_000
_STEPS_BY_SHAPE = 2_000_000
# Rectangles that nothing anchors or bounds grow with the sixth power of the board's side.
_STEPS_ON_RECTANGLES = 300_000
_LOCAL_CELLS = 9
# The most cells, times the cube of the largest region, at which each cell can have its own.
_ONE_FOR_EACH = 300_000


class Plan(NamedTuple):
    """A method: whether it `lists` regions, and `insists` on it; how it ties a region of unknown
    cells, if it has such; and whether it `cuts` where no few cells anchor all regions."""

    lists: bool
    insists: bool
    tie: Tie | None
    cuts: bool


class Cover:
    """`listed` are the anchors whose regions are all among `placements`, by vertex."""

    def __init__(self, formula: Formula, partition: Partition, rules: Sequence[EachRegion]) -> None:
        self.formula, self.partition, self.rules = formula, partition, rules
        self.placements: list[list[tuple[Lit, Sequence[int]]]] = [[] for _ in partition.members]
        self.listed = 0
        # Whether every region has a placement or variables of its own.
        self.is_whole = False
        self._owners: list[list[Lit]] = [[] for _ in partition.members]

    def encode(self, plan: Plan, extents: Iterable[Extent]) -> None:
        formula, partition = self.formula, self.partition
        traits = traits_of(formula.circuit, partition, self.rules)
        own = list(traits.quotas)
        traits.quotas += [
            Quota(1 << rule.region.starts[0], traits.everything, rule.low, rule.high)
            for rule in extents
        ]
        lister = Lister(formula.circuit, partition, traits)
        regions = self._list(lister, plan) if plan.lists else []
        left = lister.anchors & ~self.listed
        if not left:
            self.listed = traits.everything
        self._place(lister.supported(regions, self.listed))
        if left and plan.tie and (_has_few_marks(lister) or not plan.cuts):
            self._reach(lister, left, plan.tie)
        elif left:
            self._cut(lister, [each for each in own if not each.needs & self.listed], plan)
            left = -1
        self.is_whole = left != -1
        for vertex in bits(traits.everything if self.is_whole else self.listed):
            owners = [*[literal for literal, _ in self.placements[vertex]], *self._owners[vertex]]
            formula.clauses.append([-partition.members[vertex], *owners])

    def _list(self, lister: Lister, plan: Plan) -> list[int]:
        most, traits, anchors = self.formula.circuit.limits.clauses, lister.traits, lister.anchors
        insists = plan.insists
        # Being a rectangle is a matter of 2x2 blocks, so by itself it needs no list.
        is_local = traits.is_rectangle and plan.cuts and not (traits.says_more or lister.marked)
        is_free = traits.is_rectangle and plan.cuts and not (traits.is_square or lister.marked)
        lister.left = most if insists else _STEPS_ON_RECTANGLES if is_free else _STEPS_BY_SHAPE
        with suppress(TooMany):
            if not is_local and (regions := lister.by_shape()) is not None:
                self.listed = anchors
                return regions
        if is_local:
            anchors &= lister.telling
        is_brief = lister.marked and not traits.is_rectangle
        each = most if insists else _STEPS_A_MARK if is_brief else _STEPS_AN_ANCHOR
        regions, spare = [], _STEPS_IN_VAIN
        # Those that the data speaks of come first: they are the likeliest to have few regions.
        for anchor in [*bits(anchors & lister.telling), *bits(anchors & ~lister.telling)]:
            lister.left = each
            try:
                regions += lister.grown(anchor, self.listed)
                self.listed |= 1 << anchor
            except TooMany:
                if insists:
                    self.formula.reserve(
                        most + 1, "too many shapes keep this rule: use --regions auto"
                    )
                is_unbounded = lister.largest(1 << anchor) == len(self.placements)
                spare -= _STEPS_IN_VAIN if is_unbounded else _STEPS_AN_ANCHOR
                if spare < 0 and not lister.telling >> anchor & 1:
                    break
        return regions

    def _place(self, regions: Sequence[int]) -> None:
        """A variable for each region that the rules do not refuse at once."""
        formula, partition, circuit = self.formula, self.partition, self.formula.circuit
        members, ways = partition.members, partition.ways
        formula.reserve(sum(3 * region.bit_count() for region in regions), "use --regions lazy")
        for region in regions:
            vertices, placed = [*bits(region)], formula.variable()
            cells = partition.known(vertices)
            for rule in self.rules:
                if -placed not in circuit.true:
                    rule.demand((-placed,), cells)
            if -placed not in circuit.true:
                needed = {way if region >> v & 1 else -way for u in vertices for v, way in ways[u]}
                needed.add(members[vertices[0]])
                formula.clauses += [(-placed, each) for each in needed if each != TRUE]
                for vertex in vertices:
                    self.placements[vertex].append((placed, vertices))
            circuit.meter.spend(len(vertices))

    def _reach(self, lister: Lister, anchors: int, tie: Tie) -> None:
        formula, partition, banned = self.formula, self.partition, self.listed
        points = partition.graph.points
        if lister.paired:
            sizes = leaders(lister, anchors, banned)
        else:
            # The smallest first, so that the largest share a region with the fewest anchors.
            found = [(lister.reach(anchor, banned)[1], anchor) for anchor in bits(anchors)]
            sizes = {anchor: size for size, anchor in sorted(found)}
        formula.reserve(
            sum(size * min(size * size, len(points)) for size in sizes.values()) // 8,
            "use --regions lazy with `pzlc run`",
        )
        for anchor in sizes:
            steps, most = lister.reach(anchor, banned)
            banned |= 1 << anchor
            if most:
                own = grow(tie, formula, partition, steps, {anchor: formula.variable()}, most)
                self._demand_of(own, anchor, most)
                for vertex, literal in own.items():
                    self._owners[vertex].append(literal)
        for owners in self._owners:
            formula.at_most_one(owners)

    def _cut(self, lister: Lister, quotas: Sequence[Quota], plan: Plan) -> None:
        """Cuts see to everything. What concerns a few neighbours, or a size, is said too."""
        formula, partition, traits = self.formula, self.partition, lister.traits
        if traits.is_rectangle:
            formula.clauses += _square_corners(partition)
        for quota in quotas:
            self._state_local(quota)
            if plan.tie and quota.counted == traits.everything and quota.needs.bit_count() == 1:
                start = partition.graph.points[next(bits(quota.needs))]
                region = partition.holding(formula.circuit, [start])
                if literal := region.get(start) != FALSE and region[start]:
                    extent = Extent(region, quota.low, quota.high)  # type: ignore[arg-type]
                    formula.circuit.constraints.append((extent, (*formula.guard, -literal)))
        in_full, most = None, lister.largest(0)
        if plan.tie and not formula.guard and len(partition.members) * most**3 <= _ONE_FOR_EACH:
            in_full = formula.later(partial(self._one_for_each, lister, plan.tie, most))
        lazy = LazyRules(self.rules, quotas, self.listed, formula.guard, in_full)
        Cutter.of(formula, partition).rules.append(lazy)

    def _one_for_each(self, lister: Lister, tie: Tie, most: int) -> None:
        """Every cell's own region keeps the rules.

        That says each rule many times, but no region has a name or a first cell, and so nothing
        has to be learned once for each of those.
        """
        formula, partition = self.formula, self.partition
        for vertex in bits(lister.members & ~self.listed):
            self._demand_of(region_at(tie, formula, partition, vertex, most), vertex, most)

    def _demand_of(self, own: Members, start: int, most: int) -> None:
        """The rules hold of a region of unknown cells, if its start is in it."""
        graph = self.partition.graph
        literals = {graph.points[v]: TRUE if v == start else own[v] for v in sorted(own)}
        region = CellSet(graph.numbers, literals, min(most, len(own)))
        for rule in self.rules:
            rule.demand((-own[start],), region)

    def _state_local(self, quota: Quota) -> None:
        needs, counted, low, high = quota
        if not needs or (needs | counted).bit_count() > _LOCAL_CELLS:
            return
        formula, ways = self.formula, self.partition.ways
        first = next(bits(needs))
        held = steps_from([first], lambda u: [v for v, _ in ways[u] if needs >> v & 1])
        entries = {v: way for u in held for v, way in ways[u]}
        if len(held) == needs.bit_count() and all(v in entries for v in bits(counted & ~needs)):
            inner = [way for u in held for v, way in ways[u] if v in held]
            guard = tuple({-each for each in (self.partition.members[first], *inner)})
            literals = [TRUE if v in held else entries[v] for v in bits(counted)]
            formula.clauses += formula.guarded(partial(formula.between, literals, low, high), guard)


def _has_few_marks(lister: Lister) -> bool:
    """Whether a region's marks are limited, so that few of them could lead to any one cell."""
    marked = lister.marked
    return marked is not None and (marked.high <= 2 or marked.high < marked.counted.bit_count())


def _square_corners(partition: Partition) -> Iterator[Clause]:
    """A connected set is a rectangle just if it never has exactly three cells of a 2x2 block."""
    numbers, ways = partition.graph.numbers, [dict(each) for each in partition.ways]
    for (row, column), member, own in zip(partition.graph.points, partition.members, ways):
        for down, right in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
            a, b = numbers.get((row + down, column), -1), numbers.get((row, column + right), -1)
            if a in own and b in own:
                fourth = numbers.get((row + down, column + right), -1)
                yield -member, -own[a], -own[b], ways[b].get(fourth, FALSE)
