"""Shapes, pieces and tilings. A piece is the list of the shapes that it may take."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

from pzlc.compiler.board.grid import ORTHOGONAL, Point
from pzlc.compiler.board.places import Cell
from pzlc.compiler.board.shapes import MOTIONS, Shape, drawn_cells, images, normalized
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.partitions import Tiling
from pzlc.compiler.logic.literals import TRUE, Lit
from pzlc.dsl.diagnostics import InputError, Span

Cells = Sequence[Cell]
Piece = Sequence[Cells]
Laid = Mapping[Shape, Lit]

builtin("shape([cell]) -> [cell]")(normalized)
builtin("fixed([cell]) -> [[cell]]")(lambda cells: images(cells, MOTIONS[:1]))
builtin("one-sided([cell]) -> [[cell]]")(lambda cells: images(cells, MOTIONS[:4]))
builtin("free([cell]) -> [[cell]]")(lambda cells: images(cells, MOTIONS))


def _marks(drawing: str) -> dict[Cell, str]:
    marks = drawn_cells(drawing)[2]
    if not marks:
        raise InputError(
            "this drawing has no cells", hint="`.` is a gap, and any other mark a cell"
        )
    return marks


@builtin("shape(text) -> [cell]")
def drawn_shape(drawing: str) -> Shape:
    return normalized(_marks(drawing))


@builtin("shapes(text) -> [[cell]]")
def drawn_shapes(drawing: str) -> tuple[Shape, ...]:
    by_mark: dict[str, list[Cell]] = {}
    for cell, mark in _marks(drawing).items():
        by_mark.setdefault(mark, []).append(cell)
    return tuple([normalized(by_mark[mark]) for mark in sorted(by_mark)])


@builtin("polyominoes(int) -> [[cell]]")
def polyominoes(context: Context, size: int) -> tuple[Shape, ...]:
    shapes: set[Shape] = {(Cell(1, 1),)} if size > 0 else set()
    for grown in range(2, size + 1):
        context.spend(len(shapes) * grown * grown * 4)
        shapes = {
            normalized([*shape, added])
            for shape in shapes
            for row, column in shape
            for down, right in ORTHOGONAL
            if (added := (row + down, column + right)) not in shape
        }
    return tuple(sorted(shapes))


def _strides(piece: Piece) -> list[list[Point]]:
    """For each distinct shape, the steps from its first cell to the others."""
    return [
        [(row - shape[0][0], column - shape[0][1]) for row, column in shape[1:]]
        for shape in dict.fromkeys(normalized(each) for each in piece if each)
    ]


@builtin("placements([[cell]], [cell]) -> [[cell]]")
def placements_within(context: Context, piece: Piece, area: Cells) -> tuple[Shape, ...]:
    at: dict[Point, Cell] = dict(zip(area, area))
    find, shapes = at.get, context.derived(piece, _strides)
    context.spend(len(area) * (len(shapes) + sum(map(len, shapes)) // 3))
    found = []
    for steps in shapes:
        for first in area:
            (row, column), cells = first, [first]
            for down, right in steps:
                if (cell := find((row + down, column + right))) is None:
                    break
                cells.append(cell)
            else:
                found.append(tuple(cells))
    return tuple(found)


@builtin("placements([[cell]]) -> [[cell]]")
def placements(context: Context, piece: Piece) -> tuple[Shape, ...]:
    return placements_within(context, piece, context.board.cells)


@builtin("placements([[[cell]]]) -> [[cell]]")
def placements_of_all(context: Context, pieces: Sequence[Piece]) -> tuple[Shape, ...]:
    return placements(context, [shape for piece in pieces for shape in piece])


@builtin("rectangles(cell, int, [cell]) -> [[cell]]", free=True)
def rectangles(context: Context, cell: Cell, area: int, others: Cells) -> tuple[Shape, ...]:
    """The rectangles of an area that hold a cell, and no other of some cells."""
    board, (row, column), found = context.board, cell, []
    if cell not in board.at:
        return ()
    walls = _walls(context, others)[:]
    walls[row] &= ~(1 << column)
    context.spend(min(area, board.height) // 4 + board.height // 16)
    for height in range(1, min(area, board.height) + 1):
        width = area // height
        if area % height or width > board.width:
            continue
        context.spend(area)
        for top in range(max(row - height, 0) + 1, min(row, board.height - height + 1) + 1):
            taken = reduce(or_, walls[top : top + height])
            after = taken >> column
            first = max((taken & (2 << column) - 1).bit_length(), column - width + 1)
            last = min(column + (after & -after).bit_length() - 1 - width, column)
            for left in range(first, last + 1):
                if len(block := board.block(top, left, height, width)) == area:
                    found.append(block)
    return tuple(found)


def _walls(context: Context, cells: Cells) -> list[int]:
    """For each row, a bit for each of these cells, and for the column just off either edge."""
    board, key = context.board, ("walls", id(cells))
    if key not in context.derivatives:
        context.spend(len(cells))
        rows = [1 | 2 << board.width] * (board.height + 1)
        for row, column in filter(board.at.__contains__, cells):
            rows[row] |= 1 << column
        context.keep(key, rows, cells)
    walls: list[int] = context.derivatives[key][0]
    return walls


@builtin("tiling({[cell]: bool?}, {cell: bool?}) -> rule", families=("tiling",))
def tiling_of(laid: Laid, area: Mapping[Cell, Lit], method: str | None, span: Span) -> Tiling:
    if not all(laid):
        raise InputError("a placement has no cells")
    return Tiling(list(laid), list(laid.values()), dict(area), method=method, span=span)


@builtin("tiling({[cell]: bool?}) -> rule", families=("tiling",))
def tiling(context: Context, laid: Laid, method: str | None, span: Span) -> Tiling:
    return tiling_of(laid, dict.fromkeys(context.board.cells, TRUE), method, span)


@builtin("tiling({[cell]: bool?}, [[[cell]]]) -> rule", families=("tiling",))
def tiling_with(
    context: Context, laid: Laid, pieces: Sequence[Piece], method: str | None, span: Span
) -> Tiling:
    whole = tiling(context, laid, method, span)
    supply = Counter(frozenset(map(normalized, piece)) for piece in pieces)
    shapes: dict[Shape, Shape] = context.board.memo.setdefault("shapes", {})
    own: dict[Shape, list[int]] = {}
    for number, cells in enumerate(laid):
        if cells not in shapes:
            shapes[cells] = normalized(cells)
        own.setdefault(shapes[cells], []).append(number)
    offered = [shape for piece in supply for shape in piece]
    if len(offered) != len(set(offered)):
        hint = "give both the same turns and mirrorings, or count each with `exactly-k`"
        raise InputError("two different pieces can take the same shape", hint=hint)
    counts = [
        (sorted(number for shape in piece for number in own.pop(shape, ())), times)
        for piece, times in supply.items()
    ]
    if own:
        counts.append(([number for numbers in own.values() for number in numbers], 0))
    return Tiling(whole.placements, whole.literals, whole.area, counts, method=method, span=span)


@builtin("covered({[cell]: bool?}) -> {cell: bool?}")
def covered(context: Context, laid: Laid) -> dict[Cell, Lit]:
    literals: dict[Cell, list[Lit]] = {cell: [] for cell in context.board.cells}
    for cells, literal in laid.items():
        if literal not in context.circuit.false:
            for cell in cells:
                literals.setdefault(cell, []).append(literal)
    return {cell: context.circuit.any_of(each) for cell, each in literals.items()}


@builtin("numbered({[cell]: bool}) -> {cell: int}")
def numbered(laid: Laid) -> dict[Cell, int]:
    chosen = sorted((cells for cells in laid if laid[cells] == TRUE and cells), key=min)
    return {cell: number for number, cells in enumerate(chosen, 1) for cell in cells}
