"""Lists the regions that a rule's traits allow, where there are few enough."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, reduce
from itertools import count, product
from operator import or_
from typing import NamedTuple

from pzlc.compiler.board.grid import points_beside
from pzlc.compiler.board.search import components, steps_from
from pzlc.compiler.board.shapes import MOTIONS
from pzlc.compiler.encodings.traits import Quota, Traits, bits, mask_of
from pzlc.compiler.ground.regions import Partition
from pzlc.compiler.logic.circuit import Circuit

_CHECK_EVERY = 4096
_WORTH_ANOTHER_ROUND = 0.85
_TRIED_FIRST = 24


class TooMany(Exception):
    """The search has used up its steps."""


class Pair(NamedTuple):
    """Two marks: the steps between them, and the most vertices of a region that holds both."""

    apart: int
    most: int


class Lister:
    """`left` is the number of steps that a search may still take.

    `pairs` keeps the largest size of a region that holds two marks.
    """

    def __init__(self, circuit: Circuit, partition: Partition, traits: Traits) -> None:
        self.deadline, self.traits, self.graph = circuit.deadline, traits, partition.graph
        self.left = 0
        self.pairs: dict[int, int] = {}
        false = circuit.false
        self.members = mask_of(v for v, each in enumerate(partition.members) if each not in false)
        self.certain = mask_of(
            v for v, each in enumerate(partition.members) if each in circuit.true
        )
        self.near = [[v for v, way in ways if way not in false] for ways in partition.ways]
        self.around = [mask_of(near) & self.members for near in self.near]
        # What a region takes along with a vertex, since nothing can part the two.
        self.tied = [
            mask_of(v for v, way in ways if way in circuit.true) for ways in partition.ways
        ]
        self.always = [quota for quota in traits.quotas if not quota.needs]
        self.waking: dict[int, list[Quota]] = {}
        for quota in traits.quotas:
            for vertex in bits(quota.needs):
                self.waking.setdefault(vertex, []).append(quota)
        self.telling = mask_of(self.waking)

    def _step(self, cost: int = 1) -> None:
        self.left -= cost
        if self.left < 0:
            raise TooMany
        if self.left % _CHECK_EVERY < cost:
            self.deadline.check()

    def verdict(self, region: int) -> bool | None:
        """Whether it meets every quota; None if no larger region that holds it could, either."""
        is_enough = True
        for quotas in (self.always, *map(self.waking.__getitem__, bits(region & self.telling))):
            for needs, counted, low, high in quotas:
                if needs & region == needs:
                    held = (counted & region).bit_count()
                    if held > high or not counted or low > high:
                        return None
                    is_enough = is_enough and held >= low
        return is_enough

    @cached_property
    def marked(self) -> Quota | None:
        """The quota, if there is one, that gives every region one of some few vertices."""
        quotas = [
            each for each in self.always if each.low and each.counted != self.traits.everything
        ]
        return min(quotas, key=lambda each: each.counted.bit_count(), default=None)

    @cached_property
    def anchors(self) -> int:
        """Vertices of which every region has one."""
        return (self.marked.counted if self.marked else self.traits.everything) & self.members

    def largest(self, held: int) -> int:
        """The most vertices of a region that holds these."""
        quotas = [*self.always, *[each for v in bits(held) for each in self.waking.get(v, ())]]
        sizes = [
            high if counted and low <= high else 0
            for needs, counted, low, high in quotas
            if needs & held == needs and counted in (0, self.traits.everything)
        ]
        # Limits on parts of the board add up, if they leave no other vertex out.
        parts = [
            each
            for each in quotas
            if each.needs == held and each.high < (each.counted & ~held).bit_count()
        ]
        if reduce(or_, [each.counted for each in parts], held) == self.traits.everything:
            sizes.append(held.bit_count() + sum(max(each.high, 0) for each in parts))
        return min([len(self.near), *sizes])

    def smallest(self, held: int) -> int:
        """The fewest vertices of a region that holds these."""
        quotas = [*self.always, *[each for v in bits(held) for each in self.waking.get(v, ())]]
        return max(
            [held.bit_count(), *[low for needs, _, low, _ in quotas if needs & held == needs]]
        )

    @cached_property
    def paired(self) -> int:
        """The marks, if every region holds just two of them."""
        marked = self.marked
        return marked.counted if marked and marked.low == marked.high == 2 else 0

    def _spread(self, start: int, size: int, closed: int, dead_ends: int = 0) -> dict[int, int]:
        def onward(u: int) -> list[int]:
            near = () if u != start and dead_ends >> u & 1 else self.near[u]
            return [v for v in near if not closed >> v & 1]

        return steps_from([start], onward, size - 1)

    def partners(self, mark: int, banned: int) -> dict[int, Pair]:
        """The paired marks that could share a region with this one."""
        steps, found = self._spread(mark, self.largest(1 << mark), banned, self.paired), {}
        for other in bits(self.paired & mask_of(steps) & ~(1 << mark)):
            both = 1 << mark | 1 << other
            if both not in self.pairs:
                self.pairs[both] = self.largest(both)
            if steps[other] < self.pairs[both]:
                found[other] = Pair(steps[other], self.pairs[both])
        return found

    def reach(self, anchor: int, banned: int) -> tuple[dict[int, int], int]:
        """The steps to each vertex that the anchor's region could hold, and its largest size."""
        marked = self.marked
        marks = marked.counted if marked and marked.counted >> anchor & 1 else 0
        if marked and marks and marked.high == 1:
            banned |= marks
        for quota in self.waking.get(anchor, ()):
            if quota.needs == 1 << anchor and quota.counted != self.traits.everything:
                banned |= ~self._affordable(anchor, banned, quota) if quota.counted else 0
        if not marks & self.paired:
            most = self.largest(1 << anchor)
            return self._spread(anchor, most, banned), most
        possible, largest = 1 << anchor, 0
        for partner, (apart, size) in self.partners(anchor, banned).items():
            closed = (banned | marks) & ~(1 << anchor | 1 << partner)
            own, theirs = (self._spread(v, size, closed) for v in (anchor, partner))
            possible |= mask_of(
                v for v in own if apart + own[v] + theirs.get(v, 2 * size) < 2 * size - 1
            )
            largest = max(largest, size)
        return self._spread(anchor, largest, ~possible), largest

    def _affordable(self, anchor: int, banned: int, quota: Quota) -> int:
        """The vertices with a way to the anchor through no more than the quota's share."""
        if quota.high >= quota.counted.bit_count():
            return -1
        found = front = 1 << anchor
        for _ in range(quota.high + 1 - (quota.counted >> anchor & 1)):
            costly, found = 0, found | front
            while front:
                beside = reduce(or_, map(self.around.__getitem__, bits(front))) & ~banned & ~found
                costly, front = costly | beside & quota.counted, beside & ~quota.counted
                found |= front
            front = costly
        return found

    def grown(self, anchor: int, banned: int) -> list[int]:
        """Each region that holds the anchor and nothing banned (Redelmeier's method)."""
        if self.traits.is_rectangle:
            return [*self._rectangles(anchor, banned)]
        found: list[int] = []
        most = self.largest(1 << anchor)
        if self.marked:
            steps, most = self.reach(anchor, banned)
            banned = ~mask_of(steps)
        self._grow(anchor, banned, most, lambda vertex: 1 << vertex, found)
        return found

    def _grow(
        self,
        first: int,
        banned: int,
        most: int,
        taken: Callable[[int], int],
        found: list[int],
        ground: int = -1,
    ) -> None:
        """`taken` gives all that a region gains with a vertex, or 0 if it cannot have that one.

        It grows only by vertices of the `ground`.
        """
        everything, around, waking, tied = (
            self.traits.everything,
            self.around,
            self.waking,
            self.tied,
        )
        sizes = [each for each in self.always if each.counted == everything]
        others = tuple([each for each in self.always if each.counted != everything])
        least = max([1, *[each.low for each in sizes]])
        # A region, the vertices that may come next, those passed over, and what it has to meet.
        waiting = [
            (0, 1 << first, banned, least, min([most, *[each.high for each in sizes]]), others, 0)
        ]
        while waiting:
            self._step()
            region, offered, banned, low, high, quotas, owed = waiting.pop()
            choice = offered & owed or offered
            vertex = (choice & -choice).bit_length() - 1
            offered ^= 1 << vertex
            gained = taken(vertex)
            if offered and not owed >> vertex & 1:
                waiting.append((region, offered, banned | 1 << vertex, low, high, quotas, owed))
            if not gained:
                continue
            region |= gained
            for added in bits(gained) if gained != 1 << vertex else (vertex,):
                owed |= tied[added]
                for quota in waking.get(added, ()):
                    if quota[0] & region == quota[0]:
                        if quota[1] == everything:
                            low, high = max(low, quota[2]), min(high, quota[3])
                        else:
                            quotas += (quota,)
            size, is_enough = region.bit_count(), True
            if size > high or low > high or owed & banned:
                continue
            for _, counted, fewest, highest in quotas:
                held = (counted & region).bit_count()
                if held > highest:
                    break
                if held < fewest:
                    is_enough = False
                    if fewest - held > high - size or (counted & ~banned).bit_count() < fewest:
                        break
            else:
                if is_enough and size >= low and owed & region == owed:
                    found.append(region)
                offered |= around[vertex] & ground & ~region & ~banned
                if offered and size < high:
                    waiting.append((region, offered, banned, low, high, quotas, owed))

    def supported(self, regions: list[int], listed: int) -> list[int]:
        """Without those that leave no region for a vertex beside them, of those that need one."""
        needy, spans = listed & self.certain, []
        for region in sorted(regions, key=int.bit_count):
            vertices = [*bits(region)]
            beside = reduce(or_, map(self.around.__getitem__, vertices)) & needy & ~region
            spans.append(_Span(region, vertices, [*bits(beside)]))
        before = 2 * len(spans)
        while len(spans) < before * _WORTH_ANOTHER_ROUND:
            self.deadline.check()
            before, spans = len(spans), [*_not_stranding(spans, len(self.near))]
        return [span.region for span in spans]

    def by_shape(self) -> list[int] | None:
        """Every region, if the traits say what shapes there can be."""
        traits = self.traits
        if traits.pieces is not None:
            return [*self._placed()]
        if traits.is_rectangle:
            anchors, found = self.anchors, list[int]()
            for anchor in bits(anchors):
                found += self._rectangles(anchor, anchors & (1 << anchor) - 1)
            return found
        return self._twinned(*traits.twins) if traits.twins else None

    def _bit(self, row: int, column: int) -> int:
        vertex = self.graph.numbers.get((row, column))
        return 0 if vertex is None else 1 << vertex & self.members

    def _rectangles(self, anchor: int, banned: int) -> Iterator[int]:
        """Those that hold the anchor. Each costs a step for each of its cells."""
        (row, column), is_square = self.graph.points[anchor], self.traits.is_square

        def line(row: int, first: int, last: int) -> int:
            start, end = self._bit(row, first), self._bit(row, last)
            cells = 2 * end - start if start and end else 0
            is_whole = cells.bit_count() == last - first + 1 and cells & self.members == cells
            return cells if is_whole else 0

        def stretched(start: int, strips: Iterable[int]) -> Iterator[tuple[int, int, bool]]:
            for added, strip in enumerate(strips):
                start |= strip
                verdict = self.verdict(start) if strip and not strip & banned else None
                if verdict is None:
                    return
                yield added, start, verdict

        for west, stem, _ in stretched(0, (self._bit(row, n) for n in count(column, -1))):
            for east, _, _ in stretched(stem, (self._bit(row, n) for n in count(column))):
                span = column - west, column + east
                tallest = west + east + 1 if is_square else len(self.near)
                above = (line(row - n, *span) for n in range(tallest))
                for north, top, _ in stretched(0, above):
                    below = (line(row + n, *span) for n in range(tallest - north))
                    for south, region, fits in stretched(top, below):
                        fits = fits and (not is_square or north + south == west + east)
                        self._step(region.bit_count() if fits else 1)
                        if fits:
                            yield region

    def _placed(self) -> Iterator[int]:
        """Shapes that begin alike are laid together, so that a bad beginning ends them all."""
        tree: Branch = {}
        for shape in self.traits.pieces or ():
            own = set(shape)
            order = steps_from(
                shape[:1],
                lambda at, own=own: own.intersection(points_beside(at)),  # type: ignore[misc]
            )
            if len(order) == len(own):
                branch = tree
                for row, column in sorted(order, key=lambda at: (order[at], at)):
                    branch = branch.setdefault((row - shape[0][0], column - shape[0][1]), {})
                branch[None] = {}
        for top, left in self.graph.points:
            waiting = [(tree, 0)]
            while waiting:
                branch, region = waiting.pop()
                for step, onward in branch.items():
                    if step is not None and (bit := self._bit(top + step[0], left + step[1])):
                        self._step()
                        ends = None in onward
                        verdict = (
                            self.verdict(region | bit) if ends or bit & self.relevant else False
                        )
                        if verdict and ends:
                            yield region | bit
                        if verdict is not None:
                            waiting.append((onward, region | bit))

    @cached_property
    def relevant(self) -> int:
        """The vertices whose coming into a region is likely to break a quota."""
        found = self.telling
        for quota in self.traits.quotas:
            found |= quota.counted if quota.counted != self.traits.everything else 0
        return found

    def _twinned(self, first: int, second: int) -> list[int]:
        """For each motion that could lay one half against the other, both halves grow at once."""
        points = self.graph.points
        halves = components(
            len(points), [(u, v) for u, v in self.graph.edges if first >> u & first >> v & 1]
        )
        found: list[int] = []
        tried: dict[tuple[int, int, int], list[tuple[int, int]]] = {}
        for a in bits(first & self.members):
            for b, other, turn in product(
                bits(self.around[a] & second), halves[a], range(len(MOTIONS))
            ):
                row, column = MOTIONS[turn](*points[other])
                down, right = points[b][0] - row, points[b][1] - column
                row, column = MOTIONS[turn](*points[a])
                if self._bit(row + down, column + right) & second:
                    tried.setdefault((turn, down, right), []).append((a, other))
            self.deadline.check()
        for (turn, down, right), contacts in tried.items():
            gains: dict[int, int] = {}

            def taken(
                vertex: int,
                gains: dict[int, int] = gains,
                move: Sequence[int] = (turn, down, right),
            ) -> int:
                if vertex not in gains:
                    row, column = MOTIONS[move[0]](*points[vertex])
                    twin = self._bit(row + move[1], column + move[2]) & second
                    gains[vertex] = twin and twin | 1 << vertex
                return gains[vertex]

            banned = ~first
            for start in dict.fromkeys(a for a, _ in contacts):
                reach = steps_from(
                    [start], lambda u: [v for v in self.near[u] if first >> v & 1 and taken(v)]
                )
                pairs = [
                    1 << a | 1 << other for a, other in contacts if a in reach and other in reach
                ]
                if pairs:
                    grown: list[int] = []
                    self._grow(start, banned & ~second, len(points), taken, grown, first)
                    found += [each for each in grown if any(each & pair == pair for pair in pairs)]
                    banned |= 1 << start
        return [*dict.fromkeys(found)]


class _Span(NamedTuple):
    region: int
    vertices: list[int]
    beside: list[int]


def _not_stranding(spans: Sequence[_Span], size: int) -> Iterator[_Span]:
    """A few small regions at a vertex settle most cases. For the rest, all are tried at once."""
    holders = [list[int]() for _ in range(size)]
    for number, span in enumerate(spans):
        for vertex in span.vertices:
            holders[vertex].append(number)
    smallest = [[spans[number].region for number in own[:_TRIED_FIRST]] for own in holders]

    @cache
    def holding(vertex: int) -> int:
        flags = bytearray(len(spans) // 8 + 1)
        for number in holders[vertex]:
            flags[number >> 3] |= 1 << (number & 7)
        return int.from_bytes(flags, "little")

    for span in spans:
        overlaps, clashing = span.region.__and__, 0
        for vertex in span.beside:
            if all(map(overlaps, smallest[vertex])):
                if len(holders[vertex]) <= _TRIED_FIRST:
                    break
                clashing = clashing or reduce(or_, map(holding, span.vertices))
                if holding(vertex) & clashing == holding(vertex):
                    break
        else:
            yield span


Branch = dict[tuple[int, int] | None, "Branch"]
