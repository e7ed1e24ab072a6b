"""Shapes: sets of cells, apart from where they lie."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from operator import itemgetter

from pzlc.compiler.board.places import Cell

Shape = tuple[Cell, ...]
Motion = Callable[[int, int], tuple[int, int]]

# The four turns about the origin, then the four mirrorings.
MOTIONS: tuple[Motion, ...] = (
    lambda row, column: (row, column),
    lambda row, column: (column, -row),
    lambda row, column: (-row, -column),
    lambda row, column: (-column, row),
    lambda row, column: (row, -column),
    lambda row, column: (-row, column),
    lambda row, column: (column, row),
    lambda row, column: (-column, -row),
)


def normalized(cells: Iterable[tuple[int, int]]) -> Shape:
    """The cells in reading order, moved up and left until they touch row 1 and column 1."""
    ordered = sorted(cells)
    if not ordered:
        return ()
    top, left = ordered[0][0] - 1, min(map(itemgetter(1), ordered)) - 1
    return tuple([tuple.__new__(Cell, (row - top, column - left)) for row, column in ordered])


def images(cells: Iterable[Cell], motions: Iterable[Motion]) -> tuple[Shape, ...]:
    """The distinct shapes that these motions make of one."""
    return tuple(sorted({normalized(move(*cell) for cell in cells) for move in motions}))


def drawn_cells(drawing: str) -> tuple[int, int, dict[Cell, str]]:
    """The height, width and marks of a drawing in which `.` and `-` are gaps.

    In a drawing on one line, `/` parts the rows.
    """
    lines = drawing.split("\n" if "\n" in drawing else "/")
    rows = ["".join(line.split()) for line in lines if line.strip()]
    marks = {
        Cell(row, column): mark
        for row, line in enumerate(rows, 1)
        for column, mark in enumerate(line, 1)
        if mark not in ".-"
    }
    return len(rows), max(map(len, rows), default=0), marks
