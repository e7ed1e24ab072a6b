"""The shape of a region, a set or a list of cells."""

from oracle.library import define, forms
from oracle.library.tilings import free, placements, shape
from oracle.values import Cell, members

forms("figure: `area`", "figure: `set`", "figure: `cells!`")


def _span(figure, axis):
    numbers = [getattr(cell, axis) for cell in members(figure)]
    return range(min(numbers), max(numbers) + 1) if numbers else ()


@define("height", "number: height", "number: height(`figure`)")
def height(board, figure=None):
    return board.height if figure is None else len(_span(figure, "row"))


@define("width", "number: width", "number: width(`figure`)")
def width(board, figure=None):
    return board.width if figure is None else len(_span(figure, "column"))


@define("bounding-box", "area: bounding-box(`figure`)")
def bounding_box(board, figure):
    rows, columns = _span(figure, "row"), _span(figure, "column")
    return {cell: cell.row in rows and cell.column in columns for cell in board.cells}


@define("is-rectangle", "truth: is-rectangle(`figure`)")
def is_rectangle(board, figure):
    return 0 < len(set(members(figure))) == height(board, figure) * width(board, figure)


@define("is-square", "truth: is-square(`figure`)")
def is_square(board, figure):
    return is_rectangle(board, figure) and height(board, figure) == width(board, figure)


@define("congruent", "truth: congruent(`figure`, `figure`)")
def congruent(board, first, second):
    first, second = (tuple(set(members(each))) for each in (first, second))
    return shape(board, first) in free(board, second) if first and second else first == second


@define("has-shape", "truth: has-shape(`figure`, `piece!`)", "truth: has-shape(`area`, `pieces!`)")
def has_shape(board, figure, piece):
    return tuple(sorted(set(members(figure)))) in placements(board, piece)


@define(
    "is-symmetric",
    "truth: is-symmetric(`figure`)",
    "truth: is-symmetric(`figure`, `cardinal!`)",
    "truth: is-symmetric(`figure`, diagonals[`size!`])",
)
def is_symmetric(board, figure, mirror=None):
    def image(cell):
        if mirror is None:
            return Cell(-cell.row, -cell.column)
        if mirror.row and mirror.column:
            sign = 1 if mirror.row == mirror.column else -1
            return Cell(sign * cell.column, sign * cell.row)
        return Cell(cell.row, -cell.column) if mirror.row else Cell(-cell.row, cell.column)

    cells = tuple(set(members(figure)))
    return not cells or shape(board, cells) == shape(board, tuple(map(image, cells)))
