"""Lazy connection on a lattice. A set of places is an integer here, with a bit for each.

A cut says that two members are not both in, unless one of the places that part them is. Only those
that touch both sides are named, which makes it a minimal separator.
"""

from __future__ import annotations

from operator import neg

from pzlc.compiler.ground.lattice import Lattice
from pzlc.compiler.logic.gates import Gates
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit

_DIGITS = bytes.maketrans(b"\0\1", b"01")
# The border of a part this small seldom has a place to spare.
_SMALL_PART = 3


class Separators:
    def __init__(self, lattice: Lattice, members: list[Lit]) -> None:
        self._stride = lattice.stride
        self._literals = lattice.spread(members)
        self._highest_first = self._literals[::-1]
        self._certain = self._among({TRUE})
        self._possible = self._among({FALSE}) ^ ((1 << len(self._literals)) - 1)

    def none_alone(self, gates: Gates) -> list[Clause]:
        """The commonest cuts: no member is alone, as long as one of two others is in."""
        literals, stride = self._literals, self._stride
        own, gap = [*map(neg, literals)], [FALSE] * stride
        columns = [own, gap + literals, [FALSE, *literals], literals[1:], literals[stride:] + gap]
        if self._certain:
            others = [literals.index(TRUE)] * (self._certain.bit_count() == 1)
        else:
            possible = [at for at, literal in enumerate(literals) if literal != FALSE]
            others = possible[len(possible) // 2 :][:2]
            columns.append([-gates.any_of([literals[at] for at in others])] * len(own))
        for at in others:
            own[at] = TRUE
        return [*zip(*columns)]

    def cuts(self, true: set[Lit]) -> list[Clause]:
        left, parts = self._among(true), []
        while left:
            parts.append(self._flood(left & -left, left))
            left ^= parts[-1]
        if len(parts) < 2:
            return []
        parts.sort(key=int.bit_count, reverse=True)
        if self._certain and not parts[0] & self._certain:
            parts.sort(key=lambda part: not part & self._certain)
        excuses = [self._excuses(part) for part in parts]
        cuts: list[Clause] = []
        for rank, part in enumerate(parts):
            border, other = self._beside(part), rank == 0
            if part.bit_count() > _SMALL_PART:
                border &= self._beside(self._flood(parts[other], self._possible & ~border))
            ways_out = self._listed(border)
            cuts += [(a, b, *ways_out) for a in excuses[rank] for b in excuses[other]]
        return cuts

    def _excuses(self, part: int) -> list[Lit]:
        """The denials of members that stand for a part: a certain one, or else two neighbours."""
        if part & self._certain:
            return [FALSE]
        first = part & -part
        others = self._beside(first) & part
        return [*map(neg, self._listed(first | (others & -others)))]

    def _among(self, true: set[Lit]) -> int:
        return int(bytes(map(true.__contains__, self._highest_first)).translate(_DIGITS), 2)

    def _listed(self, places: int) -> list[Lit]:
        literals, found = self._literals, []
        while places:
            at = places.bit_length() - 1
            found.append(literals[at])
            places ^= 1 << at
        return found

    def _beside(self, places: int) -> int:
        near = places << 1 | places >> 1 | places << self._stride | places >> self._stride
        return near & self._possible & ~places

    def _flood(self, reached: int, allowed: int) -> int:
        stride, before = self._stride, 0
        while reached != before:
            before = reached
            reached = (reached | reached << stride | reached >> stride | reached >> 1) & allowed
            # A carry runs to the east end of a stretch in one step.
            reached |= ((reached + allowed) ^ allowed) & allowed
        return reached
