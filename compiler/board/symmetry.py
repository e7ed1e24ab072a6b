"""The turns and mirrorings that map a board onto itself."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from pzlc.compiler.board.grid import Board, Memo
from pzlc.compiler.board.places import Cell, Corner, Direction, Link, Side
from pzlc.compiler.board.shapes import MOTIONS, Motion

# What a solution says: an unknown's name, a place, and its value there unless that is false.
Fact = tuple[str, Any, Any]


class Symmetry:
    def __init__(self, board: Board, motion: Motion) -> None:
        self._motion = motion
        moved = [motion(*cell) for cell in board.cells]
        self._shift = [
            min(cell[axis] for cell in board.cells) - min(cell[axis] for cell in moved)
            for axis in (0, 1)
        ]

    def image(self, value: Any) -> Hashable:
        """Any value, moved. A list of cells becomes a set, as moving it changes its order."""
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
            parts = [self.image(part) for part in value]
            is_set = isinstance(value, Link | Side) or all(type(part) is Cell for part in value)
            return frozenset(parts) if is_set else tuple(parts)
        hashable: Hashable = value
        return hashable


def symmetries(board: Board) -> list[Symmetry]:
    """The first leaves everything where it is."""
    if not board.cells:
        return []
    candidates = [Symmetry(board, motion) for motion in MOTIONS]
    return [each for each in candidates if all(each.image(c) in board.at for c in board.cells)]


def count_classes(board: Board, solutions: Iterable[Iterable[Fact]]) -> int:
    """How many solutions there are, if those that a symmetry of the board maps together are one."""
    images = [Memo(each.image) for each in symmetries(board)] or [Memo(lambda fact: fact)]
    seen: set[frozenset[Hashable]] = set()
    classes = 0
    for solution in solutions:
        facts = list(solution)
        copies = [frozenset(map(image.__getitem__, facts)) for image in images]
        classes += seen.isdisjoint(copies)
        seen.add(copies[0])
    return classes
