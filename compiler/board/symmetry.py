"""The turns and mirrorings that map a board onto itself."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from typing import Any

from pzlc.compiler.board.grid import Board, Memo
from pzlc.compiler.board.places import Cell, Corner, Direction, Link, Side
from pzlc.compiler.board.shapes import MOTIONS, Motion

# What a solution says: an unknown's name, a place, and its value there unless that is false.
Fact = tuple[str, Any, Any]


class Symmetry:
    """`ordered` names the unknowns whose places (1) or values (2) keep their order."""

    def __init__(self, board: Board, motion: Motion, ordered: Collection[tuple[str, int]]) -> None:
        self._ordered = ordered
        self._motion = motion
        moved = [motion(*cell) for cell in board.cells]
        self._shift = [
            min(cell[axis] for cell in board.cells) - min(cell[axis] for cell in moved)
            for axis in (0, 1)
        ]

    def image(self, fact: Fact) -> Hashable:
        name = fact[0]
        return name, *[self.moved(fact[part], (name, part) in self._ordered) for part in (1, 2)]

    def moved(self, value: Any, keeps_order: bool = True) -> Hashable:
        """Any value, moved. A list of places may become a set, as moving it changes its order."""
        down, right = self._shift
        if isinstance(value, Cell):
            row, column = self._motion(*value)
            return Cell(row + down, column + right)
        if isinstance(value, Corner):
            # A corner lies half a cell up and left of the cell that it is named for.
            row, column = self._motion(2 * value.row - 1, 2 * value.column - 1)
            return Corner((row + 1) // 2 + down, (column + 1) // 2 + right)
        if isinstance(value, Direction):
            return Direction(*self._motion(*value))
        if isinstance(value, tuple):
            parts = [self.moved(part, keeps_order) for part in value]
            kinds = set(map(type, value))
            are_places = len(kinds) == 1 and isinstance(value[0], tuple) and kinds != {Direction}
            is_set = isinstance(value, Link | Side) or (are_places and not keeps_order)
            return frozenset(parts) if is_set else tuple(parts)
        hashable: Hashable = value
        return hashable


def symmetries(board: Board, possible: Iterable[Fact]) -> list[Symmetry]:
    """The first leaves everything where it is. `possible` is all that a solution could say.

    Order counts just where two places, or two values, differ in nothing else.
    """
    if not board.cells:
        return []
    used: dict[tuple[str, int], set[Hashable]] = {}
    for fact in possible:
        for part in (1, 2):
            used.setdefault((fact[0], part), set()).add(fact[part])
    still = Symmetry(board, MOTIONS[0], ())
    ordered = {
        key for key, own in used.items() if len({still.moved(v, False) for v in own}) < len(own)
    }
    candidates = [Symmetry(board, motion, ordered) for motion in MOTIONS]
    return [each for each in candidates if all(each.moved(c) in board.at for c in board.cells)]


def count_classes(moves: Iterable[Symmetry], solutions: Iterable[Iterable[Fact]]) -> int:
    """How many solutions there are, if those that a symmetry maps together are one."""
    images = [Memo(each.image) for each in moves] or [Memo(lambda fact: fact)]
    seen: set[frozenset[Hashable]] = set()
    classes = 0
    for solution in solutions:
        facts = list(solution)
        copies = [frozenset(map(image.__getitem__, facts)) for image in images]
        classes += seen.isdisjoint(copies)
        seen.add(copies[0])
    return classes
