"""The board's places, and its lines, blocks and rooms."""

from math import isqrt

from oracle.library import define, forms
from oracle.values import (
    DIRECTIONS,
    EAST,
    NORTH,
    SOUTH,
    WEST,
    Cell,
    Corner,
    Link,
    Side,
    Tuple,
    members,
)

define("cell", "spot: cell(`number`, `number`)")(lambda board, row, column: Cell(row, column))
define("corner", "corner: corner(1, 2)")(lambda board, row, column: Corner(row, column))
forms(
    "spot: `cell`",
    "number: `spot`.row",
    "number: `spot`.column",
    "number: `corner`.row * 2 + `corner`.column",
    "cell: `link`.first",
    "cell: `link`.second",
    "corner: `side`.second",
    "number: (`corner` - `corner`).row + (`corner` - `direction`).column",
    "truth: `corner` + `direction` < `corner`",
    "cells: `groups`[1]",
    "numbers: [size(group) for group in `groups!`]",
    "numbers: [a.row * a.column + 5 * b.row - b.column for a, b in `links!`]",
    "numbers: [a.row * a.column + 5 * b.row - b.column for a, b in `sides!`]",
    "numbers: [p.row * 5 + p.column for p in `corners!`]",
    "truth: any(`truth a:cell! b:cell!` for a, b in `links!`)",
    "truth: any(`truth l:link!` for l in `links!`)",
    "truth: all(`truth s:side!` for s in `sides!`)",
    "truth: any(`truth p:corner!` for p in `corners!`)",
    "truth: all(`truth group:cells!` for group in `groups!`)",
)


@define("cells", "cells: cells", "cells: cells(`corner`)", "cells: cells(`side`)")
def cells(board, place=None):
    if isinstance(place, Link):
        return board.clip(place)
    if place is None:
        return board.cells
    ends = {place} if isinstance(place, Corner) else set(place)
    return tuple(cell for cell in board.cells if ends <= set(corners(board, cell)))


@define("corners", "corners: corners", "corners: corners(`cell!`)")
def corners(board, cell=None):
    if cell is None:
        return tuple(sorted({each for cell in board.cells for each in corners(board, cell)}))
    return tuple(
        Corner(cell.row + down, cell.column + right) for down in (0, 1) for right in (0, 1)
    )


@define(
    "links",
    "links: links",
    "links: links(`cell!`)",
    "links: links(distinct(sorted(`cells!`)))",
    "cells: cells(link(`cell`, east))",
)
def links(board, within=None):
    if isinstance(within, Cell):
        return tuple(each for each in links(board) if within in each)
    cells = board.cells if within is None else board.clip(members(within))
    return tuple(Link(a, b) for a in cells for b in (a.moved(EAST), a.moved(SOUTH)) if b in cells)


@define("inner-corners", "corners: inner-corners")
def inner_corners(board):
    return tuple(corner for corner in corners(board) if len(cells(board, corner)) == 4)


@define("arcs", "number: sum(a.row * b.column + b.row for a, b in arcs)")
def arcs(board):
    return tuple(sorted(Tuple(ends) for a, b in links(board) for ends in ((a, b), (b, a))))


@define("doors", "number: sum(a.row + 2 * b.column for a, b in doors(distinct(`cells!`)))")
def doors(board, area):
    return tuple(each for each in links(board) if (each.first in area) != (each.second in area))


@define(
    "ways-out",
    "number: sum(a.row + 2 * b.column for a, b in ways-out(distinct(`cells!`), links(`cell!`)))",
)
def ways_out(board, area, walls):
    steps = [
        (a, b)
        for link in links(board)
        for a, b in ((link.first, link.second), (link.second, link.first))
        if a in area
    ]
    fenced = [{wall.first, wall.second} for wall in walls]
    leaving = sorted((a, b) for a, b in steps if b not in area or {a, b} in fenced)
    return tuple(Tuple(step) for cell in area for step in leaving if step[0] == cell)


@define("sides", "sides: sides", "sides: sides(`cell!`)", "sides: sides(`corner!`)")
def sides(board, place=None):
    if isinstance(place, Cell):
        return tuple(side(board, place, way) for way in (NORTH, WEST, EAST, SOUTH))
    every = sorted({each for cell in board.cells for each in sides(board, cell)})
    return tuple(each for each in every if place is None or place in each)


@define("link", "link: links[1]", "truth: link(`cell`, `cardinal`) in `links!`")
def link(board, a, b):
    return Link.between(a, b if isinstance(b, Cell) else a.moved(b))


@define(
    "side",
    "side: sides[2]",
    "side: side(`cell`, `cardinal`)",
    "side: side(`link`)",
    "side: side(corner(2, 2), corner(1, 2))",
)
def side(board, a, b=None):
    if isinstance(a, Corner):
        return Side.between(a, b)
    a, b = a if b is None else (a, a.moved(b))
    return Side.between(*set(corners(board, a)) & set(corners(board, b)))


@define("row", "cells: row(`cell`)")
def row(board, cell):
    return tuple(each for each in board.cells if each.row == cell.row)


@define("column", "cells: column(`cell`)")
def column(board, cell):
    return tuple(each for each in board.cells if each.column == cell.column)


@define("rows", "groups: rows")
def rows(board):
    return tuple(row(board, Cell(number + 1, 1)) for number in range(board.height))


@define("columns", "groups: columns")
def columns(board):
    return tuple(column(board, Cell(1, number + 1)) for number in range(board.width))


@define("rim", "cells: rim")
def rim(board):
    return tuple(c for c in board.cells if any(c.moved(d) not in board.cells for d in DIRECTIONS))


@define("window", "cells: window(`cell`, `size`, `size`)")
def window(board, cell, height, width):
    return board.clip(
        Cell(cell.row + down, cell.column + right)
        for down in range(height)
        for right in range(width)
    )


def whole_windows(board, height, width):
    blocks = (window(board, cell, height, width) for cell in board.cells)
    return tuple(block for block in blocks if len(block) == height * width)


@define("boxes", "groups: boxes(1, width)", "groups: boxes(height, 1)", "groups: boxes(1, 1)")
def boxes(board, height, width):
    blocks = (
        window(board, Cell(top + 1, left + 1), height, width)
        for top in range(0, board.height, height)
        for left in range(0, board.width, width)
    )
    return tuple(block for block in blocks if block)


@define("square-boxes", "groups: square-boxes if height == width else rows")
def square_boxes(board):
    height = max(n for n in range(1, isqrt(board.width) + 1) if board.width % n == 0)
    return boxes(board, height, board.width // height)


@define("room", "cells: room(`zones!`, `cell`)")
def room(board, zones, cell):
    return board.clip(each for each in zones if zones[each] == zones[cell])


@define("rooms", "groups: rooms(`zones!`)", "zones: {c: `number! c:cell!` for c in cells}")
def rooms(board, zones):
    return tuple(dict.fromkeys(room(board, zones, cell) for cell in board.clip(zones)))
