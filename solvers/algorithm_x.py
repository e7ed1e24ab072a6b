"""Knuth's Algorithm X: cover the item with the fewest options left, in each way in turn.

Knuth keeps what is left in dancing links. Here a set of options is one Python integer, a bit for
each, which the interpreter handles far faster than linked nodes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pzlc.dsl.limits import Deadline

_CLOCK_EVERY = 256
_MOST_REMEMBERED = 1_000_000


class Item(NamedTuple):
    """From `low` to `high` of these options are chosen: 1 to 1 is primary, 0 to 1 secondary."""

    options: frozenset[int]
    low: int
    high: int


class AlgorithmX:
    """Every option must lie in a primary item.

    A decision is a choice among several options, a propagation the taking of an only option, and
    a conflict an item left with none.
    """

    def __init__(self, size: int, items: Sequence[Item], deadline: Deadline) -> None:
        self.decisions = self.propagations = self.conflicts = 0
        self._deadline = deadline
        self._primary: list[int] = []
        self._counted: list[tuple[int, int, int]] = []
        clashes, self._footprints = [0] * size, [0] * size
        self._tallies: list[list[tuple[int, int]]] = [[] for _ in range(size)]
        # A footprint has a field for each item, wide enough to count its options when added up.
        field = 1
        for options, low, high in items:
            deadline.check()
            mask = sum([1 << option for option in options])
            for option in options:
                self._footprints[option] += field
                if high == 1:
                    clashes[option] |= mask
                else:
                    self._tallies[option].append((mask, high))
            field <<= high.bit_length()
            if low == high == 1:
                self._primary.append(mask)
            elif low:
                self._counted.append((mask, low, high))
        self._spared = [~mask for mask in clashes]

    def _left_by(self, option: int, chosen: int) -> int:
        spared = self._spared[option]
        for mask, most in self._tallies[option]:
            if (chosen & mask).bit_count() + 1 == most:
                spared &= ~mask
        return spared

    def _take(self, option: int, chosen: int, columns: list[int]) -> list[int]:
        """The options left in each primary item that is still open after this one."""
        bit, spared = 1 << option, self._left_by(option, chosen)
        return [column & spared for column in columns if not column & bit]

    def _take_forced(self, chosen: int, columns: list[int]) -> tuple[int, list[int]]:
        """Take every item's only option, in one pass: what is then chosen, and what is left."""
        spared = -1
        for bit in [column for column in columns if not column & column - 1]:
            if bit & spared:
                spared &= self._left_by(bit.bit_length() - 1, chosen)
                chosen |= bit
                self.propagations += 1
        self.propagations -= 1  # `_branches` has counted one.
        return chosen, [column & spared for column in columns if not column & chosen]

    def _branches(self, columns: list[int]) -> int:
        if 0 in columns:
            self.conflicts += 1
            return 0
        fewest = min(columns, key=int.bit_count)
        if fewest & (fewest - 1):
            self.decisions += 1
        else:
            self.propagations += 1
        if not (self.decisions + self.propagations) % _CLOCK_EVERY or len(columns) > _CLOCK_EVERY:
            self._deadline.check()
        return fewest

    def _is_enough(self, chosen: int) -> bool:
        return all((chosen & mask).bit_count() >= low for mask, low, _ in self._counted)

    def _root(self, first: int | None) -> tuple[int, list[int]]:
        columns = self._primary
        return self._branches(columns) if first is None else 1 << first, columns

    def covers(self, first: int | None = None) -> Iterator[list[int]]:
        """Every cover, or every one that has the option `first`."""
        if not self._primary:
            yield from [[]] * self._is_enough(0)
            return
        stack = [(*self._root(first), 0, first is None)]
        while stack:
            untried, columns, chosen, is_whole = stack.pop()
            if not untried:
                continue
            bit = untried & -untried
            if bit == untried and is_whole:
                chosen, rest = self._take_forced(chosen, columns)
            else:
                stack.append((untried ^ bit, columns, chosen, False))
                chosen, rest = chosen | bit, self._take(bit.bit_length() - 1, chosen, columns)
            if rest:
                stack.append((self._branches(rest), rest, chosen, True))
            elif self._is_enough(chosen):
                yield [at for at, digit in enumerate(f"{chosen:b}"[::-1]) if digit == "1"]

    def count(self, first: int | None = None) -> int:
        """As many as `covers` gives. What is left to cover is often the same, and is done once."""
        if not self._primary:
            return int(self._is_enough(0))
        known: dict[int, int] = {}
        stack: list[tuple[int, list[int], int, int, int]] = []
        (untried, columns), chosen, covered, total = self._root(first), 0, 0, 0
        while untried or stack:
            if not untried:
                if len(known) < _MOST_REMEMBERED:
                    known[covered] = total
                below = total
                untried, columns, chosen, covered, total = stack.pop()
                total += below
                continue
            option = untried.bit_length() - 1
            bit = 1 << option
            untried ^= bit
            after = covered + self._footprints[option]
            if after in known:
                total += known[after]
            elif not (rest := self._take(option, chosen, columns)):
                total += self._is_enough(chosen | bit)
            elif branches := self._branches(rest):
                stack.append((untried, columns, chosen, covered, total))
                untried, columns, chosen, covered, total = branches, rest, chosen | bit, after, 0
        return total
