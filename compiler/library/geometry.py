"""Places and their neighbourhoods. Every list is clipped to the board."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from operator import attrgetter, itemgetter
from typing import Any

from pzlc.compiler.board.grid import DIAGONAL, ORTHOGONAL, Steps
from pzlc.compiler.board.places import COMPASS, Cell, Corner, Direction, Group, Link, Side, group
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.dsl.diagnostics import InputError

Cells = Sequence[Cell]
Point = tuple[int, int]
_KNIGHT = ((-2, -1), (-2, 1), (-1, -2), (-1, 2), (1, -2), (1, 2), (2, -1), (2, 1))


def _of_board(signature: str, attribute: str) -> None:
    read = attrgetter(attribute)
    builtin(signature)(lambda context: read(context.board))


_of_board("height -> int", "height")
_of_board("width -> int", "width")
_of_board("cells -> [cell]", "cells")
_of_board("board cells -> [cell]", "cells")
_of_board("rows -> [[cell]]", "rows")
_of_board("columns -> [[cell]]", "columns")
_of_board("corners -> [corner]", "corners")
_of_board("links -> [link]", "links")
_of_board("sides -> [side]", "sides")
builtin("north -> direction")(lambda: COMPASS["n"])
builtin("east -> direction")(lambda: COMPASS["e"])
builtin("south -> direction")(lambda: COMPASS["s"])
builtin("west -> direction")(lambda: COMPASS["w"])
builtin("directions -> [direction]")(lambda: tuple(COMPASS.values()))
builtin("diagonals -> [direction]")(lambda: [Direction(*step) for step in DIAGONAL])

builtin("cell(int, int) -> cell")(Cell)
builtin("corner(int, int) -> corner")(Corner)
builtin("as direction((int, int)) -> direction")(lambda pair: Direction(*pair))
builtin("as link((cell, cell)) -> link")(lambda pair: Link(*sorted(pair)))
builtin("as side((corner, corner)) -> side")(lambda pair: Side(*sorted(pair)))
builtin(*[f".row({kind}) -> int" for kind in ("cell", "corner", "direction")])(itemgetter(0))
builtin(*[f".column({kind}) -> int" for kind in ("cell", "corner", "direction")])(itemgetter(1))
builtin("turn(direction) -> direction")(lambda way: Direction(way[1], -way[0]))
builtin("-(direction) -> direction")(lambda way: Direction(-way[0], -way[1]))
builtin("*(int, direction) -> direction")(lambda n, way: Direction(n * way[0], n * way[1]))
builtin("+(corner, direction) -> corner")(lambda at, way: Corner(at[0] + way[0], at[1] + way[1]))
builtin("+(direction, direction) -> direction")(lambda a, b: Direction(a[0] + b[0], a[1] + b[1]))
builtin("-(cell, cell) -> direction")(lambda a, b: Direction(a[0] - b[0], a[1] - b[1]))
builtin("-(cell, direction) -> cell")(lambda at, way: Cell(at[0] - way[0], at[1] - way[1]))
builtin("distance(cell, cell) -> int")(lambda a, b: abs(a[0] - b[0]) + abs(a[1] - b[1]))
builtin("adjacent(cell) -> [cell]")(lambda context, cell: context.board.adjacent[cell])
builtin("links(cell) -> [link]")(lambda context, cell: context.board.links_at[cell])
builtin("sides(cell) -> [side]")(lambda context, cell: context.board.sides_of[cell])
builtin("sides(corner) -> [side]")(lambda context, corner: context.board.sides_at[corner])


@builtin("written cell(int, int) -> cell")
def written_cell(context: Context, row: int, column: int) -> Cell:
    board = context.board
    if not (1 <= row <= board.height and 1 <= column <= board.width):
        raise InputError(f"r{row}c{column} is off this {board.height} x {board.width} board")
    return Cell(row, column)


@builtin("+(cell, direction) -> cell")
def moved(context: Context, cell: Point, way: Point) -> Cell:
    point = (cell[0] + way[0], cell[1] + way[1])
    return context.board.at.get(point) or Cell(*point)


@builtin("adjacent([cell]) -> [cell]")
def beside(context: Context, cells: Cells) -> Cells:
    adjacent = context.board.adjacent
    return sorted({other for cell in cells for other in adjacent[cell]}.difference(cells))


@builtin("offsets(cell, [direction]) -> [cell]")
def offsets(context: Context, cell: Cell, steps: Steps) -> Cells:
    return context.board.near(cell, steps)


def _neighbourhood(name: str, steps: Steps) -> None:
    builtin(f"{name}(cell) -> [cell]")(lambda context, cell: context.board.near(cell, steps))


_neighbourhood("diagonal", DIAGONAL)
_neighbourhood("king", sorted([*ORTHOGONAL, *DIAGONAL]))
_neighbourhood("knight", _KNIGHT)


@builtin("ray(cell, direction) -> [cell]")
def ray(context: Context, origin: Cell, way: Point, stops: Collection[Cell] = ()) -> Cells:
    (row, column), (down, right) = origin, way
    if not (down or right):
        raise InputError("a ray needs a direction that moves")
    find, found = context.board.at.get, []
    while (cell := find((row := row + down, column := column + right))) and cell not in stops:
        found.append(cell)
    return found


@builtin("ray(cell, direction, [cell]) -> [cell]")
def blocked_ray(context: Context, origin: Cell, way: Point, stops: Cells) -> Cells:
    return ray(context, origin, way, context.searchable(stops))


@builtin("split([cell], [cell]) -> [[cell]]")
def split(context: Context, line: Cells, stops: Cells) -> list[Cells]:
    blocked = context.searchable(stops)
    parts: list[list[Cell]] = [[]]
    for cell in line:
        if cell in blocked or (parts[-1] and cell not in context.board.adjacent[parts[-1][-1]]):
            parts.append([])
        if cell not in blocked:
            parts[-1].append(cell)
    return [part for part in parts if part]


@builtin("row(cell) -> [cell]")
def row_of(context: Context, cell: Cell) -> Cells:
    return context.board.rows[written_cell(context, *cell).row - 1]


@builtin("column(cell) -> [cell]")
def column_of(context: Context, cell: Cell) -> Cells:
    return context.board.columns[written_cell(context, *cell).column - 1]


@builtin("window(cell, int, int) -> [cell]")
def window(context: Context, top_left: Cell, height: int, width: int) -> Cells:
    return context.board.block(*top_left, height, width)


def _positive(height: int, width: int) -> None:
    if min(height, width) < 1:
        raise InputError(f"there is no block of {height} x {width} cells")


@builtin("windows(int, int) -> [[cell]]")
def windows(context: Context, height: int, width: int) -> list[Cells]:
    _positive(height, width)
    board = context.board
    context.spend(len(board.cells) * min(height, board.height) * min(width, board.width) // 8)
    blocks = [board.block(*cell, height, width) for cell in board.cells]
    return [block for block in blocks if len(block) == height * width]


@builtin("boxes(int, int) -> [[cell]]")
def boxes(context: Context, height: int, width: int) -> list[Group]:
    _positive(height, width)
    board = context.board
    tops, lefts = range(1, board.height + 1, height), range(1, board.width + 1, width)
    blocks = [
        block for t in tops for left in lefts if (block := board.block(t, left, height, width))
    ]
    return [group(f"box {number}", list(block)) for number, block in enumerate(blocks, 1)]


def _rooms(context: Context, labels: Mapping[Cell, Any]) -> dict[Any, Group]:
    key = ("rooms", id(labels))
    if key not in context.circuit.shared:
        members: dict[Any, list[Cell]] = {}
        for cell, label in labels.items():
            if cell in context.board.at:
                members.setdefault(label, []).append(cell)
        found = {label: group(f"room at {cells[0]}", cells) for label, cells in members.items()}
        # Holding on to the map keeps its id from being used again.
        context.circuit.shared[key] = (found, labels)
    known: dict[Any, Group] = context.circuit.shared[key][0]
    return known


@builtin("rooms({cell: T}) -> [[cell]]")
def rooms(context: Context, labels: Mapping[Cell, Any]) -> list[Group]:
    return list(_rooms(context, labels).values())


@builtin("room({cell: T}, cell) -> [cell]")
def room_of(context: Context, labels: Mapping[Cell, Any], cell: Cell) -> Cells:
    return _rooms(context, labels).get(labels.get(cell), ())


@builtin("link(cell, cell) -> link")
def link(a: Cell, b: Cell) -> Link:
    return Link(a, b) if a < b else Link(b, a)


@builtin("link(cell, direction) -> link")
def link_towards(context: Context, cell: Cell, way: Point) -> Link:
    return link(cell, moved(context, cell, way))


@builtin("links([cell]) -> [link]")
def links_within(context: Context, cells: Cells) -> list[Link]:
    inside, links_at = set(cells), context.board.links_at
    return [
        each for cell in cells for each in links_at[cell] if each[0] == cell and each[1] in inside
    ]


@builtin("side(corner, corner) -> side")
def side(a: Corner, b: Corner) -> Side:
    return Side(a, b) if a < b else Side(b, a)


@builtin("side(cell, direction) -> side")
def side_towards(context: Context, cell: Cell, way: Point) -> Side:
    if way not in ORTHOGONAL:
        raise InputError("a cell has sides only to the north, east, south and west")
    return context.board.sides_of[cell][ORTHOGONAL.index(way)]


@builtin("side(link) -> side")
def side_across(context: Context, link: Link) -> Side:
    first, second = link
    return side_towards(context, first, (second[0] - first[0], second[1] - first[1]))


@builtin("corners(cell) -> [corner]")
def corners_of(context: Context, cell: Cell) -> Sequence[Corner]:
    north, _, _, south = context.board.sides_of[cell]
    return (*north, *south)


@builtin("cells(corner) -> [cell]")
def cells_round(context: Context, corner: Corner) -> Cells:
    return context.board.block(corner.row - 1, corner.column - 1, 2, 2)


@builtin("cells(side) -> [cell]")
def cells_beside(context: Context, side: Side) -> Cells:
    first, second = (cells_round(context, corner) for corner in side)
    return [cell for cell in first if cell in second]


builtin("cells(link) -> [cell]")(list)
