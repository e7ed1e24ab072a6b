"""Directions, neighbours and lines of sight."""

from oracle.library import define, forms
from oracle.values import DIAGONALS, DIRECTIONS, Cell, Direction, areas, members

for _name, _way in zip(("north", "east", "south", "west"), DIRECTIONS):
    define(_name, f"cardinal: {_name}")(lambda board, way=_way: way)
for _name, _way in zip(("north-west", "north-east", "south-west", "south-east"), DIAGONALS):
    define(_name, f"direction: {_name}")(lambda board, way=_way: way)
define("directions", "directions: directions")(lambda board: DIRECTIONS)
define("diagonals", "directions: diagonals")(lambda board: DIAGONALS)
forms(
    "direction: `cardinal`",
    "direction: -`direction`",
    "direction: 2 * `direction`",
    "direction: diagonals[`size`]",
    "directions: [`direction!`, `direction!`]",
    "spot: `spot` + `direction`",
    "spot: `spot` - `direction`",
    "spot: `spot` + (1, -1)",
    "number: (`spot` - `spot`).column",
    "number: `direction`.row",
    "truth: any(`truth way:direction!` for way in `directions!`)",
)


@define("turn", "cardinal: turn(`cardinal`)", "direction: turn(`direction`)")
def turn(board, way):
    return Direction(way.column, -way.row)


@define("compass", "text: compass(`cardinal`)", "text: compass(diagonals[`size`])")
def compass(board, way):
    return ["n", "", "s"][way.row + 1] + ["w", "", "e"][way.column + 1]


@define("distance", "number: distance(`spot`, `spot`)")
def distance(board, a, b):
    return abs(a.row - b.row) + abs(a.column - b.column)


@define("offsets", "cells: sorted(distinct(offsets(`cell!`, `directions!`)))")
def offsets(board, cell, ways):
    return board.clip(cell.moved(way) for way in ways)


@define("adjacent", "cells: adjacent(`cell`)", "cells: adjacent(`cells!`)")
def adjacent(board, place):
    cells = [place] if isinstance(place, Cell) else members(place)
    return board.clip({cell.moved(way) for cell in cells for way in DIRECTIONS} - set(cells))


@define("diagonal", "cells: diagonal(`cell`)")
def diagonal(board, cell):
    return offsets(board, cell, DIAGONALS)


@define("king", "cells: king(`cell`)")
def king(board, cell):
    return offsets(board, cell, DIRECTIONS + DIAGONALS)


@define("knight", "cells: knight(`cell`)")
def knight(board, cell):
    return tuple(c for c in board.cells if abs((c.row - cell.row) * (c.column - cell.column)) == 2)


@define("ring", "truths: [`set`[c] for c in ring(`cell!`)]", "spot: ring(`cell!`)[`size` * 2]")
def ring(board, cell):
    steps = [(-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)]
    return tuple(cell.moved(Direction(*step)) for step in steps)


@define("ray", "cells: ray(`cell`, `direction`)", "cells: ray(`cell`, `cardinal`, `cells!`)")
def ray(board, cell, way, stops=()):
    beyond = cell.moved(way)
    if beyond not in board.cells or beyond in members(stops):
        return ()
    return (beyond, *ray(board, beyond, way, stops))


@define("sight", "cells: sight(`cell!`, `cells!`)")
def sight(board, cell, stops):
    return tuple(each for way in DIRECTIONS for each in ray(board, cell, way, stops))


@define("split", "groups: split(row(`cell!`), `cells!`)", "groups: split(columns[1], `cells!`)")
def split(board, line, stops):
    return tuple(areas([cell for cell in line if cell not in members(stops)]))
