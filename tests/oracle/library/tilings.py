"""Shapes, pieces and tilings. The manual gives their lists no order, so no form shows one."""

from collections import Counter
from functools import cache

from oracle.library import define, forms
from oracle.library.places import whole_windows
from oracle.values import DIRECTIONS, Cell, is_list, members

forms(
    "number: sum(c.row * c.row + 3 * c.column for s in `piece!`, c in s)",
    "number: sum(size(p) * size(p) for p in `pieces!`)",
    "laid: {p: `truth p:cells!` for p in placements(`piece!`)}",
)


def _marks(drawing):
    lines = [line.replace(" ", "") for line in drawing.strip().splitlines()]
    return {
        Cell(row, column): mark
        for row, line in enumerate(lines)
        for column, mark in enumerate(line)
        if mark != "."
    }


@define(
    "shape",
    'shape: shape("x")',
    'shape: shape("xx")',
    'shape: shape("x.x")',
    "shape: shape([cell(2, 2), cell(3, 2), cell(3, 3)])",
    "shape: shape([cell(1, 1), cell(1, 2), cell(2, 2), cell(2, 3)])",
)
def shape(board, cells):
    cells = _marks(cells) if isinstance(cells, str) else members(cells)
    top, left = min(cell.row for cell in cells), min(cell.column for cell in cells)
    return tuple(sorted(Cell(cell.row - top + 1, cell.column - left + 1) for cell in cells))


@define("shapes", 'shape: shapes("bba.c")[`size!`]')
def shapes(board, drawing):
    marks = _marks(drawing)
    return tuple(
        shape(board, [cell for cell in marks if marks[cell] == mark])
        for mark in sorted(set(marks.values()))
    )


@define("fixed", "piece: fixed(`shape!`)")
def fixed(board, cells):
    return (shape(board, cells),)


@define("one-sided", "piece: one-sided(`shape!`)")
def one_sided(board, cells):
    turned = [cells]
    for _ in range(3):
        turned.append([Cell(cell.column, -cell.row) for cell in turned[-1]])
    return tuple(sorted({shape(board, each) for each in turned}))


@define("free", "piece: free(`shape!`)")
def free(board, cells):
    mirrored = [Cell(cell.row, -cell.column) for cell in cells]
    return tuple(sorted({*one_sided(board, cells), *one_sided(board, mirrored)}))


@define("polyominoes", "piece: polyominoes(`size!`)")
@cache
def polyominoes(board, size):
    if size == 1:
        return ((Cell(1, 1),),)
    smaller = polyominoes(board, size - 1)
    grown = [{*each, c.moved(way)} for each in smaller for c in each for way in DIRECTIONS]
    return tuple(sorted({shape(board, each) for each in grown if len(each) == size}))


for _name, _piece in {"free": free, "one-sided": one_sided, "fixed": fixed}.items():
    define(f"{_name}-polyominoes", f"pieces: {_name}-polyominoes(`size!` + 1)")(
        cache(
            lambda board, size, piece=_piece: tuple(
                sorted({piece(board, each) for each in polyominoes(board, size)})
            )
        )
    )


@define(
    "placements",
    "number: sum(c.row + c.column for p in placements(`piece!`, `cells!`), c in p)",
    "number: size(placements(`pieces!`))",
)
@cache
def placements(board, piece, within=None):
    within = set(board.cells if within is None else within)
    all_shapes = sum(piece, ()) if piece and is_list(piece[0][0]) else piece
    moved = [
        tuple(Cell(cell.row + down, cell.column + right) for cell in each)
        for each in all_shapes
        for down in range(board.height)
        for right in range(board.width)
    ]
    return tuple(dict.fromkeys(each for each in moved if within.issuperset(each)))


@define(
    "rectangles",
    "number: sum(c.row + c.column for p in rectangles(`cell!`, `size!` + 1, `cells!`), c in p)",
)
def rectangles(board, cell, area, others):
    sizes = [(height, area // height) for height in range(1, area + 1) if area % height == 0]
    blocks = [block for size in sizes for block in whole_windows(board, *size)]
    return tuple(each for each in blocks if cell in each and set(each) & set(others) <= {cell})


@define("covered", "area: covered(`laid`)")
def covered(board, laid):
    return {cell: any(cell in each for each in members(laid)) for cell in board.cells}


@define("tiling", "rule: tiling(`laid`)", "rule: tiling(`laid`, `set`)")
def tiling(board, laid, wanted=None):
    target = members(wanted) if isinstance(wanted, dict) else board.cells
    if Counter(cell for each in members(laid) for cell in each) != Counter(target):
        return False
    return not is_list(wanted) or all(
        sum(shape(board, each) in piece for each in members(laid)) == times
        for piece, times in Counter(wanted).items()
    )
