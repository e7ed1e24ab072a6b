"""What the rules on regions as values can see on a board that is partly filled in."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from pzlc.authoring.reasoning.causes import Breach, Known, Remark
from pzlc.authoring.reasoning.sizes import Part, Regional
from pzlc.compiler.board.grid import Board
from pzlc.compiler.board.search import parts, steps_from
from pzlc.compiler.encodings.traits import Quota, bits, mask_of
from pzlc.compiler.ground.regions import Extent, Partition
from pzlc.compiler.logic.literals import Lit


def _cells(count: int) -> str:
    return f"{count} cell{'s' * (count != 1)}"


class _Sized(Regional):
    def _too_large(self, at: int, part: Part, known: Known) -> Breach:
        text = f"the region at {{}} [is|is|would be] too large, with {_cells(len(part))}"
        remark = Remark(text, (self.places([at]),), self.places(part), True)
        return Breach(self._inner(part, known), remark)

    def _too_small(self, at: int, room: Part, literals: Sequence[Lit], known: Known) -> Breach:
        text = f"the region at {{}} [has|has|would have] room for only {_cells(len(room))}"
        remark = Remark(text, (self.places([at]),), self.places(room), True)
        return Breach([*literals, *self.fence(room, known)], remark)


class Bounds(_Sized):
    """The regions that hold some cells have so many cells in all."""

    def __init__(self, board: Board, rule: Extent) -> None:
        partition = rule.region.partition
        super().__init__(board, partition.graph, partition.members, partition.edges)
        self.starts, self.low, self.high = rule.region.starts, rule.low, rule.high

    def _held(self, known: Known) -> Part:
        def onward(vertex: int) -> list[int]:
            near = self.around[vertex]
            return [v for v, edge in near if edge in known and self.vertices[v] in known]

        return [*steps_from([v for v in self.starts if self.vertices[v] in known], onward)]

    def breach(self, known: Known) -> Breach | None:
        held = self._held(known)
        if len(held) > max(self.high, 0):
            return self._too_large(held[0], held, known)
        possible = [v for v in self.starts if -self.vertices[v] not in known]
        room = self._room(possible, self.low, known)
        if len(room) >= self.low:
            return None
        absent = [-self.vertices[v] for v in self.starts if v not in possible]
        return self._too_small((possible or self.starts)[0], room, absent, known)

    def forced(self, known: Known) -> Iterator[Lit]:
        held = self._held(known)
        exits = self._exits(held, known)
        starts = [self.vertices[v] for v in self.starts if v not in held]
        starts = [literal for literal in starts if -literal not in known]
        if len(held) == self.high:
            yield from (-literal for literal in starts)
            for other, edge in exits:
                if edge in known:
                    yield -self.vertices[other]
                elif self.vertices[other] in known:
                    yield -edge
        elif len(held) < self.low and len(exits) + len(starts) == 1:
            yield from starts or (exits[0][1], self.vertices[exits[0][0]])


class Quotas(_Sized):
    """What every region's rules say of how many of certain cells it holds.

    A region that is complete is put to the rules themselves, as a bit set, through `refuses`.
    """

    def __init__(
        self,
        board: Board,
        partition: Partition,
        quotas: Sequence[Quota],
        refuses: Callable[[int], bool],
    ) -> None:
        super().__init__(board, partition.graph, partition.members, partition.edges)
        self._refuses = refuses
        self._everything = (1 << len(self.vertices)) - 1
        # By the first vertex that a quota needs, or -1.
        self._quotas: dict[int, list[Quota]] = {}
        for quota in quotas:
            self._quotas.setdefault(next(bits(quota.needs), -1), []).append(quota)

    def breach(self, known: Known) -> Breach | None:
        areas = parts(self.near(known, False), [-each not in known for each in self.vertices])
        rooms = {v: (area, mask) for area in areas for mask in [mask_of(area)] for v in area}
        for part in self._parts(known)[0]:
            mask, (room, within) = mask_of(part), rooms[part[0]]
            for at in (-1, *part):
                for needs, counted, low, high in self._quotas.get(at, ()):
                    if needs & mask != needs:
                        continue
                    start = part[0] if at < 0 else at
                    if low > high or (counted & mask).bit_count() > high:
                        return self._excess(start, part, needs, counted, known)
                    if (counted & within).bit_count() < low:
                        return self._lack(start, part, room, counted, known)
            if mask == within and self._refuses(mask):
                text = "the region of {} [breaks|breaks|would break] a rule"
                remark = Remark(text, (self.places(part),), cites=True)
                return Breach([*self._inner(part, known), *self.fence(part, known)], remark)
        return None

    def _excess(self, at: int, part: Part, needs: int, counted: int, known: Known) -> Breach:
        if counted == self._everything:
            return self._too_large(at, part, known)
        held = self.places(bits((needs | counted) & mask_of(part) or 1 << at))
        text = "{} [lies|lie|would lie] in " + ("one region" if held[1:] else "a region")
        return Breach(self._inner(part, known), Remark(text, (held,), self.places(part), True))

    def _lack(self, at: int, part: Part, room: Part, counted: int, known: Known) -> Breach:
        if counted == self._everything:
            return self._too_small(at, room, self._inner(part, known), known)
        wanted = self.places(bits(counted & ~mask_of(room)))
        aim = "{}" if 0 < len(wanted) < 3 else "the cells that it needs"
        text = f"the region at {{}} [is|is|would be] cut off from {aim}"
        named = (self.places([at]), wanted)[: text.count("{}")]
        literals = [*self._inner(part, known), *self.fence(room, known)]
        return Breach(literals, Remark(text, named, self.places(room), True))

    def forced(self, known: Known) -> Iterator[Lit]:
        """Quotas are too various to look ahead in; a supposition finds what they forbid."""
        return iter(())
